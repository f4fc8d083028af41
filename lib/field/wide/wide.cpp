#include "polymend/field/wide.hpp"

#include <algorithm>

#include "field/wide/tables.hpp"

namespace polymend {

template <std::size_t Limbs>
template <class Define>
Result<WideField<Limbs>> WideField<Limbs>::make(KernelSet kernels, const Define& define) {
    const auto choice = detail::KernelChoice::make(kernels);
    if (!choice) {
        return choice.error();
    }
    WideField field;
    field.constants_.width = Limbs;
    field.constants_.set = choice->get();
    const Result<void> defined = define(field.constants_);
    return defined ? Result<WideField>(field) : defined.error();
}

template <std::size_t Limbs>
Result<WideField<Limbs>> WideField<Limbs>::prime(const WideInteger& p, KernelSet kernels) {
    return make(kernels, [&](auto& out) { return detail::define_prime(out, p); });
}

template <std::size_t Limbs>
Result<WideField<Limbs>> WideField<Limbs>::binary(unsigned degree, KernelSet kernels) {
    return make(kernels, [&](auto& out) { return detail::define_binary(out, degree); });
}

template <std::size_t Limbs>
Result<WideField<Limbs>> WideField<Limbs>::binary(unsigned degree, const WideInteger& modulus, KernelSet kernels) {
    return make(kernels, [&](auto& out) { return detail::define_binary(out, degree, modulus); });
}

template <std::size_t Limbs>
Result<WideField<Limbs>> WideField<Limbs>::extension(std::uint64_t p, unsigned degree, KernelSet kernels) {
    return make(kernels, [&](auto& out) { return detail::define_extension(out, p, degree); });
}

template <std::size_t Limbs>
Result<WideField<Limbs>> WideField<Limbs>::extension(std::uint64_t p, std::span<const std::uint64_t> modulus,
                                                     KernelSet kernels) {
    return make(kernels, [&](auto& out) { return detail::define_extension(out, p, modulus); });
}

template <std::size_t Limbs>
Element<WideField<Limbs>> random_element(const WideField<Limbs>& field, Random& random) {
    const WideInteger& limit = field.largest();
    const std::size_t top = (detail::bit_length(limit) - 1) / 64;
    WideInteger draw;
    do {
        std::generate_n(draw.limbs.begin(), top, [&] { return random.next(); });
        draw.limbs[top] = random.up_to(limit.limbs[top]);
    } while (draw > limit);
    return *field.from_integer(draw);
}

template class WideField<detail::narrow_limbs>;
template class WideField<detail::most_limbs>;
template Element<Wide256> random_element(const Wide256&, Random&);
template Element<Wide576> random_element(const Wide576&, Random&);

}  // namespace polymend
