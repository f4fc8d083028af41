// Gauss-Jordan elimination on some columns is a matrix that differs from the identity only in those columns, so it can
// be kept in their place, and applied to any others as one product.
#include "solve/gauss_jordan.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "field/fields.hpp"
#include "polymend/field/vector.hpp"
#include "polymend/solve/detail/route_sizes.hpp"

namespace polymend::detail {
namespace {

template <Field F>
class GaussJordan {
public:
    GaussJordan(const F& field, Matrix<F> matrix, Workspace& work) : field_(field), matrix_(matrix), work_(work) {}

    /// Replaces these columns by their elimination. It exchanges whole rows.
    bool eliminate(std::size_t first, std::size_t count) {
        if (count <= max_lanes<F>) {
            return eliminate_one_by_one(first, count);
        }
        const std::size_t half = (count / max_lanes<F> + 1) / 2 * max_lanes<F>;
        if (!eliminate(first, half)) {
            return false;
        }
        apply(first, half, matrix_.column_range(first + half, count - half), work_);
        if (!eliminate(first + half, count - half)) {
            return false;
        }
        apply(first + half, count - half, matrix_.column_range(first, half), work_);
        return true;
    }

    void apply(std::size_t first, std::size_t count, Matrix<F> others, Workspace& work) const {
        Scratch scratch(work);
        const auto memory = scratch.take<Element<F>>(count * std::min(others.columns(), cutoffs::gauss_jordan_strip));
        for (std::size_t done = 0; done < others.columns(); done += cutoffs::gauss_jordan_strip) {
            const Matrix<F> strip =
                others.column_range(done, std::min(cutoffs::gauss_jordan_strip, others.columns() - done));
            const Matrix<F> pivot_rows(memory.data(), count, strip.columns());
            for (std::size_t i = 0; i < count; ++i) {
                std::ranges::copy(strip.row(first + i), pivot_rows.row(i).begin());
                std::ranges::fill(strip.row(first + i), Element<F>{});
            }
            vec::matrix_multiply_add(field_, strip, matrix_.column_range(first, count), pivot_rows);
        }
    }

private:
    bool eliminate_one_by_one(std::size_t first, std::size_t count) {
        const std::size_t n = matrix_.rows();
        const Matrix<F> block = matrix_.column_range(first, count);
        Scratch scratch(work_);
        const auto column = scratch.matrix<Element<F>>(n, 1);
        const auto pivot_row = scratch.matrix<Element<F>>(1, count);
        for (std::size_t k = first; k < first + count; ++k) {
            std::size_t pivot = k;
            while (pivot < n && matrix_(pivot, k) == Element<F>{}) {
                ++pivot;
            }
            if (pivot == n) {
                return false;
            }
            if (pivot != k) {
                std::ranges::swap_ranges(matrix_.row(k), matrix_.row(pivot));
            }
            const Element<F> inverse = field_.inverse(std::exchange(matrix_(k, k), field_.one()));
            vec::scale(field_, block.row(k), block.row(k), inverse);
            vec::scale(field_, pivot_row.row(0), block.row(k), field_.negate(field_.one()));
            for (std::size_t i = 0; i < n; ++i) {
                column(i, 0) = i == k ? Element<F>{} : std::exchange(matrix_(i, k), Element<F>{});
            }
            vec::matrix_multiply_add(field_, block, column, pivot_row);
        }
        return true;
    }

    const F& field_;
    Matrix<F> matrix_;
    Workspace& work_;
};

}  // namespace

template <Field F>
bool divide_by_left_block(const F& field, Matrix<F> augmented, Workspace& work) {
    const std::size_t n = augmented.rows();
    GaussJordan<F> elimination(field, augmented, work);
    for (std::size_t first = 0; first < n; first += cutoffs::gauss_jordan_block) {
        const std::size_t count = std::min(cutoffs::gauss_jordan_block, n - first);
        if (!proceed(work, "inversion", first, n) || !elimination.eliminate(first, count)) {
            return false;
        }
        const Matrix<F> rest = augmented.column_range(first + count, augmented.columns() - first - count);
        parallel_for(work, rest.columns(), {Size(n) * count, gauss_jordan_bytes<F>(n)},
                     [&](std::size_t from, std::size_t end, Workspace& own) {
                         elimination.apply(first, count, rest.column_range(from, end - from), own);
                     });
    }
    return true;
}

#define INSTANTIATE(F) template decltype(divide_by_left_block<F>) divide_by_left_block<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
