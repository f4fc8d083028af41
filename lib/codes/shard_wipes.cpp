#include "codes/shard_wipes.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <numeric>

#include "codes/shard_sweep.hpp"
#include "core/assert.hpp"

namespace polymend::detail {
namespace {

/// Each damaged word that a wipe explains is a witness, which other damage forges with a chance of about K/256.
/// Few will do for a whole run of zeros. For a part of one, chance has as many tries as the run has words.
constexpr std::size_t witnesses_for_a_run = 2;
constexpr std::size_t witnesses_for_a_part = 8;

/// Zeros are looked for at the ends of blocks of this size, half a sector.
constexpr std::size_t wipe_probe_stride = 256;
constexpr std::size_t wipe_probe_lead = 8 * wipe_probe_stride;

/// A longer run is judged in parts, so that the search stays linear.
constexpr std::size_t longest_wipe = 16384;

/// In dense data, a block of this size nearly always takes two shards to rule out, which a processor can foresee.
constexpr std::size_t zeroed_block = POLYMEND_SIMD ? 1024 : 256;

ConstSpan<Binary8> bytes_in(const ShardView& view, std::size_t shard, ByteRange range) {
    return {view.shards[shard] + range.begin, range.size()};
}

/// The first block of a range at either end of which one of some shards has two zeros in a row, or the range's end.
std::size_t first_zero_pair(const ShardView& view, Positions shards, ByteRange range, std::size_t stride) {
    for (; range.size() >= 2; range.begin += std::min(stride, range.size())) {
        const std::size_t last = range.begin + std::min(stride, range.size()) - 2;
        for (const Position j : shards) {
            const std::uint8_t* const bytes = view.shards[j];
            // No processor foresees such strides.
            const std::size_t ahead = std::min(range.begin + wipe_probe_lead, range.end - 1);
            __builtin_prefetch(bytes + ahead);
            __builtin_prefetch(bytes + ahead - 1);
            if ((bytes[range.begin] | bytes[range.begin + 1]) == 0 || (bytes[last] | bytes[last + 1]) == 0) {
                return range.begin;
            }
        }
    }
    return range.end;
}

Positions zero_parity(const ShardView& view, ByteRange range, std::span<Position> memory) {
    std::size_t count = 0;
    for (std::size_t j = view.code.length() - view.code.parity; j < view.code.length(); ++j) {
        if (view.has(j) && all_zero(bytes_in(view, j, range))) {
            memory[count++] = static_cast<Position>(j);
        }
    }
    return memory.first(count);
}

std::size_t end_of_zeros(const ShardView& view, Positions shards, ByteRange range) {
    for (const Position shard : shards) {
        range.end = range.begin + first_entry(ConstMatrix<Binary8>(bytes_in(view, shard, range))).second;
    }
    return range.end;
}

/// Whether there are two values other than zero: in one shard, or `across_shards` anywhere. A filler such as the 0xff
/// of erased flash is no trace of lost data, though in some layouts it looks like a codeword.
bool has_varied_bytes(const ShardView& view, ByteRange range, bool across_shards) {
    std::uint8_t seen = 0;
    for (std::size_t j = 0; j < view.code.length(); ++j) {
        seen = across_shards ? seen : 0;
        for (const std::uint8_t byte : view.has(j) ? bytes_in(view, j, range) : ConstSpan<Binary8>()) {
            if (byte != 0 && seen != 0 && byte != seen) {
                return true;
            }
            seen = byte != 0 ? byte : seen;
        }
    }
    return false;
}

/// The start of a run that is explained by its zero `parity`, which begins `memory`, and by other shards of zeros.
Wipe explain_by_zeros(const ShardView& view, Positions parity, ByteRange run, std::span<Position> memory) {
    Scratch scratch(view.work);
    ShardSweep sweep(view.without(parity, scratch), run);
    const auto window = sweep.window_from(run.begin, false);
    const ByteRange damage = window ? ByteRange{window->first_damage, window->end} : ByteRange{};
    if (!window || end_of_zeros(view, window->corrupt, damage) < damage.end || !has_varied_bytes(view, damage, false)) {
        return {{run.begin, sweep.first_damage()}, parity};
    }
    const auto shards = memory.first(parity.size() + window->corrupt.size());
    std::ranges::copy(window->corrupt, shards.subspan(parity.size()).begin());
    std::ranges::sort(shards);
    return {{run.begin, window->end}, shards};
}

std::size_t count_zeroed_in_block(const ShardView& view, Positions corrupt, ByteRange block) {
    // Each byte is the union of the bits that some shards have at one offset.
    using Bits = std::array<std::uint8_t, zeroed_block>;
    const auto add = [&](Bits& bits, std::size_t shard) {
        std::transform(bits.data(), bits.data() + block.size(), view.shards[shard] + block.begin, bits.data(),
                       std::bit_or<std::uint8_t>());
    };
    Bits sound{};
    for (std::size_t j = 0; j < view.code.length(); ++j) {
        if (view.has(j) && !contains(corrupt, static_cast<Position>(j))) {
            add(sound, j);
            if (std::memchr(sound.data(), 0, block.size()) == nullptr) {
                return 0;
            }
        }
    }
    Bits wrong{};
    for (const Position j : corrupt) {
        add(wrong, j);
    }
    return std::inner_product(sound.begin(), sound.end(), wrong.begin(), std::size_t{0}, std::plus<>(),
                              [](std::uint8_t kept, std::uint8_t lost) { return kept == 0 && lost != 0; });
}

}  // namespace

std::optional<Wipe> find_wipe(const ShardView& view, ByteRange range, std::span<Position> memory) {
    POLYMEND_ASSERT(memory.size() >= view.code.parity);
    // With two checks, a wipe that leaves one to spare is within half the distance.
    if (view.checks() < 3) {
        return std::nullopt;
    }
    ShardChecks checks(view);
    Scratch scratch(view.work);
    const Positions present_parity = positions_where(view.code.length(), scratch, [&](Position j) {
        return j >= view.code.length() - view.code.parity && view.has(j);
    });
    const std::size_t stride = std::clamp<std::size_t>(range.size() / 16, 2, wipe_probe_stride);
    const auto up_to = [&](std::size_t begin, std::size_t size) {
        return ByteRange{begin, begin + std::min(size, range.end - begin)};
    };
    for (std::size_t offset = range.begin, probed = offset; range.end - offset >= witnesses_for_a_run;) {
        if (offset >= probed) {
            offset = first_zero_pair(view, present_parity, {offset, range.end}, stride);
            probed = up_to(offset, stride).end;
            if (offset == range.end) {
                break;
            }
        }
        const Positions parity = zero_parity(view, up_to(offset, 1), memory);
        if (parity.empty() || parity.size() >= view.checks()) {
            offset = parity.empty() ? offset + 1 : end_of_zeros(view, parity, up_to(offset, stride));
            continue;
        }
        const ByteRange run = {offset, end_of_zeros(view, parity, up_to(offset, longest_wipe))};
        if (const std::size_t damage = checks.first_damage(run); damage > offset) {
            offset = damage;
            continue;
        }
        const Wipe wipe = explain_by_zeros(view, parity, run, memory);
        if (2 * wipe.shards.size() > view.checks() && has_varied_bytes(view, wipe.range, true) &&
            checks.damaged_words(wipe.range) >= (wipe.range == run ? witnesses_for_a_run : witnesses_for_a_part)) {
            return wipe;
        }
        // A wipe may still follow a rotten byte, but not in the middle of other dense damage.
        const bool is_alone = checks.is_clean(up_to(offset + 1, witnesses_for_a_part));
        offset = wipe.range.size() > 0 ? wipe.range.end : is_alone ? offset + 1 : run.end;
    }
    return std::nullopt;
}

std::size_t count_zeroed(const ShardView& view, Positions corrupt, ByteRange range) {
    std::size_t count = 0;
    for (ByteRange block = {range.begin, range.begin}; !corrupt.empty() && block.end < range.end;) {
        block = {block.end, block.end + std::min(zeroed_block, range.end - block.end)};
        count += count_zeroed_in_block(view, corrupt, block);
    }
    return count;
}

}  // namespace polymend::detail
