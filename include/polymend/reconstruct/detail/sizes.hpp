// Workspace bytes for the reconstruction layer. Each bound grows with each of its arguments.
#pragma once

#include <algorithm>
#include <cstddef>

#include "polymend/core/detail/cutoffs.hpp"
#include "polymend/linear/detail/sizes.hpp"
#include "polymend/poly/detail/sizes.hpp"
#include "polymend/reconstruct/options.hpp"

namespace polymend::detail {

/// The fast method builds no basis of a higher order than this, which keeps its memory linear in the rows.
constexpr std::size_t approximant_step(std::size_t rows, std::size_t length) {
    return length / (rows - 1) + (rows > 2 ? 1 : 0);
}

/// For `fast_recurrence`.
template <Field F>
constexpr Size fast_recurrence_bytes(Size sequences, Size length) {
    using E = Element<F>;
    const Size buffers = bytes_for<E>((sequences + 1) * (length + 2)) * 3;  // rows, residuals and a spare
    Size step = 0;
    for (std::size_t rows = 2; rows - 1 <= sequences.value && largest(buffers, step).value != Size::overflow; ++rows) {
        // Of the row counts with the same order, the largest needs the most.
        if (const std::size_t share = length.value / (rows - 1); rows > 2) {
            rows = 1 + (share == 0 ? sequences.value : std::min(sequences.value, length.value / share));
        }
        const std::size_t order = approximant_step(rows, length.value);
        const Size basis = bytes_for<E>(Size(rows) * rows * (order + 1));
        step = largest(step, packed_product_bytes<F>(rows, 1, 1, length + 2, length),
                       basis + approximant_bytes<F>(rows, order),
                       basis + packed_product_bytes<F>(rows, rows, 1, order + 1, length + 2));
    }
    const Size degrees = bytes_for<std::size_t>(sequences + 1);
    return buffers + degrees + step;
}

template <Field F>
constexpr bool takes_fast_method(Method method, Size sequences, Size length) {
    const Size least = is_wide<F> ? cutoffs::fast_wide_key_equation
                       : is_extension<F>
                           ? cutoffs::fast_extension_key_equation
                           : cutoffs::fast_key_equation * (sizeof(Element<F>) <= 2 ? cutoffs::narrow_key_equation : 1);
    const Size cutoff = sequences.value == 1 ? least * 2 : least + sequences * sequences;
    return POLYMEND_FAST && (method == Method::fast || (method == Method::automatic && length.value >= cutoff.value));
}

/// For `solve_key_equation`.
template <Field F>
constexpr Size key_equation_bytes(Size sequences, Size length, Method method) {
    return largest(recurrence_bytes<F>(sequences, length),
                   takes_fast_method<F>(method, sequences, length) ? fast_recurrence_bytes<F>(sequences, length) : 0);
}

/// What the answer of `decode` keeps.
template <Field F>
constexpr Size answer_bytes(Size points, Size unknowns, const ReconstructOptions& options) {
    const std::size_t length = std::min((Size(options.numerator_degree) + 1).value, points.value);
    const Size fraction = array_bytes<F>(unknowns * length + options.denominator_degree + 1);
    const Size verdicts = bytes_for<char>(points);
    return fraction + verdicts;
}

/// What `decode_values` needs besides.
template <Field F>
constexpr Size decode_bytes(Size points, Size unknowns, const ReconstructOptions& options) {
    const Size sums = points + options.denominator_degree;
    const Size syndromes = sums.value - std::min(options.numerator_degree, points.value);
    const Size length = std::min((Size(options.numerator_degree) + 1).value, points.value);
    const Size sums_and_psi = array_bytes<F>(unknowns * sums + syndromes);

    const Size roots_and_locator = array_bytes<F>(points * 2 + 1);
    const Size locator_values = array_bytes<F>(points);
    const Size on_points = largest(point_set_scratch<F>(points, sums + 1), from_roots_bytes<F>(points + 1));
    const Size locating = roots_and_locator + locator_values + largest(on_points, divide_bytes<F>(sums + 1));

    const Size weighted_values = array_bytes<F>(unknowns * points);
    const Size summing = weighted_values + locating;

    const Size sums_of_numerators = array_bytes<F>((unknowns + 1) * length);
    const Size products = packed_product_bytes<F>(1, 1, unknowns, largest(syndromes, length), sums);
    const Size interpolating = sums_of_numerators + largest(locating, products);
    return sums_and_psi + largest(summing, key_equation_bytes<F>(unknowns, syndromes, options.method), interpolating);
}

}  // namespace polymend::detail
