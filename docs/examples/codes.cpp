// Mends a CCSDS frame after a burst, finds frames in a stream, and mends shards of which two are silently corrupt.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <vector>

#include "polymend/polymend.hpp"

namespace {

using namespace polymend;

bool mend_frame(Random& random) {
    const auto random_byte = [&] { return static_cast<std::uint8_t>(random.next()); };
    std::array<std::uint8_t, 5 * 255> frame{};
    std::generate_n(frame.begin(), 5 * 223, random_byte);

    const auto codec = Codec::make(presets::ccsds());
    if (!codec || !codec->encode(frame)) {
        return false;
    }
    const auto sent = frame;
    std::generate_n(&frame[500], 5 * 26, random_byte);

    const auto decoding = codec->decode(frame);
    if (!decoding || decoding->status != Status::solved) {
        return false;
    }
    std::printf("%zu wrong bytes mended\n", decoding->wrong);
    return frame == sent;
}

bool receive_frames() {
    const auto codec = Codec::make(presets::ccsds());
    std::array<std::uint8_t, 255> frame{1, 2, 3};
    std::array<std::uint8_t, FrameFinder::buffer_size(ccsds_marker.size(), 255)> buffer{};
    auto finder = FrameFinder::make(ccsds_marker, frame.size(), Randomizer::ccsds, buffer);
    if (!codec || !finder || !codec->encode(frame)) {
        return false;
    }
    randomize(frame, Randomizer::ccsds);
    std::vector<std::uint8_t> stream(100, 0x55);
    for (int copy = 0; copy < 3; ++copy) {
        stream.insert(stream.end(), ccsds_marker.begin(), ccsds_marker.end());
        stream.insert(stream.end(), frame.begin(), frame.end());
    }

    int good = 0;
    const auto drain = [&] {
        while (const auto found = finder->next(frame)) {
            const auto decoding = codec->decode(frame);
            good += decoding && decoding->status == Status::solved && found->admits(frame) ? 1 : 0;
        }
    };
    std::span<const std::uint8_t> bytes = stream;
    while (!bytes.empty()) {
        bytes = bytes.subspan(finder->push(bytes));
        drain();
    }
    finder->finish();
    drain();
    std::printf("%d frames received\n", good);
    return good == 3 && frame[2] == 3;
}

bool mend_shards(Random& random) {
    const auto random_byte = [&] { return static_cast<std::uint8_t>(random.next()); };
    constexpr std::size_t size = 4096;
    std::vector<std::uint8_t> bytes(14 * size);
    std::ranges::generate(bytes, random_byte);
    std::array<std::uint8_t*, 14> shards{};
    for (std::size_t j = 0; j < shards.size(); ++j) {
        shards[j] = &bytes[j * size];
    }

    const Binary8 field = *Binary8::make(8);
    std::vector<std::byte> memory(ShardCode::workspace_size(10, 4));
    Workspace work(memory);
    const auto code = ShardCode::make(field, 10, 4, ShardLayout::cauchy, work);
    if (!code || !code->encode(shards, size, work)) {
        return false;
    }
    const auto stored = bytes;
    std::generate_n(shards[2], size, random_byte);
    std::generate_n(shards[11], size, random_byte);
    std::fill_n(shards[7], size, 0);

    std::array<ShardState, 14> states{};
    states[7] = ShardState::missing;
    const auto repair = code->repair(shards, size, states, work);
    if (!repair || repair->status != Status::solved) {
        return false;
    }
    std::printf("%zu corrupt shards mended\n", repair->wrong);
    return bytes == stored && states[2] == ShardState::corrupt && states[11] == ShardState::corrupt;
}

}  // namespace

int main() {
    Random random(1);
    return mend_frame(random) && receive_frames() && mend_shards(random) ? 0 : 1;
}
