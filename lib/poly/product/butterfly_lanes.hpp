// Lanes for the transforms, where the modulus allows a cheaper product than the field's general one.
#pragma once

#include "field/simd/lanes.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

/// Returns low + high·x^64 in Cantor's field. Requires high < 2^63, as in any product.
template <class Words>
Words fold_cantor(Words low, Words high) {
    high ^= high >> 60 ^ high >> 61;
    high ^= high << 1;
    return low ^ high ^ high << 3;
}

#if POLYMEND_VECTOR_BYTES > 0

class CantorLanes : public Binary64Lanes {
public:
    explicit CantorLanes(const Binary64& field) : Binary64Lanes(field) {}

    static Vector multiply(Vector a, Vector b) {
        const Vector even = carryless<0, 0>(a, b);
        const Vector odd = carryless<1, 1>(a, b);
        return fold_cantor(first_words(even, odd), second_words(even, odd));
    }
    static Vector scale(Vector a, Factor factor) { return multiply(a, factor); }
};

#else

class CantorLanes : public ScalarLanes<Binary64> {
public:
    explicit CantorLanes(const Binary64& field) : ScalarLanes(field) {}

    /// Integer products of every fifth bit, whose carries stay in the gaps.
    static E multiply(E a, E b) {
        const auto comb = [](std::size_t phase) { return E{0x1084210842108421} << phase % 5; };
        Wide<E> product{};
        unroll<5>([&](std::size_t phase) {
            Wide<E> sum{};
            unroll<5>([&](std::size_t i) {
                const auto term = multiply_wide(a & comb(i), b & comb(phase + 5 - i));
                sum = {sum.low ^ term.low, sum.high ^ term.high};
            });
            product = {product.low | (sum.low & comb(phase)), product.high | (sum.high & comb(phase + 1))};
        });
        return fold_cantor(product.low, product.high);
    }
    static E scale(E a, E factor) { return multiply(a, factor); }
};

#endif

/// How many independent chains of butterflies it takes to hide their latency, as far as the registers hold them.
template <class L>
inline constexpr std::size_t nodes_together = L::width > 1 ? 2 : 1;
#if POLYMEND_VECTOR_BYTES > 0
template <>
inline constexpr std::size_t nodes_together<SpareBitLanes> = POLYMEND_VECTOR_BYTES == 64 ? 8 : 4;
template <>
inline constexpr std::size_t nodes_together<CantorLanes> = 4;
#endif

/// Calls body(lanes) with the fastest lanes for a transform over the field.
template <class F, class Body>
void with_butterfly_lanes(const F& field, const Body& body) {
#if POLYMEND_VECTOR_BYTES > 0
    if constexpr (std::is_same_v<F, Montgomery32>) {
        if (field.characteristic() >> 31 == 0) {
            return body(SpareBitLanes(field));
        }
    }
#endif
    body(std::conditional_t<is_binary<F>, CantorLanes, Lanes<F>>(field));
}

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
