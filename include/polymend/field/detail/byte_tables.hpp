#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "polymend/config.hpp"
#include "polymend/field/detail/carryless.hpp"

namespace polymend::detail {

/// The tables of a binary field with at most 256 elements.
struct ByteTables : BinaryModulus {
    /// Requires an irreducible modulus.
    constexpr explicit ByteTables(const BinaryModulus& modulus) : BinaryModulus(modulus) {
        POLYMEND_ASSERT(is_irreducible());
        // x itself need not be primitive.
        for (std::uint64_t generator = 1; !fill_logarithms(generator);) {
            ++generator;
        }
#if POLYMEND_SIMD
        for (std::size_t half = 0; half < 2; ++half) {
            for (std::size_t nibble = 0; nibble < 16; ++nibble) {
                by_nibble[half][nibble] = multiplier(multiply(1, nibble << (4 * half)));
            }
        }
#endif
    }

    std::array<std::uint8_t, 256> logarithm{};
    std::array<std::uint8_t, 510> exponential{};  ///< two periods, so that a sum of logarithms needs no reduction

#if POLYMEND_SIMD
    /// Multiplication by a constant c, in the forms that vector instructions take. All are linear in c.
    struct Multiplier {
        std::array<std::uint8_t, 16> low_nibble{};   ///< c·i
        std::array<std::uint8_t, 16> high_nibble{};  ///< c·i·x^4
        std::uint64_t bit_matrix = 0;                ///< for GFNI: bit j of byte 7 − i is bit i of c·x^j
    };

    /// The multiplier for c is the sum of by_nibble[0][c mod 16] and by_nibble[1][c div 16].
    std::array<std::array<Multiplier, 16>, 2> by_nibble{};
#endif

private:
    /// Returns whether the powers of the generator reach every non-zero element.
    constexpr bool fill_logarithms(std::uint64_t generator) {
        const auto period = static_cast<std::size_t>(mask());
        std::uint64_t value = 1;
        std::size_t exponent = 0;
        do {
            exponential[exponent] = exponential[exponent + period] = static_cast<std::uint8_t>(value);
            logarithm[static_cast<std::size_t>(value)] = static_cast<std::uint8_t>(exponent++);
            value = multiply(value, generator);
        } while (value != 1);
        return exponent == period;
    }

#if POLYMEND_SIMD
    [[nodiscard]] constexpr Multiplier multiplier(std::uint64_t c) const {
        Multiplier result;
        for (std::size_t i = 0; i < 16; ++i) {
            result.low_nibble[i] = static_cast<std::uint8_t>(multiply(c, i));
            result.high_nibble[i] = static_cast<std::uint8_t>(multiply(c, i << 4));
        }
        for (int j = 0; j < 8; ++j, c = times_x(c)) {
            for (int i = 0; i < 8; ++i) {
                result.bit_matrix |= (c >> i & 1) << (8 * (7 - i) + j);
            }
        }
        return result;
    }
#endif
};

}  // namespace polymend::detail
