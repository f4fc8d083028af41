#include "polymend/core/machine.hpp"

#include <doctest/doctest.h>
#include <sched.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>

#include "core/control_group.hpp"
#include "polymend/core/thread_pool.hpp"

namespace polymend::test {
namespace {

/// A made-up tree of control groups.
class Groups {
public:
    Groups() = default;
    Groups(const Groups&) = delete;
    Groups& operator=(const Groups&) = delete;
    ~Groups() { std::filesystem::remove_all(root_); }

    void write(const std::string& name, const std::string& line) const {
        std::filesystem::create_directories((root_ / name).parent_path());
        std::ofstream(root_ / name) << line << '\n';
    }

    [[nodiscard]] detail::GroupLimits limits_of(const std::string& membership) const {
        write("membership", membership);
        return detail::control_group_limits(root_ / "membership", root_);
    }

private:
    std::filesystem::path root_ =
        std::filesystem::temp_directory_path() / ("polymend-groups-" + std::to_string(getpid()));
};

TEST_CASE_FIXTURE(Groups, "the tightest limit holds, of the process's own control group and those above it") {
    write("jobs/memory.max", "8000000000");
    write("jobs/cpu.max", "250000 100000");
    write("jobs/small/memory.max", "3000");
    write("jobs/small/cpu.max", "max 100000");
    write("jobs/large/memory.max", "max");
    write("jobs/large/cpu.max", "50000 100000");
    CHECK(limits_of("0::/jobs/small").bytes == 3000);
    CHECK(limits_of("0::/jobs/small").processors == 3);
    CHECK(limits_of("0::/jobs/large").bytes == 8'000'000'000);
    CHECK(limits_of("0::/jobs/large").processors == 1);
    CHECK(limits_of("0::/").bytes == UINT64_MAX);
    CHECK(limits_of("").processors == UINT64_MAX);

    write("memory.max", "2000");  // a container shows its own group as the root
    CHECK(limits_of("0::/outside/the/container").bytes == 2000);
}

TEST_CASE_FIXTURE(Groups, "control groups of version 1 have a hierarchy for each controller") {
    write("memory/memory.limit_in_bytes", "9223372036854771712");
    write("memory/slurm/job/memory.limit_in_bytes", "5000");
    write("cpu/cpu.cfs_quota_us", "-1");
    write("cpu/cpu.cfs_period_us", "100000");
    write("cpu/batch/cpu.cfs_quota_us", "200000");
    write("cpu/batch/cpu.cfs_period_us", "100000");
    const auto limits = limits_of("5:cpuacct,cpu:/batch\n4:memory:/slurm/job\n1:name=systemd:/other");
    CHECK(limits.bytes == 5000);
    CHECK(limits.processors == 2);
    CHECK(limits_of("5:cpu,cpuacct:/").processors == UINT64_MAX);
}

#ifdef CPU_COUNT
TEST_CASE("threads follow the affinity mask") {
    cpu_set_t allowed;
    REQUIRE(sched_getaffinity(0, sizeof(allowed), &allowed) == 0);
    cpu_set_t one{};
    for (std::size_t processor = 0; CPU_COUNT(&one) == 0; ++processor) {
        if (CPU_ISSET(processor, &allowed)) {
            CPU_SET(processor, &one);
        }
    }
    REQUIRE(sched_setaffinity(0, sizeof(one), &one) == 0);
    CHECK(processor_count() == 1);
    CHECK(ThreadPool().threads() == 1);
    REQUIRE(sched_setaffinity(0, sizeof(allowed), &allowed) == 0);
}
#endif

}  // namespace
}  // namespace polymend::test
