#include "rs/guess.hpp"

#include <algorithm>
#include <array>

#include "failure.hpp"

namespace polymend::tool {
namespace {

/// Those of CCSDS, and that of G.709.
constexpr std::array<std::size_t, 7> usual_depths = {1, 2, 3, 4, 5, 8, 16};

/// Whether most frames decode.
bool fits_sample(const NamedField& field, const StreamFormat& format, std::span<const std::uint8_t> sample) {
    const auto codec = Codec::make(field.any, format.code);
    if (!codec) {
        return false;
    }
    std::size_t frames = 0;
    std::size_t solved = 0;
    std::vector<std::uint8_t> decoded;
    FrameCutter cutter(format.marker, format.frame_size(), format.randomizer,
                       [&](const FoundFrame& found, std::span<std::uint8_t> frame) {
                           ++frames;
                           if (std::ranges::max(frame) <= field.max_integer) {
                               solved +=
                                   decode_found(*codec, found, frame, {}, decoded).status == Status::solved ? 1 : 0;
                           }
                       });
    cutter.feed(sample);
    cutter.finish();
    return 2 * solved > frames;
}

/// The format itself comes first, and each change after the formats without it.
std::vector<StreamFormat> formats_near(const StreamFormat& format) {
    std::vector<StreamFormat> all = {format};
    for (const std::size_t depth : usual_depths) {
        if (depth != format.depth) {
            all.emplace_back(format).depth = depth;
        }
    }
    const auto also_with = [&](const auto& change) {
        for (StreamFormat other : std::vector(all)) {
            change(other);
            all.push_back(other);
        }
    };
    also_with([](StreamFormat& other) {
        other.randomizer = other.randomizer == Randomizer::none ? Randomizer::ccsds : Randomizer::none;
    });
    also_with([](StreamFormat& other) {
        other.code.basis = other.code.basis == Basis::dual ? Basis::conventional : Basis::dual;
    });
    if (format.marker.empty()) {
        also_with([](StreamFormat& other) { other.marker.assign(ccsds_marker.begin(), ccsds_marker.end()); });
    }
    return all;
}

std::string changes_between(const StreamFormat& given, const StreamFormat& better) {
    std::string text;
    const auto add = [&](bool differs, const std::string& change) {
        text += !differs ? "" : text.empty() ? change : " and " + change;
    };
    add(better.marker != given.marker, "with --sync 1acffc1d");
    add(better.depth != given.depth, concat("with --depth ", better.depth));
    add(better.randomizer != given.randomizer,
        better.randomizer == Randomizer::ccsds ? "with --randomizer ccsds" : "without --randomizer");
    add(better.code.basis != given.code.basis,
        concat("in the ", better.code.basis == Basis::dual ? "dual" : "conventional", " basis, with --code ccsds",
               better.code.parity == 16 ? "-e8" : "", better.code.basis == Basis::dual ? "" : "-conventional"));
    return text.empty() ? "without --max-errors and --word-by-word" : text;
}

}  // namespace

std::string guess_format(const NamedField& field, const StreamFormat& format, std::span<const std::uint8_t> sample) {
    for (const StreamFormat& other : formats_near(format)) {
        if (fits_sample(field, other, sample)) {
            return "the stream decodes " + changes_between(format, other);
        }
    }
    return "check --depth (that of G.709 is 16), --length, the code and its basis, and --randomizer";
}

bool MarkerWatch::sees_markers(std::uint64_t offset, std::span<const std::uint8_t> frame) {
    std::vector<std::uint8_t> raw(frame.begin(), frame.end());
    randomize(raw, format_.randomizer);
    const auto found = std::ranges::search(raw, ccsds_marker);
    if (found.empty()) {
        return false;
    }
    const std::uint64_t place = offset + static_cast<std::uint64_t>(found.begin() - raw.begin());
    const auto before = std::exchange(last_, place);
    return before && place - *before == ccsds_marker.size() + frame.size();
}

}  // namespace polymend::tool
