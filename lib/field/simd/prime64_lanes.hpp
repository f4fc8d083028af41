// Montgomery64 and Barrett in vector registers. No instruction gives a 128-bit product, so it is built from 52-bit
// limbs with IFMA, and otherwise from 32-bit halves.
#pragma once

#include <bit>
#include <type_traits>

#include "field/simd/registers.hpp"

#if POLYMEND_VECTOR_BYTES > 0
POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

struct WideWords {
    U64 low, high;
};

/// value + 1 in the lanes where sum, which had `term` added, wrapped round.
inline U64 add_carry(U64 value, U64 sum, U64 term) {
    return sum < term ? value + 1 : value;
}

/// a·b − c·d mod 2^64
inline U64 subtract_low_products(U64 a, U64 b, U64 c, U64 d) {
#if POLYMEND_VECTOR_BYTES == 32
    const auto crossed = [](U64 x, U64 y) { return as<U32>(x) * as<U32>(y << 32 | y >> 32); };
    const U64 halves = as<U64>(crossed(a, b) - crossed(c, d));
    return multiply_halves(a, b) - multiply_halves(c, d) + ((halves + (halves >> 32)) << 32);
#else
    return a * b - c * d;
#endif
}

#ifdef POLYMEND_KERNELS_AVX512_IFMA

/// low + middle·2^52 + top·2^104. Each product adds less than 3·2^52 to a limb, and less than 2^25 to `top`.
struct Limbs {
    U64 low, middle, top;

    void add_product(U64 a, U64 b) {
        const U64 a_top = a >> 52;
        const U64 b_top = b >> 52;
        low = add_low52(low, a, b);
        middle = add_low52(add_low52(add_high52(middle, a, b), a_top, b), a, b_top);
        top = add_low52(add_high52(add_high52(top, a_top, b), a, b_top), a_top, b_top);
    }
};

inline WideWords multiply_words(U64 a, U64 b) {
    Limbs product{};
    product.add_product(a, b);
    return {product.low + (product.middle << 52), (product.middle >> 12) + (product.top << 40)};
}

#else

inline WideWords multiply_words(U64 a, U64 b) {
    const U64 lowest = multiply_halves(a, b);
    const U64 first = multiply_halves(a >> 32, b) + (lowest >> 32);
    const U64 second = multiply_halves(a, b >> 32) + (first & 0xffffffff);
    return {second << 32 | (lowest & 0xffffffff), multiply_halves(a >> 32, b >> 32) + (first >> 32) + (second >> 32)};
}

#endif

template <class F>
class Prime64Lanes : public Registers<Element<F>, U64> {
public:
    using E = Element<F>;
    struct Factor {
        U64 value;     ///< the plain integer; from 2^63 on, the element
        U64 quotient;  ///< ⌊value·2^64/p⌋
    };
    static constexpr std::size_t tile = POLYMEND_VECTOR_BYTES == 64 ? 4 : 2;

    explicit Prime64Lanes(const F& field) : field_(field), constants_(Constants::of(field)), p_(U64{} + constants_.p) {}

    [[nodiscard]] U64 add(U64 a, U64 b) const { return by_sign() ? lower(a + b) : subtract(a, p_ - b); }
    [[nodiscard]] U64 subtract(U64 a, U64 b) const {
        if (by_sign()) {
            return choose_by_sign(a - b, a - b + p_, a - b);
        }
        return a < b ? a - b + p_ : a - b;
    }
    [[nodiscard]] U64 multiply(U64 a, U64 b) const { return reduce_words(multiply_words(a, b)); }

    [[nodiscard]] Factor prepare(E factor) const {
        const auto word = static_cast<std::uint64_t>(factor);
        if (!has_spare_bit()) {
            return {U64{} + word, U64{}};
        }
        if constexpr (montgomery) {
            return {U64{} + field_.integer(factor), U64{} - word * constants_.word_inverse};
        } else {
            return {U64{} + word, U64{} + constants_.divide({0, word}).quotient};
        }
    }

    /// Shoup's product: the estimated quotient leaves a remainder below 2p.
    [[nodiscard]] U64 scale(U64 a, const Factor& factor) const {
        if (!has_spare_bit()) {
            return multiply(a, factor.value);
        }
        return lower(subtract_low_products(a, factor.value, multiply_words(a, factor.quotient).high, p_));
    }

#ifdef POLYMEND_KERNELS_AVX512_IFMA
    struct Sum {
        Limbs limbs;
        U64 reduced;
    };

    static constexpr std::size_t burst() { return 1024; }
    static void add_product(Sum& sum, U64 a, U64 b) { sum.limbs.add_product(a, b); }
    void add_scaled(Sum& sum, U64 a, E factor) const { add_product(sum, a, this->broadcast(factor)); }

