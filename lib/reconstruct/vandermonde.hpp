// The first half of the elimination of M_y: its Vandermonde block.
//
// M_y has n copies of that block on its diagonal, one for each φ_i. With the weights w_l = 1/∏(α_l − α_m) of the points
// in use, the block's left kernel has the rows (w_l·α_l^j). Multiplying by them removes every φ_i, and leaves of the
// last block column the Hankel matrices of the *power sums*
//
//     s_ij = Σ_l w_l·y_li·α_l^j.
//
// Once those have given ψ, back-substitution finds the numerators from the same sums, without visiting the points
// again.
#pragma once

#include <cstddef>
#include <span>

#include "core/scratch.hpp"
#include "poly/arithmetic.hpp"
#include "polymend/reconstruct/reconstruct.hpp"

namespace polymend::detail {

/// Fills `sums` with the s_ij, over the points whose verdict is `right`.
template <Field F>
Result<void> eliminate_vandermonde(Matrix<F> sums, const PointSet<F>& points, ConstMatrix<F> values,
                                   std::span<const Verdict> verdicts, Workspace& work);

/// Returns the f_i = φ_i/Λ, in the front columns of `room`. `sums` has U + dg columns for the U points that were in
/// use, and the roots of Λ have since become `wrong`. It uses ψ up.
template <Field F>
ConstMatrix<F> substitute_back(Matrix<F> room, const PointSet<F>& points, ConstMatrix<F> sums, Span<F> psi,
                               std::span<const Verdict> verdicts, Workspace& work);

/// ∏(x − α_l) over the points for which chosen(l) holds, in the scratch memory.
template <Field F, class Chosen>
ConstSpan<F> vanishing_on(const PointSet<F>& points, const Chosen& chosen, Scratch& scratch, Workspace& work) {
    const auto memory = scratch.take<Element<F>>(2 * points.size() + 1);
    std::size_t roots = 0;
    for (std::size_t l = 0; l < points.size(); ++l) {
        memory[roots] = points.points()[l];
        roots += chosen(l) ? 1 : 0;
    }
    from_roots(points.field(), memory.subspan(roots, roots + 1), memory.first(roots), work);
    return memory.subspan(roots, roots + 1);
}

}  // namespace polymend::detail
