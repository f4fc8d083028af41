#include "polymend/codes/sync.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "core/assert.hpp"
#include "polymend/core/workspace.hpp"

namespace polymend {
namespace {

/// The register of x^8 + x^7 + x^5 + x^3 + 1 starts as all ones. 255 bytes are eight periods.
constexpr auto ccsds_sequence = [] {
    std::array<std::uint8_t, 255> bytes{};
    std::uint8_t state = 0xff;
    for (std::uint8_t& byte : bytes) {
        byte = state;
        for (int bit = 0; bit < 8; ++bit) {
            state = static_cast<std::uint8_t>(state << 1 | (std::popcount(state & 0x95U) & 1));
        }
    }
    return bytes;
}();

/// A shorter marker turns up in noise so often that the search also wants the one after it.
constexpr std::size_t distinctive_marker = 3;

std::array<std::uint8_t, 4> ends_of(std::span<const std::uint8_t> frame) {
    POLYMEND_ASSERT(frame.size() >= 2);
    return {frame[0], frame[1], frame[frame.size() - 2], frame.back()};
}

}  // namespace

void randomize(std::span<std::uint8_t> frame, Randomizer randomizer) {
    while (randomizer == Randomizer::ccsds && !frame.empty()) {
        const std::size_t count = std::min(frame.size(), ccsds_sequence.size());
        for (std::size_t i = 0; i < count; ++i) {
            frame[i] ^= ccsds_sequence[i];
        }
        frame = frame.subspan(count);
    }
}

bool FoundFrame::admits(std::span<const std::uint8_t> decoded) const {
    return framing == Framing::confirmed || (framing == Framing::unconfirmed && ends_of(decoded) == ends);
}

Result<FrameFinder> FrameFinder::make(std::span<const std::uint8_t> marker, std::size_t frame_size,
                                      Randomizer randomizer, std::span<std::uint8_t> buffer) {
    if (marker.empty() || frame_size < 2 || randomizer > Randomizer::ccsds) {
        return Error{Cause::invalid_argument};
    }
    if (((detail::Size(marker.size()) + frame_size) * 3).value == detail::Size::overflow) {
        return Error{Cause::too_large};
    }
    if (const std::size_t needed = buffer_size(marker.size(), frame_size); buffer.size() < needed) {
        return Error{Cause::workspace_too_small, needed};
    }
    return FrameFinder(marker, frame_size, randomizer, buffer);
}

std::size_t FrameFinder::push(std::span<const std::uint8_t> bytes) {
    POLYMEND_ASSERT(!finished_ || bytes.empty());
    if (bytes.size() > buffer_.size() - end_) {
        std::memmove(buffer_.data(), buffer_.data() + begin_, held());
        end_ = held();
        begin_ = 0;
    }
    const std::size_t count = std::min(bytes.size(), buffer_.size() - end_);
    std::copy_n(bytes.data(), count, buffer_.data() + end_);
    end_ += count;
    return count;
}

bool FrameFinder::has_marker(std::size_t place, bool expected) const {
    if (place + marker_.size() > held()) {
        return false;
    }
    const std::size_t allowed = expected ? marker_.size() - 1 : 0;
    std::size_t wrong = 0;
    for (std::size_t i = 0; i < marker_.size() && wrong <= allowed; ++i) {
        wrong += static_cast<std::size_t>(std::popcount<unsigned>(buffer_[begin_ + place + i] ^ marker_[i]));
    }
    return wrong <= allowed;
}

bool FrameFinder::ends_frame(std::size_t place) const {
    return (finished_ && place == held()) || has_marker(place, true);
}

bool FrameFinder::starts_frame(std::size_t place) const {
    return has_marker(place, false) && (marker_.size() >= distinctive_marker || ends_frame(place + period()));
}

void FrameFinder::drop(std::size_t bytes) {
    begin_ += bytes;
    offset_ += bytes;
}

/// Skips to the next marker, and returns whether it is there with its whole frame.
bool FrameFinder::seek() {
    for (; held() > 0 && !waits_for(period() + marker_.size()); in_step_ = false) {
        if (held() >= period() && (in_step_ ? has_marker(0, true) : starts_frame(0))) {
            return true;
        }
        drop(1);
        ++skipped_;
    }
    return false;
}

/// Nothing if it takes more of the stream to tell.
std::optional<FrameFinder::Verdict> FrameFinder::judge() const {
    if (ends_frame(period())) {
        return Verdict{Framing::confirmed, period()};
    }
    if (waits_for(buffer_size(marker_.size(), frame_size_))) {
        return std::nullopt;
    }
    for (std::size_t place = marker_.size(); place < period(); ++place) {
        if (starts_frame(place)) {
            return Verdict{Framing::slipped, place};
        }
    }
    // Had the frame gained a first byte that equals its last, it would pass for a clean one that is rotated.
    if (ends_frame(period() + 1) && buffer_[begin_ + marker_.size()] == buffer_[begin_ + period()]) {
        return Verdict{Framing::slipped, period()};
    }
    // A burst may have destroyed the next marker, and left the one after it in its place.
    std::size_t place = period();
    while (place < 2 * period() && !has_marker(place, false)) {
        ++place;
    }
    return Verdict{place == 2 * period() && has_marker(place, true) ? Framing::confirmed : Framing::unconfirmed,
                   period()};
}

std::optional<FoundFrame> FrameFinder::next(std::span<std::uint8_t> frame) {
    POLYMEND_ASSERT(frame.size() >= frame_size_);
    const auto verdict = seek() ? judge() : std::nullopt;
    if (!verdict) {
        return std::nullopt;
    }
    frame = frame.first(frame_size_);
    std::copy_n(buffer_.data() + begin_ + marker_.size(), frame_size_, frame.data());
    randomize(frame, randomizer_);
    const FoundFrame found = {offset_, verdict->framing, ends_of(frame)};
    drop(verdict->size);
    in_step_ = true;
    return found;
}

}  // namespace polymend
