// What the operating system grants this process. A job under Slurm, systemd or a container gets less than the machine
// has, and is throttled or killed if it takes more. The limits of its control group are read once.
#pragma once

#include <cstddef>

namespace polymend {

/// The most bytes that this process may use: the least of the physical memory, its resource limits and the limits of
/// its control group. Owning calls refuse larger work with Cause::out_of_memory.
std::size_t memory_limit();

/// The processors that this thread's affinity mask and its control group's quota allow; at least 1.
std::size_t processor_count();

}  // namespace polymend
