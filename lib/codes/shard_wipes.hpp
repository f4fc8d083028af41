// A *wipe* is a run of offsets over which several shards were overwritten with zeros. Where most of the data is zero
// too, the nearest codeword is then all zeros. But parity is hardly ever zero unless all the data is, so a wipe gives
// itself away: erase the parity shards that are zero, and the others agree.
#pragma once

#include <optional>
#include <span>

#include "codes/shard_checks.hpp"

namespace polymend::detail {

struct Wipe {
    ByteRange range;
    Positions shards;  ///< ascending; they explain the range, with a check to spare
};

/// The first wipe beyond half the distance. Its list lives in `memory`, which has R entries.
std::optional<Wipe> find_wipe(const ShardView& view, ByteRange range, std::span<Position> memory);

/// The offsets at which mending the `corrupt` shards, which explain the range, turns a word into all zeros.
std::size_t count_zeroed(const ShardView& view, Positions corrupt, ByteRange range);

}  // namespace polymend::detail
