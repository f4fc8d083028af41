// Double-word arithmetic, with or without a compiler type for it.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>

#include "polymend/core/detail/assert.hpp"

namespace polymend::detail {

template <class Word>
inline constexpr int word_bits = std::numeric_limits<Word>::digits;

template <class Word>
struct Wide {
    Word low;
    Word high;
};

constexpr Wide<std::uint32_t> multiply_wide(std::uint32_t a, std::uint32_t b) {
    const std::uint64_t product = std::uint64_t{a} * b;
    return {static_cast<std::uint32_t>(product), static_cast<std::uint32_t>(product >> 32)};
}

constexpr Wide<std::uint64_t> multiply_wide(std::uint64_t a, std::uint64_t b) {
#ifdef __SIZEOF_INT128__
    const __uint128_t product = __uint128_t{a} * b;
    return {static_cast<std::uint64_t>(product), static_cast<std::uint64_t>(product >> 64)};
#else
    constexpr std::uint64_t half = 0xffffffff;
    const std::uint64_t first = (a >> 32) * (b & half) + ((a & half) * (b & half) >> 32);
    const std::uint64_t second = (a & half) * (b >> 32) + (first & half);
    return {a * b, (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32)};
#endif
}

/// A divisor with its reciprocal: Barrett's method in the form of Möller and Granlund, which needs no spare bit.
struct Divisor {
    struct Division {
        std::uint64_t quotient;
        std::uint64_t remainder;
    };

    /// Requires divisor > 0.
    constexpr explicit Divisor(std::uint64_t divisor) : shift(std::countl_zero(divisor)), normalized(divisor << shift) {
        POLYMEND_ASSERT(divisor > 0);
#ifdef __SIZEOF_INT128__
        reciprocal = static_cast<std::uint64_t>((__uint128_t{~normalized} << 64 | ~std::uint64_t{0}) / normalized);
#else
        std::uint64_t remainder = ~normalized;
        for (int bit = 0; bit < 64; ++bit) {
            const bool carry = (remainder >> 63) != 0;
            remainder = remainder << 1 | 1;
            const bool fits = carry || remainder >= normalized;
            remainder -= fits ? normalized : 0;
            reciprocal = reciprocal << 1 | (fits ? 1 : 0);
        }
#endif
    }

    /// Requires x.high < divisor.
    [[nodiscard]] constexpr Division divide(Wide<std::uint64_t> x) const {
        return divide_shifted({x.low << shift, x.high << shift | x.low >> 1 >> (63 - shift)});
    }

    /// Requires a < divisor.
    [[nodiscard]] constexpr std::uint64_t multiply(std::uint64_t a, std::uint64_t b) const {
        return divide_shifted(multiply_wide(a << shift, b)).remainder;
    }

    int shift;
    std::uint64_t normalized;      ///< divisor·2^shift, with its top bit set
    std::uint64_t reciprocal = 0;  ///< ⌊(2^128 − 1)/normalized⌋ − 2^64

private:
    [[nodiscard]] constexpr Division divide_shifted(Wide<std::uint64_t> x) const {
        const auto estimate = multiply_wide(reciprocal, x.high);
        const std::uint64_t fraction = estimate.low + x.low;
        std::uint64_t quotient = estimate.high + x.high + (fraction < x.low ? 2 : 1);
        std::uint64_t remainder = x.low - quotient * normalized;
        const std::uint64_t too_high = remainder > fraction ? ~std::uint64_t{0} : 0;
        quotient += too_high;
        remainder += too_high & normalized;
        if (remainder >= normalized) [[unlikely]] {
            ++quotient;
            remainder -= normalized;
        }
        return {quotient, remainder >> shift};
    }
};

}  // namespace polymend::detail
