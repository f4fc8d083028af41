// One walk over a set of shards, which explains the damage at every offset. The ends of short shards cut the offsets
// into *segments*, each with its own missing shards. In a segment it takes, in this order, damage that runs on from
// the segment before, wipes, and the nearest codewords.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "codes/shard_checks.hpp"

namespace polymend::detail {

struct ShardSet {
    const Code<Binary8>& code;
    std::span<const std::uint8_t*> shards;
    std::span<std::size_t> lengths;  ///< 0 for a missing shard, and at most `size`
    std::size_t size;
    bool counts_zeroed;  ///< that takes another look at the bytes, which only some callers want

    [[nodiscard]] ByteRange segment_from(std::size_t begin) const;

    /// With the shards erased that end before an offset. The list lives in `scratch`.
    [[nodiscard]] ShardView view_at(std::size_t offset, Scratch& scratch, Workspace& work) const;
};

struct Mending {
    std::uint8_t* const* shards;  ///< those of the set
    bool is_light;                ///< an earlier survey explained all the damage within half the distance
};

/// Marks the corrupt shards, and sets all but `wrong` and the mix-ups in its answer. It stops at the first hopeless
/// word, unless `unmended` has room. With `mending` it mends as it goes, and marks the same shards.
ShardDecoding survey_shards(const ShardSet& set, std::span<bool> corrupt, std::span<ByteRange> unmended,
                            const std::optional<Mending>& mending, Workspace& work);

}  // namespace polymend::detail
