#include "polymend/codes/sync.hpp"

#include "codes/frames.hpp"
#include "polymend/codes/codec.hpp"

namespace polymend::test {
namespace {

using Stream = std::vector<std::uint8_t>;

Stream noise(std::size_t size, Random& random) {
    Stream bytes(size);
    std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(random.next()); });
    return bytes;
}

/// CCSDS frames as they are sent, and a receiver.
struct Downlink {
    static constexpr std::size_t count = 5;

    Downlink(std::size_t depth, Randomizer kind, std::uint64_t seed)
        : random(seed), randomizer(kind), frame_size(255 * depth), period(frame_size + ccsds_marker.size()) {
        while (sent.size() < count) {
            Stream frame = noise(frame_size, random);
            REQUIRE(codec.encode(frame));
            sent.push_back(frame);
            randomize(frame, randomizer);
            stream.insert(stream.end(), ccsds_marker.begin(), ccsds_marker.end());
            stream.insert(stream.end(), frame.begin(), frame.end());
        }
    }

    [[nodiscard]] auto at(std::size_t offset) { return stream.begin() + static_cast<std::ptrdiff_t>(offset); }

    void insert(std::size_t offset, const Stream& bytes) { stream.insert(at(offset), bytes.begin(), bytes.end()); }

    /// The frames that it believes, and an empty one for each that failed. The bytes arrive in random pieces.
    std::vector<Stream> receive(std::size_t longest_piece = 700) {
        Stream buffer(FrameFinder::buffer_size(ccsds_marker.size(), frame_size));
        FrameFinder finder = *FrameFinder::make(ccsds_marker, frame_size, randomizer, buffer);
        std::vector<Stream> frames;
        offsets.clear();
        const auto drain = [&] {
            for (Stream frame(frame_size); const auto found = finder.next(frame);) {
                const bool good = codec.decode(frame)->status == Status::solved && found->admits(frame);
                frames.push_back(good ? frame : Stream());
                offsets.push_back(found->offset);
            }
        };
        for (std::span<const std::uint8_t> rest = stream; !rest.empty(); drain()) {
            const std::size_t piece = std::min<std::size_t>(rest.size(), 1 + random.up_to(longest_piece - 1));
            const std::size_t taken = finder.push(rest.first(piece));
            REQUIRE(taken > 0);
            rest = rest.subspan(taken);
        }
        finder.finish();
        drain();
        skipped = finder.skipped_bytes();
        return frames;
    }

    Codec codec = *Codec::make(presets::ccsds());
    Random random;
    Randomizer randomizer;
    std::size_t frame_size;
    std::size_t period;
    std::vector<Stream> sent;
    Stream stream;
    std::vector<std::uint64_t> offsets;
    std::uint64_t skipped = 0;
};

TEST_CASE("the randomiser starts with the 40 bits that CCSDS prints, and repeats after 255 bits") {
    Stream bytes(600);
    randomize(bytes, Randomizer::ccsds);
    CHECK(Stream(bytes.begin(), bytes.begin() + 5) == Stream{0xff, 0x48, 0x0e, 0xc0, 0x9a});
    const auto bit = [&](std::size_t i) { return bytes[i / 8] >> (7 - i % 8) & 1; };
    std::size_t differences = 0;
    for (std::size_t i = 0; i + 255 < 8 * bytes.size(); ++i) {
        differences += bit(i) != bit(i + 255) ? 1 : 0;
    }
    CHECK(differences == 0);
}

TEST_CASE("frames are found among noise, however the stream is cut") {
    for (const std::size_t longest_piece : {1, 7, 300, 5000}) {
        Downlink link(1, Randomizer::ccsds, longest_piece);
        const std::size_t period = link.period;
        link.stream[period + 1] ^= 0x83;
        link.stream.resize(5 * period - 1);
        link.insert(3 * period, noise(1000, link.random));
        link.insert(2 * period, noise(3, link.random));
        link.insert(0, noise(17, link.random));
        link.sent.pop_back();
        CHECK(link.receive(longest_piece) == link.sent);
        CHECK(link.offsets == std::vector<std::uint64_t>{17, 17 + period, 20 + 2 * period, 1020 + 3 * period});
        CHECK(link.skipped == 1020 + period - 1);
    }
}

TEST_CASE("a frame that lost or gained bytes fails, and the others do not") {
    for (std::uint64_t seed = 0; seed < 120; ++seed) {
        INFO("seed ", seed);
        Downlink link(seed % 2 == 0 ? 1 : 4, seed % 4 < 2 ? Randomizer::ccsds : Randomizer::none, seed);
        // A slip near the start is the one that decodes.
        const std::size_t place = 2 * link.period + ccsds_marker.size() + link.random.up_to(seed % 5 == 0 ? 200 : 8);
        const std::size_t bytes = 1 + link.random.up_to(4);
        if (seed % 3 == 0) {
            link.stream.erase(link.at(place), link.at(place + bytes));
        } else {
            link.insert(place, noise(bytes, link.random));
        }
        link.sent[2].clear();
        CHECK(link.receive() == link.sent);
    }
}

TEST_CASE("a frame that gained a copy of its last byte fails, though it is a codeword") {
    Downlink link(1, Randomizer::none, 1);
    link.insert(link.period + ccsds_marker.size(), {link.sent[1].back()});
    link.sent[1].clear();
    CHECK(link.receive() == link.sent);
}

TEST_CASE("a burst over a marker costs only the frame behind it") {
    Downlink link(1, Randomizer::ccsds, 1);
    std::for_each(link.at(2 * link.period - 5), link.at(2 * link.period + 3), [](std::uint8_t& byte) { byte ^= 0xff; });
    link.sent.erase(link.sent.begin() + 2);
    CHECK(link.receive() == link.sent);
    CHECK(link.skipped == link.period);
}

TEST_CASE("a marker inside a frame's data does not break the step") {
    Downlink link(1, Randomizer::none, 1);
    std::ranges::copy(ccsds_marker, link.sent[1].begin() + 50);
    REQUIRE(link.codec.encode(link.sent[1]));
    std::ranges::copy(link.sent[1], link.at(link.period + ccsds_marker.size()));
    CHECK(link.receive() == link.sent);
}

TEST_CASE("bad arguments of the frame finder are refused by cause") {
    Stream buffer(FrameFinder::buffer_size(4, 10));
    const auto refusal = [&](std::span<const std::uint8_t> marker, std::size_t frame_size) {
        return FrameFinder::make(marker, frame_size, Randomizer::none, buffer).error().cause;
    };
    CHECK(refusal({}, 10) == Cause::invalid_argument);
    CHECK(refusal(ccsds_marker, 1) == Cause::invalid_argument);
    CHECK(refusal(ccsds_marker, 11) == Cause::workspace_too_small);
    CHECK(refusal(ccsds_marker, SIZE_MAX / 2) == Cause::too_large);
}

}  // namespace
}  // namespace polymend::test
