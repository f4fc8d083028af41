#include "polymend/poly/point_set.hpp"

#include <algorithm>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/geometric.hpp"
#include "poly/methods.hpp"
#include "poly/power_table.hpp"
#include "poly/rows.hpp"
#include "poly/tree.hpp"

namespace polymend {

using detail::Scratch;

template <Field F>
Result<PointSet<F>> PointSet<F>::make(const F& field, ConstSpan<F> points, Workspace& work) {
    const std::size_t count = points.size();
    if (const auto room = detail::require(work, workspace_size(count)); !room) {
        return room.error();
    }
    const std::size_t mark = work.mark();
    const auto kept = Scratch::keep<Element<F>>(work, 3 * count + 1);
    std::ranges::copy(points, kept.begin());
    PointSet set;
    set.field_ = &field;
    set.points_ = kept.first(count);
    set.find_weights(kept.subspan(count, count), kept.subspan(2 * count), work);

    const bool cancelled = detail::cancelled(work);
    if (cancelled || std::ranges::find(set.weights_, Element<F>{}) != set.weights_.end()) {
        work.rewind(mark);
        Scratch::cancelled(work) = cancelled;
        return Error{cancelled ? Cause::cancelled : Cause::repeated_point};
    }
    return set;
}

/// A repeated point is a root of M', and gets the weight zero.
template <Field F>
void PointSet<F>::find_weights(Span<F> weights, Span<F> vanishing, Workspace& work) {
    const F& field = *field_;
    weights_ = weights;
    vanishing_ = vanishing;
#if POLYMEND_FAST
    if (size() >= std::min(detail::cutoffs::geometric_weights, detail::chirp_length<F>)) {
        ratio_ = detail::common_ratio(field, points_);
    }
    if (ratio_ != Element<F>{}) {
        return detail::geometric_weights(field, weights, vanishing, points_[0], ratio_, work);
    }
    if (detail::tree_pays(field, size(), size())) {
        tree_ = Scratch::keep<Element<F>>(work, detail::tree_elements<F>(size()).value);
        const detail::SubproductTree<F> tree(field, points_, tree_);
        tree.build(work);
        if (detail::cancelled(work)) {
            return;
        }
        Scratch scratch(work);
        const auto slopes = scratch.take<Element<F>>(size());
        detail::assign(vanishing, tree.root());
        detail::differentiate(field, weights, vanishing);
        tree.evaluate(Matrix<F>(slopes), Matrix<F>(weights), work);
        return vec::inverse(field, weights, slopes);
    }
#endif
    detail::from_roots(field, vanishing, points_, work);
    Scratch scratch(work);
    const auto slopes = scratch.take<Element<F>>(size());
    detail::differentiate(field, weights, vanishing);
    detail::evaluate_directly(field, Matrix<F>(slopes), Matrix<F>(weights), points_, work);
    vec::inverse(field, weights, slopes);
}

template <Field F>
Result<void> PointSet<F>::check(bool shapes_fit, std::size_t length, const Workspace& work) const {
    return shapes_fit ? detail::require(work, detail::point_set_scratch<F>(size(), length))
                      : Error{Cause::size_mismatch};
}

template <Field F>
Result<void> PointSet<F>::evaluate(Matrix<F> values, ConstMatrix<F> polynomials, Workspace& work) const {
    const std::size_t length = polynomials.columns();
    if (const auto ready = check(values.rows() == polynomials.rows() && values.columns() == size(), length, work);
        !ready) {
        return ready;
    }
#if POLYMEND_FAST
    if (ratio_ != Element<F>{} && detail::chirp_pays(*field_, size(), length)) {
        detail::chirp_product(*field_, values, field_->one(), polynomials, points_[0], ratio_, work);
        return detail::finished(work);
    }
    if (!tree_.empty() && detail::tree_pays(*field_, size(), length)) {
        detail::SubproductTree<F>(*field_, points_, tree_).evaluate(values, polynomials, work);
        return detail::finished(work);
    }
#endif
    detail::evaluate_directly(*field_, values, polynomials, points_, work);
    return detail::finished(work);
}

template <Field F>
void PointSet<F>::sum_powers(Matrix<F> sums, ConstMatrix<F> values, Workspace& work) const {
#if POLYMEND_FAST
    if (ratio_ != Element<F>{} && detail::chirp_pays(*field_, size(), sums.columns())) {
        return detail::chirp_product(*field_, sums, points_[0], values, field_->one(), ratio_, work);
    }
    if (!tree_.empty() && detail::tree_pays(*field_, size(), sums.columns())) {
        return detail::SubproductTree<F>(*field_, points_, tree_).power_sums(sums, values, work);
    }
#endif
    detail::sum_powers_directly(*field_, sums, values, points_, work);
}

template <Field F>
Result<void> PointSet<F>::power_sums(Matrix<F> sums, ConstMatrix<F> values, Workspace& work) const {
    if (const auto ready = check(values.rows() == sums.rows() && values.columns() == size(), sums.columns(), work);
        !ready) {
        return ready;
    }
    sum_powers(sums, values, work);
    return detail::finished(work);
}

/// f/M = Σ w_l·f(α_l)/(x − α_l), whose series in 1/x has the power sums of the weighted values as its coefficients.
template <Field F>
Result<void> PointSet<F>::interpolate(Matrix<F> polynomials, ConstMatrix<F> values, Workspace& work) const {
    const bool shapes_fit =
        values.rows() == polynomials.rows() && values.columns() == size() && polynomials.columns() == size();
    if (const auto ready = check(shapes_fit, size(), work); !ready) {
        return ready;
    }
#if POLYMEND_FAST
    if (!tree_.empty()) {
        detail::scale_columns(*field_, polynomials, values, weights_);
        detail::SubproductTree<F>(*field_, points_, tree_).combine(polynomials, work);
        return detail::finished(work);
    }
#endif
    constexpr std::size_t group = detail::blocked ? detail::group_rows : 1;
    detail::for_each_block(0, values.rows(), group, [&](std::size_t first, std::size_t count) {
        Scratch scratch(work);
        const auto sums = scratch.matrix<Element<F>>(count, size());
        const auto rows = polynomials.row_range(first, count);
        detail::scale_columns(*field_, rows, values.row_range(first, count), weights_);
        sum_powers(sums, rows, work);
        if (detail::cancelled(work)) {
            return;
        }
        detail::reverse_rows(sums);
        if constexpr (detail::blocked) {
            detail::multiply_rows(*field_, rows, sums, vanishing_, size(), work);
        } else {
            detail::multiply(*field_, rows.row(0), sums.row(0), vanishing_, size(), work);
        }
    });
    return detail::finished(work);
}

#define INSTANTIATE(F) template class PointSet<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend
