// Healthy shards that are only described wrongly: in another layout, or in another order. Either mix-up makes
// errors that are far from random, and may look exactly like one corrupt shard.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "codes/shard_checks.hpp"

namespace polymend::detail {

struct Mixup {
    std::optional<ShardLayout> layout = {};
    std::optional<std::array<std::size_t, 2>> exchange = {};
    /// The order is wrong, but not by one exchange that can be named. Where several data shards are zero, two
    /// exchanges may do equally well.
    bool is_unclear = false;
};

/// A mix-up whose undoing heals most of the words that it bears on, so that other damage does not hide it.
/// The nearest codewords blame the shards in `blamed`.
Mixup find_mixup(const ShardView& view, Positions blamed, ByteRange range);

}  // namespace polymend::detail
