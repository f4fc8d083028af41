#include "core/arena.hpp"

#include <algorithm>
#include <new>

#include "polymend/core/machine.hpp"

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
        const std::size_t total = (Size(start) + size).value;
        std::unique_ptr<std::byte[]> memory(fits_in_memory(total) ? new (std::nothrow) std::byte[size] : nullptr);
        if (!memory) {
            throw OutOfMemory(total);
        }
        blocks_.push_back({std::move(memory), start, size});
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

bool fits_in_memory(std::size_t bytes) {
    constexpr std::size_t not_worth_asking = std::size_t{32} << 20;
    return bytes < not_worth_asking || bytes < memory_limit();
}

}  // namespace polymend::detail
