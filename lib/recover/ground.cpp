#include "recover/ground.hpp"

#include "core/assert.hpp"

namespace polymend::detail {

Ground::Ground(const Domain& domain) : variant(std::visit([](const auto& own) { return variant(own); }, domain)) {}

std::optional<Integer> Ground::largest_pattern() const {
    const auto of_field = []<Field F>(const F& field) -> std::optional<Integer> {
        if constexpr (is_wide<F>) {
            return field.degree() > 1 ? std::optional(integer_of(field.largest())) : std::nullopt;
        } else {
            return is_binary<F> ? std::optional(Integer::from_word(field.max_integer())) : std::nullopt;
        }
    };
    const auto* const word = std::get_if<AnyField>(this);
    const auto* const wide = std::get_if<AnyWideField>(this);
    return word != nullptr ? std::visit(of_field, *word) : wide != nullptr ? std::visit(of_field, *wide) : std::nullopt;
}

Integer integer_of(const WideInteger& wide) {
    Limbs limbs{LimbView(wide.limbs)};
    limbs.trim();
    return Integer(std::move(limbs));
}

WideInteger wide_integer_of(const Integer& integer) {
    WideInteger wide;
    POLYMEND_ASSERT(integer.sign() >= 0 && integer.limbs().size() <= wide.limbs.size());
    std::ranges::copy(integer.limbs(), wide.limbs.begin());
    return wide;
}

}  // namespace polymend::detail