    /// Folding the top limb leaves less than 2^116. That is below p·2^64 if p > 2^52; for smaller p, the sum itself is.
    void carry(Sum& sum) const {
        const auto& [low, middle, top] = sum.limbs;
        const U64 weight = U64{} + constants_.two_to_104;
        const U64 folded_low = add_low52(low, top, weight);
        const U64 folded_middle = add_low52(add_high52(middle, top, weight), top, weight >> 52);
        const U64 word = folded_low + (folded_middle << 52);
        sum.reduced = add(sum.reduced, reduce_words({word, add_carry(folded_middle >> 12, word, folded_low)}));
        sum.limbs = Limbs{};
    }
    static U64 reduce(const Sum& sum) { return sum.reduced; }
#else
    /// low + (first + second)·2^32 + (high + reduced)·2^64, of at most 2^31 products in each lane.
    /// `low` wraps round; `above` sums the high halves of its terms, which tells how often.
    struct Sum {
        U64 low, above, first, second, high, reduced;
    };

    /// Each spare bit of p doubles the products that the halves have room for. Their sum is then below p·2^64.
    [[nodiscard]] std::size_t burst() const { return std::size_t{1} << std::countl_zero(constants_.p | 1ULL << 33); }

    static void add_product(Sum& sum, U64 a, U64 b) { add_halves(sum, a, b, b >> 32); }

    /// Each half of the factor is spread straight from memory, which takes no arithmetic unit.
    static void add_scaled(Sum& sum, U64 a, const E& factor) {
        const auto spread = [&](std::size_t offset) {
            std::uint32_t word = 0;
            __builtin_memcpy(&word, reinterpret_cast<const char*>(&factor) + offset, sizeof(word));
            return as<U64>(U32{} + word);
        };
        add_halves(sum, a, spread(0), spread(4));
    }

    static void add_halves(Sum& sum, U64 a, U64 b_low, U64 b_high) {
        const U64 lowest = multiply_halves(a, b_low);
        sum.low += lowest;
        sum.above += lowest >> 32;
        sum.first += multiply_halves(a >> 32, b_low);
        sum.second += multiply_halves(a, b_high);
        sum.high += multiply_halves(a >> 32, b_high);
    }

    void carry(Sum& sum) const {
        const U64 middle = sum.second + (sum.first & half);
        sum = {sum.low,       sum.above, U64{},
               middle & half, U64{},     add(sum.reduced, sum.high + (sum.first >> 32) + (middle >> 32))};
    }
    [[nodiscard]] U64 reduce(const Sum& sum) const {
        const U64 middle = sum.second + sum.above + ((sum.low - (sum.above << 32)) >> 32);
        return reduce_words({middle << 32 | (sum.low & half), add(sum.reduced, middle >> 32)});
    }
#endif

private:
    static constexpr std::uint64_t half = 0xffffffff;
    static constexpr bool montgomery = std::is_same_v<F, Montgomery64>;

    [[nodiscard]] bool has_spare_bit() const { return constants_.p >> 63 == 0; }

    /// AVX2 cannot compare unsigned words, but a spare bit shows the sign of a difference.
    [[nodiscard]] bool by_sign() const { return POLYMEND_VECTOR_BYTES == 32 && has_spare_bit(); }

    /// From below 2p to below p. Requires a spare bit.
    [[nodiscard]] U64 lower(U64 x) const {
        const U64 lowered = x - p_;
        return by_sign() ? choose_by_sign(lowered, x, lowered) : (lowered < x ? lowered : x);
    }

    /// The field's scalar `reduce`, in each lane. Requires x.high < p.
    [[nodiscard]] U64 reduce_words(const WideWords& x) const {
        if constexpr (montgomery) {
            return subtract(x.high, multiply_words(x.low * constants_.word_inverse, p_).high);
        } else {
            const int shift = constants_.shift;
            const U64 divisor = U64{} + constants_.normalized;
            const U64 low = x.low << shift;
            const U64 high = x.high << shift | x.low >> 1 >> (63 - shift);
            const WideWords estimate = multiply_words(high, U64{} + constants_.reciprocal);
            const U64 fraction = estimate.low + low;
            U64 remainder = low - add_carry(estimate.high + high + 1, fraction, low) * divisor;
            remainder = remainder > fraction ? remainder + divisor : remainder;
            return (remainder >= divisor ? remainder - divisor : remainder) >> shift;
        }
    }

    const F& field_;
    std::remove_cvref_t<decltype(Constants::of(field_))> constants_;
    U64 p_;
};

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
#endif
