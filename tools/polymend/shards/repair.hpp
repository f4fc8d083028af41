// Verifies or repairs a set of shard files, a piece at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "polymend/codes/shards.hpp"
#include "reports/progress.hpp"
#include "shards/files.hpp"
#include "shards/pieces.hpp"

namespace polymend::tool {

struct ShardJob {
    const ShardCode& code;
    Workspace& work;
    ShardFiles& files;
    Progress& progress;
    std::uint64_t size;  ///< of a whole shard
    bool writes;
    bool partial;  ///< go on past hopeless offsets
};

struct ShardFindings {
    /// Why the job stopped, with nothing written. If there is a cause, only `hopeless` and `other_layout` say more.
    Cause cause = Cause::none;
    FileRange hopeless;
    std::optional<ShardLayout> other_layout;

    std::vector<ShardState> states;  ///< a file of the wrong length is `missing`, unless it is also corrupt
    std::set<std::size_t> mended;
    std::set<std::size_t> swapped;
    std::vector<FileRange> unmended;
    bool joint = false;
    std::size_t certain_up_to = SIZE_MAX;
    std::uint64_t unchecked_bytes = 0;
    bool turned_to_zeros = false;
};

/// The shards that lack their last byte, as far as the reads so far can tell.
std::size_t count_short(const ShardJob& job);

ShardFindings examine_shards(const ShardJob& job);

}  // namespace polymend::tool
