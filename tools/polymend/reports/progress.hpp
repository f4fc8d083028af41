#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <string>

#include "arguments/arguments.hpp"
#include "polymend/core/thread_pool.hpp"

namespace polymend::tool {

/// The executor of every command. It starts its threads at the first parallel step, so small jobs never pay for them.
/// If standard error is a terminal, it draws a bar there once the job has run for a moment.
/// Destroy it, or call `clear`, before printing.
class Progress final : public Executor {
public:
    /// Reads --threads.
    explicit Progress(const Arguments& arguments);
    ~Progress() { clear(); }

    [[nodiscard]] std::size_t threads() const override { return threads_; }
    void run(std::size_t count, Task task, void* context) override;
    /// A total of 0 is unknown: the count appears without a bar.
    bool progress(const char* stage, std::size_t done, std::size_t total) override;
    /// Shows how many points a black box was asked for, after the last stage.
    void asking(std::size_t points);

    void clear();
    /// Call it before any work.
    void forbid_threads() { threads_ = 1; }

private:
    void draw();

    std::size_t threads_;
    std::unique_ptr<ThreadPool> pool_;
    bool on_terminal_;
    std::chrono::steady_clock::time_point next_drawing_;
    std::size_t drawn_ = 0;  ///< columns in use
    std::string stage_;      ///< of the last report, with its counts
    std::size_t done_ = 0;
    std::size_t total_ = 0;
    std::size_t asked_ = 0;
};

/// One for each processor, or fewer under a cap on the address space.
std::size_t default_threads();

}  // namespace polymend::tool
