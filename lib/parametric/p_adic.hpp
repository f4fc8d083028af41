// Solves A y = b over the rationals digit by digit, in the base of one prime (Dixon, 1982).
//
// Each digit x solves A x = r modulo p, and then r becomes (r − A x)/p, exactly. So A X = b modulo p^k for the number X
// that k digits spell, in every row. Fractions y that are congruent to X are looked for at growing k. They are proved
// by their size alone: an equation, cleared of their denominators, is an integer that p^k divides and that is smaller.
#pragma once

#include <optional>

#include "integer/rational.hpp"
#include "parametric/modular_factors.hpp"

namespace polymend::detail {

struct LiftedSolution {
    std::vector<Rational> values;
    /// The longest common denominator that was found for some of them, and for most systems that of all.
    Integer denominator;
};

/// Nothing if there is no solution, or if none shows within Hadamard's bound, which is rare. Requires factors that
/// solve. A `hint` that is the denominator of another right side saves half of the digits.
std::optional<LiftedSolution> lift_solution(const IntegerMatrix& matrix, const ModularFactors& factors,
                                            std::vector<Integer> right, const Integer& hint, Workspace& work);

}  // namespace polymend::detail
