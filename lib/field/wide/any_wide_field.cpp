#include "polymend/field/any_wide_field.hpp"

#include <algorithm>
#include <type_traits>

namespace polymend {
namespace {

/// Tries make(type) for each type in turn.
template <class Make>
Result<AnyWideField> narrowest_wide(const Make& make) {
    const auto as_any_wide = [](const auto& made) { return made ? Result<AnyWideField>(*made) : made.error(); };
    const auto narrow = make(std::type_identity<Wide256>{});
    return narrow.error().cause != Cause::modulus_out_of_range ? as_any_wide(narrow)
                                                               : as_any_wide(make(std::type_identity<Wide576>{}));
}

}  // namespace

Result<AnyWideField> wide_prime_field(const WideInteger& prime, KernelSet kernels) {
    return narrowest_wide([&](auto of) { return decltype(of)::type::prime(prime, kernels); });
}

Result<AnyWideField> wide_binary_field(unsigned degree, KernelSet kernels) {
    return narrowest_wide([&](auto of) { return decltype(of)::type::binary(degree, kernels); });
}

Result<AnyWideField> wide_binary_field(unsigned degree, const WideInteger& modulus, KernelSet kernels) {
    return narrowest_wide([&](auto of) { return decltype(of)::type::binary(degree, modulus, kernels); });
}

Result<AnyWideField> extension_field(std::uint64_t prime, unsigned degree, KernelSet kernels) {
    return narrowest_wide([&](auto of) { return decltype(of)::type::extension(prime, degree, kernels); });
}

Result<AnyWideField> extension_field(std::uint64_t prime, std::span<const std::uint64_t> modulus, KernelSet kernels) {
    return narrowest_wide([&](auto of) { return decltype(of)::type::extension(prime, modulus, kernels); });
}

std::string WideInteger::decimal() const {
    const detail::Divisor ten(10);
    WideInteger rest = *this;
    std::string text;
    do {
        text += static_cast<char>('0' + detail::remove_digit(rest, ten));
    } while (rest != 0);
    std::ranges::reverse(text);
    return text;
}

}  // namespace polymend
