// Hosted code that runs deep throws, and the public call that began it returns an Error.
#pragma once

#include <exception>
#include <utility>

#include "core/arena.hpp"

namespace polymend::detail {

/// Ends the public call.
struct Stop : std::exception {
    explicit Stop(Cause cause) : error{cause} {}
    explicit Stop(Error reason) : error(reason) {}

    Error error;
};

/// Ends one attempt: a random choice fell badly, and other choices may do.
struct Unlucky : std::exception {};

/// Calls call(), and returns the Error that it stopped with, or that memory ran out.
template <class Call>
Result<void> until_stopped(const Call& call) {
    return within_memory([&]() -> Result<void> {
        try {
            call();
            return {};
        } catch (const Stop& stop) {
            return stop.error;
        }
    });
}

inline void must(Result<void> result) {
    if (!result) {
        throw Stop(result.error());
    }
}

template <class T>
T must(Result<T> result) {
    if (!result) {
        throw Stop(result.error());
    }
    return *std::move(result);
}

/// `proceed`, for code that throws.
inline void announce(Workspace& work, const char* stage, std::size_t done, std::size_t total) {
    if (!proceed(work, stage, done, total)) {
        throw Stop(Cause::cancelled);
    }
}

}  // namespace polymend::detail
