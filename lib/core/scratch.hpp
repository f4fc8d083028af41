// How the library takes memory from a Workspace. A public call compares the workspace with its size query once, by
// `require`; below that point, taking memory cannot fail.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "polymend/core/detail/assert.hpp"
#include "polymend/core/matrix_view.hpp"
#include "polymend/core/result.hpp"
#include "polymend/core/workspace.hpp"

namespace polymend::detail {

/// What a workspace that grows adds. The calls are virtual so that a program with fixed workspaces links no heap.
class Growth {
public:
    /// Whether it may grow by so many bytes.
    [[nodiscard]] virtual bool allows(std::size_t bytes) const = 0;
    /// Makes the current block one that has `bytes` free.
    virtual void make_room(std::size_t bytes) = 0;
    /// Makes the current block the one that holds the mark.
    virtual void return_to(std::size_t mark) = 0;

protected:
    ~Growth() = default;
};

/// Memory for one scope. Its end frees everything taken from the workspace since its start, kept or not.
/// Arrays are uninitialised unless they are `zeros`, and each costs at most bytes_for<T>(count).
class Scratch {
public:
    explicit Scratch(Workspace& work) : work_(work), mark_(work.used_) {}
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() { release(work_, mark_); }

    template <class T>
    std::span<T> take(std::size_t count) {
        return {static_cast<T*>(allocate(work_, times(count, sizeof(T)), true)), count};
    }

    template <class T>
    std::span<T> zeros(std::size_t count) {
        const auto array = take<T>(count);
        std::fill(array.begin(), array.end(), T{});
        return array;
    }

    template <class T>
    MatrixView<T> matrix(std::size_t rows, std::size_t columns) {
        return {take<T>(times(rows, columns)).data(), rows, columns};
    }

    /// Memory for a result, which outlives the function. Take it before opening the function's own Scratch.
    template <class T>
    static std::span<T> keep(Workspace& work, std::size_t count) {
        return {static_cast<T*>(allocate(work, times(count, sizeof(T)), false)), count};
    }

    /// Null unless the workspace grows.
    static Growth* growth(const Workspace& work) { return work.growth_; }
    static bool& cancelled(Workspace& work) { return work.cancelled_; }

private:
    /// No size query has vouched for what an Arena is asked for, so it must not wrap round.
    static constexpr std::size_t times(std::size_t a, std::size_t b) {
        return POLYMEND_HOSTED ? (Size(a) * b).value : a * b;
    }

    /// With `guard`, AddressSanitizer reports any access to the gap behind the array.
    static void* allocate(Workspace& work, std::size_t bytes, bool guard);
    static void release(Workspace& work, std::size_t mark);

    Workspace& work_;
    std::size_t mark_;
};

inline Result<void> require(const Workspace& work, Size bytes) {
    if (bytes.value == Size::overflow) {
        return Error{Cause::too_large};
    }
    if (const Growth* const growth = Scratch::growth(work)) {
        return growth->allows(bytes.value) ? Error{} : Error{Cause::out_of_memory, bytes.value};
    }
    if (work.available() < bytes.value) {
        return Error{Cause::workspace_too_small, bytes.value};
    }
    return {};
}

/// The bytes that a step may plan with, if it needs `each` and is faster with up to `copies` times that.
inline std::size_t offered_bytes(const Workspace& work, Size each, std::size_t copies) {
    if (const Growth* const growth = Scratch::growth(work)) {
        // What it takes for speed alone leaves as much again for the rest of the call.
        while (copies > 1 && !growth->allows((each * copies * 2).value)) {
            copies /= 2;
        }
        return (each * copies).value;
    }
    return work.available();
}

/// Whether the executor has asked to stop. After that, results are unspecified and the public call returns
/// Cause::cancelled.
inline bool cancelled(Workspace& work) {
    return Scratch::cancelled(work);
}

/// What a public call returns once it has run.
inline Result<void> finished(Workspace& work) {
    return Error{cancelled(work) ? Cause::cancelled : Cause::none};
}

/// For an inner call whose shapes and workspace the outer one has checked, where its Result cannot be passed on.
/// The workspace records a cancellation. Anything else is a bug, and stopping is better than going on without a result.
inline void vouch_for(Result<void> done) {
    if (!done && done.error().cause != Cause::cancelled) {
        __builtin_trap();
    }
}

/// Reports progress, and returns whether to go on.
inline bool proceed(Workspace& work, const char* stage, std::size_t done, std::size_t total) {
    if (work.executor() != nullptr && !cancelled(work) && !work.executor()->progress(stage, done, total)) {
        Scratch::cancelled(work) = true;
    }
    return !cancelled(work);
}

}  // namespace polymend::detail
