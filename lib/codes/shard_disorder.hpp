// Healthy shards in a wrong order, or in a layout that is not known, are the words of some other code of the same
// dimension. A decoder may blame a few of them. But noise is no linear function of the other shards, and they are.
#pragma once

#include <cstddef>

#include "codes/shard_checks.hpp"

namespace polymend::detail {

/// Whether a `blamed` shard is healthy in that sense, judged from the first damaged words of a range.
/// It says no wherever the data has too little variety to tell.
bool blames_healthy_shard(const ShardView& view, Positions blamed, ByteRange range);

}  // namespace polymend::detail
