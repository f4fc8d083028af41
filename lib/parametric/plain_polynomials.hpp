// Arithmetic on polynomials whose coefficients are ordinary integers, over a field of any type.
// Results have no trailing zeros. They throw Stop if memory runs out.
#pragma once

#include "polymend/reconstruct/answer.hpp"

namespace polymend::detail {

Coefficients plain_product(const AnyField& field, const Coefficients& a, const Coefficients& b);
/// They require b ≠ 0.
Coefficients plain_quotient(const AnyField& field, const Coefficients& a, const Coefficients& b);
Coefficients plain_remainder(const AnyField& field, const Coefficients& a, const Coefficients& b);
/// Monic.
Coefficients plain_gcd(const AnyField& field, const Coefficients& a, const Coefficients& b);

}  // namespace polymend::detail
