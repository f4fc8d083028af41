#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace polymend::tool {

/// Offsets in a file, from `begin` up to, but without, `end`.
struct FileRange {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
};

/// Cuts shards of any size into pieces, and holds one piece of every shard in a bounded memory.
class Pieces {
public:
    /// The buffers have room for this much more on each side of a piece.
    static constexpr std::size_t margin = 4096;

    Pieces(std::size_t shards, std::uint64_t size);

    [[nodiscard]] std::span<std::uint8_t* const> buffers() const { return buffers_; }

    /// The last piece is never a short one, which might hold too few words to decode jointly.
    [[nodiscard]] FileRange from(std::uint64_t begin) const {
        return {begin, size_ - begin < 2 * piece_ ? size_ : begin + piece_};
    }

    /// Calls step(piece) for as long as it returns true. Even empty shards have a piece.
    template <class Step>
    void for_each(const Step& step) const {
        for (FileRange piece = from(0); step(piece) && piece.end < size_;) {
            piece = from(piece.end);
        }
    }

private:
    std::uint64_t size_;
    std::size_t piece_;
    std::vector<std::uint8_t> bytes_;
    std::vector<std::uint8_t*> buffers_;
};

}  // namespace polymend::tool
