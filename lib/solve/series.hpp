// The solution as a power series, at a point where A is invertible (Moenck and Carter, 1979).
//
// With A = Σ A_k x^k and b = Σ b_j x^j, the terms are y_j = A_0⁻¹(b_j − Σ A_k y_(j−k)). They satisfy the recurrence
// that g spells, so the key equation finds g from them as it does from syndromes, and f is g·y. This takes about n³·d²
// products where evaluation takes n⁴·d/3, and needs no room in the field.
#pragma once

#include "polymend/solve/solve.hpp"

namespace polymend::detail {

/// The rows of [A_0 | A_1 | … | A_d | b_0 b_1 …].
template <Field F>
struct Expansion {
    Matrix<F> coefficients;
    std::size_t degree;
};

/// Column j of `series` becomes y_j. Requires that the expansion was divided by A_0. Takes expand_bytes.
template <Field F>
void expand_series(const F& field, Matrix<F> series, const Expansion<F>& expansion, Workspace& work);

/// Finds the least monic g for which g·y has no high terms, as far as random combinations of its components show, and
/// writes f = g·y and g to the rows of `fraction`, cut off at their length. Returns false if there is none that fits.
/// Takes fraction_of_series_bytes.
template <Field F>
bool fraction_of_series(const F& field, Matrix<F> fraction, ConstMatrix<F> series, std::uint64_t seed, Workspace& work);

}  // namespace polymend::detail
