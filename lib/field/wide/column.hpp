#pragma once

#include <cstdint>

#include "field/simd/target.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

/// A sum of products of words: one column of a long product, or one coefficient.
/// Adding to it takes a single chain of carries, so x86-64 needs no ADX.
struct Column {
    std::uint64_t low, high, top;

    void add(std::uint64_t a, const std::uint64_t& b) {
#if POLYMEND_VECTOR_BYTES >= 32
        std::uint64_t upper = 0;
        __asm__("mulx %5, %%rdx, %3\n\tadd %%rdx, %0\n\tadc %3, %1\n\tadc $0, %2"
                : "+r"(low), "+r"(high), "+r"(top), "=r"(upper), "+d"(a)
                : "rm"(b)
                : "cc");
#elif defined(__SIZEOF_INT128__)
        const __uint128_t product = __uint128_t{a} * b;
        const __uint128_t sum = (__uint128_t{high} << 64 | low) + product;
        top += sum < product ? 1 : 0;
        low = static_cast<std::uint64_t>(sum);
        high = static_cast<std::uint64_t>(sum >> 64);
#else
        const auto product = multiply_wide(a, b);
        low += product.low;
        const std::uint64_t upper = product.high + (low < product.low ? 1 : 0);
        high += upper;
        top += high < upper ? 1 : 0;
#endif
    }

    /// Requires that `high` has room for the carry, as it has at the start of a column.
    void add_word(const std::uint64_t& word) {
#if POLYMEND_VECTOR_BYTES >= 32
        __asm__("add %2, %0\n\tadc $0, %1" : "+r"(low), "+r"(high) : "rm"(word) : "cc");
#else
        low += word;
        high += low < word ? 1 : 0;
#endif
    }

    /// Modulo p. Requires top < p, as it is for any sum of products of numbers below p that memory can hold.
    [[nodiscard]] std::uint64_t remainder(std::uint64_t p, const Divisor& divisor) const {
        // Near 2^64 the test would be hard to predict.
        const bool is_long = p >> 62 != 0 || top != 0 || high >= p;
        return divisor.divide({low, is_long ? divisor.divide({high, top}).remainder : high}).remainder;
    }

    /// Returns the lowest word, and leaves the carry to the next column.
    std::uint64_t shift() {
        const std::uint64_t word = low;
        *this = {high, top, 0};
        return word;
    }
};

/// a + b + carry, where the carry is 0 or 1 before and after.
inline std::uint64_t add_carrying(std::uint64_t a, std::uint64_t b, unsigned char& carry) {
#if POLYMEND_VECTOR_BYTES >= 32
    unsigned long long sum = 0;
    carry = _addcarry_u64(carry, a, b, &sum);
#else
    const std::uint64_t sum = a + b + carry;
    carry = static_cast<unsigned char>(((a & b) | ((a | b) & ~sum)) >> 63);
#endif
    return sum;
}

/// a − b − borrow, likewise.
inline std::uint64_t subtract_borrowing(std::uint64_t a, std::uint64_t b, unsigned char& borrow) {
#if POLYMEND_VECTOR_BYTES >= 32
    unsigned long long difference = 0;
    borrow = _subborrow_u64(borrow, a, b, &difference);
#else
    const std::uint64_t difference = a - b - borrow;
    borrow = static_cast<unsigned char>(((~a & b) | ((~a | b) & difference)) >> 63);
#endif
    return difference;
}

/// `chosen` if the condition is not zero, without a branch, since carries are random.
inline std::uint64_t select_word(std::uint64_t condition, std::uint64_t chosen, std::uint64_t other) {
#if POLYMEND_VECTOR_BYTES >= 32
    __asm__("test %1, %1\n\tcmovnz %2, %0" : "+r"(other) : "r"(condition), "rm"(chosen) : "cc");
    return other;
#else
    return other ^ ((chosen ^ other) & -std::uint64_t{condition != 0});
#endif
}

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
