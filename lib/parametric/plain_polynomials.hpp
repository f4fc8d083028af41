// Arithmetic on polynomials whose coefficients are ordinary integers, over an AnyField or an AnyWideField.
#pragma once

#include <vector>

#include "field/integers.hpp"

namespace polymend::detail {

template <class Any>
using PlainPolynomial = std::vector<IntegerOf<Any>>;

/// A quotient and a remainder require b ≠ 0, and a gcd is monic.
enum class Plain : std::uint8_t { product, quotient, remainder, gcd };

/// The result has no trailing zeros. Throws Stop if memory runs out.
template <class Any>
PlainPolynomial<Any> calculate(Plain result, const Any& field, const PlainPolynomial<Any>& a,
                               const PlainPolynomial<Any>& b);

}  // namespace polymend::detail
