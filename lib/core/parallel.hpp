#pragma once

#include <algorithm>
#include <cstddef>

#include "core/scratch.hpp"
#include "polymend/core/detail/cutoffs.hpp"

namespace polymend::detail {

/// What one item of a parallel loop costs.
struct Cost {
    Size operations;  ///< roughly, in field multiplications; small loops stay on one thread
    Size bytes = 0;   ///< the workspace that one call of the body needs
};

/// Calls body(first, end, workspace) on disjoint ranges that cover [0, count).
/// On several threads, each range gets its own share of the free workspace, with no executor, so parallel loops do not
/// nest. On one thread, the body gets `work` itself.
template <class Body>
void parallel_for(Workspace& work, std::size_t count, [[maybe_unused]] Cost cost, const Body& body) {
#if POLYMEND_HOSTED
    if (Executor* const executor = work.executor(); executor != nullptr && count > 1) {
        const std::size_t wanted =
            std::min({count, executor->threads(), (cost.operations * count).value / cutoffs::operations_per_thread});
        const std::size_t least = (cost.bytes + workspace_alignment).value;
        const std::size_t offered = offered_bytes(work, least, 2 * wanted);
        const std::size_t free = offered - std::min(offered, workspace_alignment);
        if (const std::size_t shares = std::min(wanted, free / least); shares > 1) {
            Scratch scratch(work);
            const std::size_t share = free / shares / workspace_alignment * workspace_alignment;
            const auto memory = scratch.take<std::byte>(share * shares);
            auto task = [&](std::size_t index) {
                Workspace own(memory.subspan(index * share, share));
                body(count * index / shares, count * (index + 1) / shares, own);
            };
            executor->run(
                shares, [](void* context, std::size_t index) { (*static_cast<decltype(task)*>(context))(index); },
                &task);
            return;
        }
    }
#endif
    body(std::size_t{0}, count, work);
}

}  // namespace polymend::detail
