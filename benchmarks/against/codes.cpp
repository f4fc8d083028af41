// Reed-Solomon words against libfec, and deep frames against ISA-L. Parity is checked against libfec's, and decoding
// against what was sent.
extern "C" {
#include <fec.h>
}

#include <algorithm>
#include <array>
#include <cstring>

#include "against/isal.hpp"
#include "polymend/codes/codec.hpp"
#include "support/inputs.hpp"

namespace polymend::bench {
namespace {

using Word = std::array<std::uint8_t, 255>;
constexpr std::size_t word_data = 223;

/// More words in turn than a branch predictor can learn.
constexpr std::size_t word_count = 1024;

/// Times step(word) on a copy of each input in turn, and checks that it gives the codeword.
/// An input has `errors` wrong symbols; if that is the count of the parity symbols, they are the parity.
template <class Step>
void measure_words(benchmark::State& state, std::size_t errors, const Step& step) {
    Random random(1);
    std::vector<Word> sent(word_count);
    std::vector<Word> inputs;
    for (Word& word : sent) {
        std::ranges::generate(word, [&] { return random.up_to(255); });
        encode_rs_8(word.data(), &word[word_data], 0);
        Word& input = inputs.emplace_back(word);
        const std::size_t first = errors == word.size() - word_data ? word_data : 0;
        for (std::size_t wrong = 0; wrong < errors;) {
            if (const std::size_t j = first + random.up_to(word.size() - 1 - first); input[j] == word[j]) {
                input[j] ^= 1 + random.up_to(254);
                ++wrong;
            }
        }
    }
    alignas(64) Word word{};
    std::size_t next = 0;
    measure(state, [&] {
        word = inputs[next++ % word_count];
        step(word);
    });
    for (Word& input : inputs) {
        step(input);
    }
    expect(state, inputs == sent);
}

Codec ccsds() {
    return *Codec::make(presets::ccsds(16, Basis::conventional), chosen_kernels());
}

void encode(benchmark::State& state) {
    measure_words(state, 32, [codec = ccsds()](Word& word) { benchmark::DoNotOptimize(codec.encode(word)); });
}

void decode(benchmark::State& state, std::size_t errors) {
    measure_words(state, errors, [codec = ccsds()](Word& word) { benchmark::DoNotOptimize(codec.decode(word)); });
}

/// libfec's calls for this one code, whose parameters are constants, are faster than its general ones.
void encode_libfec(benchmark::State& state) {
    measure_words(state, 32, [](Word& word) { encode_rs_8(word.data(), &word[word_data], 0); });
}

void decode_libfec(benchmark::State& state, std::size_t errors) {
    measure_words(state, errors, [](Word& word) { decode_rs_8(word.data(), nullptr, 0, 0); });
}

constexpr std::size_t depth = 64;
constexpr std::size_t word_parity = 32;

/// A clean frame of a code over ISA-L's field, and the matrix that gives a word's parity from its data.
struct DeepFrame {
    DeepFrame() {
        void* const peer = init_rs_char(8, 0x11d, 0, 1, word_parity, 0);
        Random random(1);
        for (std::size_t column = 0; column < depth; ++column) {
            Word word{};
            std::ranges::generate(word, [&] { return random.up_to(255); });
            encode_rs_char(peer, word.data(), &word[word_data]);
            for (std::size_t j = 0; j < word.size(); ++j) {
                bytes[j * depth + column] = word[j];
            }
        }
        for (std::size_t j = 0; j < word_data; ++j) {
            Word unit{};
            unit[j] = 1;
            encode_rs_char(peer, unit.data(), &unit[word_data]);
            for (std::size_t i = 0; i < word_parity; ++i) {
                matrix[i * word_data + j] = unit[word_data + i];
            }
        }
        free_rs_char(peer);
    }

    Array<std::uint8_t> bytes = Array<std::uint8_t>((word_data + word_parity) * depth);
    std::array<std::uint8_t, word_parity * word_data> matrix{};
};

void deep(benchmark::State& state) {
    DeepFrame frame;
    const auto sent = frame.bytes;
    const Codec codec = *Codec::make({{word_data + word_parity, word_parity, 2, 0, 1}, 8, 0x11d}, chosen_kernels());
    bool clean = false;
    measure(state, [&] { clean = codec.decode(frame.bytes)->status == Status::solved; });
    expect(state, clean && frame.bytes == sent);
}

void deep_isal(benchmark::State& state) {
    DeepFrame frame;
    const Isal isal;
    Array<std::uint8_t> tables(32 * frame.matrix.size());
    isal.make_tables(word_data, word_parity, frame.matrix.data(), tables.data());
    Array<std::uint8_t> parity(word_parity * depth);
    std::array<std::uint8_t*, word_data + word_parity> rows{};
    for (std::size_t j = 0; j < rows.size(); ++j) {
        rows[j] = j < word_data ? &frame.bytes[j * depth] : &parity[(j - word_data) * depth];
    }
    bool clean = false;
    measure(state, [&] {
        isal.encode(depth, word_data, word_parity, tables.data(), rows.data(), &rows[word_data]);
        clean = std::memcmp(parity.data(), &frame.bytes[word_data * depth], parity.size()) == 0;
    });
    expect(state, clean);
}

const bool registered = [] {
    benchmark::RegisterBenchmark("rs-encode/gf8/255x223/polymend", encode);
    benchmark::RegisterBenchmark("rs-encode/gf8/255x223/libfec", encode_libfec);
    benchmark::RegisterBenchmark("rs-clean/gf8/255x223/polymend", decode, 0);
    benchmark::RegisterBenchmark("rs-clean/gf8/255x223/libfec", decode_libfec, 0);
    benchmark::RegisterBenchmark("rs-decode/gf8/255x223/polymend", decode, 16);
    benchmark::RegisterBenchmark("rs-decode/gf8/255x223/libfec", decode_libfec, 16);
    benchmark::RegisterBenchmark("rs-deep/gf8/255x223/polymend", deep);
    benchmark::RegisterBenchmark("rs-deep/gf8/255x223/isal", deep_isal);
    return true;
}();

}  // namespace
}  // namespace polymend::bench
