// Healthy shards that are only described wrongly: in another layout, or with two of them exchanged. Either mix-up makes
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
    bool has_rival = false;  ///< another exchange does as well, as it may where several data shards are zero
};

/// A mix-up whose undoing heals most of the words that it bears on, so that other damage does not hide it.
Mixup find_mixup(const ShardView& view, ByteRange range);

}  // namespace polymend::detail
