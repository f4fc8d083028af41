#include "reconstruct/vandermonde.hpp"

#include <algorithm>

#include "field/fields.hpp"
#include "poly/packed_product.hpp"
#include "poly/rows.hpp"
#include "reconstruct/rules.hpp"

namespace polymend::detail {
namespace {

template <Field F>
ConstSpan<F> vanishing_on_unused(const PointSet<F>& points, std::span<const Verdict> verdicts, Scratch& scratch,
                                 Workspace& work) {
    return vanishing_on(
        points, [&](std::size_t l) { return verdicts[l] != Verdict::right; }, scratch, work);
}

}  // namespace

template <Field F>
Result<void> eliminate_vandermonde(Matrix<F> sums, const PointSet<F>& points, ConstMatrix<F> values,
                                   std::span<const Verdict> verdicts, Workspace& work) {
    const F& field = points.field();
    Scratch scratch(work);
    const auto weighted = scratch.matrix<Element<F>>(values.rows(), points.size());
    ConstSpan<F> weights = points.weights();
    if (count_of(verdicts, Verdict::right) < points.size()) {
        // Dropping a point multiplies every weight by (α_l − α), which also makes its own weight zero.
        const auto adjusted = scratch.take<Element<F>>(points.size());
        const auto unused = vanishing_on_unused(points, verdicts, scratch, work);
        if (const auto done = points.evaluate(Matrix<F>(adjusted), ConstMatrix<F>(unused), work); !done) {
            return done;
        }
        vec::multiply(field, adjusted, adjusted, weights);
        weights = adjusted;
    }
    scale_columns(field, weighted, values, weights);
    return points.power_sums(sums, weighted, work);
}

/// Over the R right points, f_i takes the values g·y_i and the weights are w·Λ, so its power sums are
/// t_ij = Σ_k ψ_k·s_i(j+k). It is the polynomial part of M·Σ_j t_ij x^(−j−1), where M vanishes on those points. The
/// t_ij are zero below j = R − df − 1, so reversed, f_i is a truncated product of the rest with the top of M.
template <Field F>
ConstMatrix<F> substitute_back(Matrix<F> room, const PointSet<F>& points, ConstMatrix<F> sums, Span<F> psi,
                               std::span<const Verdict> verdicts, Workspace& work) {
    const F& field = points.field();
    const std::size_t n = sums.rows();
    const std::size_t right = count_of(verdicts, Verdict::right);
    const std::size_t length = std::min(room.columns(), right);
    const Matrix<F> numerators = room.column_range(0, length);
    if (length == 0) {
        return numerators;
    }
    Scratch scratch(work);
    const auto rows = scratch.matrix<Element<F>>(n + 1, length);
    const Span<F> top = rows.row(n);
    {
        Scratch inner(work);
        const auto unused = vanishing_on_unused(points, verdicts, inner, work);
        divide(field, top, {}, points.vanishing().last(length + unused.size() - 1), unused, work);
    }
    std::ranges::reverse(top);
    std::ranges::reverse(psi);
    packed_product(field, rows.row_range(0, n), ConstMatrix<F>(psi), sums, 1, right - length + psi.size() - 1, work);
    packed_product(field, numerators, ConstMatrix<F>(top), rows.row_range(0, n), 1, 0, work);
    reverse_rows(numerators);
    return numerators;
}

#define INSTANTIATE(F)                                                    \
    template decltype(eliminate_vandermonde<F>) eliminate_vandermonde<F>; \
    template decltype(substitute_back<F>) substitute_back<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
