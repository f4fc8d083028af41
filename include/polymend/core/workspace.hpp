// Caller memory. Every operation of the raw layer has a constexpr query for the bytes that it needs, takes them
// from a Workspace, and gives back all but what its result points into.
#pragma once

#include <cstddef>
#include <span>

#include "polymend/config.hpp"
#include "polymend/core/executor.hpp"

namespace polymend {

namespace detail {
class Arena;
class Growth;
class Scratch;
}  // namespace detail

/// A buffer that is handed out from the front, and the executor for the calls that use it.
/// The queried size serves one thread; k times that size lets k threads work at once.
class Workspace {
public:
    constexpr explicit Workspace(std::span<std::byte> memory, Executor* executor = nullptr)
        : memory_(memory), executor_(executor) {}
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;

    /// Bytes that no result holds.
    [[nodiscard]] constexpr std::size_t available() const {
        return growth_ != nullptr ? unbounded : memory_.size() - used_;
    }

    /// The most bytes that were ever in use at once.
    [[nodiscard]] constexpr std::size_t peak() const { return peak_; }

    /// A place to rewind to.
    [[nodiscard]] constexpr std::size_t mark() const { return used_; }

    /// Frees the results made since `mark`, by default all of them, and forgets a cancellation.
    constexpr void rewind(std::size_t mark = 0) {
        used_ = mark < used_ ? mark : used_;
        cancelled_ = false;
    }

    [[nodiscard]] constexpr Executor* executor() const { return executor_; }

private:
    friend detail::Arena;
    friend detail::Scratch;

    static constexpr std::size_t unbounded = static_cast<std::size_t>(-1) / 4;

#if POLYMEND_HOSTED
    detail::Growth* growth_ = nullptr;  // itself, if it is an Arena
    std::size_t start_ = 0;             // the mark at which memory_ begins
#else
    static constexpr detail::Growth* growth_ = nullptr;
    static constexpr std::size_t start_ = 0;
#endif
    std::span<std::byte> memory_;
    Executor* executor_;
    std::size_t used_ = 0;
    std::size_t peak_ = 0;
    bool cancelled_ = false;
};

namespace detail {

/// A count that stops at the largest std::size_t, so that an absurd request never wraps round to a small one.
struct Size {
    static constexpr std::size_t overflow = static_cast<std::size_t>(-1);

    constexpr Size(std::size_t count = 0) : value(count) {}

    friend constexpr Size operator+(Size a, Size b) {
        return __builtin_add_overflow(a.value, b.value, &a.value) ? overflow : a.value;
    }
    friend constexpr Size operator*(Size a, Size b) {
        return __builtin_mul_overflow(a.value, b.value, &a.value) ? overflow : a.value;
    }

    std::size_t value;
};

template <class... Rest>
constexpr Size largest(Size first, Rest... rest) {
    ((first = Size(rest).value > first.value ? Size(rest) : first), ...);
    return first;
}

inline constexpr std::size_t workspace_alignment = POLYMEND_SIMD ? 64 : 8;

/// What an array of `count` values takes from a workspace, at most.
template <class T>
constexpr Size bytes_for(Size count) {
    return count * sizeof(T) + workspace_alignment;
}

}  // namespace detail
}  // namespace polymend
