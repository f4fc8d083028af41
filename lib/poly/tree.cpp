#include "poly/tree.hpp"

#include <array>

#include "core/parallel.hpp"
#include "field/fields.hpp"
#include "poly/divide.hpp"
#include "poly/power_table.hpp"
#include "poly/rows.hpp"

namespace polymend::detail {

template <Field F>
Level<Element<F>> SubproductTree<F>::level(std::size_t height) const {
    const std::size_t stride = points_.size() + points_.size() / leaf_ + 1;
    return {memory_.data() + height * stride, points_.size(), leaf_ << height};
}

template <Field F>
ConstSpan<F> SubproductTree<F>::root() const {
    return level(tree_levels(points_.size(), leaf_) - 1).node(0);
}

template <Field F>
ConstSpan<F> SubproductTree<F>::root_reciprocal(std::size_t length, Scratch& scratch, Workspace& work) const {
    if (length <= points_.size()) {
        return memory_.last(length);
    }
    const auto longer = scratch.take<Element<F>>(length);
    reciprocal(field_, longer, root(), work);
    return longer;
}

/// Calls body(node, its columns of `rows`, scratch, workspace) for each node of a level.
template <Field F>
template <class Body>
void SubproductTree<F>::for_each_node(std::size_t height, Matrix<F> rows, Workspace& work, const Body& body) const {
    const auto nodes = level(height);
    const Cost cost{Size(nodes.width) * rows.rows() * 64, tree_node_bytes<F>(nodes.degree(0))};
    parallel_for(work, nodes.nodes(), cost, [&](std::size_t from, std::size_t to, Workspace& own) {
        for (std::size_t i = from; i < to; ++i) {
            Scratch scratch(own);
            body(i, rows.column_range(i * nodes.width, nodes.degree(i)), scratch, own);
        }
    });
}

template <Field F>
void SubproductTree<F>::build(Workspace& work) const {
    const auto leaves = level(0);
    const Cost cost{leaf_ * 64, from_roots_bytes<F>(leaf_ + 1)};
    parallel_for(work, leaves.nodes(), cost, [&](std::size_t from, std::size_t to, Workspace& own) {
        for (std::size_t i = from; i < to; ++i) {
            from_roots(field_, leaves.node(i), points_.subspan(i * leaves.width, leaves.degree(i)), own);
        }
    });
    const std::size_t levels = tree_levels(points_.size(), leaf_);
    for (std::size_t height = 1; proceed(work, "subproduct tree", height, levels); ++height) {
        if (height == levels) {
            return reciprocal(field_, memory_.last(points_.size()), root(), work);
        }
        multiply_pairs(field_, level(height), level(height - 1), work);
    }
}

/// Leaves the numerator N of each node in its columns.
template <Field F>
void SubproductTree<F>::ascend(Matrix<F> rows, std::size_t height, Workspace& work) const {
    for_each_node(height, rows, work, [&](std::size_t node, Matrix<F> block, Scratch& scratch, Workspace& own) {
        const auto spare = scratch.matrix<Element<F>>(block.rows(), block.columns());
        if (height == 0) {
            sum_powers_directly(field_, spare, block, points_.subspan(node * leaf_, block.columns()), own);
            reverse_rows(spare);
            return multiply_rows(field_, block, spare, level(0).node(node), block.columns(), own);
        }
        const auto children = level(height - 1);
        if (block.columns() <= children.width) {
            return;
        }
        std::array<Span<F>, group_rows> sums;
        std::array<ConstSpan<F>, 2 * group_rows> numerators;
        for (std::size_t i = 0; i < block.rows(); ++i) {
            assign(spare.row(i), block.row(i));
            sums[i] = block.row(i);
            numerators[2 * i] = spare.row(i).first(children.width);
            numerators[2 * i + 1] = spare.row(i).subspan(children.width);
        }
        const std::array<ConstSpan<F>, 2> siblings{children.node(2 * node + 1), children.node(2 * node)};
        matrix_product<F>(field_, {sums.data(), block.rows(), 1}, {numerators.data(), block.rows(), 2},
                          {siblings.data(), 2, 1}, 0, own);
    });
}

/// The columns of a node of degree d hold the fractional part of f over its polynomial, times x^d.
template <Field F>
void SubproductTree<F>::descend(Matrix<F> rows, std::size_t height, Workspace& work) const {
    for_each_node(height, rows, work, [&](std::size_t node, Matrix<F> block, Scratch& scratch, Workspace& own) {
        if (height == 0) {
            const auto remainders = scratch.matrix<Element<F>>(block.rows(), block.columns());
            multiply_rows(field_, remainders, block, level(0).node(node), block.columns(), own);
            return evaluate_directly(field_, block, remainders, points_.subspan(node * leaf_, block.columns()), own);
        }
        const auto children = level(height - 1);
        if (block.columns() <= children.width) {
            return;
        }
        // Both products start at one offset, so a shorter right child takes only the top of its own.
        const std::size_t right = block.columns() - children.width;
        const auto spare = scratch.matrix<Element<F>>(2 * block.rows(), children.width);
        std::array<ConstSpan<F>, group_rows> series;
        std::array<Span<F>, 2 * group_rows> parts;
        for (std::size_t i = 0; i < block.rows(); ++i) {
            series[i] = block.row(i);
            parts[2 * i] = spare.row(2 * i);
            parts[2 * i + 1] = spare.row(2 * i + 1);
        }
        const std::array<ConstSpan<F>, 2> siblings{children.node(2 * node + 1), children.node(2 * node)};
        matrix_product<F>(field_, {parts.data(), block.rows(), 2}, {series.data(), block.rows(), 1},
                          {siblings.data(), 1, 2}, right, own);
        for (std::size_t i = 0; i < block.rows(); ++i) {
            assign(block.row(i).first(children.width), parts[2 * i]);
            assign(block.row(i).last(right), parts[2 * i + 1].last(right));
        }
    });
}

template <Field F>
void SubproductTree<F>::walk(Matrix<F> rows, bool up, std::size_t first, std::size_t total, Workspace& work) const {
    const std::size_t levels = tree_levels(points_.size(), leaf_);
    const char* const stage = up ? "interpolation" : "evaluation";
    for (std::size_t step = 0;
         step < levels && proceed(work, stage, first * levels + step * rows.rows(), total * levels); ++step) {
        if (up) {
            ascend(rows, step, work);
        } else {
            descend(rows, levels - 1 - step, work);
        }
    }
}

template <Field F>
void SubproductTree<F>::evaluate(Matrix<F> values, ConstMatrix<F> polynomials, Workspace& work) const {
    POLYMEND_ASSERT(polynomials.columns() > 0);
    Scratch scratch(work);
    const auto inverse = root_reciprocal(polynomials.columns(), scratch, work);
    for_each_block(0, values.rows(), group_rows, [&](std::size_t first, std::size_t count) {
        if (!cancelled(work)) {
            const auto rows = values.row_range(first, count);
            multiply_rows(field_, rows, polynomials.row_range(first, count), inverse, inverse.size() - 1, work);
            walk(rows, false, first, values.rows(), work);
        }
    });
}

template <Field F>
void SubproductTree<F>::power_sums(Matrix<F> sums, ConstMatrix<F> values, Workspace& work) const {
    POLYMEND_ASSERT(sums.columns() > 0);
    Scratch scratch(work);
    const auto inverse = root_reciprocal(sums.columns(), scratch, work);
    const auto room = scratch.matrix<Element<F>>(std::min(group_rows, sums.rows()), points_.size());
    for_each_block(0, sums.rows(), group_rows, [&](std::size_t first, std::size_t count) {
        const auto numerators = room.row_range(0, count);
        for (std::size_t i = 0; i < count; ++i) {
            assign(numerators.row(i), values.row(first + i));
        }
        walk(numerators, true, first, sums.rows(), work);
        if (!cancelled(work)) {
            multiply_rows(field_, sums.row_range(first, count), numerators, inverse, points_.size() - 1, work);
            reverse_rows(sums.row_range(first, count));
        }
    });
}

template <Field F>
void SubproductTree<F>::combine(Matrix<F> rows, Workspace& work) const {
    for_each_block(0, rows.rows(), group_rows, [&](std::size_t first, std::size_t count) {
        walk(rows.row_range(first, count), true, first, rows.rows(), work);
    });
}

#define INSTANTIATE(F) template class SubproductTree<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
