// The structured elimination for M_y.
//
// M_y has n copies of a Vandermonde block on its diagonal, and one dense block column. Eliminating the Vandermonde
// block leaves n stacked Hankel blocks of the syndromes s_ij = Σ_l w_l y_li α_l^j, j < N. A *solution of degree D* is
// a polynomial ψ with deg ψ ≤ D and
//
//     Σ_k ψ_k s_i(j+k) = 0    for every i and every j < N − D,
//
// that is, a kernel vector of the Hankel blocks with D + 1 columns. The solutions have a reduced basis with degrees
// D_1 ≤ D_2 ≤ … ≤ D_(n+1), so that kernel has dimension Σ max(0, D − D_r + 1), for D ≤ N.
#pragma once

#include <cstddef>
#include <optional>

#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"
#include "polymend/linear/detail/sizes.hpp"

namespace polymend::detail {

template <Field F>
struct Recurrence {
    Span<F> polynomial;       ///< a solution of the least degree: monic, trimmed, and so possibly shorter than D_1 + 1
    std::size_t degree;       ///< D_1, at most N
    std::size_t next_degree;  ///< D_2: below it, every solution is a polynomial multiple of this one
};

/// Eliminates column by column, starting each column from a shifted earlier one (Berlekamp-Massey for several
/// sequences), in O(n·N·D_1) operations. `out` receives the polynomial and needs N + 1 elements.
/// Takes recurrence_bytes<F>(n, N). Requires n ≥ 1.
template <Field F>
Recurrence<F> least_recurrence(const F& field, Span<F> out, ConstMatrix<F> syndromes, Workspace& work);

/// The first `length` syndromes have a solution of this degree.
struct Plateau {
    std::size_t length;
    std::size_t degree;
};

/// The same elimination passes through the least solution for every shorter N. This finds the first one that also
/// satisfies the next `run` syndromes, and how far it lasts. It gives up beyond `max_degree`.
/// `room` needs N + 1 elements. Requires run ≥ 1.
template <Field F>
std::optional<Plateau> first_plateau(const F& field, Span<F> room, ConstMatrix<F> syndromes, std::size_t run,
                                     std::size_t max_degree, Workspace& work);

}  // namespace polymend::detail
