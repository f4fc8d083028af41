#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "box/protocol.hpp"
#include "os/process.hpp"
#include "polymend/core/matrix_view.hpp"
#include "reports/progress.hpp"

namespace polymend::tool {

/// Copies of a black box. Each has one point at a time, so a copy that fails costs one point.
class Pool {
public:
    using Clock = std::chrono::steady_clock;

    struct Batch {
        Protocol protocol;
        MatrixView<const std::uint64_t> points;  ///< one to a row
        /// Gets each row as it arrives, with the index of its point. A row with a missing cell has no values.
        std::function<void(std::size_t index, Numbers values)> receive;
    };

    /// The command and the progress display must outlive the pool.
    Pool(std::span<const std::string> command, std::size_t copies, Clock::duration timeout, Progress& progress);

    /// Fails once the copies have given no usable row for too long.
    void ask(const Batch& batch);

    /// Closes the input of each copy, and gives them a moment to end by themselves.
    /// Fails if they were asked for points and never gave a usable row.
    void finish(bool has_saved_rows);

    /// How often a copy died, stalled or printed nonsense.
    [[nodiscard]] std::size_t faults() const { return faults_; }

private:
    struct Copy {
        std::unique_ptr<Process> process;
        std::optional<std::size_t> index;  ///< of the point that it is working on
        Clock::time_point deadline;
        std::string unread;
        std::size_t received = 0;  ///< bytes since it got the point
        bool has_replied = false;
        std::size_t opening_lines = 0;  ///< the unrelated lines before its first row
        std::string suspicion;          ///< the fault, if those turn out to be all that it has to say
    };

    void assign(Copy& copy, const Batch& batch, std::size_t index);
    void wait(const Batch& batch);
    void receive(Copy& copy, const Batch& batch);
    void take_line(Copy& copy, const Batch& batch, std::string_view line);
    void take_row(Copy& copy, const Batch& batch, Numbers values);
    void discard(Copy& copy, const Batch& batch, const std::string& fault, std::size_t weight);
    void warn(const std::string& what);
    [[noreturn]] void give_up() const;

    std::span<const std::string> command_;
    Clock::duration timeout_;
    Progress& progress_;
    std::vector<Copy> copies_;
    std::size_t start_up_lines_ = 0;              ///< the most that any copy has printed before a row
    std::optional<Clock::time_point> hint_time_;  ///< set until the first row or fault, or the hint
    std::size_t asked_ = 0;
    std::size_t usable_ = 0;
    std::size_t faults_ = 0;
    std::size_t frustration_ = 0;  ///< the weights of what went wrong since the last usable row
    std::string last_fault_;
};

}  // namespace polymend::tool
