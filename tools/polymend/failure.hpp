// How a command stops early. The library returns errors as values; the tool throws them, and `run_command` reports
// them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>

#include "polymend/core/machine.hpp"
#include "polymend/core/result.hpp"

namespace polymend::tool {

enum class Exit : std::uint8_t {
    solved = 0,
    unsolved = 1,  ///< the input is well formed and has no certain answer
    refused = 2,   ///< bad usage, bad input or an I/O error
};

class Failure : public std::runtime_error {
public:
    explicit Failure(const std::string& message, Exit exit = Exit::refused) : runtime_error(message), exit_(exit) {}

    [[nodiscard]] Exit exit() const { return exit_; }

private:
    Exit exit_;
};

/// One part of a message: text, or a number in decimal.
struct Piece {
    Piece(const char* part) : text(part) {}
    Piece(std::string_view part) : text(part) {}
    Piece(const std::string& part) : text(part) {}
    Piece(std::uint64_t part) : number(part), is_number(true) {}

    std::string_view text;
    std::uint64_t number = 0;
    bool is_number = false;
};

std::string join(std::initializer_list<Piece> pieces);

template <class... Parts>
std::string concat(const Parts&... parts) {
    return join({Piece(parts)...});
}

[[noreturn]] void fail_with(std::initializer_list<Piece> pieces);

/// Stops the command with exit status 2.
template <class... Parts>
[[noreturn]] void fail(const Parts&... parts) {
    fail_with({Piece(parts)...});
}

/// Stops the command with "cannot ACTION NAME: " and the description of errno.
[[noreturn]] void fail_with_errno(std::string_view action, std::string_view name);

/// The library's message with the size that was needed, and the exit status that fits the cause.
Failure failure(Error error);

template <class T>
T unwrap(Result<T> result) {
    if (!result) {
        throw failure(result.error());
    }
    if constexpr (!std::is_void_v<T>) {
        return *std::move(result);
    }
}

/// Refuses work that needs more bytes than this process may use.
void require_memory(std::uint64_t bytes);

/// User text for a message: in quotes, and cut short if it is long.
std::string quote(std::string_view text);

/// "1 point", "2 points".
std::string count_of(std::uint64_t count, std::string_view noun);

/// Writes "polymend: MESSAGE" to standard error. Control characters and stray bytes appear as \xNN.
void note(std::string_view message);

}  // namespace polymend::tool
