#pragma once

#include <cstdint>

#include "codes/code.hpp"
#include "polymend/codes/shards.hpp"

namespace polymend::detail {

/// Computes up to R shards from K others, over a range. Both lists ascend, and they have no shard in common.
void rebuild_shards(const Code<Binary8>& code, std::uint8_t* const* shards, Positions missing, Positions corrupt,
                    ByteRange range, Workspace& work);

}  // namespace polymend::detail
