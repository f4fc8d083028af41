// The subproduct tree, for evaluation and its relatives on arbitrary points in quasi-linear time.
//
// Going up adds fractions: Σ v_l/(x − α_l) = N/M. As a series in 1/x, its coefficients are the power sums.
// Going down is the transpose. The series of f/M, times the polynomial of one child, has the same fractional part as f
// over the other child; so each step is a middle product, and only the root needs a reciprocal.
#pragma once

#include <cstddef>

#include "core/scratch.hpp"
#include "poly/roots.hpp"
#include "polymend/core/detail/cutoffs.hpp"

namespace polymend::detail {

/// A view of one or more points, which need not be distinct, and of tree_elements(points.size(), leaf) elements.
template <Field F>
class SubproductTree {
public:
    SubproductTree(const F& field, ConstSpan<F> points, Span<F> memory,
                   std::size_t leaf = least_cutoff<F>(cutoffs::tree_leaf))
        : field_(field), points_(points), memory_(memory), leaf_(leaf) {}

    /// Fills the memory. The other calls only read it.
    void build(Workspace& work) const;

    /// M = ∏(x − α_l)
    [[nodiscard]] ConstSpan<F> root() const;

    /// values(i, l) = polynomial i at α_l. Requires at least one coefficient.
    void evaluate(Matrix<F> values, ConstMatrix<F> polynomials, Workspace& work) const;

    /// sums(i, j) = Σ_l values(i, l)·α_l^j. Requires at least one sum.
    void power_sums(Matrix<F> sums, ConstMatrix<F> values, Workspace& work) const;

    /// Replaces each row v by Σ_l v_l·M/(x − α_l).
    void combine(Matrix<F> rows, Workspace& work) const;

private:
    [[nodiscard]] Level<Element<F>> level(std::size_t height) const;
    ConstSpan<F> root_reciprocal(std::size_t length, Scratch& scratch, Workspace& work) const;

    template <class Body>
    void for_each_node(std::size_t height, Matrix<F> rows, Workspace& work, const Body& body) const;
    void ascend(Matrix<F> rows, std::size_t height, Workspace& work) const;
    void descend(Matrix<F> rows, std::size_t height, Workspace& work) const;

    /// Takes a group of rows up or down through all levels. It is rows `first` on of the call's `total`.
    void walk(Matrix<F> rows, bool up, std::size_t first, std::size_t total, Workspace& work) const;

    const F& field_;
    ConstSpan<F> points_;
    Span<F> memory_;
    std::size_t leaf_;
};

}  // namespace polymend::detail
