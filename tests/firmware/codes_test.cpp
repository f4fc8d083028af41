// Reed-Solomon codes, against the roots that define a codeword and the frames that were sent.
#include "firmware/support.hpp"

namespace polymend::test {
namespace {

template <Field F>
void check_errors_and_erasures(const F& field) {
    constexpr CyclicCode shape{.length = 20, .parity = 8, .generator = 7};
    Workspace work(exact_memory(ReedSolomon<F>::workspace_size(shape.length, shape.parity)));
    const auto code = ReedSolomon<F>::make(field, shape, work);
    Random random(4);
    auto word = random_array<shape.length>(field, random);
    REQUIRE(code && code->encode(word, work));
    const auto sent = word;
    std::ranges::reverse(word);
    for (std::size_t i = 1; i <= shape.parity; ++i) {
        CHECK(value_at(field, word, power(field, field.element(shape.generator), i)) == Element<F>{});
    }

    word = sent;
    for (const std::size_t j : {0, 3, 4, 11, 19}) {
        word[j] = field.add(word[j], field.element(j + 1));
    }
    const auto received = word;
    auto decoding = code->decode(word, work);
    CHECK(decoding && decoding->status == Status::failed && word == received);
    constexpr std::array<std::size_t, 2> erasures = {11, 3};
    decoding = code->decode(word, work, {.erasures = erasures});
    CHECK(decoding && decoding->status == Status::solved && decoding->wrong == 3 && word == sent);
}

/// 26 columns of a CCSDS frame of depth 5, where each word alone could mend 16.
void check_burst() {
    static constexpr auto field = *Binary8::make(8, 0x187);
    Workspace work(exact_memory(ReedSolomon<Binary8>::workspace_size(255, 32, 5)));
    const auto code = ReedSolomon<Binary8>::make(field, presets::ccsds(), work);
    Random random(5);
    auto frame = random_array<255 * 5>(field, random);
    REQUIRE(code && code->encode(frame, work));
    const auto sent = frame;
    const auto burst = random_array<26 * 5>(field, random);
    for (std::size_t k = 0; k < burst.size(); ++k) {
        frame[500 + k] ^= burst[k];
    }
    const auto decoding = code->decode(frame, work);
    CHECK(decoding && decoding->status == Status::solved && decoding->grounds == Grounds::joint && frame == sent);
}

/// Three marked and randomised frames that arrive byte by byte, after noise. The second loses its first byte.
void check_stream() {
    static constexpr auto field = *Binary8::make(8, 0x187);
    Workspace work(exact_memory(ReedSolomon<Binary8>::workspace_size(255, 32)));
    const auto code = ReedSolomon<Binary8>::make(field, presets::ccsds(), work);
    static std::array<std::uint8_t, FrameFinder::buffer_size(ccsds_marker.size(), 255)> buffer;
    auto finder = FrameFinder::make(ccsds_marker, 255, Randomizer::ccsds, buffer);
    Random random(6);
    auto sent = random_array<255>(field, random);
    REQUIRE(code && finder && code->encode(sent, work));

    std::size_t frames = 0;
    const auto drain = [&] {
        for (std::array<std::uint8_t, 255> frame{}; const auto found = finder->next(frame); ++frames) {
            const auto decoding = code->decode(frame, work);
            CHECK(decoding && decoding->status == Status::solved);
            CHECK(found->admits(frame) == (frames != 1) && (frame == sent) == (frames != 1));
        }
    };
    const auto receive = [&](std::span<const std::uint8_t> bytes) {
        for (; !bytes.empty(); drain()) {
            bytes = bytes.subspan(finder->push(bytes.first(1)));
        }
    };
    auto aired = sent;
    randomize(aired, Randomizer::ccsds);
    CHECK(aired[0] == (sent[0] ^ 0xff) && aired[1] == (sent[1] ^ 0x48));
    aired[100] ^= 1;
    receive(random_array<9>(field, random));
    for (const std::size_t lost : {0, 1, 0}) {
        receive(ccsds_marker);
        receive(std::span(aired).subspan(lost));
    }
    finder->finish();
    drain();
    CHECK(frames == 3 && finder->skipped_bytes() == 9);
}

}  // namespace
}  // namespace polymend::test

int main() {
    using namespace polymend::test;
    for_each_field([](const auto& field) { check_errors_and_erasures(field); });
    check_burst();
    check_stream();
    return failures > 0 ? 1 : 0;
}
