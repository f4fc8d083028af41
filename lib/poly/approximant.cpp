#include "poly/approximant.hpp"

#include <algorithm>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/arithmetic.hpp"
#include "poly/packed_product.hpp"
#include "polymend/field/vector.hpp"
#include "polymend/poly/detail/sizes.hpp"

namespace polymend::detail {
namespace {

/// A row of the basis under construction. Both spans move through their buffers, so a shift by z copies nothing.
template <Field F>
struct Row {
    Span<F> residual;  // Σ p_i r_i, from the current order on
    Span<F> entries;   // coefficient k of p_i at k·m + i; zeros lie on both sides
};

/// One order at a time: the lowest row that fails it clears the others, and is then multiplied by z.
template <Field F>
Matrix<F> iterate(const F& field, Span<F> memory, ConstMatrix<F> series, std::span<std::size_t> degrees,
                  Workspace& work) {
    using E = Element<F>;
    const std::size_t m = series.rows();
    const std::size_t order = series.columns();
    Scratch scratch(work);
    const auto residuals = scratch.matrix<E>(m, order);
    const Matrix<F> buffers(scratch.zeros<E>(m * m * (2 * order + 1)).data(), m, m * (2 * order + 1));
    const auto rows = scratch.take<Row<F>>(m);
    for (std::size_t r = 0; r < m; ++r) {
        std::ranges::copy(series.row(r), residuals.row(r).begin());
        rows[r] = {residuals.row(r), buffers.row(r).subspan(m * order, r + 1)};
        rows[r].entries.back() = field.one();
    }

    for (std::size_t left = order; left-- > 0;) {
        std::size_t lowest = m;
        for (std::size_t r = 0; r < m; ++r) {
            if (rows[r].residual[0] != E{} && (lowest == m || degrees[r] < degrees[lowest])) {
                lowest = r;
            }
        }
        const E scale = lowest == m ? E{} : field.negate(field.inverse(rows[lowest].residual[0]));
        for (std::size_t r = 0; r < m; ++r) {
            if (r == lowest) {
                continue;
            }
            auto& [residual, entries] = rows[r];
            const E factor = field.multiply(residual[0], scale);
            residual = residual.subspan(1);
            if (factor != E{}) {
                const Row<F>& pivot = rows[lowest];
                entries = {entries.data(), std::max(entries.size(), pivot.entries.size())};
                vec::multiply_add(field, residual, pivot.residual.subspan(1), factor);
                vec::multiply_add(field, entries.first(pivot.entries.size()), pivot.entries, factor);
            }
        }
        if (lowest < m) {
            auto& [residual, entries] = rows[lowest];
            residual = residual.first(left);
            entries = {entries.data() - m, entries.size() + m};
            ++degrees[lowest];
        }
    }

    std::size_t length = 0;
    for (const Row<F>& row : rows) {
        length = std::max(length, (row.entries.size() + m - 1) / m);
    }
    const Matrix<F> basis(memory.data(), m * m, length);
    for (std::size_t entry = 0; entry < m * m; ++entry) {
        const E* const source = rows[entry / m].entries.data() + entry % m;
        for (std::size_t k = 0; k < length; ++k) {
            basis(entry, k) = source[k * m];
        }
    }
    return basis;
}

}  // namespace

/// Divide and conquer: a basis for the first half of the order, times one for what that leaves of the second half.
template <Field F>
Matrix<F> approximant_basis(const F& field, Span<F> memory, ConstMatrix<F> series, std::span<std::size_t> degrees,
                            Progress progress, Workspace& work) {
    const std::size_t m = series.rows();
    const std::size_t order = series.columns();
    if (is_small_approximant(m, order)) {
        return iterate(field, memory, series, degrees, work);
    }
    const std::size_t half = order / 2;
    Scratch scratch(work);
    const auto halves = scratch.take<Element<F>>(m * m * (order + 2));
    const auto rest = scratch.matrix<Element<F>>(m, order - half);
    const Matrix<F> first = approximant_basis(field, halves, series.column_range(0, half), degrees, progress, work);
    if (cancelled(work)) {
        return {};
    }
    packed_product(field, rest, first, series, m, half, work);
    const Matrix<F> second = approximant_basis(field, halves.subspan(m * m * (half + 1)), rest, degrees,
                                               {progress.done + half, progress.total}, work);
    if (!proceed(work, "key equation", progress.done + order, progress.total)) {
        return {};
    }

    const Matrix<F> basis(memory.data(), m * m, first.columns() + second.columns() - 1);
    packed_product(field, basis, second, first, m, 0, work);
    std::size_t length = 1;
    for (std::size_t entry = 0; entry < basis.rows(); ++entry) {
        length = std::max(length, trimmed(basis.row(entry)).size());
    }
    return basis.column_range(0, length);
}

#define INSTANTIATE(F) template decltype(approximant_basis<F>) approximant_basis<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
