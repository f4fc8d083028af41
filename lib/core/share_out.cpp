#include "core/share_out.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "core/arena.hpp"
#include "polymend/core/detail/cutoffs.hpp"

namespace polymend::detail {

void share_out(Workspace& work, std::size_t count, Size operations,
               const std::function<void(std::size_t, Workspace&)>& body) {
    Executor* const executor = work.executor();
    const std::size_t threads =
        executor == nullptr ? 1
                            : std::min({count, executor->threads(), operations.value / cutoffs::operations_per_thread});
    if (threads < 2) {
        for (std::size_t index = 0; index < count; ++index) {
            body(index, work);
        }
        return;
    }
    std::atomic<std::size_t> next = 0;
    std::mutex failing;
    std::exception_ptr failure;
    std::size_t failed = count;
    auto task = [&] {
        Arena own;
        for (std::size_t index = next++; index < count; index = next++) {
            try {
                body(index, own);
            } catch (...) {
                next = count;
                const std::lock_guard lock(failing);
                if (index < failed) {
                    failed = index;
                    failure = std::current_exception();
                }
            }
        }
    };
    executor->run(
        threads, [](void* context, std::size_t) { (*static_cast<decltype(task)*>(context))(); }, &task);
    if (failure) {
        std::rethrow_exception(failure);
    }
}

}  // namespace polymend::detail
