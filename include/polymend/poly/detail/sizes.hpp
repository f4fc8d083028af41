// Workspace bytes for the polynomial layer. Each bound grows with each of its arguments.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include "polymend/core/detail/cutoffs.hpp"
#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"
#include "polymend/poly/detail/product_sizes.hpp"

namespace polymend::detail {

/// Whether the quadratic algorithms work on blocks, as matrix products. Small devices save the code and the memory.
inline constexpr bool blocked = POLYMEND_SIMD || POLYMEND_FAST;

/// The most points, powers and rows in one product against a table of powers, which then fits in the first cache.
template <Field F>
inline constexpr std::size_t table_points = cutoffs::choose(is_wide<F> ? 64 : 512 / sizeof(Element<F>), 8);
inline constexpr std::size_t table_powers = cutoffs::choose(64, 4);
inline constexpr std::size_t table_rows = cutoffs::choose(32, 4);

/// Rows that share the transforms of a common factor. More would save little, and cost memory in proportion.
inline constexpr std::size_t group_rows = 4;

/// Whether a problem of this size may go to the quasi-linear algorithm that starts at `cutoff`.
constexpr bool reaches(Size size, std::size_t cutoff) {
    return POLYMEND_FAST && size.value >= cutoff;
}

/// A cut-off of the half-gcd or the tree, in the field of this type that has the least.
template <Field F>
constexpr std::size_t least_cutoff(std::size_t cutoff) {
    return is_wide<F> ? cutoff / cutoffs::wide_prime_lead : cutoff;
}

template <Field F>
inline constexpr std::size_t chirp_length =
    is_extension<F> || is_wide<F> ? cutoffs::extension_chirp_product : cutoffs::chirp_product;

template <Field F>
constexpr Size array_bytes(Size elements) {
    return bytes_for<Element<F>>(elements);
}

/// For `packed_product`.
template <Field F>
constexpr Size packed_product_bytes(Size rows, Size inner, Size columns, Size a_length, Size b_length) {
    const Size outputs = bytes_for<Span<F>>(rows * columns);
    const Size inputs = bytes_for<Span<F>>(rows * inner + inner * columns);
    return outputs + inputs + matrix_product_bytes<F>(rows, inner, columns, a_length, b_length);
}

/// For `multiply_rows`, on `group_rows` rows.
template <Field F>
constexpr Size multiply_rows_bytes(Size row_length, Size factor_length) {
    return packed_product_bytes<F>(group_rows, 1, 1, row_length, factor_length);
}

/// For `reciprocal`, to `length` coefficients.
template <Field F>
constexpr Size reciprocal_bytes(Size length) {
    const Size error = array_bytes<F>(length.value / 2);
    return error + multiply_bytes<F>(length);
}

/// For `divide_in_place`.
template <Field F>
constexpr Size divide_in_place_bytes(Size length) {
    const Size inverse = array_bytes<F>(length);
    const Size product = array_bytes<F>(length);
    return reaches(length, cutoffs::newton_division) ? inverse + product + reciprocal_bytes<F>(length) : 0;
}

/// For `half_gcd`, to take off `degrees` degrees.
template <Field F>
constexpr Size half_gcd_bytes(Size degrees) {
    const Size length = degrees * 2 + 1;
    Size bytes = 0;
    if (reaches(degrees, least_cutoff<F>(cutoffs::euclid_degrees) + 1)) {
        bytes = largest(matrix_product_bytes<F>(2, 2, 2, degrees + 1, length), divide_in_place_bytes<F>(length));
    }
    for (; reaches(degrees, least_cutoff<F>(cutoffs::euclid_degrees) + 1); degrees = degrees.value / 2) {
        const Size first_steps = array_bytes<F>(degrees * 2 + 4);
        const Size remainders = array_bytes<F>((degrees * 2 + 1) * 2);
        // These two share the degrees between them.
        const Size middle_steps = array_bytes<F>((degrees + 1) * 4);
        const Size last_steps = array_bytes<F>(4);
        bytes = bytes + first_steps + remainders + middle_steps + last_steps;
    }
    const Size by_euclid =
        POLYMEND_FAST ? std::min(length.value / 2, least_cutoff<F>(cutoffs::euclid_degrees)) : degrees;
    const Size cofactors = array_bytes<F>(by_euclid * 2 + 2);
    const Size remainder = array_bytes<F>(by_euclid * 2 + 1);
    return bytes + (cofactors + remainder) * 2;
}

/// For `divide`, `gcd`, `extended_gcd` and `from_roots`, where no polynomial has more than `length` coefficients.
template <Field F>
constexpr Size divide_bytes(Size length) {
    const Size dividend = array_bytes<F>(length);
    return dividend + divide_in_place_bytes<F>(length);
}
template <Field F>
constexpr Size gcd_bytes(Size length) {
    if (!reaches(length, least_cutoff<F>(cutoffs::half_gcd))) {
        return divide_bytes<F>(length);
    }
    const Size degrees = length.value / 3;
    const Size divisor = array_bytes<F>(length);
    const Size steps = array_bytes<F>((degrees + 1) * 4);
    const Size remainders = array_bytes<F>(length * 2);
    return divisor + steps + remainders +
           largest(half_gcd_bytes<F>(degrees), matrix_product_bytes<F>(2, 2, 1, degrees + 1, length),
                   divide_in_place_bytes<F>(length));
}
template <Field F>
constexpr Size extended_gcd_bytes(Size length) {
    const Size steps = array_bytes<F>(length * 4);
    return steps + largest(half_gcd_bytes<F>(length), matrix_product_bytes<F>(1, 2, 1, length, length));
}
template <Field F>
constexpr Size from_roots_bytes(Size length) {
    const Size children = array_bytes<F>(length * 2);
    const Size parents = array_bytes<F>(length * 2);
    return blocked && length.value > cutoffs::scalar_roots ? children + parents + multiply_bytes<F>(length) : 0;
}

/// For evaluation and power sums by tables of powers.
template <Field F>
constexpr Size table_bytes(Size points) {
    const std::size_t width = std::min(points.value, table_points<F>);
    const Size powers = array_bytes<F>((table_powers + 2) * width);
    const Size transposed = array_bytes<F>(table_powers * width);
    const Size stepped_rows = array_bytes<F>(table_rows * width);
    return blocked ? powers + transposed + stepped_rows : 0;
}

/// For `chirp_product`, between rows of these two lengths, in either direction.
template <Field F>
constexpr Size chirp_bytes(Size points, Size length) {
    const Size longer = largest(points, length);
    const Size factors_before = array_bytes<F>(length);
    const Size chirp = array_bytes<F>(points + length);
    const Size factors_after = array_bytes<F>(points);
    const Size scaled_rows = array_bytes<F>(longer * group_rows);
    return factors_before + chirp + factors_after + scaled_rows + multiply_rows_bytes<F>(longer, points + length);
}

/// The levels of a subproduct tree, from the leaves to the root.
constexpr std::size_t tree_levels(std::size_t points, std::size_t leaf) {
    return 1 + static_cast<std::size_t>(std::bit_width((points - 1) / leaf));
}

/// What a subproduct tree keeps: each level, with a leading one for each node, and the reciprocal of the root.
constexpr Size tree_elements(Size points, std::size_t leaf) {
    return (points + points.value / leaf + 1) * tree_levels(points.value, leaf) + points;
}

template <Field F>
constexpr Size tree_elements(Size points) {
    return tree_elements(points, least_cutoff<F>(cutoffs::tree_leaf));
}

/// For the work on one node of a tree, with this many points under it.
template <Field F>
constexpr Size tree_node_bytes(Size points) {
    const Size leaf = std::min(points.value, least_cutoff<F>(cutoffs::tree_leaf));
    const Size child = std::bit_floor(std::max<std::size_t>(points.value, 2) - 1);  // the wider one
    const Size halves = array_bytes<F>(child * 2 * group_rows);
    return largest(halves + largest(matrix_product_bytes<F>(group_rows, 2, 1, child, child + 1),
                                    matrix_product_bytes<F>(group_rows, 1, 2, points, child + 1),
                                    multiply_rows_bytes<F>(leaf, leaf + 1), table_bytes<F>(leaf)),
                   from_roots_bytes<F>(leaf + 1), multiply_bytes<F>(child));
}

/// For building a tree, or one call on it.
template <Field F>
constexpr Size tree_bytes(Size points, Size length) {
    const Size longer = largest(points, length);
    const Size root_reciprocal = array_bytes<F>(length);
    const Size numerators = array_bytes<F>(points * group_rows);
    return root_reciprocal + numerators +
           largest(tree_node_bytes<F>(points), reciprocal_bytes<F>(longer), multiply_rows_bytes<F>(longer, longer));
}

/// For `evaluate_at`, with any number of polynomials of `length` coefficients.
template <Field F>
constexpr Size evaluate_at_bytes(Size points, Size length) {
    const Size shorter = std::min(points.value, length.value);
    const Size by_chirp = reaches(shorter, chirp_length<F>) ? chirp_bytes<F>(points, length) : 0;
    const Size by_tree = reaches(shorter, least_cutoff<F>(cutoffs::subproduct_tree))
                             ? array_bytes<F>(tree_elements<F>(shorter)) + tree_bytes<F>(shorter, length)
                             : 0;
    return largest(table_bytes<F>(points), by_chirp, by_tree);
}

/// What a PointSet keeps.
template <Field F>
constexpr Size point_set_bytes(Size points) {
    const Size points_weights_and_vanishing = array_bytes<F>(points * 3 + 1);
    const Size tree =
        array_bytes<F>(reaches(points, least_cutoff<F>(cutoffs::subproduct_tree)) ? tree_elements<F>(points) : 0);
    return points_weights_and_vanishing + tree;
}

/// What making a PointSet needs besides, or one call on any number of rows of max(points, length) columns.
template <Field F>
constexpr Size point_set_scratch(Size points, Size length) {
    length = largest(points, length);
    // The weights of a progression take the place of the sums, as two arrays.
    const Size sums = array_bytes<F>(points * (blocked ? group_rows : 1)) + workspace_alignment;
    const Size by_sums =
        sums + largest(table_bytes<F>(points), reaches(points, chirp_length<F>) ? chirp_bytes<F>(points, length) : 0,
                       blocked ? multiply_rows_bytes<F>(points, points + 1) : multiply_bytes<F>(points + 1));
    const Size slopes = array_bytes<F>(points);
    const Size by_tree =
        reaches(points, least_cutoff<F>(cutoffs::subproduct_tree)) ? slopes + tree_bytes<F>(points, length) : 0;
    return largest(by_sums, from_roots_bytes<F>(points + 1), by_tree);
}

constexpr bool is_small_approximant(std::size_t rows, std::size_t order) {
    return order <= (Size(cutoffs::approximant_order) * rows).value;
}

/// For `approximant_basis`, without its result.
template <Field F>
constexpr Size approximant_bytes(Size rows, std::size_t order) {
    const Size square = rows * rows;
    const Size products = packed_product_bytes<F>(rows, rows, rows, order / 2 + 2, order / 2 + 2);
    const Size residuals = packed_product_bytes<F>(rows, rows, 1, order / 2 + 2, order);
    const Size small = std::min(order, (cutoffs::approximant_order * rows).value);
    Size levels = 0;
    for (; !is_small_approximant(rows.value, order); order -= order / 2) {
        const Size half_bases = array_bytes<F>(square * (Size(order) + 2));
        const Size rest_of_series = array_bytes<F>(rows * (order - order / 2));
        levels = levels + half_bases + rest_of_series;
    }
    const Size small_series = array_bytes<F>(rows * small);
    const Size small_basis = array_bytes<F>(square * (small * 2 + 1));
    const Size row_records = bytes_for<Span<F>[2]>(rows);
    return levels + largest(products, residuals, small_series + small_basis + row_records);
}

}  // namespace polymend::detail
