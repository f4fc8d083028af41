#pragma once

#include <optional>
#include <variant>

#include "integer/integer.hpp"
#include "polymend/field/any_wide_field.hpp"
#include "polymend/recover/fractions.hpp"

namespace polymend::detail {

/// Where the coefficients lie: a Domain, or a wide field.
struct Ground : std::variant<Rationals, AnyField, AnyWideField> {
    using variant::variant;
    Ground(const Domain& domain);

    /// q − 1, if an integer lists the coefficients of an element, as in GF(2^k) and GF(p^k), and so must not exceed it.
    /// Otherwise any integer is a multiple of 1.
    [[nodiscard]] std::optional<Integer> largest_pattern() const;
};

Integer integer_of(const WideInteger& wide);
/// Requires an integer in [0, 2^576).
WideInteger wide_integer_of(const Integer& integer);

}  // namespace polymend::detail
