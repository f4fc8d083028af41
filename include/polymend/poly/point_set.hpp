// Evaluation and interpolation on points α_0, …, α_(L−1).
//
// The vanishing polynomial is M = ∏(x − α_l), and the weights are w_l = 1/M'(α_l).
// Polynomials are rows of coefficients from degree 0; values are rows with one column for each point.
#pragma once

#include <cstddef>

#include "polymend/core/result.hpp"
#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"
#include "polymend/poly/detail/sizes.hpp"

namespace polymend {

/// Distinct points, with whatever depends on them alone. It is a view, cheap to copy, that many threads may share.
/// The field, and the workspace that it was made in, must outlive it. Points in geometric progression are fastest.
/// The output of a call must not overlap its input.
template <Field F>
class PointSet {
public:
    /// Bytes for `make`, and after it for any one call on polynomials of up to `length` coefficients.
    static constexpr std::size_t workspace_size(std::size_t count, std::size_t length = 0) {
        return (detail::point_set_bytes<F>(count) + detail::point_set_scratch<F>(count, length)).value;
    }

    /// Copies the points. Fails with Cause::repeated_point if two are equal.
    static Result<PointSet> make(const F& field, ConstSpan<F> points, Workspace& work);
    POLYMEND_FIELD_DANGLES static Result<PointSet> make(const F&& field, ConstSpan<F> points, Workspace& work) {
        return make(field, points, work);
    }

    [[nodiscard]] const F& field() const { return *field_; }
    [[nodiscard]] std::size_t size() const { return points_.size(); }
    [[nodiscard]] ConstSpan<F> points() const { return points_; }
    [[nodiscard]] ConstSpan<F> weights() const { return weights_; }
    [[nodiscard]] ConstSpan<F> vanishing() const { return vanishing_; }

    /// values(i, l) = polynomial i at α_l
    Result<void> evaluate(Matrix<F> values, ConstMatrix<F> polynomials, Workspace& work) const;

    /// The polynomials of L coefficients that take the values.
    Result<void> interpolate(Matrix<F> polynomials, ConstMatrix<F> values, Workspace& work) const;

    /// sums(i, j) = Σ_l values(i, l)·α_l^j, for as many j as `sums` has columns: the transpose of `evaluate`.
    Result<void> power_sums(Matrix<F> sums, ConstMatrix<F> values, Workspace& work) const;

private:
    PointSet() = default;

    void find_weights(Span<F> weights, Span<F> vanishing, Workspace& work);
    [[nodiscard]] Result<void> check(bool shapes_fit, std::size_t length, const Workspace& work) const;
    void sum_powers(Matrix<F> sums, ConstMatrix<F> values, Workspace& work) const;

    const F* field_ = nullptr;
    ConstSpan<F> points_;
    ConstSpan<F> weights_;
    ConstSpan<F> vanishing_;
    Element<F> ratio_{};  // of points in geometric progression; otherwise zero
    Span<F> tree_;        // the subproduct tree of many other points; otherwise empty
};

}  // namespace polymend
