#include "core/heap_workspace.hpp"

#include <algorithm>
#include <new>

#include "core/arena.hpp"

namespace polymend::detail {

Result<HeapWorkspace> HeapWorkspace::make(Size bytes, Executor* executor) {
    if (bytes.value == Size::overflow) {
        return Error{Cause::too_large};
    }
    std::size_t threads = executor == nullptr ? 1 : std::max<std::size_t>(executor->threads(), 1);
    for (HeapWorkspace heap; threads > 0; threads /= 2) {
        const std::size_t size = (bytes * threads).value;
        if (fits_in_memory(size)) {
            heap.memory_.reset(new (std::nothrow) std::byte[size]);
        }
        if (heap.memory_) {
            heap.work_ = std::make_unique<Workspace>(std::span(heap.memory_.get(), size), executor);
            return heap;
        }
    }
    return Error{Cause::out_of_memory, bytes.value};
}

}  // namespace polymend::detail
