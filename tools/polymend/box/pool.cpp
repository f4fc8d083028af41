#include "box/pool.hpp"

#include <poll.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "failure.hpp"

namespace polymend::tool {
namespace {

using namespace std::chrono_literals;

// A box is given up after a run of failures whose weights add up to its patience. Stalls are slow to find out, and a
// row of `?` is a proper reply.
constexpr std::size_t empty_row_weight = 1;
constexpr std::size_t fault_weight = 3;
constexpr std::size_t stall_weight = 12;
constexpr std::size_t first_patience = 72;
constexpr std::size_t later_patience = 8 * first_patience;

constexpr std::size_t faults_noted = 3;
constexpr auto time_to_exit = 500ms;
constexpr auto time_to_hint = 2s;
constexpr std::size_t max_start_up_lines = 1000;

/// The most that a copy may print for one point: this much, and more for each cell.
constexpr std::size_t reply_bytes = std::size_t{1} << 20;
constexpr std::size_t cell_bytes = 256;

/// A point can be long, so the end of a line is kept too.
std::string shown(std::string_view line) {
    constexpr std::size_t kept = 100;
    return line.size() <= 2 * kept ? concat("'", line, "'")
                                   : concat("'", line.substr(0, kept), "...", line.substr(line.size() - kept), "'");
}

std::string unfinished(std::string_view unread) {
    return unread.empty() ? "" : concat(" (it printed ", shown(unread), " with no line end)");
}

/// Waits for output until the deadline at the latest. Entries with a negative descriptor are passed over.
void poll_until(std::span<pollfd> outputs, Pool::Clock::time_point deadline) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Pool::Clock::now());
    const auto milliseconds = static_cast<int>(std::clamp(left, 0ms, 1000ms).count());
    if (poll(outputs.data(), outputs.size(), milliseconds) < 0 && errno != EINTR) {
        fail_with_errno("wait for", "the black box");
    }
}

}  // namespace

Pool::Pool(std::span<const std::string> command, std::size_t copies, Clock::duration timeout, Progress& progress)
    : command_(command), timeout_(timeout), progress_(progress), copies_(copies) {}

void Pool::ask(const Batch& batch) {
    const auto is_patient = [&] { return frustration_ < (usable_ == 0 ? first_patience : later_patience); };
    for (std::size_t next = 0;;) {
        for (Copy& copy : copies_) {
            if (!copy.index && next < batch.points.rows() && is_patient()) {
                assign(copy, batch, next++);
            }
        }
        // Copies that are still at work may yet restore the patience.
        if (std::ranges::none_of(copies_, [](const Copy& copy) { return copy.index.has_value(); })) {
            break;
        }
        progress_.asking(asked_);
        wait(batch);
    }
    if (!is_patient()) {
        give_up();
    }
}

void Pool::assign(Copy& copy, const Batch& batch, std::size_t index) {
    // A copy that has ended since its last reply has cost nothing.
    const std::string line = batch.protocol.question(batch.points.row(index)) + "\n";
    if (!copy.process || !copy.process->send(line)) {
        copy = {};
        copy.process = std::make_unique<Process>(command_);
        [[maybe_unused]] const bool sent = copy.process->send(line);  // if not, its output or its silence will tell
    }
    if (asked_++ == 0) {
        hint_time_ = Clock::now() + time_to_hint;
    }
    copy.index = index;
    copy.deadline = Clock::now() + timeout_;
    copy.received = 0;
}

void Pool::wait(const Batch& batch) {
    std::vector<pollfd> outputs;
    auto deadline = hint_time_.value_or(Clock::time_point::max());
    for (const Copy& copy : copies_) {
        outputs.push_back({copy.index ? copy.process->output() : -1, POLLIN, 0});
        deadline = copy.index ? std::min(deadline, copy.deadline) : deadline;
    }
    poll_until(outputs, deadline);
    const auto now = Clock::now();
    for (std::size_t i = 0; i < copies_.size(); ++i) {
        Copy& copy = copies_[i];
        if (outputs[i].revents != 0) {
            receive(copy, batch);
        }
        if (copy.index && now >= copy.deadline) {
            discard(copy, batch, "gave no row within --timeout; it must flush its output after each row", stall_weight);
        } else if (copy.index && hint_time_ && now >= *hint_time_) {
            hint_time_.reset();
            warn(concat("has given no row yet", unfinished(copy.unread),
                        "; unless it is just slow, make it end each row with a newline and flush its output, as "
                        "print(row, flush=True) does in Python and fflush(stdout) in C"));
        }
    }
}

