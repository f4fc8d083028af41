#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>

#include "reports/numbers.hpp"

namespace polymend::tool {

/// Buffered output in which every failed write, to a closed pipe or a full disk, is a Failure.
/// The destructor writes nothing: `flush` ends the output.
class Output {
public:
    /// Keeps everything in memory, for `text()`.
    Output() = default;
    /// Writes to a descriptor that stays the caller's. `name` appears in messages.
    Output(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

    Output& operator<<(std::string_view text);
    Output& operator<<(std::uint64_t number);
    Output& operator<<(const WideInteger& number) { return *this << number.decimal(); }
    Output& operator<<(std::same_as<char> auto) = delete;  // it would print as a number

    void list(Numbers numbers, std::string_view separator);
    void flush();

    /// What has not been flushed.
    [[nodiscard]] const std::string& text() const { return buffer_; }

private:
    int descriptor_ = -1;
    std::string name_;
    std::string buffer_;
};

/// Adds spaces up to `width` bytes.
std::string pad_left(std::string_view text, std::size_t width);
std::string pad_right(std::string_view text, std::size_t width);

/// Formats one number as printf does.
std::string format_real(const char* format, double number);

}  // namespace polymend::tool
