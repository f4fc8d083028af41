#pragma once

#include <cstddef>
#include <memory>
#include <new>
#include <vector>

#include "core/scratch.hpp"

namespace polymend::detail {

/// Whether this process may use so many bytes.
bool fits_in_memory(std::size_t bytes);

/// What an Arena throws rather than grow past memory_limit().
struct OutOfMemory : std::bad_alloc {
    explicit OutOfMemory(std::size_t bytes) : needed(bytes) {}

    std::size_t needed;
};

/// A Workspace that grows, so that hosted code needs no size formulas. Arrays never move. Taking more than the process
/// may use throws OutOfMemory, and `require` tells of that beforehand.
class Arena final : public Workspace, private Growth {
public:
    explicit Arena(Executor* executor = nullptr) : Workspace({}, executor) { growth_ = this; }

private:
    /// The Workspace's marks count through the blocks, as if they were one.
    struct Block {
        std::unique_ptr<std::byte[]> memory;
        std::size_t start;
        std::size_t size;
    };

    [[nodiscard]] bool allows(std::size_t bytes) const override { return fits_in_memory(bytes); }
    void make_room(std::size_t bytes) override;
    void return_to(std::size_t mark) override;
    void enter(std::size_t block);

    std::vector<Block> blocks_;
    std::size_t current_ = 0;
};

/// Returns the Result of call(), or Cause::out_of_memory if an Arena or a container runs out in it.
template <class Call>
auto within_memory(const Call& call) -> decltype(call()) {
    try {
        return call();
    } catch (const OutOfMemory& refusal) {
        return refusal.needed == Size::overflow ? Error{Cause::too_large} : Error{Cause::out_of_memory, refusal.needed};
    } catch (const std::bad_alloc&) {
        return Error{Cause::out_of_memory};
    }
}

/// The frame of an owning call: the same for call(workspace), in an Arena of its own.
template <class Call>
auto with_arena(Executor* executor, const Call& call) {
    Arena arena(executor);
    return within_memory([&] { return call(arena); });
}

}  // namespace polymend::detail
