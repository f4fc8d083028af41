#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "core/scratch.hpp"

namespace polymend::detail {

/// A Workspace that grows, so that hosted code needs no size formulas. Arrays never move. Taking more than the process
/// may use throws std::bad_alloc, and `require` tells of that beforehand.
class Arena : public Workspace {
public:
    explicit Arena(Executor* executor = nullptr) : Workspace({}, executor) { arena_ = this; }

private:
    friend Scratch;

    /// The Workspace's marks count through the blocks, as if they were one.
    struct Block {
        std::unique_ptr<std::byte[]> memory;
        std::size_t start;
        std::size_t size;
    };

    /// Makes the current block one that has `bytes` free.
    void make_room(std::size_t bytes);
    /// Makes the current block the one that holds the mark.
    void return_to(std::size_t mark);
    void enter(std::size_t block);

    std::vector<Block> blocks_;
    std::size_t current_ = 0;
};

}  // namespace polymend::detail
