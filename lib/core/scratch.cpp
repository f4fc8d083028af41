#include "core/scratch.hpp"

#include <cstdint>
#include <utility>

#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) (static_cast<void>(start), static_cast<void>(size))
#define ASAN_UNPOISON_MEMORY_REGION(start, size) (static_cast<void>(start), static_cast<void>(size))
#endif

namespace polymend::detail {

void* Scratch::allocate(Workspace& work, std::size_t bytes, bool guard) {
    if (Growth* const blocks = growth(work)) {
        blocks->make_room(bytes_for<std::byte>(bytes).value);
    }
    std::byte* const cursor = work.memory_.data() + (work.used_ - work.start_);
    const std::size_t free = work.memory_.size() - (work.used_ - work.start_);
    const std::size_t padding = -reinterpret_cast<std::uintptr_t>(cursor) % workspace_alignment;
    if (padding + bytes >= free) {
        __builtin_trap();  // a size query is wrong: stopping is better than overwriting the caller's memory
    }
    // The gap runs to the next aligned address, as far as the workspace reaches and bytes_for allows.
    const std::size_t gap =
        std::min(workspace_alignment - std::max(padding, bytes % workspace_alignment), free - padding - bytes);
    work.used_ += padding + bytes + gap;
    work.peak_ = std::max(work.peak_, work.used_);
    ASAN_POISON_MEMORY_REGION(cursor + padding + bytes, guard ? gap : 0);
    return cursor + padding;
}

void Scratch::release(Workspace& work, std::size_t mark) {
    if (Growth* const blocks = growth(work)) {
        blocks->return_to(work.used_);
        while (std::cmp_less(mark, work.start_)) {
            ASAN_UNPOISON_MEMORY_REGION(work.memory_.data(), work.used_ - work.start_);
            work.used_ = work.start_;
            blocks->return_to(work.start_ - 1);
        }
    }
    ASAN_UNPOISON_MEMORY_REGION(work.memory_.data() + (mark - work.start_), work.used_ - mark);
    work.used_ = mark;
}

}  // namespace polymend::detail
