// Workspace bytes for the linear layer. Each bound grows with each of its arguments.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>

#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"

namespace polymend::detail {

/// No kernel set puts more elements in a register. So many systems over a wide field share their inversions.
template <Field F>
inline constexpr std::size_t max_lanes = POLYMEND_SIMD ? (is_wide<F> ? 16 : 64 / sizeof(Element<F>)) : 1;

/// Room for what `least_recurrence` knows of one sequence: two words and an element.
template <Field F>
using SequenceRecord = std::conditional_t<(sizeof(Element<F>) > sizeof(std::size_t)), Element<F>, std::size_t>[3];

/// For `least_recurrence` on `sequences` rows of `length` syndromes.
template <Field F>
constexpr Size recurrence_bytes(Size sequences, Size length) {
    const Size padded = length + (POLYMEND_SIMD ? 4 * max_lanes<F> : 1);
    const Size basis = bytes_for<Element<F>>((sequences + 2) * padded);
    const Size reversed_syndromes = bytes_for<Element<F>>(sequences * padded);
    const Size records = bytes_for<SequenceRecord<F>>(sequences);
    return basis + reversed_syndromes + records;
}

/// Larger systems are eliminated one at a time: a register for each entry would leave the caches.
inline constexpr std::size_t max_entries_in_lanes = 1 << 17;

/// For `eliminate`.
template <Field F>
constexpr Size elimination_bytes(Size equations, Size unknowns) {
    const Size entries = equations * (unknowns + 1);
    const Size in_lanes = std::min(entries.value, max_entries_in_lanes) * max_lanes<F>;
    const Size matrix = bytes_for<Element<F>>(largest(entries, in_lanes));
    const Size row_order = bytes_for<std::size_t>(equations);
    return matrix + row_order;
}

}  // namespace polymend::detail
