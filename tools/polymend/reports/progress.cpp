#include "reports/progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "failure.hpp"
#include "limits.hpp"

namespace polymend::tool {
namespace {

constexpr std::chrono::milliseconds first_delay(250);
constexpr std::chrono::milliseconds interval(100);

std::size_t terminal_columns() {
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/// The bar gives way to a long stage, such as one that names a prime.
std::string status_line(std::string_view stage, std::size_t done, std::size_t total, std::size_t columns) {
    if (total == 0) {
        return concat(stage, ": ", done);
    }
    const auto percent =
        static_cast<std::size_t>(100 * static_cast<double>(std::min(done, total)) / static_cast<double>(total));
    const std::string text = concat(percent, "% ", stage, " (", done, " of ", total, ")");
    const std::size_t width = std::min<std::size_t>(30, columns - std::min(columns, text.size() + 3));
    const std::size_t filled = percent * width / 100;
    return width == 0 ? text : concat("[", std::string(filled, '#'), std::string(width - filled, '.'), "] ", text);
}

/// A thread's stack and its malloc arena reserve some 72 MiB of address space, and most must remain for the work.
std::size_t affordable(std::uint64_t threads) {
    constexpr std::uint64_t bytes_per_thread = std::uint64_t{256} << 20;
    return static_cast<std::size_t>(std::max<std::uint64_t>(std::min(threads, memory_limit() / bytes_per_thread), 1));
}

}  // namespace

std::size_t default_threads() {
    return affordable(processor_count());
}

Progress::Progress(const Arguments& arguments)
    : threads_(arguments.number(option::threads.name, 0, limits::threads).value_or(0)),
      on_terminal_(isatty(STDERR_FILENO) == 1),
      next_drawing_(std::chrono::steady_clock::now() + first_delay) {
    threads_ = threads_ == 0 ? default_threads() : affordable(threads_);
}

void Progress::run(std::size_t count, Task task, void* context) {
    if (!pool_) {
        pool_ = std::make_unique<ThreadPool>(threads_);
    }
    pool_->run(count, task, context);
}

bool Progress::progress(const char* stage, std::size_t done, std::size_t total) {
    if (on_terminal_) {
        stage_ = stage;
        done_ = done;
        total_ = total;
        draw();
    }
    return true;
}

void Progress::asking(std::size_t points) {
    asked_ = points;
    draw();
}

void Progress::draw() {
    if (!on_terminal_ || std::chrono::steady_clock::now() < next_drawing_) {
        return;
    }
    next_drawing_ = std::chrono::steady_clock::now() + interval;
    const std::size_t columns = terminal_columns() - 1;
    const std::string asked = asked_ == 0 ? "" : concat("; asked ", asked_);
    std::string line = stage_.empty()
                           ? concat("asking: ", asked_)
                           : status_line(stage_, done_, total_, columns - std::min(columns, asked.size())) + asked;
    drawn_ = std::min(std::max(drawn_, line.size()), columns);
    line.resize(drawn_, ' ');
    std::fprintf(stderr, "\r%s", line.c_str());
}

void Progress::clear() {
    if (drawn_ > 0) {
        std::fprintf(stderr, "\r%*s\r", static_cast<int>(drawn_), "");
        drawn_ = 0;
    }
}

}  // namespace polymend::tool
