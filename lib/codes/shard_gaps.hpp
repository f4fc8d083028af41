// A *gap* is a run of offsets that a partial repair leaves as they are. Among hopeless words, some pass for lighter
// damage by chance. So a word beside a gap is trusted only if the shards that explain it were found further away.
#pragma once

#include <cstddef>

#include "codes/shard_checks.hpp"

namespace polymend::detail {

/// Where the gap around a hopeless word begins, within the range: at that word or before it.
std::size_t gap_begin(const ShardView& view, ByteRange range, std::size_t hopeless);

/// Where it ends: after that word.
std::size_t gap_end(const ShardView& view, ByteRange range, std::size_t hopeless);

}  // namespace polymend::detail
