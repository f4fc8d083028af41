#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "box/save_file.hpp"
#include "formats/field.hpp"
#include "os/process.hpp"
#include "reports/progress.hpp"

namespace polymend::tool {

/// Copies of a black box. Each has one point at a time, so a copy that fails costs one point.
class Pool {
public:
    using Clock = std::chrono::steady_clock;

    /// `save` may be null. The references must outlive the pool.
    Pool(std::span<const std::string> command, std::size_t copies, Clock::duration timeout, const NamedField& field,
         SaveFile* save, Progress& progress);

    /// Appends the rows that the copies give, in the order of the points. Fails once they have given none for too long.
    void ask(std::span<const std::uint64_t> points, Evaluations& replies);

    /// Closes the input of each copy, and gives them a moment to end by themselves.
    /// Fails if they were asked for points and never gave a usable row.
    void finish(bool has_saved_rows);

    /// How often a copy died, stalled or printed nonsense.
    [[nodiscard]] std::size_t faults() const { return faults_; }

private:
    struct Copy {
        std::unique_ptr<Process> process;
        std::optional<std::uint64_t> point;  ///< the one that it is working on
        Clock::time_point deadline;
        std::string unread;
        std::size_t received = 0;  ///< bytes since it got the point
    };

    void assign(Copy& copy, std::uint64_t point);
    void wait();
    void receive(Copy& copy);
    void take_line(Copy& copy, std::string_view line);
    void discard(Copy& copy, const std::string& fault, std::size_t weight);
    [[noreturn]] void give_up() const;

    std::span<const std::string> command_;
    Clock::duration timeout_;
    const NamedField& field_;
    SaveFile* save_;
    Progress& progress_;
    std::vector<Copy> copies_;
    std::size_t width_ = 0;                                               ///< entries in a row
    std::unordered_map<std::uint64_t, std::vector<std::uint64_t>> rows_;  ///< of the present batch
    std::size_t asked_ = 0;
    std::size_t usable_ = 0;
    std::size_t faults_ = 0;
    std::size_t frustration_ = 0;  ///< the weights of what went wrong since the last usable row
    std::string last_fault_;
};

}  // namespace polymend::tool
