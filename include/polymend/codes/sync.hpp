// Frames as a receiver delivers them: each after a sync marker, perhaps randomised, among noise and slips.
//
//     while (!bytes.empty()) {
//         bytes = bytes.subspan(finder->push(bytes));
//         while (const auto found = finder->next(frame)) {
//             const auto decoding = code.decode(frame, work);
//             const bool good = decoding && decoding->status == Status::solved && found->admits(frame);
//         }
//     }
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "polymend/core/result.hpp"

namespace polymend {

enum class Randomizer : std::uint8_t {
    none,
    ccsds,  ///< the 255-bit sequence of CCSDS 131.0-B
};

/// Adds the sequence to a frame, without its marker. Doing so again takes it off.
void randomize(std::span<std::uint8_t> frame, Randomizer randomizer);

inline constexpr std::array<std::uint8_t, 4> ccsds_marker = {0x1a, 0xcf, 0xfc, 0x1d};

/// What the markers say of a frame's length.
enum class Framing : std::uint8_t {
    confirmed,    ///< a later marker, or the end of the stream, is where it should be
    unconfirmed,  ///< noise follows, or else the frame has lost or gained bytes
    slipped,      ///< it has lost or gained bytes
};

struct FoundFrame {
    std::uint64_t offset = 0;  ///< of its marker in the stream
    Framing framing = Framing::confirmed;
    std::array<std::uint8_t, 4> ends = {};  ///< its first two and last two bytes, as they were delivered

    /// Whether to believe the decoder. A cyclic code decodes a shifted frame to a wrong one, by changing its ends.
    [[nodiscard]] bool admits(std::span<const std::uint8_t> decoded) const;
};

/// Finds the frames in a stream that arrives in pieces of any size, and finds the same ones however it is cut.
///
/// It searches for the exact marker at every byte offset. At the start and right after a frame it expects one, and
/// allows one wrong bit for each byte of the marker but the first. A frame is delivered once the next marker has
/// arrived, or at most one frame later.
class FrameFinder {
public:
    /// The least buffer for `make`. A larger one saves copying.
    static constexpr std::size_t buffer_size(std::size_t marker_size, std::size_t frame_size) {
        return 3 * marker_size + 2 * frame_size;
    }

    /// Requires a marker, and frames of at least two bytes. The marker and the buffer must outlive the finder.
    static Result<FrameFinder> make(std::span<const std::uint8_t> marker, std::size_t frame_size, Randomizer randomizer,
                                    std::span<std::uint8_t> buffer);

    /// Takes as many bytes as it has room for, and returns their count. Once `next` has nothing, there is room.
    [[nodiscard]] std::size_t push(std::span<const std::uint8_t> bytes);

    /// Says that the stream has ended, so that `next` delivers the last frames.
    void finish() { finished_ = true; }

    /// Writes the next frame, without marker and randomiser, to the first frame_size bytes of `frame`.
    std::optional<FoundFrame> next(std::span<std::uint8_t> frame);

    /// Bytes outside frames so far. A frame that the end of the stream cuts off is among them.
    [[nodiscard]] std::uint64_t skipped_bytes() const { return skipped_; }

private:
    struct Verdict {
        Framing framing;
        std::size_t size;  ///< with the marker
    };

    FrameFinder(std::span<const std::uint8_t> marker, std::size_t frame_size, Randomizer randomizer,
                std::span<std::uint8_t> buffer)
        : marker_(marker), frame_size_(frame_size), randomizer_(randomizer), buffer_(buffer) {}

    // Places count from the first byte that is held.
    [[nodiscard]] std::size_t held() const { return end_ - begin_; }
    [[nodiscard]] std::size_t period() const { return marker_.size() + frame_size_; }
    [[nodiscard]] bool waits_for(std::size_t bytes) const { return held() < bytes && !finished_; }
    [[nodiscard]] bool has_marker(std::size_t place, bool expected) const;
    [[nodiscard]] bool ends_frame(std::size_t place) const;
    [[nodiscard]] bool starts_frame(std::size_t place) const;
    [[nodiscard]] std::optional<Verdict> judge() const;
    bool seek();
    void drop(std::size_t bytes);

    std::span<const std::uint8_t> marker_;
    std::size_t frame_size_;
    Randomizer randomizer_;
    std::span<std::uint8_t> buffer_;
    std::size_t begin_ = 0;
    std::size_t end_ = 0;
    std::uint64_t offset_ = 0;  ///< of the first byte that is held
    std::uint64_t skipped_ = 0;
    bool in_step_ = true;
    bool finished_ = false;
};

}  // namespace polymend
