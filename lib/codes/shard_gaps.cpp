#include "codes/shard_gaps.hpp"

#include <algorithm>
#include <optional>

#include "codes/shard_sweep.hpp"
#include "core/assert.hpp"

namespace polymend::detail {
namespace {

/// The search for the end of a long gap speeds up to this, which still finds a sound sector within it.
constexpr std::size_t longest_gap_stride = 256;

/// Enough words to decode jointly, and too many to pass by chance.
std::size_t gap_block(const ShardView& view) {
    return std::max<std::size_t>(8, 2 * view.checks());
}

/// The shards that explain the block from `begin` on, if one set does. The list lives in `memory`.
std::optional<Positions> settle_block(const ShardView& view, std::size_t begin, std::span<Position> memory) {
    const ByteRange block = {begin, begin + gap_block(view)};
    ShardSweep sweep(view, block);
    const auto window = sweep.window_from(begin, true);
    if (!window || window->end < block.end) {
        return std::nullopt;
    }
    std::ranges::copy(window->corrupt, memory.begin());
    return memory.first(window->corrupt.size());
}

}  // namespace

std::size_t gap_begin(const ShardView& view, ByteRange range, std::size_t hopeless) {
    POLYMEND_ASSERT(range.begin <= hopeless && hopeless < range.end);
    const std::size_t block = gap_block(view);
    Scratch scratch(view.work);
    const auto memory = scratch.take<Position>(view.code.parity);
    const bool has_room = hopeless - range.begin >= 2 * block;
    const auto known = has_room ? settle_block(view, hopeless - 2 * block, memory) : std::nullopt;
    return ShardChecks(view.without(known.value_or(Positions()), scratch))
        .first_damage({has_room ? hopeless - block : range.begin, hopeless});
}

std::size_t gap_end(const ShardView& view, ByteRange range, std::size_t hopeless) {
    POLYMEND_ASSERT(range.begin <= hopeless && hopeless < range.end);
    const std::size_t block = gap_block(view);
    Scratch scratch(view.work);
    const auto memory = scratch.take<Position>(view.code.parity);
    // The first block that settles may still hold the last hopeless word, so the one after it names the shards.
    std::optional<Positions> known;
    std::size_t end = hopeless + 1;
    while (!known && range.end - end >= 2 * block) {
        known = settle_block(view, end, memory) ? settle_block(view, end + block, memory) : std::nullopt;
        const std::size_t stride = std::max(block, std::min((end - hopeless) / 8, longest_gap_stride));
        end += known ? block : std::min(stride, range.end - end);
    }
    if (!known) {
        end = range.end;
        known = end - hopeless > block ? settle_block(view, end - block, memory) : std::nullopt;
    }
    ShardChecks checks(view.without(known.value_or(Positions()), scratch));
    while (end > hopeless + 1 && checks.is_clean({end - 1, end})) {
        --end;
    }
    return end;
}

}  // namespace polymend::detail
