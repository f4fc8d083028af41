// The AVX-512 instructions that the kernels name, in plain C++ after Intel's descriptions. Included ahead of a kernel
// source, it lets that source's AVX-512 code run on any processor with AVX2: the compiler divides up the vector
// operators by itself. An instruction that is missing here fails to compile.
#pragma once

#include <immintrin.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#define POLYMEND_EMULATING_TARGET "avx2,bmi,bmi2,pclmul"

// A register is passed by reference and returned in a struct, which is the same in code for any processor.
namespace polymend::emulated {

using Byte = std::uint8_t;
using Half = std::uint32_t;
using Word = std::uint64_t;
using Long = __uint128_t;

template <class Register>
struct Returned {
    Register value;
};

template <class Lane, class Register>
Lane lane(const Register& from, std::size_t index) {
    Lane value;
    std::memcpy(&value, reinterpret_cast<const char*>(&from) + index * sizeof(Lane), sizeof(Lane));
    return value;
}

/// The register whose lane i is rule(i).
template <class Lane, class Register = __m512i, class Rule>
Returned<Register> make(const Rule& rule) {
    std::array<Lane, sizeof(Register) / sizeof(Lane)> lanes;
    for (std::size_t i = 0; i < lanes.size(); ++i) {
        lanes[i] = static_cast<Lane>(rule(i));
    }
    return std::bit_cast<Returned<Register>>(lanes);
}

inline bool has(Word mask, std::size_t index) {
    return (mask >> index & 1) != 0;
}

inline Long carryless(Word a, Word b) {
    Long product = 0;
    for (; b != 0; b &= b - 1) {
        product ^= Long{a} << std::countr_zero(b);
    }
    return product;
}

inline Long product52(const __m512i& a, const __m512i& b, std::size_t i) {
    return Long{lane<Word>(a, i) << 12 >> 12} * (lane<Word>(b, i) << 12 >> 12);
}

inline auto mul_epu32(const __m512i& a, const __m512i& b) {
    return make<Word>([&](std::size_t i) { return Word{lane<Half>(a, 2 * i)} * lane<Half>(b, 2 * i); });
}
inline auto mulhi_epu16(const __m512i& a, const __m512i& b) {
    using Short = std::uint16_t;
    return make<Short>([&](std::size_t i) { return Half{lane<Short>(a, i)} * lane<Short>(b, i) >> 16; });
}
inline auto madd52lo_epu64(const __m512i& sum, const __m512i& a, const __m512i& b) {
    return make<Word>([&](std::size_t i) { return lane<Word>(sum, i) + (product52(a, b, i) << 76 >> 76); });
}
inline auto madd52hi_epu64(const __m512i& sum, const __m512i& a, const __m512i& b) {
    return make<Word>([&](std::size_t i) { return lane<Word>(sum, i) + (product52(a, b, i) >> 52); });
}
inline auto clmulepi64_epi128(const __m512i& a, const __m512i& b, unsigned which) {
    return make<Long>(
        [&](std::size_t i) { return carryless(lane<Word>(a, 2 * i + which % 2), lane<Word>(b, 2 * i + which / 16)); });
}
inline auto gf2p8mul_epi8(const __m512i& a, const __m512i& b) {
    return make<Byte>([&](std::size_t i) {
        auto product = static_cast<Word>(carryless(lane<Byte>(a, i), lane<Byte>(b, i)));
        while (product > 0xff) {
            product ^= Word{0x11b} << (std::bit_width(product) - 9);
        }
        return product;
    });
}

/// Bit j of a result is the parity of the byte under byte 7 − j of its matrix.
inline auto gf2p8affine_epi64_epi8(const __m512i& bytes, const __m512i& matrices, Byte constant) {
    return make<Byte>([&](std::size_t i) {
        constexpr Word ones = 0x0101010101010101;
        Word rows = lane<Word>(matrices, i / 8) & lane<Byte>(bytes, i) * ones;
        rows ^= rows >> 4;
        rows ^= rows >> 2;
        rows ^= rows >> 1;
        return ((rows & ones) * 0x8040201008040201 >> 56) ^ constant;
    });
}

inline auto shuffle_epi8(const __m512i& table, const __m512i& indices) {
    return make<Byte>([&](std::size_t i) {
        const Byte index = lane<Byte>(indices, i);
        return index >= 128 ? 0 : lane<Byte>(table, i / 16 * 16 + index % 16);
    });
}
inline auto mask_shuffle_epi32(const __m512i& others, Word mask, const __m512i& a, unsigned order) {
    return make<Half>([&](std::size_t i) {
        return has(mask, i) ? lane<Half>(a, i / 4 * 4 + (order >> i % 4 * 2) % 4) : lane<Half>(others, i);
    });
}
inline auto multishift_epi64_epi8(const __m512i& positions, const __m512i& words) {
    return make<Byte>([&](std::size_t i) { return std::rotr(lane<Word>(words, i / 8), lane<Byte>(positions, i)); });
}
inline auto unpacklo_epi64(const __m512i& a, const __m512i& b) {
    return make<Word>([&](std::size_t i) { return lane<Word>(i % 2 == 0 ? a : b, i & 6); });
}
inline auto unpackhi_epi64(const __m512i& a, const __m512i& b) {
    return make<Word>([&](std::size_t i) { return lane<Word>(i % 2 == 0 ? a : b, i | 1); });
}
inline auto broadcast_i32x4(const __m128i& part) {
    return make<Word>([&](std::size_t i) { return lane<Word>(part, i % 2); });
}
inline auto broadcast_i64x4(const __m256i& part) {
    return make<Word>([&](std::size_t i) { return lane<Word>(part, i % 4); });
}
inline auto maskz_compress_epi32(Word mask, const __m512i& a) {
    return make<Half>([&](std::size_t /*i*/) {
        const Half next = mask == 0 ? 0 : lane<Half>(a, static_cast<std::size_t>(std::countr_zero(mask)));
        mask &= mask - 1;
        return next;
    });
}

template <class Register>
auto maskz_loadu_epi8(Word mask, const void* from) {
    return make<Byte, Register>([&](std::size_t i) { return has(mask, i) ? static_cast<const Byte*>(from)[i] : 0; });
}
template <class Lane>
void mask_storeu(void* to, Word mask, const __m512i& a) {
    for (std::size_t i = 0; i < sizeof(a); ++i) {
        if (has(mask, i / sizeof(Lane))) {
            static_cast<Byte*>(to)[i] = lane<Byte>(a, i);
        }
    }
}
inline __mmask16 mask_cmpeq_epi8_mask(__mmask16 mask, const __m128i& a, const __m128i& b) {
    return static_cast<__mmask16>(mask & _mm_movemask_epi8(_mm_cmpeq_epi8(a, b)));
}

}  // namespace polymend::emulated

