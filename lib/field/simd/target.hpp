// The kernel set that this translation unit is compiled for.
//
// A kernel source is compiled once for each set, always with the baseline compiler flags. Only the code between
// POLYMEND_BEGIN_KERNELS and POLYMEND_END_KERNELS may use the set's instructions, so an inline function shared with
// other files can never be emitted with them. Inside that region:
//  - include nothing, and pass no vector by value to a function from outside it, such as std::min;
//  - put helpers in namespace polymend::detail::POLYMEND_SET, which other code reaches as `simd`;
//  - define the members of a struct template <KernelSet, class F>, and end with POLYMEND_INSTANTIATE_KERNELS.
#pragma once

#include "field/fields.hpp"

#if defined(POLYMEND_KERNELS_AVX512_IFMA)
#define POLYMEND_SET avx512_ifma
#define POLYMEND_TARGET "avx2,bmi,bmi2,pclmul,avx512f,avx512bw,avx512dq,avx512vl,avx512ifma,avx512vbmi,gfni,vpclmulqdq"
#define POLYMEND_VECTOR_BYTES 64
#elif defined(POLYMEND_KERNELS_AVX512)
#define POLYMEND_SET avx512
#define POLYMEND_TARGET "avx2,bmi,bmi2,pclmul,avx512f,avx512bw,avx512dq,avx512vl"
#define POLYMEND_VECTOR_BYTES 64
#elif defined(POLYMEND_KERNELS_AVX2_GFNI)
#define POLYMEND_SET avx2_gfni
#define POLYMEND_TARGET "avx2,bmi,bmi2,pclmul,gfni,vpclmulqdq"
#define POLYMEND_VECTOR_BYTES 32
#elif defined(POLYMEND_KERNELS_AVX2)
#define POLYMEND_SET avx2
#define POLYMEND_TARGET "avx2,bmi,bmi2,pclmul"
#define POLYMEND_VECTOR_BYTES 32
#elif defined(POLYMEND_KERNELS_NEON)
#define POLYMEND_SET neon
#ifdef __clang__
#define POLYMEND_TARGET "aes"
#else
#define POLYMEND_TARGET "+crypto"
#endif
#define POLYMEND_VECTOR_BYTES 16
#else
#define POLYMEND_SET portable
#define POLYMEND_VECTOR_BYTES 0
#endif

/// Whether the set has GFNI, and VPCLMULQDQ with it.
#if defined(POLYMEND_KERNELS_AVX512_IFMA) || defined(POLYMEND_KERNELS_AVX2_GFNI)
#define POLYMEND_GFNI 1
#else
#define POLYMEND_GFNI 0
#endif

// A test build that emulates the set's instructions names those that remain.
#ifdef POLYMEND_EMULATING_TARGET
#undef POLYMEND_TARGET
#define POLYMEND_TARGET POLYMEND_EMULATING_TARGET
#endif

#if POLYMEND_VECTOR_BYTES >= 32
#ifndef __clang__
// g++ 12 warns about the deliberately undefined values in its own AVX-512 header.
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#elif POLYMEND_VECTOR_BYTES == 16
#include <arm_neon.h>
#endif

#define POLYMEND_PRAGMA_TEXT(text) _Pragma(#text)
#define POLYMEND_PRAGMA(text) POLYMEND_PRAGMA_TEXT(text)

#if POLYMEND_VECTOR_BYTES == 0
#define POLYMEND_BEGIN_KERNELS
#define POLYMEND_END_KERNELS
#elif defined(__clang__)
#define POLYMEND_BEGIN_KERNELS \
    POLYMEND_PRAGMA(clang attribute push(__attribute__((target(POLYMEND_TARGET))), apply_to = function))
#define POLYMEND_END_KERNELS POLYMEND_PRAGMA(clang attribute pop)
#else
#define POLYMEND_BEGIN_KERNELS POLYMEND_PRAGMA(GCC push_options) POLYMEND_PRAGMA(GCC target(POLYMEND_TARGET))
#define POLYMEND_END_KERNELS POLYMEND_PRAGMA(GCC pop_options)
#endif

/// Marks a kernel, so that its lanes and lambdas dissolve into registers. Small builds leave that to the compiler.
#if defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define POLYMEND_FLATTEN [[gnu::flatten]]
#else
#define POLYMEND_FLATTEN
#endif

/// Applies MACRO to each field that this set serves.
#if POLYMEND_VECTOR_BYTES == 0
#define POLYMEND_INSTANTIATE_KERNELS(MACRO) POLYMEND_FOR_EACH_FIELD(MACRO)
#elif defined(POLYMEND_KERNELS_AVX2_GFNI)
#define POLYMEND_INSTANTIATE_KERNELS(MACRO) MACRO(Binary8) MACRO(Binary16) MACRO(Binary64)
#else
#define POLYMEND_INSTANTIATE_KERNELS(MACRO) POLYMEND_FOR_EACH_WORD_FIELD(MACRO)
#endif

namespace polymend::detail {
namespace POLYMEND_SET {}
namespace simd = POLYMEND_SET;
constexpr KernelSet this_set = KernelSet::POLYMEND_SET;
}  // namespace polymend::detail
