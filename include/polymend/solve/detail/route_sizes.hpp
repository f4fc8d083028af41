// Workspace bytes for the routes of `solve` that take no points.
#pragma once

#include <algorithm>
#include <cstddef>

#include "polymend/poly/point_set.hpp"
#include "polymend/reconstruct/detail/sizes.hpp"
#include "polymend/solve/detail/shape.hpp"

namespace polymend::detail {

/// Cramer's rule takes 2^n minors.
inline constexpr std::size_t most_cramer_unknowns = 4;

/// For `to_lowest_terms`.
template <Field F>
constexpr Size lowest_terms_bytes(Size length) {
    const Size common_factors = array_bytes<F>(length * 2);
    return common_factors + largest(gcd_bytes<F>(length), divide_bytes<F>(length));
}

/// For `solve_by_cramer`. Requires at most most_cramer_unknowns.
template <Field F>
constexpr Size cramer_bytes(const Shape& shape) {
    const std::size_t n = shape.bounds.unknowns;
    const Size length = Size(shape.minor_degree()) + 1;
    const Size minors = array_bytes<F>(length * (std::size_t{2} << n));
    const Size negated_row = array_bytes<F>(Size(shape.length) * (n + 1));
    const Size expanding = minors + negated_row + matrix_product_bytes<F>(1, n, 1, shape.length, length);
    return largest(expanding, lowest_terms_bytes<F>(length));
}

/// For `divide_by_left_block`.
template <Field F>
constexpr Size gauss_jordan_bytes(std::size_t unknowns) {
    const Size pivot_rows =
        array_bytes<F>(std::min(unknowns, cutoffs::gauss_jordan_block) * cutoffs::gauss_jordan_strip);
    const Size column_and_row = array_bytes<F>(unknowns) + array_bytes<F>(max_lanes<F>);
    return largest(pivot_rows, column_and_row);
}

/// For `translate`.
template <Field F>
constexpr Size translate_bytes(Size length) {
    return array_bytes<F>(length * 2) + matrix_product_bytes<F>(1, 1, 1, length, length);
}

/// The key equation of a series takes this many combinations of the unknowns. One more saves dg/k² terms of n²·d
/// products each, and costs about 2·dg².
constexpr std::size_t series_combinations(std::size_t unknowns) {
    std::size_t count = 1;
    while (2 * count * count < unknowns && count < 32) {
        ++count;
    }
    return count;
}

/// Terms that determine a solution of this degree, if its components are independent. The last few make up for the
/// chance dependencies of a small field.
constexpr Size series_terms(std::size_t unknowns, std::size_t degree) {
    const std::size_t count = series_combinations(unknowns);
    return Size(degree) + 1 + degree / count + 2 + 16 / count;
}

/// The terms come in blocks of this many, which is about 2√d; or 1 for no blocks.
constexpr std::size_t series_block(std::size_t degree) {
    std::size_t block = 1;
    while (degree >= cutoffs::blocked_series && block < 32 && block * block < 2 * degree) {
        block *= 2;
    }
    return block;
}

/// For `expand_series`.
template <Field F>
constexpr Size expand_bytes(Size unknowns, std::size_t degree, Size terms) {
    const std::size_t block = series_block(degree);
    const Size terms_and_sums = array_bytes<F>(unknowns * largest(terms, block)) + array_bytes<F>(unknowns * block);
    if (block == 1) {
        return terms_and_sums;
    }
    const Size powers = array_bytes<F>(2 * block * block) * 2;
    const Size weights = array_bytes<F>(unknowns * unknowns * (Size(degree) + block) * 2);
    const Size values_and_products = array_bytes<F>(unknowns * terms * 2) + array_bytes<F>(unknowns * 2 * block);
    const Size lagrange = array_bytes<F>(4 * block * block) * 3 + PointSet<F>::workspace_size(2 * block);
    return terms_and_sums + powers + weights + values_and_products + lagrange;
}

/// For `fraction_of_series`.
template <Field F>
constexpr Size fraction_of_series_bytes(std::size_t unknowns, Size terms) {
    const std::size_t count = series_combinations(unknowns);
    const Size weights = array_bytes<F>(Size(count) * unknowns);
    const Size combinations_and_psi = array_bytes<F>((terms + 1) * (count + 1));
    const Size solving = weights + combinations_and_psi + key_equation_bytes<F>(count, terms, Method::automatic);
    return largest(solving, packed_product_bytes<F>(unknowns, 1, 1, terms, terms));
}

/// For `solve_by_series`, where A has this degree.
template <Field F>
constexpr Size series_bytes(const Shape& shape, std::size_t degree) {
    const std::size_t n = shape.bounds.unknowns;
    const Size terms = series_terms(n, shape.minor_degree());
    const Size series = array_bytes<F>(terms * n);
    const Size coefficients = array_bytes<F>(((Size(degree) + 1) * n + shape.length + 2 * max_lanes<F>)*n);
    const Size moving = array_bytes<F>(shape.length) + translate_bytes<F>(shape.length);
    const Size expanding = coefficients + largest(moving, gauss_jordan_bytes<F>(n), expand_bytes<F>(n, degree, terms));
    return series + largest(expanding, fraction_of_series_bytes<F>(n, terms), translate_bytes<F>(terms));
}

}  // namespace polymend::detail
