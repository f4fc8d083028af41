#pragma once

#include "field/wide/column.hpp"
#include "field/wide/loops.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

/// Montgomery's arithmetic on N limbs, or with N = 0 on those of the modulus. Products go column by column.
template <std::size_t N>
class PrimeArithmetic {
    static constexpr std::size_t room = N > 0 ? N : most_limbs;

public:
    using Word = std::uint64_t;
    static constexpr bool is_short = N == 2;

    explicit PrimeArithmetic(const WideModulus& modulus) : modulus_(modulus), p_(modulus.prime.p.data()) {}

    [[nodiscard]] std::size_t width() const { return width_for<N>(modulus_); }

    void add(Word* out, const Word* a, const Word* b) const {
        Word sum[room];
        unsigned char carry = 0;
        each_limb([&](std::size_t i) { sum[i] = add_carrying(a[i], b[i], carry); });
        settle(out, sum, carry);
    }

    void subtract(Word* out, const Word* a, const Word* b) const {
        Word difference[room];
        Word addend[room];
        unsigned char borrow = 0;
        each_limb([&](std::size_t i) { difference[i] = subtract_borrowing(a[i], b[i], borrow); });
        each_limb([&](std::size_t i) { addend[i] = select_word(borrow, p_[i], 0); });
        unsigned char carry = 0;
        each_limb([&](std::size_t i) { out[i] = add_carrying(difference[i], addend[i], carry); });
        pad(out);
    }

    void multiply(Word* out, const Word* a, const Word* b) const {
        Word result[room + 1];
        divide_by_radix(result, [&](Column& column, std::size_t c) { add_column(column, a, b, c, limbs()); });
        settle(out, result, result[limbs()]);
    }

    /// Row i is the factor times 2^(64i + 128)/R, so a product needs two of Montgomery's steps, and not one for each
    /// limb.
    struct Factor {
        Word rows[room][most_limbs];
    };

    void prepare(Factor& factor, const Word* value) const
        requires(N > 2)
    {
        const auto multiply_once = [&](Word* out, const Word* a, const Word* b) {
            modulus_.kernels->multiply(modulus_, out, a, b, 1);
        };
        Word next_word[most_limbs] = {0, 1};
        constexpr Word two_words[most_limbs] = {0, 0, 1};
        multiply_once(next_word, next_word, modulus_.prime.r2.data());
        multiply_once(factor.rows[0], value, two_words);
        repeat<0>(1, N, [&](std::size_t i) { multiply_once(factor.rows[i], factor.rows[i - 1], next_word); });
    }

    void scale(Word* out, const Word* a, const Factor& factor) const {
        Word m[2]{};
        Word result[room + 2];
        Column column{};
        repeat<N + 1>(0, N + 1, [&](std::size_t c) {
            repeat<N>(0, c < N ? N : 0, [&](std::size_t i) { column.add(a[i], factor.rows[i][c]); });
            repeat<2>(c < N ? 0 : 1, c < 1 ? 1 : 2, [&](std::size_t j) {
                m[j] = j == c ? column.low * modulus_.prime.minus_inverse : m[j];
                column.add(m[j], p_[c - j]);
            });
            result[c] = column.shift();
        });
        result[N + 1] = column.low;
        settle(out, result + 2, column.high);
    }

    struct Sum {
        Word words[2 * room + 1];
    };

    void clear(Sum& sum) const {
        sum.words[2 * limbs()] = 0;
        repeat<2 * N>(0, 2 * limbs(), [&](std::size_t c) { sum.words[c] = 0; });
    }

    /// So many terms share the carries between columns, and stay in the first cache whatever their steps are.
    static constexpr std::ptrdiff_t block = 8;

    void add_products(Sum& sum, const Word* a, std::ptrdiff_t a_step, const Word* b, std::ptrdiff_t b_step,
                      std::ptrdiff_t count) const {
        Column column{};
        repeat<2 * N>(0, 2 * limbs(), [&](std::size_t c) {
            column.add_word(sum.words[c]);
            for (std::ptrdiff_t i = 0; i < count; ++i) {
                add_column(column, a + i * a_step, b + i * b_step, c, limbs());
            }
            sum.words[c] = column.shift();
        });
        sum.words[2 * limbs()] += column.low;
    }

    void reduce(Word* out, const Sum& sum) const {
        Word result[room + 1];
        divide_by_radix(result, [&](Column& column, std::size_t c) { column.add_word(sum.words[c]); });
        result[limbs()] += sum.words[2 * limbs()];
        fold(out, result);
    }

    /// The quotient comes from the top 60 bits, and is too small by at most one.
    void fold(Word* out, const Word* x) const {
        const unsigned start = modulus_.prime.bits - 20;
        const Word top = x[start / 64] >> start % 64 | x[start / 64 + 1] << 1 << (63 - start % 64);
        const Word quotient = multiply_wide(top, modulus_.prime.reciprocal).high >> 19;
        Word multiple[room];
        Column column{};
        each_limb([&](std::size_t i) {
            column.add(quotient, p_[i]);
            multiple[i] = column.shift();
        });
        Word rest[room];
        unsigned char borrow = 0;
        each_limb([&](std::size_t i) { rest[i] = subtract_borrowing(x[i], multiple[i], borrow); });
        settle(out, rest, subtract_borrowing(x[limbs()], column.low, borrow));
    }

private:
    [[nodiscard]] std::size_t limbs() const { return N > 0 ? N : modulus_.limbs; }

    template <class Body>
    void each_limb(const Body& body) const {
        repeat<N>(0, limbs(), body);
    }

    void pad(Word* out) const {
        repeat<(N > 0 ? most_limbs : 0)>(limbs(), width(), [&](std::size_t i) { out[i] = 0; });
    }

    /// Adds the products a[j]·b[c − j] with j < known.
    void add_column(Column& column, const Word* a, const Word* b, std::size_t c, std::size_t known) const {
        repeat<N>(c < limbs() ? 0 : c + 1 - limbs(), c < known ? c + 1 : known,
                  [&](std::size_t j) { column.add(a[j], b[c - j]); });
    }

    /// out = (x + m·p)/R on limbs + 1 words, for the m that makes it exact. add(column, c) adds column c of x.
    template <class Add>
    void divide_by_radix(Word* out, const Add& add) const {
        Word m[room]{};
        Column column{};
        each_limb([&](std::size_t c) {
            add(column, c);
            add_column(column, m, p_, c, c);
            m[c] = column.low * modulus_.prime.minus_inverse;
            column.add(m[c], p_[0]);
            column.shift();
        });
        each_limb([&](std::size_t i) {
            add(column, limbs() + i);
            add_column(column, m, p_, limbs() + i, limbs());
            out[i] = column.shift();
        });
        out[limbs()] = column.low;
    }

    /// out = x + top·R, less p if it has reached p. Requires it below 2p.
    void settle(Word* out, const Word* x, Word top) const {
        Word less[room];
        unsigned char borrow = 0;
        each_limb([&](std::size_t i) { less[i] = subtract_borrowing(x[i], p_[i], borrow); });
        const Word is_below = subtract_borrowing(top, 0, borrow);
        each_limb([&](std::size_t i) { out[i] = select_word(is_below, x[i], less[i]); });
        pad(out);
    }

    const WideModulus& modulus_;
    const Word* p_;
};

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
