// Exact proofs in at most one variable.
//
// A polynomial over a field is zero if it vanishes at more points than its degree. One over the integers is zero if it
// is zero modulo primes whose product exceeds its coefficients. Both bounds come from the formulas and the answer, and
// nothing here relies on the evaluations that the answer came from, or on chance.
//
// Each equation, for each right side, is cleared of its own denominators alone. Plainly that takes their product. Where
// it is far too large, two shortcuts find less: the entries' exact forms, and the least common multiple of the
// unknowns' denominators, which is itself proved.
#pragma once

#include "parametric/model.hpp"
#include "recover/quotients.hpp"
#include "recover/shortcuts.hpp"

namespace polymend::detail {

/// Whether A y = b, where entry (j, r) of y is function places[j·right sides + r].
/// Throws Stop if the degrees are too high for any field that is at hand.
bool prove_solution(const Ground& domain, const Model& model, std::span<const std::size_t> places,
                    const Exact& functions, Shortcuts& shortcuts, Workspace& work);

}  // namespace polymend::detail
