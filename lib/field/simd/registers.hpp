// Vector registers, and the few instructions that the compiler's vector operators do not reach.
// This is the only place where the lanes differ between processors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "field/simd/target.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

/// In place of a lane count: all of them.
struct Whole {};

#if POLYMEND_VECTOR_BYTES > 0

using U8 = std::uint8_t __attribute__((vector_size(POLYMEND_VECTOR_BYTES)));
using U16 = std::uint16_t __attribute__((vector_size(POLYMEND_VECTOR_BYTES)));
using U32 = std::uint32_t __attribute__((vector_size(POLYMEND_VECTOR_BYTES)));
using U64 = std::uint64_t __attribute__((vector_size(POLYMEND_VECTOR_BYTES)));

/// The same bits as another vector type.
template <class To, class From>
To as(From from) {
    return __builtin_bit_cast(To, from);
}

#if POLYMEND_VECTOR_BYTES == 64
using Native = __m512i;
#define POLYMEND_INTRINSIC(name) _mm512_##name
#elif POLYMEND_VECTOR_BYTES == 32
using Native = __m256i;
#define POLYMEND_INTRINSIC(name) _mm256_##name
#endif

/// The 64-bit products of the low halves of each lane.
inline U64 multiply_halves(U64 a, U64 b) {
#ifdef POLYMEND_INTRINSIC
    return as<U64>(POLYMEND_INTRINSIC(mul_epu32)(as<Native>(a), as<Native>(b)));
#else
    return as<U64>(vmull_u32(vmovn_u64(as<uint64x2_t>(a)), vmovn_u64(as<uint64x2_t>(b))));
#endif
}

/// The high halves of the 32-bit products.
inline U16 multiply_high(U16 a, U16 b) {
#ifdef POLYMEND_INTRINSIC
    return as<U16>(POLYMEND_INTRINSIC(mulhi_epu16)(as<Native>(a), as<Native>(b)));
#else
    const auto x = as<uint16x8_t>(a);
    const auto y = as<uint16x8_t>(b);
    return as<U16>(
        vuzp2q_u16(as<uint16x8_t>(vmull_u16(vget_low_u16(x), vget_low_u16(y))), as<uint16x8_t>(vmull_high_u16(x, y))));
#endif
}

/// The high halves of `even` and `odd`, interleaved.
inline U32 high_halves(U64 even, U64 odd) {
#if POLYMEND_VECTOR_BYTES == 64
    return as<U32>(_mm512_mask_shuffle_epi32(as<Native>(odd), 0x5555, as<Native>(even), _MM_PERM_DDBB));
#elif POLYMEND_VECTOR_BYTES == 32
    return as<U32>(_mm256_blend_epi32(as<Native>(even >> 32), as<Native>(odd), 0xaa));
#else
    return as<U32>(vtrn2q_u32(as<uint32x4_t>(even), as<uint32x4_t>(odd)));
#endif
}

/// `negative` in the lanes where the top bit of `test` is set, and `other` elsewhere.
inline U64 choose_by_sign(U64 test, U64 negative, U64 other) {
#if POLYMEND_VECTOR_BYTES == 32
    return as<U64>(_mm256_blendv_pd(as<__m256d>(other), as<__m256d>(negative), as<__m256d>(test)));
#else
    return test >> 63 != 0 ? negative : other;
#endif
}

/// Sixteen bytes, repeated across a register.
inline U8 repeat_table(const void* table) {
#if POLYMEND_VECTOR_BYTES == 64
    return as<U8>(_mm512_broadcast_i32x4(_mm_loadu_si128(static_cast<const __m128i*>(table))));
#elif POLYMEND_VECTOR_BYTES == 32
    return as<U8>(_mm256_broadcastsi128_si256(_mm_loadu_si128(static_cast<const __m128i*>(table))));
#else
    return as<U8>(vld1q_u8(static_cast<const std::uint8_t*>(table)));
#endif
}

/// table[index], within each sixteen bytes. Requires indices below 16.
inline U8 look_up(U8 table, U8 index) {
#ifdef POLYMEND_INTRINSIC
    return as<U8>(POLYMEND_INTRINSIC(shuffle_epi8)(as<Native>(table), as<Native>(index)));
#else
    return as<U8>(vqtbl1q_u8(as<uint8x16_t>(table), as<uint8x16_t>(index)));
#endif
}

