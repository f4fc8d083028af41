#include "polymend/core/machine.hpp"

#include <algorithm>
#include <cstdint>
#include <thread>

#include "core/control_group.hpp"

#if __has_include(<sys/resource.h>)
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace polymend {
namespace {

const detail::GroupLimits& own_group_limits() {
    static const detail::GroupLimits limits = detail::control_group_limits("/proc/self/cgroup", "/sys/fs/cgroup");
    return limits;
}

}  // namespace

std::size_t memory_limit() {
    std::uint64_t limit = std::min<std::uint64_t>(own_group_limits().bytes, SIZE_MAX);
#ifdef _SC_PHYS_PAGES
    if (const long pages = sysconf(_SC_PHYS_PAGES); pages > 0) {
        limit = std::min(limit, static_cast<std::uint64_t>(pages) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)));
    }
#endif
#ifdef RLIMIT_AS
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit bounds{}; getrlimit(resource, &bounds) == 0 && bounds.rlim_cur != RLIM_INFINITY) {
            limit = std::min<std::uint64_t>(limit, bounds.rlim_cur);
        }
    }
#endif
    return static_cast<std::size_t>(limit);
}

std::size_t processor_count() {
    std::uint64_t count = std::thread::hardware_concurrency();
#ifdef CPU_COUNT
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof(allowed), &allowed) == 0) {
        count = static_cast<std::uint64_t>(CPU_COUNT(&allowed));
    }
#endif
    return static_cast<std::size_t>(std::clamp<std::uint64_t>(count, 1, own_group_limits().processors));
}

}  // namespace polymend
