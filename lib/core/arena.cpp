#include "core/arena.hpp"

#include <algorithm>
#include <fstream>
#include <new>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace polymend::detail {

void Arena::make_room(std::size_t bytes) {
    return_to(used_);
    if (bytes <= memory_.size() - (used_ - start_)) {
        return;
    }
    const std::size_t next = blocks_.empty() ? 0 : current_ + 1;
    if (next == blocks_.size() || blocks_[next].size < bytes) {
        blocks_.resize(next);
        constexpr std::size_t first_size = std::size_t{64} << 10;
        const std::size_t start = start_ + memory_.size();
        const std::size_t size = std::max({bytes, start / 2, first_size});
        if (!fits_in_memory((Size(start) + size).value)) {
            throw std::bad_alloc();
        }
        blocks_.push_back({std::unique_ptr<std::byte[]>(new std::byte[size]), start, size});
    }
    enter(next);
    used_ = start_;
}

void Arena::return_to(std::size_t mark) {
    while (mark < start_) {
        enter(current_ - 1);
    }
}

void Arena::enter(std::size_t block) {
    current_ = block;
    start_ = blocks_[block].start;
    memory_ = {blocks_[block].memory.get(), blocks_[block].size};
}

// The limits that a successful allocation does not reveal: physical memory, and a container's share of it.
std::size_t memory_limit() {
    Size limit = Size::overflow;
#ifdef _SC_PHYS_PAGES
    limit = Size(static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES))) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
#endif
    for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
        if (std::size_t bytes = 0; std::ifstream(path) >> bytes) {
            limit = std::min(limit.value, bytes);
        }
    }
    return limit.value;
}

bool fits_in_memory(std::size_t bytes) {
    constexpr std::size_t not_worth_asking = std::size_t{32} << 20;
    return bytes < not_worth_asking || bytes <= memory_limit();
}

}  // namespace polymend::detail