/// Within each sixteen bytes, takes turns between a and b in units of `Bytes`, from their first or their second eight.
template <bool Second, std::size_t Bytes>
U8 interleave(U8 a, U8 b) {
    constexpr auto source = [](std::size_t i) {
        const std::size_t unit = i % 16 / Bytes;
        return unit % 2 * sizeof(U8) + i / 16 * 16 + (Second ? 8 : 0) + unit / 2 * Bytes + i % Bytes;
    };
    return [&]<std::size_t... I>(std::index_sequence<I...>) {
        return __builtin_shufflevector(a, b, source(I)...);
    }(std::make_index_sequence<sizeof(U8)>{});
}

#ifdef POLYMEND_KERNELS_AVX512_IFMA

/// sum + the low, or the high, 52 bits of the product of the low 52 bits of a and b.
inline U64 add_low52(U64 sum, U64 a, U64 b) {
    return as<U64>(_mm512_madd52lo_epu64(as<Native>(sum), as<Native>(a), as<Native>(b)));
}
inline U64 add_high52(U64 sum, U64 a, U64 b) {
    return as<U64>(_mm512_madd52hi_epu64(as<Native>(sum), as<Native>(a), as<Native>(b)));
}

#endif

#if POLYMEND_GFNI

/// Each byte times the 8×8 bit matrix of its 64-bit lane.
inline U8 transform_bytes(U8 bytes, U64 matrices) {
    return as<U8>(POLYMEND_INTRINSIC(gf2p8affine_epi64_epi8)(as<Native>(bytes), as<Native>(matrices), 0));
}

/// In byte i of each lane, the eight bits of `word` from bit 8·first + i. Requires the same word in every lane.
inline U64 bit_windows(U64 word, std::uint8_t first) {
#if POLYMEND_VECTOR_BYTES == 64
    const U8 positions = as<U8>(U64{} + 0x0706050403020100) + static_cast<std::uint8_t>(8 * first);
    return as<U64>(_mm512_multishift_epi64_epi8(as<Native>(positions), as<Native>(word)));
#else
    constexpr U16 shifts = {256, 128, 64, 32, 16, 8, 4, 2, 256, 128, 64, 32, 16, 8, 4, 2};
    const U16 pairs = as<U16>(look_up(as<U8>(word), as<U8>(U16{} + 0x0100) + first));
    return as<U64>(look_up(as<U8>(pairs * shifts), as<U8>(U64{} + 0x0f0d0b0907050301)));
#endif
}

/// Carry-less products of nibbles, which are too short for the instruction's fixed modulus to matter.
inline U8 multiply_nibbles(U8 a, U8 b) {
    return as<U8>(POLYMEND_INTRINSIC(gf2p8mul_epi8)(as<Native>(a), as<Native>(b)));
}

/// The widest register that has a carry-less product.
using CarrylessWords = U64;
#else
using CarrylessWords = std::uint64_t __attribute__((vector_size(16)));
#endif

/// In each pair of words, the 128-bit carry-less product of word A of a and word B of b.
template <int A, int B>
CarrylessWords carryless(CarrylessWords a, CarrylessWords b) {
#if POLYMEND_GFNI && POLYMEND_VECTOR_BYTES == 64
    return as<CarrylessWords>(_mm512_clmulepi64_epi128(as<Native>(a), as<Native>(b), A + 16 * B));
#elif POLYMEND_GFNI
    return as<CarrylessWords>(_mm256_clmulepi64_epi128(as<Native>(a), as<Native>(b), A + 16 * B));
#elif defined(POLYMEND_INTRINSIC)
    return as<CarrylessWords>(_mm_clmulepi64_si128(as<__m128i>(a), as<__m128i>(b), A + 16 * B));
#else
    return as<CarrylessWords>(vmull_p64(a[A], b[B]));
#endif
}

/// In each pair of words, the first of a and the first of b.
inline CarrylessWords first_words(CarrylessWords a, CarrylessWords b) {
#if POLYMEND_GFNI
    return as<CarrylessWords>(POLYMEND_INTRINSIC(unpacklo_epi64)(as<Native>(a), as<Native>(b)));
#else
    return CarrylessWords{a[0], b[0]};
#endif
}

