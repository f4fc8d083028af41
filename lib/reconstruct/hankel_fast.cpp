// The Hankel blocks of M_y in quasi-linear time, one sequence at a time: the fast twin of hankel.cpp.
//
// Reversed, a solution of degree D is a polynomial C with deg C ≤ D and C·S_i ≡ Ω_i mod z^N, deg Ω_i < D. Given a
// reduced basis for the sequences so far, the next sequence is one Hermite-Padé problem on the residuals C·S_i, with
// one more row for Ω_i. That row absorbs the terms below D, so the problem starts at the lowest degree that fails:
// with k rows its order is about N/k, where one basis for all sequences at once would have order N on every row.
// Only the polynomials C and the degrees are kept.
#include <algorithm>
#include <utility>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/approximant.hpp"
#include "poly/arithmetic.hpp"
#include "poly/packed_product.hpp"
#include "poly/rows.hpp"
#include "polymend/field/vector.hpp"
#include "reconstruct/key_equation.hpp"

namespace polymend::detail {
namespace {

template <Field F>
class ReducedBasis {
public:
    ReducedBasis(const F& field, std::size_t sequences, std::size_t length, Scratch& scratch)
        : field_(field),
          length_(length),
          rows_(scratch.matrix<Element<F>>(sequences + 1, length + 2)),
          residuals_(scratch.matrix<Element<F>>(sequences + 1, length + 2)),
          spare_(scratch.matrix<Element<F>>(sequences + 1, length + 2)),
          degrees_(scratch.take<std::size_t>(sequences + 1).first(1)) {
        rows_(0, 0) = field.one();
        degrees_[0] = 0;
    }

    void impose(ConstSpan<F> sequence, Progress progress, Workspace& work) {
        const std::size_t lowest = std::ranges::min(degrees_);
        idle_ = 0;
        packed_product(field_, window(residuals_, lowest, length_), window(rows_, 0, width_), ConstMatrix<F>(sequence),
                       1, lowest, work);
        std::size_t done = set_aside_solutions();
        if (done < length_) {
            add_row(done);
        }
        while (done < length_) {
            const auto degrees = degrees_.subspan(idle_);
            const std::size_t m = degrees.size();
            const std::size_t end = std::min(length_, done + approximant_step(degrees_.size(), length_));
            Scratch scratch(work);
            const Matrix<F> step =
                approximant_basis(field_, scratch.take<Element<F>>(m * m * (end - done + 1)),
                                  window(residuals_, done, end), degrees, {progress.done + done, progress.total}, work);
            if (cancelled(work)) {
                return;
            }
            const std::size_t width = std::ranges::max(degrees_) + 1;
            packed_product(field_, window(spare_, 0, width), step, window(rows_, 0, width_), m, 0, work);
            for (std::size_t r = 0; r < idle_; ++r) {
                assign(spare_.row(r).first(width), rows_.row(r).first(width_));
            }
            std::swap(rows_, spare_);
            width_ = width;
            if (end < length_) {
                packed_product(field_, window(spare_, end, length_), step, window(residuals_, done, length_), m,
                               end - done, work);
                std::swap(residuals_, spare_);
            }
            done = end;
        }
    }

    /// Uses the basis up.
    Recurrence<F> least_row(Span<F> out) {
        const auto least = std::ranges::min_element(degrees_);
        const std::size_t degree = std::exchange(*least, length_ + 1);
        std::ranges::reverse_copy(rows_.row(static_cast<std::size_t>(least - degrees_.begin())).first(degree + 1),
                                  out.begin());
        const Span<F> polynomial = trimmed(out.first(degree + 1));
        vec::scale(field_, polynomial, polynomial, field_.inverse(polynomial.back()));
        return {polynomial, degree, std::ranges::min(degrees_)};
    }

private:
    [[nodiscard]] Matrix<F> window(Matrix<F> buffer, std::size_t first, std::size_t end) const {
        return buffer.row_range(idle_, degrees_.size() - idle_).column_range(first, end - first);
    }

    /// Moves the rows that satisfy the sequence to the front, where they stay as they are. Returns the first order at
    /// which another has a residual term that Ω cannot absorb, or N.
    std::size_t set_aside_solutions() {
        std::size_t first = length_;
        for (std::size_t r = 0; r < degrees_.size(); ++r) {
            std::size_t t = degrees_[r];
            while (t < length_ && residuals_(r, t) == Element<F>{}) {
                ++t;
            }
            first = std::min(first, t);
            if (t >= length_) {
                if (r > idle_) {
                    std::ranges::swap_ranges(rows_.row(r).first(width_), rows_.row(idle_));
                    std::ranges::swap_ranges(residuals_.row(r), residuals_.row(idle_));
                    std::swap(degrees_[r], degrees_[idle_]);
                }
                ++idle_;
            }
        }
        return first;
    }

    /// The row with C = 0 and Ω = −z^order.
    void add_row(std::size_t order) {
        const std::size_t r = degrees_.size();
        degrees_ = {degrees_.data(), r + 1};
        degrees_[r] = order + 1;
        std::ranges::fill(rows_.row(r).first(width_), Element<F>{});
        std::ranges::fill(residuals_.row(r).subspan(order), Element<F>{});
        residuals_(r, order) = field_.one();
    }

    const F& field_;
    std::size_t length_;
    std::size_t width_ = 1;  // of the polynomials in rows_
    std::size_t idle_ = 0;   // the rows in front, which the current sequence leaves alone
    Matrix<F> rows_;
    Matrix<F> residuals_;  // column t holds the terms in z^t
    Matrix<F> spare_;
    std::span<std::size_t> degrees_;  // one for each row so far
};

}  // namespace

template <Field F>
Recurrence<F> fast_recurrence(const F& field, Span<F> out, ConstMatrix<F> syndromes, Workspace& work) {
    POLYMEND_ASSERT(syndromes.rows() >= 1 && out.size() > syndromes.columns());
    const std::size_t length = syndromes.columns();
    Scratch scratch(work);
    ReducedBasis<F> basis(field, syndromes.rows(), length, scratch);
    for (std::size_t i = 0; i < syndromes.rows(); ++i) {
        basis.impose(syndromes.row(i), {i * length, syndromes.rows() * length}, work);
        if (cancelled(work)) {
            return {};
        }
    }
    return basis.least_row(out);
}

#define INSTANTIATE(F) template decltype(fast_recurrence<F>) fast_recurrence<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
