#include "reports/output.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>

#include "failure.hpp"

namespace polymend::tool {
namespace {

/// On failure, errno has the cause.
bool write_all(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        if (const ssize_t count = write(descriptor, bytes.data(), bytes.size()); count >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno == EAGAIN) {
            pollfd room = {descriptor, POLLOUT, 0};
            poll(&room, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

}  // namespace

Output& Output::operator<<(std::string_view text) {
    constexpr std::size_t block = std::size_t{1} << 16;
    buffer_ += text;
    if (buffer_.size() >= block) {
        flush();
    }
    return *this;
}

Output& Output::operator<<(std::uint64_t number) {
    std::array<char, 20> digits{};
    char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
    return *this << std::string_view(digits.data(), end);
}

void Output::list(Numbers numbers, std::string_view separator) {
    const auto print = [&](auto all) {
        for (std::size_t i = 0; i < all.size(); ++i) {
            *this << (i == 0 ? "" : separator) << all[i];
        }
    };
    print(numbers.of<std::uint64_t>());
    print(numbers.of<WideInteger>());
}

void Output::flush() {
    if (descriptor_ < 0) {
        return;
    }
    const bool written = write_all(descriptor_, buffer_);
    buffer_.clear();
    if (!written) {
        fail_with_errno("write to", name_);
    }
}

std::string pad_left(std::string_view text, std::size_t width) {
    return std::string(width - std::min(width, text.size()), ' ').append(text);
}

std::string pad_right(std::string_view text, std::size_t width) {
    return std::string(text).append(width - std::min(width, text.size()), ' ');
}

std::string format_real(const char* format, double number) {
    std::array<char, 64> text{};
    std::snprintf(text.data(), text.size(), format, number);
    return text.data();
}

}  // namespace polymend::tool