/// Likewise, the second of a and the second of b.
inline CarrylessWords second_words(CarrylessWords a, CarrylessWords b) {
#if POLYMEND_GFNI
    return as<CarrylessWords>(POLYMEND_INTRINSIC(unpackhi_epi64)(as<Native>(a), as<Native>(b)));
#else
    return CarrylessWords{a[1], b[1]};
#endif
}

/// Moves elements between memory and a register V. With a count, below `width`, no other memory is touched and the
/// other lanes read as zero.
template <class E, class V>
struct Registers {
    using Vector = V;
    using Word = std::remove_cvref_t<decltype(V{}[0])>;
    static constexpr std::size_t width = sizeof(V) / sizeof(E);

    static V broadcast(E value) { return V{} + static_cast<Word>(value); }
    static E lane(V vector, std::size_t index) { return static_cast<E>(vector[index]); }

    static V load(const E* from, Whole = {}) {
        V vector;
        __builtin_memcpy(&vector, from, sizeof(V));
        return vector;
    }
    static void store(E* to, V vector, Whole = {}) { __builtin_memcpy(to, &vector, sizeof(V)); }

    /// from[lane mod Period], for a power of two that spans at least eight bytes.
    template <std::size_t Period>
    static V load_repeated(const E* from) {
        if constexpr (Period == width) {
            return load(from);
        } else if constexpr (Period * sizeof(E) == 16) {
            return as<V>(repeat_table(from));
#if POLYMEND_VECTOR_BYTES == 64
        } else if constexpr (Period * sizeof(E) == 32) {
            return as<V>(_mm512_broadcast_i64x4(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from))));
#endif
        } else {
            std::uint64_t word = 0;
            __builtin_memcpy(&word, from, sizeof(word));
            return as<V>(U64{} + word);
        }
    }

    static V load(const E* from, std::size_t count) {
#if POLYMEND_VECTOR_BYTES == 64
        if constexpr (sizeof(V) == 64) {
            return as<V>(_mm512_maskz_loadu_epi8(byte_mask(count), from));
        }
#elif POLYMEND_VECTOR_BYTES == 32
        if constexpr (sizeof(V) == 32 && sizeof(E) >= 4) {
            return as<V>(_mm256_maskload_epi32(reinterpret_cast<const int*>(from), word_mask(count)));
        }
#endif
        V vector{};
        __builtin_memcpy(&vector, from, width == 2 ? sizeof(E) : count * sizeof(E));
        return vector;
    }

    static void store(E* to, V vector, std::size_t count) {
#if POLYMEND_VECTOR_BYTES == 64
        if constexpr (sizeof(V) == 64) {
            return _mm512_mask_storeu_epi8(to, byte_mask(count), as<Native>(vector));
        }
#elif POLYMEND_VECTOR_BYTES == 32
        if constexpr (sizeof(V) == 32 && sizeof(E) >= 4) {
            return _mm256_maskstore_epi32(reinterpret_cast<int*>(to), word_mask(count), as<Native>(vector));
        }
#endif
        __builtin_memcpy(to, &vector, width == 2 ? sizeof(E) : count * sizeof(E));
    }

private:
#if POLYMEND_VECTOR_BYTES == 64
    static __mmask64 byte_mask(std::size_t count) {
        return _bzhi_u64(~std::uint64_t{0}, static_cast<unsigned>(count * sizeof(E)));
    }
#elif POLYMEND_VECTOR_BYTES == 32
    static Native word_mask(std::size_t count) {
        return _mm256_cmpgt_epi32(_mm256_set1_epi32(static_cast<int>(count * sizeof(E) / 4)),
                                  _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    }
#endif
};

/// Combines all lanes of a register into each lane, by an associative and commutative operation.
template <std::size_t Bytes = 0, class V, class Operation>
V combine_lanes(V vector, const Operation& operation) {
    constexpr std::size_t distance = Bytes == 0 ? sizeof(V) / 2 : Bytes;
    constexpr std::size_t lane_bytes = sizeof(vector[0]);
    const V partner = [&]<std::size_t... I>(std::index_sequence<I...>) {
        return __builtin_shufflevector(vector, vector, (I ^ (distance / lane_bytes))...);
    }(std::make_index_sequence<sizeof(V) / lane_bytes>{});
    if constexpr (distance > lane_bytes) {
        return combine_lanes<distance / 2>(operation(vector, partner), operation);
    } else {
        return operation(vector, partner);
    }
}

#endif

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
