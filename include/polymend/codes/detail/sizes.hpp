// Workspace bytes for the codes layer, for words of `length` symbols of which `parity` are checks.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "polymend/codes/detail/code.hpp"
#include "polymend/core/detail/cutoffs.hpp"
#include "polymend/core/workspace.hpp"
#include "polymend/field/binary.hpp"
#include "polymend/poly/detail/sizes.hpp"
#include "polymend/reconstruct/detail/sizes.hpp"

namespace polymend::detail {

template <Field F>
constexpr bool is_short_code(Size length, Size parity) {
    return (length * parity * sizeof(Element<F>)).value <= cutoffs::code_table_bytes;
}

/// Elements in a table, with its padding.
constexpr Size table_size(Size length, Size parity) {
    return (length + 7) * (parity + 7);
}

/// Whether the kernels of codes serve a field.
template <Field F>
inline constexpr bool has_byte_kernels = POLYMEND_SIMD && std::is_same_v<F, Binary8>;

constexpr std::size_t prepared_factors_bytes = std::size_t{256} * 32;

/// What a cyclic Code keeps, and what making it needs besides. Any other may need `length` elements more.
template <Field F>
constexpr Size code_bytes(Size length, Size parity) {
    const Size points_and_multipliers = array_bytes<F>(length * (frugal ? 1 : 2));
    const Size always = points_and_multipliers + (has_byte_kernels<F> ? array_bytes<F>(prepared_factors_bytes) : 0);
    if (is_short_code<F>(length, parity)) {
        // The powers, the tables for syndromes and for parity, and the two matrices that those are packed from.
        const Size tables = array_bytes<F>(table_size(length + max_lanes<F>, parity)) * 5;
        const Size parity_positions = bytes_for<Position>(parity);
        return always + (POLYMEND_SIMD ? tables + parity_positions : 0);
    }
    return always + (POLYMEND_FAST ? point_set_bytes<F>(length) + point_set_scratch<F>(length, 0) : 0);
}

/// For one of the passes over a whole word: its syndromes, or the values of up to two polynomials.
template <Field F>
constexpr Size word_pass_bytes(Size length, Size parity) {
    if (is_short_code<F>(length, parity)) {
        const Size padded_values = array_bytes<F>((length + max_lanes<F>)*2);
        return POLYMEND_SIMD ? padded_values : 0;
    }
    const Size terms = array_bytes<F>(length);
    return POLYMEND_FAST ? terms + point_set_scratch<F>(length, parity + 1) : 0;
}

/// For `locate` on the syndromes of one word, or of `depth`.
template <Field F>
constexpr Size locate_bytes(Size length, Size parity, Size depth) {
    return largest(key_equation_bytes<F>(1, parity, Method::automatic),
                   key_equation_bytes<F>(depth, parity, Method::automatic),
                   word_pass_bytes<F>(length, parity) + evaluate_at_bytes<F>(cutoffs::code_chunk, parity + 1));
}

/// For `vanishing_at`, `correlate` and `error_values`.
template <Field F>
constexpr Size error_values_bytes(Size length, Size parity) {
    const Size evaluator_and_derivative = array_bytes<F>(parity * 2);
    const Size their_values = array_bytes<F>(parity * 2);
    const Size operand =
        array_bytes<F>(parity * 2 + 1 + (POLYMEND_SIMD ? max_lanes<F> : 0));  // padded, reversed, or gathered
    const Size arithmetic =
        largest(multiply_bytes<F>(parity + 1), from_roots_bytes<F>(parity + 1), evaluate_at_bytes<F>(parity, parity));
    return evaluator_and_derivative + their_values + largest(operand + arithmetic, word_pass_bytes<F>(length, parity));
}

/// What is known of the damage to one word, or to the columns of a frame.
struct Damage {
    Position erased = 0;
    Position errors = 0;
};

/// The words of a deep frame that are taken together, and the fewest for which that can pay.
constexpr std::size_t strip_words = 64;
constexpr std::size_t fewest_strip_words = cutoffs::choose(9, 3);

/// For `encode_strips` and `strip_syndromes`.
template <Field F>
constexpr Size strip_bytes(Size length, Size parity, Size depth) {
    const Size symbols = array_bytes<F>((length + parity) * strip_words);
    const Size rows = bytes_for<void*>(length) + bytes_for<void*>(parity);
    return has_byte_kernels<F> && depth.value >= fewest_strip_words ? symbols + rows : 0;
}

/// For encoding or decoding a frame.
template <Field F>
constexpr Size frame_bytes(Size length, Size parity, Size depth) {
    const Size lists = depth.value > 1 ? depth + 1 : depth;
    const Size damage = bytes_for<Damage>(lists);
    const Size positions = bytes_for<Position>(lists * (parity + 1));
    const Size locators = array_bytes<F>(lists * (parity + 1));
    const Size syndromes = array_bytes<F>(depth * parity);
    const Size syndromes_without_erasures = array_bytes<F>(depth * parity);
    return damage + positions + locators + syndromes + syndromes_without_erasures +
           largest(locate_bytes<F>(length, parity, depth), error_values_bytes<F>(length, parity),
                   strip_bytes<F>(length, parity, depth));
}

/// The residuals that one step of a scan over shards holds.
constexpr std::size_t shard_block_bytes = cutoffs::choose(POLYMEND_SIMD ? 16384 : 256, 256);

/// How many bytes to either side a byte offset may look for help.
constexpr std::size_t shard_reach(std::size_t parity) {
    return 2 * parity + 24;
}

/// The damaged words on which a mix-up is tried first.
constexpr std::size_t shard_samples = 8;

/// The most data shards among which a wrong order is looked for, which takes memory in their square.
constexpr std::size_t shard_widest_disorder = 64;

/// What a ShardChecks keeps. Here and below, there are `count` shards, and parity < count ≤ 256.
constexpr Size shard_checks_bytes(std::size_t count, std::size_t parity) {
    const Size present = bytes_for<void*>(count);
    const Size rows = bytes_for<void*>(parity);
    const Size matrix = array_bytes<Binary8>(parity * count);
    return present + rows + matrix;
}

/// What a ShardSweep keeps.
constexpr Size shard_sweep_bytes(std::size_t count, std::size_t parity) {
    const Size basis = array_bytes<Binary8>(parity * parity);
    const Size offsets = bytes_for<std::size_t>(parity + 1);
    const Size history = array_bytes<Binary8>(parity * shard_reach(parity));
    const Size corrupt = bytes_for<Position>(parity + 1);
    const Size neighbours = corrupt;
    const Size previous = corrupt;
    return shard_checks_bytes(count, parity) + basis + offsets + history + corrupt + neighbours + previous;
}

/// For one scan, or one explanation of some words, by a ShardChecks or a ShardSweep.
constexpr Size shard_step_bytes(std::size_t count, std::size_t parity) {
    const Size block = array_bytes<Binary8>(shard_block_bytes);
    const Size remaining_checks = array_bytes<Binary8>(parity * count);
    const Size solved_checks =
        POLYMEND_SIMD ? remaining_checks + bytes_for<void*>(count) + bytes_for<void*>(parity) : 0;
    const Size common_shards = bytes_for<Position>(parity);
    const Size word = array_bytes<Binary8>(parity);
    const Size locator = array_bytes<Binary8>(parity + 1);
    const Size rest_of_word = word;
    return largest(block + remaining_checks + solved_checks, common_shards + word + locator + rest_of_word +
                                                                 largest(locate_bytes<Binary8>(count, parity, parity),
                                                                         error_values_bytes<Binary8>(count, parity)));
}

/// For `rebuild_shards`.
constexpr Size shard_rebuild_bytes(std::size_t count, std::size_t parity) {
    const Size unknown = bytes_for<Position>(parity);
    const Size inputs = bytes_for<void*>(count - parity);
    const Size outputs = bytes_for<void*>(parity);
    const Size factors = array_bytes<Binary8>(parity * (count - parity));
    const Size weights = array_bytes<Binary8>(count);
    return unknown + inputs + outputs + factors + weights;
}

/// For `survey_shards`, which holds at most one sweep and one further set of checks at a time.
constexpr Size shard_survey_bytes(std::size_t count, std::size_t parity) {
    const Size suspects = bytes_for<Position>(parity);
    const Size marks = bytes_for<bool>(count);
    const Size erased = bytes_for<Position>(count);
    const Size wiped = bytes_for<Position>(parity);
    const Size blamed = bytes_for<Position>(count);
    const Size all_but_one = bytes_for<Position>(parity);
    const Size erased_and_blamed = erased;
    const Size erased_and_others = erased;
    return suspects + marks + erased + wiped + blamed + all_but_one + erased_and_blamed + erased_and_others +
           shard_sweep_bytes(count, parity) +
           largest(shard_checks_bytes(count, parity) + shard_step_bytes(count, parity),
                   shard_rebuild_bytes(count, parity));
}

/// The words that show a shard to be a combination of `data` others: eight more than fix it.
constexpr std::size_t shard_witnesses(std::size_t data) {
    return data + 1 + 8;
}

/// The columns of the system that they give, padded to whole registers.
constexpr std::size_t shard_system_width(std::size_t data) {
    return (data + 1 + max_lanes<Binary8>) / max_lanes<Binary8> * max_lanes<Binary8>;
}

/// For `blames_healthy_shard`.
constexpr Size shard_disorder_bytes(std::size_t count, std::size_t parity) {
    const std::size_t data = std::min(count - parity, shard_widest_disorder);
    const Size offsets = bytes_for<std::size_t>(shard_witnesses(data));
    const Size mended = array_bytes<Binary8>(count * shard_witnesses(data));
    const Size rows = bytes_for<void*>(count);
    const Size bases = bytes_for<Position>(count) * 2;
    const Size system = array_bytes<Binary8>(shard_witnesses(data) * shard_system_width(data));
    return offsets + mended +
           largest(shard_checks_bytes(count, parity) + shard_step_bytes(count, parity),
                   rows + shard_rebuild_bytes(count, parity), bases + system);
}

/// For `find_mixup`.
constexpr Size shard_mixup_bytes(std::size_t count, std::size_t parity) {
    const Size erased = bytes_for<Position>(count);
    const Size syndromes = array_bytes<Binary8>(shard_samples * parity);
    const Size other_code = array_bytes<Binary8>(2 * count);
    const Size other_order = bytes_for<void*>(count);
    const Size blamed = erased;
    const Size other_checks =
        largest(other_code, other_order) + shard_checks_bytes(count, parity) + shard_step_bytes(count, parity);
    return erased + blamed + syndromes + shard_checks_bytes(count, parity) +
           largest(other_checks, shard_disorder_bytes(count, parity));
}

/// For encoding, verifying or repairing shards of any size.
constexpr Size shard_bytes(std::size_t count, std::size_t parity) {
    const Size order = bytes_for<void*>(count);
    const Size lengths = bytes_for<std::size_t>(count);
    const Size corrupt = bytes_for<bool>(count);
    return order + lengths + corrupt + largest(shard_survey_bytes(count, parity), shard_mixup_bytes(count, parity));
}

}  // namespace polymend::detail
