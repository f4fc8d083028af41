#include "polymend/codes/codec.hpp"

#include <thread>

#include "codes/frames.hpp"

namespace polymend::test {
namespace {

using Integers = std::vector<std::uint64_t>;

template <class Frame>
Frame parity_of(const Preset& preset, Frame data) {
    const auto size = static_cast<std::ptrdiff_t>(data.size());
    data.resize(preset.code.length);
    REQUIRE(Codec::make(preset)->encode(data));
    return {data.begin() + size, data.end()};
}

/// The parity of the data 0, …, 0, 1 is the generator polynomial without its leading one.
Bytes generator_of(const Preset& preset) {
    Bytes data(preset.code.length - preset.code.parity);
    data.back() = 1;
    return parity_of(preset, data);
}

TEST_CASE("the CCSDS generator polynomials have the published coefficients") {
    const Binary8 field = *Binary8::make(8, 0x187);
    // Logarithms of the coefficients of x^1 to x^E. The polynomials are their own reverses.
    for (const Bytes& logarithms : {Bytes{249, 59, 66, 4, 43, 126, 251, 97, 30, 3, 213, 50, 66, 170, 5, 24},
                                    Bytes{30, 230, 49, 235, 129, 81, 76, 173}}) {
        const std::size_t errors = logarithms.size();
        Bytes expected(2 * errors, 1);
        for (std::size_t i = 0; i < errors; ++i) {
            expected[i] = expected[2 * errors - 2 - i] = power(field, 2, logarithms[i]);
        }
        CHECK(generator_of(presets::ccsds(errors, Basis::conventional)) == expected);
    }
}

TEST_CASE("CCSDS frames in the dual basis are conventional frames under the published matrix, at every depth") {
    const auto to_dual = [](Bytes frame) {
        constexpr std::array<std::uint8_t, 8> images = {0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d};
        for (std::uint8_t& symbol : frame) {
            const std::uint8_t bits = std::exchange(symbol, 0);
            for (std::size_t bit = 0; bit < 8; ++bit) {
                symbol ^= (bits >> bit & 1) * images[bit];
            }
        }
        return frame;
    };
    Random random(1);
    const Binary8 field = *Binary8::make(8, 0x187);
    for (const std::size_t errors : {8, 16}) {
        for (const std::size_t depth : {1, 2, 3, 4, 5, 8}) {
            const Preset conventional = presets::ccsds(errors, Basis::conventional, 255 - 10 * (depth % 2));
            const std::size_t length = conventional.code.length;
            Bytes plain(length * depth);
            for (std::size_t word = 0; word < depth; ++word) {
                Bytes symbols = random_vector(field, length - 2 * errors, random);
                std::ranges::copy(parity_by_division(field, conventional.code, symbols), std::back_inserter(symbols));
                for (std::size_t j = 0; j < length; ++j) {
                    plain[j * depth + word] = symbols[j];
                }
            }
            const Bytes sent = to_dual(plain);
            for (const KernelSet kernels : {KernelSet::portable, KernelSet::automatic}) {
                const Codec codec = *Codec::make(presets::ccsds(errors, Basis::dual, length), kernels);
                Bytes frame = sent;
                std::ranges::fill(std::span(frame).last(2 * errors * depth), 0);
                REQUIRE(codec.encode(frame));
                CHECK(frame == sent);
                for (std::size_t i = 0; i < errors * depth; ++i) {
                    spoil(field, frame[77 + i], random);
                }
                CHECK(codec.decode(frame)->wrong == errors * depth);
                CHECK(frame == sent);
            }
        }
    }
}

TEST_CASE("the other presets match published examples") {
    // ∏(x − 2^i) for i < 16, which DVB and G.709 share.
    const Bytes generator = {59, 13, 104, 189, 68, 209, 30, 8, 163, 65, 41, 229, 98, 50, 36, 59};
    CHECK(generator_of(presets::dvb()) == generator);
    CHECK(generator_of(presets::g709()) == generator);
    CHECK(parity_of(presets::qr(26, 10), Bytes{16, 32, 12, 86, 97, 128, 236, 17, 236, 17, 236, 17, 236, 17, 236, 17}) ==
          Bytes{165, 36, 212, 193, 237, 54, 199, 135, 44, 85});
    CHECK(parity_of(presets::data_matrix(8, 5), Bytes{142, 164, 186}) == Bytes{114, 25, 5, 88, 102});
    CHECK(parity_of(presets::pdf417(9, 4), Integers{5, 453, 178, 121, 239}) == Integers{452, 327, 657, 619});
}

TEST_CASE("a codec takes ordinary integers, and refuses those outside its field") {
    // The values of 3x + 5 over GF(11), times 1, 2, 1, 2, 1.
    const Codec codec = *Codec::make(*prime_field(11), Integers{0, 1, 2, 3, 4}, Integers{1, 2, 1, 2, 1}, 3);
    Bytes frame = {5, 5, 200, 200, 200};
    CHECK(codec.decode(frame).error().cause == Cause::element_out_of_range);
    REQUIRE(codec.encode(frame));
    CHECK(frame == Bytes{5, 5, 0, 6, 6});
    Integers received = {5, 9, 0, 6, 6};
    CHECK(codec.decode(received)->certain_up_to == 2);
    CHECK(received == Integers{5, 5, 0, 6, 6});

    CHECK(Codec::make(presets::pdf417(5, 2))->encode(frame).error().cause == Cause::invalid_argument);
    CHECK(Codec::make(presets::qr(256, 2)).error().cause == Cause::code_too_long);
    CHECK(Codec::make(*prime_field(11), Integers{0, 11}, {}, 1).error().cause == Cause::element_out_of_range);
}

TEST_CASE("threads share codecs over different fields") {
    const std::array codecs = {*Codec::make(presets::ccsds()), *Codec::make(presets::pdf417(90, 32)),
                               *Codec::make(*binary_field(16), CyclicCode{300, 32})};
    std::array<int, 4> right = {};
    std::vector<std::jthread> threads;
    for (std::size_t thread = 0; thread < right.size(); ++thread) {
        threads.emplace_back([&, thread] {
            Random random(thread);
            for (std::size_t trial = 0; trial < 30; ++trial) {
                const Codec& codec = codecs[trial % codecs.size()];
                Integers sent(codec.length() * 3);
                std::ranges::generate(sent, [&] { return random.up_to(255); });
                const bool encoded = static_cast<bool>(codec.encode(sent));
                Integers frame = sent;
                std::generate_n(frame.begin(), 3 * 20, [&] { return random.up_to(255); });
                right[thread] += encoded && codec.decode(frame) && frame == sent ? 1 : 0;
            }
        });
    }
    threads.clear();
    CHECK(right == std::array{30, 30, 30, 30});
}

}  // namespace
}  // namespace polymend::test
