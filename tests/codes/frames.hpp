// Codes with their memory, and damage to frames.
#pragma once

#include <algorithm>
#include <numeric>

#include "polymend/codes/reed_solomon.hpp"
#include "support/fields.hpp"

namespace polymend::test {

using Bytes = std::vector<std::uint8_t>;

/// `count` distinct numbers below `limit`, in random order.
inline std::vector<std::size_t> choose(std::size_t count, std::size_t limit, Random& random) {
    std::vector<std::size_t> all(limit);
    std::iota(all.begin(), all.end(), 0);
    for (std::size_t i = 0; i < count; ++i) {
        std::swap(all[i], all[i + random.up_to(limit - 1 - i)]);
    }
    all.resize(count);
    return all;
}

template <Field F>
void spoil(const F& field, Element<F>& symbol, Random& random) {
    symbol = field.add(symbol, field.element(1 + random.up_to(field.max_integer() - 1)));
}

/// The parity of one word of a cyclic code, by long division by the generator polynomial.
template <Field F>
std::vector<Element<F>> parity_by_division(const F& field, const CyclicCode& code, std::vector<Element<F>> word) {
    std::vector<Element<F>> generator = {field.one()};
    const auto beta = power(field, field.element(code.generator), code.root_step);
    for (std::size_t i = 0; i < code.parity; ++i) {
        const auto root = power(field, beta, code.first_root + i);
        generator.emplace_back();
        for (std::size_t k = i + 1; k > 0; --k) {
            generator[k] = field.subtract(generator[k], field.multiply(root, generator[k - 1]));
        }
    }
    const std::size_t data = code.length - code.parity;
    word.resize(data);
    word.resize(code.length);
    for (std::size_t j = 0; j < data; ++j) {
        for (std::size_t k = 1; k <= code.parity; ++k) {
            word[j + k] = field.subtract(word[j + k], field.multiply(word[j], generator[k]));
        }
    }
    std::ranges::transform(word, word.begin(), [&](auto symbol) { return field.negate(symbol); });
    return {word.begin() + static_cast<std::ptrdiff_t>(data), word.end()};
}

/// A code in a workspace of exactly the queried size.
template <Field F>
struct Coder {
    using Frame = std::vector<Element<F>>;

    Coder(const F& field, const CyclicCode& cyclic, std::size_t words)
        : depth(words),
          work(ReedSolomon<F>::workspace_size(cyclic.length, cyclic.parity, depth)),
          code(ReedSolomon<F>::make(field, cyclic, work)) {
        REQUIRE(code);
    }
    Coder(const F& field, ConstSpan<F> points, ConstSpan<F> multipliers, std::size_t parity, std::size_t words)
        : depth(words),
          work(ReedSolomon<F>::workspace_size_from_points(points.size(), parity, depth)),
          code(ReedSolomon<F>::make(field, points, multipliers, parity, work)) {
        REQUIRE(code);
    }

    Frame random_frame(Random& random) {
        Frame frame = random_vector(code->field(), code->length() * depth, random);
        REQUIRE(code->encode(frame, work));
        return frame;
    }

    Decoding decode(Frame& frame, const DecodeOptions& options = {}) {
        const auto decoding = code->decode(frame, work, options);
        REQUIRE(decoding);
        return *decoding;
    }

    void spoil_columns(Frame& frame, std::span<const std::size_t> columns, Random& random) {
        for (const std::size_t column : columns) {
            for (std::size_t word = 0; word < depth; ++word) {
                spoil(code->field(), frame[column * depth + word], random);
            }
        }
    }

    std::size_t depth;
    ExactWorkspace work;
    Result<ReedSolomon<F>> code;
};

}  // namespace polymend::test
