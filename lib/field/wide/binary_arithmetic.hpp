#pragma once

#include "field/wide/loops.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

using WordPair = std::uint64_t __attribute__((vector_size(16)));

/// The carry-less product of the low words.
#if POLYMEND_VECTOR_BYTES >= 32
inline WordPair multiply_carryless(WordPair a, WordPair b) {
    return reinterpret_cast<WordPair>(
        _mm_clmulepi64_si128(reinterpret_cast<__m128i>(a), reinterpret_cast<__m128i>(b), 0));
}
#elif POLYMEND_VECTOR_BYTES == 16
inline WordPair multiply_carryless(WordPair a, WordPair b) {
    const auto product = carryless_product(a[0], b[0]);
    return WordPair{product.low, product.high};
}
#else
[[gnu::noinline]] inline WordPair multiply_carryless(const WordPair& a, const WordPair& b) {
    // Four bits of b at a time. The table has the multiples of all of a but its top three bits.
    std::uint64_t multiples[16] = {0, a[0] << 3 >> 3};
    for (std::size_t i = 2; i < 16; ++i) {
        multiples[i] = multiples[i / 2] << 1 ^ multiples[i % 2];
    }
    std::uint64_t low = multiples[b[0] & 15];
    std::uint64_t high = 0;
    const auto add = [&](std::uint64_t word, unsigned shift) {
        low ^= word << shift;
        high ^= word >> (64 - shift);
    };
    for (unsigned shift = 4; shift < 64; shift += 4) {
        add(multiples[b[0] >> shift & 15], shift);
    }
    for (unsigned shift = 61; shift < 64; ++shift) {
        add(b[0] & -(a[0] >> shift & 1), shift);
    }
    return WordPair{low, high};
}
#endif

/// GF(2^k) on N limbs, or with N = 0 on those of the modulus. Barrett's method takes one word off a product at a time,
/// for a single carry-less product where the modulus has only low terms.
template <std::size_t N>
class BinaryArithmetic {
    static constexpr std::size_t room = N > 0 ? N : most_limbs;

public:
    using Word = std::uint64_t;
    static constexpr bool is_short = false;

    explicit BinaryArithmetic(const WideModulus& modulus)
        : modulus_(modulus), shift_(modulus.binary.shift), low_limbs_(modulus.binary.low_limbs) {}

    [[nodiscard]] std::size_t width() const { return width_for<N>(modulus_); }

    void add(Word* out, const Word* a, const Word* b) const {
        repeat<(N > 0 ? narrow_limbs / 2 : 0)>(0, width() / 2, [&](std::size_t i) {
            store(out + 2 * i, 2 * i < limbs() ? load(a + 2 * i) ^ load(b + 2 * i) : WordPair{});
        });
        if (width() % 2 == 1) {
            out[width() - 1] = a[width() - 1] ^ b[width() - 1];
        }
    }
    void subtract(Word* out, const Word* a, const Word* b) const { add(out, a, b); }

    void multiply(Word* out, const Word* a, const Word* b) const {
        Sum sum;
        clear(sum);
        add_product(sum, a, b);
        reduce(out, sum);
    }

    /// Column c lies at word c, and so overlaps the next.
    struct Sum {
        WordPair columns[2 * room];
    };

    void clear(Sum& sum) const {
        repeat<2 * N>(0, 2 * limbs(), [&](std::size_t c) { sum.columns[c] = WordPair{}; });
    }
    void add_product(Sum& sum, const Word* a, const Word* b) const {
        repeat<N>(0, limbs(), [&](std::size_t i) { add_row(sum.columns + i, WordPair{a[i], 0}, b, limbs()); });
    }
    void reduce(Word* out, Sum& sum) const { reduce_columns(out, sum.columns, limbs()); }

    void fold(Word* out, const Word* product) const {
        Sum sum;
        repeat<2 * N>(0, 2 * limbs(), [&](std::size_t c) { sum.columns[c] = WordPair{product[c], 0}; });
        reduce(out, sum);
    }

    /// Row i is the factor times x^(64i), so a product has only one word too many.
    struct Factor {
        Word rows[room][most_limbs];
    };

    void prepare(Factor& factor, const Word* value) const {
        constexpr Word next_word[most_limbs] = {0, 1};
        repeat<0>(0, width(), [&](std::size_t j) { factor.rows[0][j] = value[j]; });
        repeat<0>(1, limbs(), [&](std::size_t i) {
            modulus_.kernels->multiply(modulus_, factor.rows[i], factor.rows[i - 1], next_word, 1);
        });
    }

    void scale(Word* out, const Word* a, const Factor& factor) const {
        WordPair columns[room + 1]{};
        repeat<N>(0, limbs(), [&](std::size_t i) { add_row(columns, WordPair{a[i], 0}, factor.rows[i], limbs()); });
        reduce_columns(out, columns, 1);
    }

private:
    [[nodiscard]] std::size_t limbs() const { return N > 0 ? N : modulus_.limbs; }

    static WordPair load(const Word* from) {
        WordPair pair;
        __builtin_memcpy(&pair, from, sizeof(pair));
        return pair;
    }
    static void store(Word* to, const WordPair& pair) { __builtin_memcpy(to, &pair, sizeof(pair)); }

    static void add_row(WordPair* columns, const WordPair& word, const Word* row, std::size_t count) {
        repeat<N>(0, count, [&](std::size_t j) { columns[j] ^= multiply_carryless(word, WordPair{row[j], 0}); });
    }

    /// Of limbs + excess columns, which it overwrites.
    void reduce_columns(Word* out, WordPair* columns, std::size_t excess) const {
        const std::size_t last = limbs() + excess - 1;
        if (shift_ != 0) {
            repeat<2 * N>(0, last, [&](std::size_t step) {
                columns[last - step] = columns[last - step] << shift_ ^ columns[last - step - 1] >> (64 - shift_);
            });
            columns[0] <<= shift_;
        }
        repeat<N>(0, excess, [&](std::size_t step) {
            const std::size_t c = last - step;
            WordPair quotient = columns[c] ^ WordPair { columns[c - 1][1], 0 };
            if (low_limbs_ == limbs()) {
                quotient ^= WordPair{multiply_carryless(quotient, WordPair{modulus_.binary.reciprocal, 0})[1], 0};
            }
            add_row(columns + c - limbs(), quotient, modulus_.binary.low.data(), low_limbs_);
        });
        if (N == 2 && shift_ == 0) {
            store(out, columns[0] ^ WordPair{0, columns[1][0]});
            return store(out + 2, WordPair{});
        }
        const auto word = [&](std::size_t i) {
            return i < limbs() ? columns[i][0] ^ (i > 0 ? columns[i - 1][1] : 0) : 0;
        };
        const auto shifted = [&](std::size_t i) { return word(i) >> shift_ | word(i + 1) << 1 << (63 - shift_); };
        repeat<(N > 0 ? narrow_limbs / 2 : 0)>(0, width() / 2, [&](std::size_t i) {
            store(out + 2 * i, WordPair{shifted(2 * i), shifted(2 * i + 1)});
        });
        if (width() % 2 == 1) {
            out[width() - 1] = shifted(width() - 1);
        }
    }

    const WideModulus& modulus_;
    unsigned shift_;
    std::size_t low_limbs_;
};

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