// Those with a constant operand may be macros already.
#undef _mm512_clmulepi64_epi128
#undef _mm512_gf2p8affine_epi64_epi8
#undef _mm512_mask_shuffle_epi32
#undef _mm_mask_cmpeq_epi8_mask

#define _mm512_mul_epu32(...) emulated::mul_epu32(__VA_ARGS__).value
#define _mm512_mulhi_epu16(...) emulated::mulhi_epu16(__VA_ARGS__).value
#define _mm512_madd52lo_epu64(...) emulated::madd52lo_epu64(__VA_ARGS__).value
#define _mm512_madd52hi_epu64(...) emulated::madd52hi_epu64(__VA_ARGS__).value
#define _mm512_clmulepi64_epi128(...) emulated::clmulepi64_epi128(__VA_ARGS__).value
#define _mm512_gf2p8mul_epi8(...) emulated::gf2p8mul_epi8(__VA_ARGS__).value
#define _mm512_gf2p8affine_epi64_epi8(...) emulated::gf2p8affine_epi64_epi8(__VA_ARGS__).value
#define _mm512_shuffle_epi8(...) emulated::shuffle_epi8(__VA_ARGS__).value
#define _mm512_mask_shuffle_epi32(...) emulated::mask_shuffle_epi32(__VA_ARGS__).value
#define _mm512_multishift_epi64_epi8(...) emulated::multishift_epi64_epi8(__VA_ARGS__).value
#define _mm512_unpacklo_epi64(...) emulated::unpacklo_epi64(__VA_ARGS__).value
#define _mm512_unpackhi_epi64(...) emulated::unpackhi_epi64(__VA_ARGS__).value
#define _mm512_broadcast_i32x4(...) emulated::broadcast_i32x4(__VA_ARGS__).value
#define _mm512_broadcast_i64x4(...) emulated::broadcast_i64x4(__VA_ARGS__).value
#define _mm512_maskz_compress_epi32(...) emulated::maskz_compress_epi32(__VA_ARGS__).value
#define _mm512_maskz_loadu_epi8(...) emulated::maskz_loadu_epi8<__m512i>(__VA_ARGS__).value
#define _mm_maskz_loadu_epi8(...) emulated::maskz_loadu_epi8<__m128i>(__VA_ARGS__).value
#define _mm512_mask_storeu_epi8 emulated::mask_storeu<emulated::Byte>
#define _mm512_mask_storeu_epi32 emulated::mask_storeu<emulated::Half>
#define _mm_mask_cmpeq_epi8_mask emulated::mask_cmpeq_epi8_mask
