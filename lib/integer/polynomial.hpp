// Dense polynomials with integer coefficients, by the schoolbook's methods.
#pragma once

#include <optional>
#include <vector>

#include "integer/integer.hpp"

namespace polymend::detail {

/// Coefficients from degree 0, with no trailing zeros.
using IntegerPolynomial = std::vector<Integer>;

IntegerPolynomial polynomial_sum(IntegerPolynomial a, const IntegerPolynomial& b);
IntegerPolynomial polynomial_product(const IntegerPolynomial& a, const IntegerPolynomial& b);

/// a/b, if that is a polynomial over the integers. Requires that neither is zero.
std::optional<IntegerPolynomial> exact_quotient(IntegerPolynomial a, const IntegerPolynomial& b);

/// Divides by the common factor of the coefficients, with the sign of the highest, and returns that. Requires a ≠ 0.
Integer remove_content(IntegerPolynomial& a);

}  // namespace polymend::detail
