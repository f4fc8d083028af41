// Point counts and workspace bytes for the solve layer.
#pragma once

#include <algorithm>
#include <cstddef>

#include "polymend/field/binary.hpp"
#include "polymend/field/detail/extension.hpp"
#include "polymend/reconstruct/reconstruct.hpp"
#include "polymend/solve/detail/route_sizes.hpp"

namespace polymend::detail {

/// The most points that the library chooses for one call.
inline constexpr std::size_t max_points = std::size_t{1} << 24;

/// Short entries are evaluated together, from a copy of up to this many coefficients.
inline constexpr std::size_t packed_coefficients = POLYMEND_SIMD ? 1 << 15 : 0;

/// The points in one batch: enough to fill the second-level cache, and no fewer than an entry has coefficients.
template <Field F>
constexpr std::size_t batch_points(const Shape& shape, std::size_t points) {
    const std::size_t entries = shape.entries().value;
    const std::size_t cached = POLYMEND_SIMD ? (std::size_t{1} << 19) / sizeof(Element<F>) / entries : 0;
    const std::size_t wanted = std::max(cached, POLYMEND_FAST ? shape.coefficients / entries : 0);
    const std::size_t group = entries <= max_entries_in_lanes ? max_lanes<F> : 1;
    return std::min(points, (Size(wanted / group * group) + group).value);
}

/// For `evaluate_entries`.
template <Field F>
constexpr Size evaluate_entries_bytes(const Shape& shape, std::size_t points) {
    const Size packed = array_bytes<F>(std::min(packed_coefficients, (shape.entries() * shape.length).value));
    return packed + evaluate_at_bytes<F>(points, shape.length);
}

/// For `solve_at` and `find_full_rank`, on one thread.
template <Field F>
constexpr Size sampling_bytes(const Shape& shape, std::size_t points) {
    const std::size_t batch = batch_points<F>(shape, points);
    const Size entries = array_bytes<F>(shape.entries() * batch);
    const Size outcomes = bytes_for<Outcome>(batch);
    return entries + outcomes +
           largest(evaluate_entries_bytes<F>(shape, batch),
                   elimination_bytes<F>(shape.equations, shape.bounds.unknowns));
}

/// Whether `satisfies` may multiply the coefficients as a matrix, which it does for so many of the result at a time.
constexpr bool checks_by_shifts(const Shape& shape) {
    return POLYMEND_SIMD && shape.equations >= cutoffs::shifted_check_equations &&
           shape.length <= cutoffs::shifted_check_length;
}
template <Field F>
inline constexpr std::size_t check_strip = max_lanes<F>;

template <Field F>
constexpr Size check_strip_bytes(const Shape& shape) {
    const Size shifts = array_bytes<F>((Size(shape.bounds.unknowns) + 1) * shape.length * check_strip<F>);
    const Size residuals = array_bytes<F>(Size(shape.equations) * check_strip<F>);
    return shifts + residuals;
}

/// For `satisfies`, where f and g have at most `length` coefficients.
template <Field F>
constexpr Size satisfies_bytes(const Shape& shape, Size length) {
    const Size columns = Size(shape.bounds.unknowns) + 1;
    const Size residuals_and_minus_g = array_bytes<F>(shape.equations * (length + shape.length) + length);
    const Size residual_spans = bytes_for<Span<F>>(shape.equations);
    const Size fraction_spans = bytes_for<Span<F>>(columns);
    const Size by_polynomials = residuals_and_minus_g + residual_spans + fraction_spans +
                                matrix_product_bytes<F>(shape.equations, columns, 1, shape.length, length);

    // The bound must also serve shorter entries than these.
    Shape short_entries = shape;
    short_entries.length = std::min(shape.length, cutoffs::shifted_check_length);
    const Size by_shifts = array_bytes<F>(shape.entries() * short_entries.length) + check_strip_bytes<F>(short_entries);
    return largest(by_polynomials, checks_by_shifts(short_entries) ? by_shifts : 0);
}

/// For f and g.
template <Field F>
constexpr Size fraction_bytes(const Shape& shape) {
    return array_bytes<F>((Size(shape.bounds.unknowns) + 1) * (Size(shape.minor_degree()) + 1));
}

/// What a SolutionView keeps.
template <Field F>
constexpr Size solution_bytes(const Shape& shape, std::size_t points) {
    const Size verdicts = bytes_for<Verdict>(points);
    const Size integers_of_points = bytes_for<std::uint64_t>(points);
    return fraction_bytes<F>(shape) + verdicts + integers_of_points;
}

/// For `choose_equations`.
template <Field F>
constexpr Size square_bytes(const Shape& shape) {
    return bytes_for<Span<F>>(shape.square().entries());
}

/// For `find_candidate`.
template <Field F>
constexpr Size candidate_bytes(const Shape& shape, std::size_t points) {
    const Size components = Size(shape.bounds.unknowns) + 1;
    const Size length = Size(shape.minor_degree()) + 1;
    const Size table_and_points = array_bytes<F>((components + 1) * points);

    // Where the chosen equations lose rank, any others get their say.
    const Size second_look = shape.equations <= shape.bounds.unknowns
                                 ? 0
                                 : array_bytes<F>((components + 1) * length) + bytes_for<Verdict>(length);
    const Size sampling =
        largest(second_look + sampling_bytes<F>(shape, points), sampling_bytes<F>(shape.square(), points));
    const Size decoding =
        largest(PointSet<F>::workspace_size(points),
                point_set_bytes<F>(points) +
                    reconstruct_workspace_size<F>(points, components.value, {shape.minor_degree(), 0}));
    return square_bytes<F>(shape) + table_and_points + largest(sampling, decoding, lowest_terms_bytes<F>(length));
}

/// For one attempt, the solution included, whose candidate takes `finding` bytes to find.
template <Field F>
constexpr Size attempt_bytes(const Shape& shape, std::size_t points, Size finding) {
    const Size independent_equations = bytes_for<std::size_t>(shape.bounds.unknowns);
    const Size checking = square_bytes<F>(shape) + satisfies_bytes<F>(shape, Size(shape.minor_degree()) + 1);
    return solution_bytes<F>(shape, points) + independent_equations + largest(finding, checking);
}

/// For an attempt by Cramer's rule, or by a series, where A has this degree.
template <Field F>
constexpr Size cramer_attempt_bytes(const Shape& shape) {
    return attempt_bytes<F>(shape, 0, cramer_bytes<F>(shape));
}

template <Field F>
constexpr Size series_attempt_bytes(const Shape& shape, std::size_t degree) {
    return attempt_bytes<F>(shape, 0, series_bytes<F>(shape, degree));
}

/// For one attempt in a field that holds its points.
template <Field F>
constexpr Size attempt_bytes(const Shape& shape, std::size_t points) {
    return attempt_bytes<F>(shape, points, candidate_bytes<F>(shape, points));
}

/// For one attempt in the extension field G of F.
template <Field F, Field G>
constexpr Size lifted_attempt_bytes(const Shape& shape, std::size_t points) {
    const Size coefficients = array_bytes<G>(shape.coefficients);
    const Size entries = bytes_for<Span<G>>(shape.entries());
    const Size fraction = fraction_bytes<G>(shape);
    return attempt_bytes<F>(shape, points, coefficients + entries + fraction + candidate_bytes<G>(shape, points));
}

template <Field F>
constexpr bool holds_points(const F& field, std::size_t points) {
    return points == 0 || points - 1 <= field.max_integer();
}

/// For one attempt, in the field or an extension of it.
template <Field F>
constexpr Size solve_bytes(const F& field, const Shape& shape, std::size_t points) {
    if (holds_points(field, points)) {
        return attempt_bytes<F>(shape, points);
    }
    if constexpr (is_wide<F>) {
        return lifted_attempt_bytes<F, F>(shape, points);
    }
    return field.characteristic() == 2 ? lifted_attempt_bytes<F, Binary64>(shape, points)
                                       : lifted_attempt_bytes<F, Extension>(shape, points);
}

}  // namespace polymend::detail
