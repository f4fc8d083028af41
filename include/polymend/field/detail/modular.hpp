// Arithmetic modulo one word, shared by the prime fields. R is 2^32 or 2^64, the range of a Word.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "polymend/core/detail/wide.hpp"

namespace polymend::detail {

/// Returns a − b mod p. Requires a < p and b ≤ p.
template <class Word>
constexpr Word subtract_modulo(Word a, Word b, Word p) {
    return a - b + (p & -static_cast<Word>(a < b));
}

/// An odd modulus p, with p^-1 mod R.
template <class Word>
struct OddModulus {
    constexpr explicit OddModulus(Word modulus) : p(modulus), word_inverse(modulus) {
        for (int correct_bits = 3; correct_bits < word_bits<Word>; correct_bits *= 2) {
            word_inverse *= 2 - p * word_inverse;
        }
    }

    /// Returns x/R mod p, in [0, p). Requires x.high < p.
    /// x and the multiple of p agree in their low words, so only the high words are subtracted.
    [[nodiscard]] constexpr Word reduce(Wide<Word> x) const {
        return subtract_modulo(x.high, multiply_wide(static_cast<Word>(x.low * word_inverse), p).high, p);
    }

    /// Returns 1/a mod p. Requires a coprime to p.
    /// A binary gcd with no branch but the loop's. It keeps u·v_factor + v·u_factor = p, so nothing overflows,
    /// and a·v_factor ≡ ±v·2^halvings.
    [[nodiscard]] constexpr Word inverse(Word a) const {
        POLYMEND_ASSERT(a != 0);
        int halvings = std::countr_zero(a);
        Word u = p;
        Word v = a >> halvings;
        Word u_factor = 0;
        Word v_factor = 1;
        Word negative = 0;
        while (u != v) {
            const Word difference = u - v;
            const int zeros = std::countr_zero(difference);
            const Word swap = -static_cast<Word>(u < v);
            const Word factor_sum = u_factor + v_factor;
            v += difference & swap;
            u = ((difference ^ swap) - swap) >> zeros;
            v_factor = (v_factor ^ ((u_factor ^ v_factor) & swap)) << zeros;
            u_factor = factor_sum;
            negative ^= swap;
            halvings += zeros;
        }
        const Word scaled = v_factor ^ ((u_factor ^ v_factor) & negative);  // the two factors now add up to p
        return halve(halve(scaled, halvings / 2), halvings - halvings / 2);
    }

    Word p;
    Word word_inverse;

private:
    /// Returns x/2^count mod p. Requires x < p and 2^count ≤ R.
    [[nodiscard]] constexpr Word halve(Word x, int count) const {
        return count == 0 ? x : reduce({static_cast<Word>(x << (word_bits<Word> - count)), x >> 1 >> (count - 1)});
    }
};

/// Roots of unity modulo a prime, for the transforms. Each is the square of the next.
/// Where p − 1 has no factor 32, which the smallest transform needs, there are none.
template <class Word>
struct TwoAdicRoots {
    static constexpr int most_twos = 25;

    /// All are multiplied by `one`, the field's form of 1.
    constexpr TwoAdicRoots(std::uint64_t p, std::uint64_t one) {
        const int twos = std::countr_zero((p - 1) | 1U << most_twos);
        if (twos < 5) {
            return;
        }
        const Divisor divisor(p);
        std::uint64_t root = 1;
        std::uint64_t inverse = 1;
        // Any base that is not a square will do, and some small one is not.
        for (std::uint64_t base = 3, square = 1; square == 1; ++base) {
            for (int bit = static_cast<int>(std::bit_width(p)) - 1; bit >= twos; --bit) {
                square = divisor.multiply(divisor.multiply(square, square), (p >> bit & 1) != 0 ? base : 1);
            }
            root = inverse = square;
            for (int squarings = 1; squarings < twos; ++squarings) {
                square = divisor.multiply(square, square);
                inverse = divisor.multiply(inverse, square);
            }
        }
        for (auto i = static_cast<std::size_t>(twos - 1); i-- > 0;) {
            pairs[i] = {static_cast<Word>(divisor.multiply(root, one)),
                        static_cast<Word>(divisor.multiply(inverse, one))};
            root = divisor.multiply(root, root);
            inverse = divisor.multiply(inverse, inverse);
        }
    }

    /// Pair i is a root of order 2^(i + 2), and its inverse.
    std::array<std::array<Word, 2>, most_twos - 1> pairs{};
};

/// Miller-Rabin on the first twelve primes, which no composite below 2^64 passes.
constexpr bool is_prime(std::uint64_t n) {
    constexpr std::array<std::uint8_t, 12> bases = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    if (n < 3 || n % 2 == 0) {
        return n == 2;
    }
    const Divisor divisor(n);
    const int twos = std::countr_zero(n - 1);
    for (const std::uint64_t base : bases) {
        if (base >= n) {
            break;
        }
        std::uint64_t x = 1;
        for (int bit = static_cast<int>(std::bit_width(n)) - 1; bit >= twos; --bit) {
            x = divisor.multiply(divisor.multiply(x, x), (n >> bit & 1) != 0 ? base : 1);
        }
        bool passes = x == 1;
        for (int squarings = 0; squarings < twos && !passes; ++squarings) {
            passes = x == n - 1;
            x = divisor.multiply(x, x);
        }
        if (!passes) {
            return false;
        }
    }
    return true;
}

}  // namespace polymend::detail