void Pool::receive(Copy& copy, const Batch& batch) {
    std::array<char, 1 << 16> block;
    const ssize_t count = read(copy.process->output(), block.data(), block.size());
    if (count <= 0) {
        const auto status = static_cast<std::uint64_t>(copy.process->stop());
        const std::string end = concat("ended with status ", status, " and no row");
        return discard(copy, batch, copy.suspicion.empty() || status != 0 ? end : "", fault_weight);
    }
    copy.unread.append(block.data(), static_cast<std::size_t>(count));
    copy.received += static_cast<std::size_t>(count);
    std::size_t start = 0;
    for (std::size_t end = 0; copy.index && (end = copy.unread.find('\n', start)) != std::string::npos;
         start = end + 1) {
        const std::string_view line = std::string_view(copy.unread).substr(start, end - start);
        take_line(copy, batch, line.substr(0, line.find_last_not_of('\r') + 1));
    }
    copy.unread.erase(0, start);
    if (copy.index && copy.received > reply_bytes + cell_bytes * batch.protocol.width) {
        discard(copy, batch, concat("printed ", copy.received, " bytes and no row"), fault_weight);
    }
}

void Pool::take_line(Copy& copy, const Batch& batch, std::string_view line) {
    const Reply reply = batch.protocol.read(line, batch.points.row(copy.index.value()));
    const auto fault = [&] { return concat("printed ", shown(line), ", ", reply.fault); };
    if (reply.kind == Reply::Kind::row) {
        if (reply.values().empty()) {
            last_fault_ = fault();
        }
        take_row(copy, batch, reply.values());
    } else if (reply.kind == Reply::Kind::unrelated && !copy.has_replied && copy.opening_lines < max_start_up_lines) {
        // Only what follows tells a start-up line from a bad reply. With its input closed, the copy gives its row or
        // ends, so there is no waiting for a row that never comes.
        if (++copy.opening_lines > start_up_lines_) {
            copy.suspicion = fault();
            copy.process->close_input();
        }
    } else if (reply.kind != Reply::Kind::remark) {
        copy.suspicion = fault();
        copy.unread.clear();
        discard(copy, batch, "", fault_weight);
    }
}

void Pool::take_row(Copy& copy, const Batch& batch, Numbers values) {
    frustration_ = values.empty() ? frustration_ + empty_row_weight : 0;
    usable_ += values.empty() ? 0 : 1;
    start_up_lines_ = std::max(start_up_lines_, copy.opening_lines);
    hint_time_.reset();
    batch.receive(copy.index.value(), values);
    copy.has_replied = true;
    copy.index.reset();
}

void Pool::discard(Copy& copy, const Batch& batch, const std::string& fault, std::size_t weight) {
    last_fault_ =
        concat(copy.suspicion, copy.suspicion.empty() || fault.empty() ? "" : ", and ", fault, unfinished(copy.unread),
               "; ", batch.protocol.expectation(batch.points.row(copy.index.value())));
    frustration_ += weight;
    hint_time_.reset();
    if (++faults_ <= faults_noted) {
        warn(concat(last_fault_, faults_ == faults_noted ? " (further faults are only counted)" : ""));
    }
    copy = {};
}

void Pool::warn(const std::string& what) {
    progress_.clear();
    note(concat("warning: a copy of ", quote(command_[0]), " ", what));
}

void Pool::finish(bool has_saved_rows) {
    for (Copy& copy : copies_) {
        if (copy.process) {
            copy.process->close_input();
        }
    }
    const auto deadline = Clock::now() + time_to_exit;
    for (Copy& copy : copies_) {
        // With no events asked for, only the end of the output counts.
        for (pollfd output = {copy.process ? copy.process->output() : -1, 0, 0};
             copy.process && output.revents == 0 && Clock::now() < deadline;) {
            poll_until({&output, 1}, deadline);
        }
        copy = {};
    }
    if (asked_ > 0 && usable_ == 0 && !has_saved_rows) {
        give_up();
    }
}

void Pool::give_up() const {
    fail(quote(command_[0]),
         usable_ == 0 ? concat(" gave no usable row for ", count_of(asked_, "point"))
                      : concat(" gave ", count_of(usable_, "usable row"), " and then no more"),
         "; at the last it ", last_fault_);
}

}  // namespace polymend::tool
