#include "rs/stream_format.hpp"

#include <algorithm>
#include <array>

#include "failure.hpp"
#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {
namespace {

constexpr std::size_t longest_marker = 32;

/// Room in the finder for one read, which saves copying.
constexpr std::size_t spare_room = std::size_t{1} << 16;

std::vector<std::uint8_t> parse_marker(const std::string& word) {
    std::string digits = word.starts_with("0x") || word.starts_with("0X") ? word.substr(2) : word;
    std::erase(digits, ' ');
    if (digits.empty() || digits.size() % 2 != 0 || digits.size() > 2 * longest_marker ||
        std::ranges::any_of(digits, [](char digit) { return digit_value(digit) >= 16; })) {
        fail("--sync takes from 1 to ", longest_marker, " bytes in hexadecimal, such as 1acffc1d, not ", quote(word));
    }
    std::vector<std::uint8_t> marker;
    for (std::size_t i = 0; i < digits.size(); i += 2) {
        marker.push_back(static_cast<std::uint8_t>(digit_value(digits[i]) * 16 + digit_value(digits[i + 1])));
    }
    return marker;
}

}  // namespace

StreamFormat StreamFormat::choose(const ChosenCode& chosen, const Arguments& arguments) {
    if (chosen.field.max_integer > 255 || chosen.field.is_wide()) {
        fail("--binary needs a field of at most 256 elements, GF(p) or GF(2^k), not ", chosen.field.name);
    }
    constexpr std::array<std::string_view, 2> randomizers = {"none", "ccsds"};
    StreamFormat format;
    format.code = chosen.code;
    format.code.length = arguments.number("--length", 2, SIZE_MAX).value_or(chosen.code.length);
    format.depth = arguments.number("--depth", 1, limits::dimension).value_or(1);
    format.randomizer = static_cast<Randomizer>(arguments.choice("--randomizer", randomizers).value_or(0));
    if (const auto word = arguments.text("--sync")) {
        format.marker = parse_marker(*word);
    }
    return format;
}

FrameCutter::FrameCutter(std::span<const std::uint8_t> marker, std::size_t frame_size, Randomizer randomizer,
                         Visit visit)
    : randomizer_(randomizer), visit_(std::move(visit)), frame_(frame_size) {
    if (!marker.empty()) {
        buffer_.resize(FrameFinder::buffer_size(marker.size(), frame_size) + spare_room);
        finder_ = unwrap(FrameFinder::make(marker, frame_size, randomizer, buffer_));
    }
}

void FrameCutter::feed(std::span<const std::uint8_t> bytes) {
    while (finder_ && !bytes.empty()) {
        bytes = bytes.subspan(finder_->push(bytes));
        drain();
    }
    while (!bytes.empty()) {
        const std::size_t count = std::min(bytes.size(), frame_.size() - held_);
        std::copy_n(bytes.data(), count, &frame_[held_]);
        bytes = bytes.subspan(count);
        held_ += count;
        if (held_ == frame_.size()) {
            randomize(frame_, randomizer_);
            visit_({.offset = offset_}, frame_);
            offset_ += std::exchange(held_, 0);
        }
    }
}

void FrameCutter::finish() {
    if (finder_) {
        finder_->finish();
    }
    drain();
}

void FrameCutter::drain() {
    while (const auto found = finder_ ? finder_->next(frame_) : std::nullopt) {
        visit_(*found, frame_);
    }
}

Decoding decode_found(const Codec& codec, const FoundFrame& found, std::span<const std::uint8_t> frame,
                      const DecodeOptions& options, std::vector<std::uint8_t>& decoded) {
    if (found.framing == Framing::slipped) {
        return {};
    }
    decoded.assign(frame.begin(), frame.end());
    const Decoding decoding = unwrap(codec.decode(decoded, options));
    return found.admits(decoded) ? decoding : Decoding{};
}

}  // namespace polymend::tool
