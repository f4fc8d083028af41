// Cuts the offsets of a set of shards into *windows*, in each of which one set of shards explains all the damage.
//
// Words decode together exactly as a basis of their syndromes does. So a scan keeps only the words that enlarge the
// span, and tests the others against the checks that the span leaves, which is one matrix product over the bytes.
// A window is the longest run of offsets whose basis has a unique explanation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "codes/shard_checks.hpp"
#include "core/scratch.hpp"

namespace polymend::detail {

/// Its memory is shard_sweep_bytes, and lasts as long as the object.
class ShardSweep {
public:
    struct Window {
        std::size_t first_damage;  ///< the offsets before it are clean
        std::size_t end;
        Positions corrupt;  ///< ascending; valid until the next call
        std::size_t certain_up_to;
    };

    /// Requires at most R erased shards.
    ShardSweep(const ShardView& view, ByteRange range);

    /// The window that starts at `begin`, if there is one. Without `joint` it stays within half the distance.
    /// Calls start with the range and go on from each window's end. The caller may mend a window before the next.
    std::optional<Window> window_from(std::size_t begin, bool joint);

    /// The first damaged word that the last call met, whether or not it found a window; or the end of the range.
    [[nodiscard]] std::size_t first_damage() const { return offsets_[0]; }

private:
    using Bytes = Matrix<Binary8>;

    [[nodiscard]] std::size_t check_count() const { return checks_.count(); }

    void word_at(Span<Binary8> syndromes, std::size_t offset);
    std::size_t scan(std::size_t rank_limit);
    std::optional<Window> explain(ConstMatrix<Binary8> words, std::span<Position> corrupt);
    std::optional<Window> longest_window(bool joint);
    std::optional<Window> ask_neighbours(std::size_t offset);
    bool explains(Positions shards, std::size_t offset);
    bool agree(Positions first, Positions second, std::size_t offset);
    void remember(const Window& window);

    const Code<Binary8>& code_;
    ByteRange range_;
    Positions missing_;
    Workspace& work_;
    ShardChecks checks_;
    Scratch scratch_;
    Bytes basis_;                     ///< the syndromes of the words that the last scan kept
    std::span<std::size_t> offsets_;  ///< of those words, and then the end of the range
    Bytes history_;                   ///< columns of syndromes of the last words before begin_, as they were received
    std::span<Position> corrupt_;     ///< of the window being found
    std::span<Position> neighbours_;  ///< by the neighbours' opinion
    std::span<Position> previous_;    ///< of the window before
    std::size_t previous_count_ = 0;
    std::size_t begin_ = 0;
};

}  // namespace polymend::detail
