// Exact proofs in at most one variable.
//
// A polynomial over a field is zero if it vanishes at more points than its degree. One over the integers is zero if it
// is zero modulo primes whose product exceeds its coefficients. Both bounds come from the formulas and the answer, and
// nothing here relies on the evaluations that the answer came from, or on chance.
#pragma once

#include "parametric/model.hpp"
#include "recover/quotients.hpp"
#include "recover/shortcuts.hpp"

namespace polymend::detail {

/// Whether A f = g b, where entry (j, r) of the solution is function places[j·right sides + r]. Requires one
/// denominator.
bool prove_solution(const Domain& domain, const Model& model, std::span<const std::size_t> places,
                    const Exact& functions, Workspace& work);

/// The same functions, which have one denominator, each in its own lowest terms. They are proved equal.
Exact in_lowest_terms(const Domain& domain, const Exact& functions, Shortcuts& shortcuts, Workspace& work);

}  // namespace polymend::detail
