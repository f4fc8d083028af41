#pragma once

#include <cstdint>
#include <string>

namespace polymend::detail {

struct GroupLimits {
    std::uint64_t bytes = UINT64_MAX;
    std::uint64_t processors = UINT64_MAX;  ///< the quota of time, rounded up
};

/// The tightest limits of a process's Linux control groups, of version 1 or 2, and of all the groups above them.
/// `membership` is the file that lists its groups, and `mount` the folder that holds the hierarchies.
GroupLimits control_group_limits(const std::string& membership, const std::string& mount);

}  // namespace polymend::detail
