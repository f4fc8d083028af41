// Montgomery32 in vector registers. The multiplier takes every other lane, so products come as even and odd halves.
#pragma once

#include "field/simd/registers.hpp"

#if POLYMEND_VECTOR_BYTES > 0
POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

/// For primes below 2^31, where a sum cannot wrap round, and the smaller of two candidates is the reduced one.
class SpareBitLanes : public Registers<Montgomery32::Element, U32> {
public:
    using E = Montgomery32::Element;
    struct Factor {
        U32 value;     ///< the plain integer
        U64 quotient;  ///< ⌊value·2^32/p⌋, in the low halves
    };

    explicit SpareBitLanes(const Montgomery32& field)
        : modulus_(Constants::of(field)), p_(U32{} + modulus_.p), inverse_(as<U64>(U32{} + modulus_.word_inverse)) {}

    [[nodiscard]] U32 add(U32 a, U32 b) const { return smaller(a + b, a + b - p_); }
    [[nodiscard]] U32 subtract(U32 a, U32 b) const { return smaller(a - b, a - b + p_); }

    /// Below 2p, which will do for the first operand of `multiply` and `scale`.
    [[nodiscard]] static U32 loose_add(U32 a, U32 b) { return a + b; }
    [[nodiscard]] U32 loose_subtract(U32 a, U32 b) const { return a - b + p_; }

    [[nodiscard]] U32 multiply(U32 a, U32 b) const {
        return reduce(multiply_halves(as<U64>(a), as<U64>(b)), multiply_halves(as<U64>(a) >> 32, as<U64>(b) >> 32));
    }

    /// Requires words below p·2^32.
    [[nodiscard]] U32 reduce(U64 even, U64 odd) const {
        const auto cancel = [&](U64 x) { return x - multiply_halves(multiply_halves(x, inverse_), as<U64>(p_)); };
        const U32 difference = high_halves(cancel(even), cancel(odd));
        return smaller(difference, difference + p_);
    }

    /// value·2^32 = quotient·p + factor, which gives both without a division.
    [[nodiscard]] Factor prepare(E factor) const {
        const auto word = static_cast<std::uint32_t>(factor);
        const std::uint32_t quotient = -word * modulus_.word_inverse;
        const auto value = static_cast<std::uint32_t>((std::uint64_t{quotient} * modulus_.p + word) >> 32);
        return {U32{} + value, as<U64>(U32{} + quotient)};
    }

    /// Shoup's product: the estimated quotient leaves a remainder below 2p.
    [[nodiscard]] U32 scale(U32 a, const Factor& factor) const {
        const U32 quotient = high_halves(multiply_halves(as<U64>(a), factor.quotient),
                                         multiply_halves(as<U64>(a) >> 32, factor.quotient));
        const U32 remainder = a * factor.value - quotient * p_;
        return smaller(remainder, remainder - p_);
    }

private:
    static U32 smaller(U32 a, U32 b) { return a < b ? a : b; }

    OddModulus<std::uint32_t> modulus_;
    U32 p_;
    U64 inverse_;
};

class Prime32Lanes : public Registers<Montgomery32::Element, U32> {
public:
    using E = Montgomery32::Element;
    using Factor = SpareBitLanes::Factor;  ///< without a spare bit: the element, and itself over p mod 2^32
    struct Sum {
        U64 even, odd;
    };
    static constexpr std::size_t tile = 4;

    explicit Prime32Lanes(const Montgomery32& field)
        : constants_(Constants::of(field)),
          p_(U32{} + constants_.p),
          inverse_(as<U64>(U32{} + constants_.word_inverse)),
          multiple_(as<U64>(U32{} - constants_.r1)),
          spare_(field),
          has_spare_bit_(POLYMEND_VECTOR_BYTES < 64 && constants_.p >> 31 == 0) {}

    [[nodiscard]] U32 add(U32 a, U32 b) const { return has_spare_bit_ ? spare_.add(a, b) : subtract(a, p_ - b); }
    [[nodiscard]] U32 subtract(U32 a, U32 b) const {
        if (has_spare_bit_) {
            return spare_.subtract(a, b);
        }
        return a < b ? a - b + p_ : a - b;
    }
    [[nodiscard]] U32 multiply(U32 a, U32 b) const { return reduce(product(a, b)); }

    [[nodiscard]] Factor prepare(E factor) const {
        if (has_spare_bit_) {
            return spare_.prepare(factor);
        }
        const auto word = static_cast<std::uint32_t>(factor);
        return {U32{} + word, as<U64>(U32{} + word * constants_.word_inverse)};
    }
    [[nodiscard]] U32 scale(U32 a, const Factor& factor) const {
        if (has_spare_bit_) {
            return spare_.scale(a, factor);
        }
        return reduce(scaled(a, as<U64>(factor.value)), scaled(a, factor.quotient));
    }

    [[nodiscard]] std::size_t burst() const { return constants_.lazy_terms; }
    static void add_product(Sum& sum, U32 a, U32 b) { increase(sum, product(a, b)); }
    static void add_scaled(Sum& sum, U32 a, E factor) { increase(sum, scaled(a, as<U64>(broadcast(factor)))); }

    /// Replaces high·2^32 by high·(2^32 mod p), which leaves less than p·2^32.
    void carry(Sum& sum) const {
        sum.even -= multiply_halves(sum.even >> 32, multiple_);
        sum.odd -= multiply_halves(sum.odd >> 32, multiple_);
    }
    [[nodiscard]] U32 reduce(const Sum& sum) const {
        if (has_spare_bit_) {
            return spare_.reduce(sum.even, sum.odd);
        }
        return reduce(sum, {multiply_halves(sum.even, inverse_), multiply_halves(sum.odd, inverse_)});
    }

private:
    static Sum product(U32 a, U32 b) {
        return {multiply_halves(as<U64>(a), as<U64>(b)), multiply_halves(as<U64>(a) >> 32, as<U64>(b) >> 32)};
    }
    static Sum scaled(U32 a, U64 factor) {
        return {multiply_halves(as<U64>(a), factor), multiply_halves(as<U64>(a) >> 32, factor)};
    }
    static void increase(Sum& sum, const Sum& term) {
        sum.even += term.even;
        sum.odd += term.odd;
    }

    /// Requires x < p·2^32, and quotient = x/p mod 2^32 in the low halves.
    [[nodiscard]] U32 reduce(const Sum& x, const Sum& quotient) const {
        const U64 p = as<U64>(p_);
        return subtract(high_halves(x.even, x.odd),
                        high_halves(multiply_halves(quotient.even, p), multiply_halves(quotient.odd, p)));
    }

    const MontgomeryConstants<std::uint32_t>& constants_;
    U32 p_;
    U64 inverse_;
    U64 multiple_;  // the largest multiple of p below 2^32
    SpareBitLanes spare_;
    bool has_spare_bit_;  // AVX-512 compares unsigned words at no extra cost, so it does not ask
};

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
#endif
