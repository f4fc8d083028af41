#include "failure.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "text/unicode.hpp"

namespace polymend::tool {

std::string join(std::initializer_list<Piece> pieces) {
    std::string text;
    for (const Piece& piece : pieces) {
        if (piece.is_number) {
            text += std::to_string(piece.number);
        } else {
            text += piece.text;
        }
    }
    return text;
}

void fail_with(std::initializer_list<Piece> pieces) {
    throw Failure(join(pieces));
}

void fail_with_errno(std::string_view action, std::string_view name) {
    const int cause = errno;
    fail("cannot ", action, " ", name, ": ", std::generic_category().message(cause));
}

Failure failure(Error error) {
    switch (error.cause) {
        case Cause::out_of_memory:
            return Failure(error.needed == 0 ? error.message()
                                             : concat(error.message(), ": at least ", ((error.needed - 1) >> 20) + 1,
                                                      " MiB, and the limit is ", memory_limit() >> 20, " MiB in all"));
        case Cause::field_too_small:
            return Failure(error.needed == 0 ? error.message() : concat(error.message(), " (", error.needed, ")"),
                           Exit::unsolved);
        case Cause::too_few_points:
        case Cause::too_many_errors:
        case Cause::not_unique:
        case Cause::rank_test_failed:
        case Cause::singular_system:
        case Cause::inconsistent_system:
        case Cause::check_failed:
        case Cause::out_of_points:
            return Failure(error.message(), Exit::unsolved);
        default:
            return Failure(error.message());
    }
}

void require_memory(std::uint64_t bytes) {
    if (bytes > memory_limit()) {
        throw failure({Cause::out_of_memory, static_cast<std::size_t>(std::min<std::uint64_t>(bytes, SIZE_MAX))});
    }
}

std::string quote(std::string_view text) {
    constexpr std::size_t longest = 48;
    std::size_t end = 0;
    while (end < std::min(text.size(), longest)) {
        end += first_character(text.substr(end)).length;
    }
    return concat("'", text.substr(0, end), end < text.size() ? "...'" : "'");
}

std::string count_of(std::uint64_t count, std::string_view noun) {
    return concat(count, " ", noun, count == 1 ? "" : "s");
}

void note(std::string_view message) {
    const std::string line = concat("polymend: ", printable(message), "\n");
    std::fputs(line.c_str(), stderr);
}

}  // namespace polymend::tool
