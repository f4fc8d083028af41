#include "box/pool.hpp"

#include <poll.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "formats/table.hpp"
#include "text/number.hpp"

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

/// The most that a copy may print for one point: this much, and more for each cell.
constexpr std::size_t reply_bytes = std::size_t{1} << 20;
constexpr std::size_t cell_bytes = 64;

/// Waits for output until the deadline at the latest. Entries with a negative descriptor are passed over.
void poll_until(std::span<pollfd> outputs, Pool::Clock::time_point deadline) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Pool::Clock::now());
    const auto milliseconds = static_cast<int>(std::clamp(left, 0ms, 1000ms).count());
    if (poll(outputs.data(), outputs.size(), milliseconds) < 0 && errno != EINTR) {
        fail_with_errno("wait for", "the black box");
    }
}

}  // namespace

Pool::Pool(std::span<const std::string> command, std::size_t copies, Clock::duration timeout, const NamedField& field,
           SaveFile* save, Progress& progress)
    : command_(command), timeout_(timeout), field_(field), save_(save), progress_(progress), copies_(copies) {}

void Pool::ask(std::span<const std::uint64_t> points, Evaluations& replies) {
    const auto is_patient = [&] { return frustration_ < (usable_ == 0 ? first_patience : later_patience); };
    width_ = replies.entries_per_point();
    for (auto next = points.begin();;) {
        for (Copy& copy : copies_) {
            if (!copy.point && next != points.end() && is_patient()) {
                assign(copy, *next++);
            }
        }
        // Copies that are still at work may yet restore the patience.
        if (std::ranges::none_of(copies_, [](const Copy& copy) { return copy.point.has_value(); })) {
            break;
        }
        progress_.progress("asking", asked_, 0);
        wait();
    }
    if (!is_patient()) {
        give_up();
    }
    for (const std::uint64_t point : points) {
        if (const auto row = rows_.extract(point)) {
            replies.points.push_back(point);
            replies.entries.insert(replies.entries.end(), row.mapped().begin(), row.mapped().end());
        }
    }
}

void Pool::assign(Copy& copy, std::uint64_t point) {
    // A copy that has ended since its last reply has cost nothing.
    const std::string line = concat(point, "\n");
    if (!copy.process || !copy.process->send(line)) {
        copy = {};
        copy.process = std::make_unique<Process>(command_);
        [[maybe_unused]] const bool sent = copy.process->send(line);  // if not, its output or its silence will tell
    }
    ++asked_;
    copy.point = point;
    copy.deadline = Clock::now() + timeout_;
    copy.received = 0;
}

void Pool::wait() {
    std::vector<pollfd> outputs;
    auto deadline = Clock::time_point::max();
    for (const Copy& copy : copies_) {
        outputs.push_back({copy.point ? copy.process->output() : -1, POLLIN, 0});
        deadline = copy.point ? std::min(deadline, copy.deadline) : deadline;
    }
    poll_until(outputs, deadline);
    const auto now = Clock::now();
    for (std::size_t i = 0; i < copies_.size(); ++i) {
        if (outputs[i].revents != 0) {
            receive(copies_[i]);
        }
        if (copies_[i].point && now >= copies_[i].deadline) {
            discard(copies_[i], "gave no row within --timeout; it must flush its output after each row", stall_weight);
        }
    }
}

void Pool::receive(Copy& copy) {
    std::array<char, 1 << 16> block;
    const ssize_t count = read(copy.process->output(), block.data(), block.size());
    if (count <= 0) {
        const auto status = static_cast<std::uint64_t>(copy.process->stop());
        return discard(copy, concat("ended with status ", status, " and no row"), fault_weight);
    }
    copy.unread.append(block.data(), static_cast<std::size_t>(count));
    copy.received += static_cast<std::size_t>(count);
    std::size_t start = 0;
    for (std::size_t end = 0; copy.point && (end = copy.unread.find('\n', start)) != std::string::npos;
         start = end + 1) {
        const std::string_view line = std::string_view(copy.unread).substr(start, end - start);
        take_line(copy, line.substr(0, line.find_last_not_of('\r') + 1));
    }
    copy.unread.erase(0, start);
    if (copy.point && copy.received > reply_bytes + cell_bytes * width_) {
        discard(copy, concat("printed ", copy.received, " bytes and no row"), fault_weight);
    }
}

void Pool::take_line(Copy& copy, std::string_view line) {
    Row row;
    split_row(line, row, width_ + 2);
    if (row.kind != Row::Kind::data || same_word(row.cells[0], "x")) {
        return;
    }
    const auto refuse = [&](const auto&... why) {
        discard(copy, concat("printed ", quote(line), ", which ", why...), fault_weight);
    };
    if (parse_element(field_, row.cells[0]) != copy.point) {
        return refuse("does not start with the point ", *copy.point);
    }
    if (row.cells.size() != width_ + 1 && (row.cells.size() > width_ || !is_missing(row.cells.back()))) {
        return refuse("is not a row of ", count_of(width_ + 1, "cell"));
    }
    std::vector<std::uint64_t> entries;
    for (const std::string_view cell : std::span(row.cells).subspan(1)) {
        if (const auto entry = parse_element(field_, cell)) {
            entries.push_back(*entry);
        } else if (!is_missing(cell)) {
            return refuse("has the cell ", quote(cell), " that is not in ", field_.name);
        }
    }
    if (entries.size() < width_) {
        entries.clear();
        frustration_ += empty_row_weight;
        last_fault_ = concat("printed ", quote(line), ", which lacks a value");
    } else {
        rows_.emplace(*copy.point, entries);
        frustration_ = 0;
        ++usable_;
    }
    if (save_ != nullptr) {
        save_->append(*copy.point, entries);
    }
    copy.point.reset();
}

void Pool::discard(Copy& copy, const std::string& fault, std::size_t weight) {
    last_fault_ = fault;
    frustration_ += weight;
    if (++faults_ <= faults_noted) {
        progress_.clear();
        note(concat("warning: a copy of ", quote(command_[0]), " ", fault,
                    faults_ == faults_noted ? " (further faults are only counted)" : ""));
    }
    copy = {};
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
