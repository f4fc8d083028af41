#pragma once

#include <cstddef>
#include <memory>

#include "polymend/core/executor.hpp"

namespace polymend {

/// An executor with threads of its own, of which the caller's is one. Calls from several threads take turns.
class ThreadPool : public Executor {
public:
    /// 0 asks for processor_count() threads. If the system grants fewer, the pool runs with those.
    explicit ThreadPool(std::size_t threads = 0);
    virtual ~ThreadPool();

    [[nodiscard]] std::size_t threads() const override;
    void run(std::size_t count, Task task, void* context) override;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace polymend
