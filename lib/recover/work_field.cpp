#include "recover/work_field.hpp"

#include <limits>

#include "core/stop.hpp"

namespace polymend::detail {

WorkField::Types WorkField::unlifted(const AnyField& any_field) {
    const auto convert = []<Field F>(const F& field) -> Types {
        if constexpr (std::is_same_v<F, Montgomery32> || std::is_same_v<F, Binary64>) {
            return Types(std::in_place_type<F>, field);
        } else if constexpr (is_binary<F>) {
            return must(Binary64::make(field.degree(), field.modulus(), field.kernels()));
        } else if (field.characteristic() == 2) {
            return must(Binary64::make(1, field.kernels()));
        } else if (field.characteristic() <= std::numeric_limits<std::uint32_t>::max()) {
            return must(Montgomery32::make(field.characteristic(), field.kernels()));
        } else if constexpr (std::is_same_v<F, Montgomery64>) {
            return field;
        } else {
            return must(Montgomery64::make(field.characteristic(), field.kernels()));
        }
    };
    return std::visit(convert, any_field);
}

WorkField::WorkField(std::uint64_t prime, KernelSet kernels) : WorkField(must(prime_field(prime, kernels)), 0) {}

WorkField::WorkField(const AnyField& field, std::uint64_t elements)
    : field_(unlifted(field)),
      published_(field),
      modulus_(std::visit([]<Field F>(const F& own) { return is_binary<F> ? 0 : own.characteristic(); }, field)),
      own_max_integer_(max_integer()) {
    POLYMEND_ASSERT(elements <= most_elements);
    if (elements == 0 || own_max_integer_ >= elements - 1) {
        return;
    }
    if (const auto* const binary = std::get_if<Binary64>(&field_)) {
        lift_.emplace(binary->degree(), binary->modulus(), elements, binary->kernels());
        field_ = lift_->field();
        published_ = lift_->field();
        degree_ = lift_->degree();
    } else {
        degree_ = field_.emplace<Extension>(static_cast<std::uint32_t>(modulus_), elements).degree();
        published_.reset();
    }
}

std::uint64_t WorkField::max_integer() const {
    return visit([](const auto& field) { return field.max_integer(); });
}

std::uint64_t WorkField::embed(const Integer& integer) const {
    const std::uint64_t own = modulus_ != 0 ? integer.residue(modulus_) : integer.sign() == 0 ? 0 : integer.limbs()[0];
    return lift_ ? lift_->up(own) : own;
}

std::optional<std::uint64_t> WorkField::descend(std::uint64_t element) const {
    if (!lift_) {
        return element <= own_max_integer_ ? std::optional(element) : std::nullopt;
    }
    const bool is_own = power(lift_->field(), element, own_max_integer_ + 1) == element;
    return is_own ? std::optional(lift_->down(element)) : std::nullopt;
}

}  // namespace polymend::detail
