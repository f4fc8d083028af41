// Polynomials over GF(2) as bit patterns, modulo a polynomial M of degree k ≤ 64.
#pragma once

#include <bit>
#include <cstdint>
#include <utility>

#include "polymend/config.hpp"
#include "polymend/core/detail/wide.hpp"

namespace polymend::detail {

#if POLYMEND_SIMD
/// The processor's carry-less product, for the kernel sets that have one.
/// It is assembly so that it inlines into code compiled for the baseline processor, and volatile so that the compiler
/// never moves it ahead of the test of the kernel set.
inline Wide<std::uint64_t> carryless_product(std::uint64_t a, std::uint64_t b) {
    using Pair = std::uint64_t __attribute__((vector_size(16)));
    Pair product;
#ifdef __x86_64__
    __asm__ volatile("vpclmulqdq $0, %2, %1, %0" : "=x"(product) : "x"(Pair{a, 0}), "x"(Pair{b, 0}));
#else
    __asm__ volatile(".arch_extension crypto\n\tpmull %0.1q, %1.1d, %2.1d"
                     : "=w"(product)
                     : "w"(Pair{a, 0}), "w"(Pair{b, 0}));
#endif
    return {product[0], product[1]};
}
#endif

struct BinaryModulus {
    /// M is x^k + low_terms. Requires 1 ≤ k ≤ 64 and low_terms < 2^k.
    constexpr BinaryModulus(int k, std::uint64_t low_terms)
        : degree(k), shift(64 - k), low(low_terms), normalized(low_terms << shift) {
        POLYMEND_ASSERT(k >= 1 && k <= 64 && low_terms <= mask());
        std::uint64_t remainder = normalized;
        for (int bit = 0; bit < 64; ++bit) {
            reciprocal = reciprocal << 1 | remainder >> 63;
            remainder = times_x_normalized(remainder);
        }
    }

    [[nodiscard]] constexpr std::uint64_t mask() const { return ~std::uint64_t{0} >> shift; }

    [[nodiscard]] constexpr std::uint64_t times_x(std::uint64_t a) const {
        return times_x_normalized(a << shift) >> shift;
    }

    /// Returns a·b mod M by shifting and adding. Requires a < 2^k; b may have any degree.
    [[nodiscard]] constexpr std::uint64_t multiply(std::uint64_t a, std::uint64_t b) const {
        std::uint64_t product = 0;
        for (a <<= shift; b != 0; b >>= 1) {
            product ^= a & -(b & 1);
            a = times_x_normalized(a);
        }
        return product >> shift;
    }

#if POLYMEND_SIMD
    /// The same by Barrett's method, in three carry-less products. Requires a, b < 2^k.
    [[nodiscard]] std::uint64_t multiply_carryless(std::uint64_t a, std::uint64_t b) const {
        const auto product = carryless_product(a << shift, b);
        const std::uint64_t quotient = product.high ^ carryless_product(product.high, reciprocal).high;
        return (product.low ^ carryless_product(quotient, normalized).low) >> shift;
    }
#endif

    /// Returns 1/a mod M by Euclid's algorithm, or 0 if there is none. Requires a < 2^k.
    [[nodiscard]] constexpr std::uint64_t inverse(std::uint64_t a) const {
        if (a < 2) {
            return a;
        }
        // The first step cancels the leading term of M, which may not fit in a word.
        const int first_gap = std::countl_zero(a) + 1 - shift;
        std::uint64_t u = (low ^ a << first_gap) & mask();
        std::uint64_t u_factor = std::uint64_t{1} << first_gap;
        std::uint64_t v = a;
        std::uint64_t v_factor = 1;
        while (u > 1) {
            if (u < v) {
                std::swap(u, v);
                std::swap(u_factor, v_factor);
            }
            const int gap = std::countl_zero(v) - std::countl_zero(u);
            u ^= v << gap;
            u_factor ^= v_factor << gap;
        }
        return u == 1 ? u_factor : 0;
    }

    /// Ben-Or's test: a factor of degree i would divide x^(2^i) − x.
    [[nodiscard]] constexpr bool is_irreducible() const {
        std::uint64_t frobenius = 2;
        for (int i = 1; 2 * i <= degree; ++i) {
            frobenius = multiply(frobenius, frobenius);
            if (inverse(frobenius ^ 2) == 0) {
                return false;
            }
        }
        return true;
    }

    int degree;
    int shift;                     ///< 64 − k
    std::uint64_t low;             ///< M − x^k
    std::uint64_t normalized;      ///< M·x^shift − x^64
    std::uint64_t reciprocal = 0;  ///< ⌊x^128/(M·x^shift)⌋ − x^64

private:
    [[nodiscard]] constexpr std::uint64_t times_x_normalized(std::uint64_t a) const {
        return a << 1 ^ (normalized & -(a >> 63));
    }
};

}  // namespace polymend::detail
