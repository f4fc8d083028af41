// The portable set has one loop for each kind. A tuned set has one for each of the sizes that gain from it.
#include "field/simd/target.hpp"
#include "field/wide/tables.hpp"

#if POLYMEND_VECTOR_BYTES == 0 || defined(POLYMEND_KERNELS_AVX2) || defined(POLYMEND_KERNELS_NEON)
#include "field/wide/binary_arithmetic.hpp"
#include "field/wide/odd_arithmetic.hpp"
#include "field/wide/prime_arithmetic.hpp"
#ifdef POLYMEND_KERNELS_AVX2
#include "field/wide/quartic_arithmetic.hpp"
#endif

namespace polymend::detail {
namespace {

template <class Arithmetic>
constexpr const WideKernels* wide_table = &simd::WideLoops<Arithmetic>::table;

}  // namespace

#if POLYMEND_VECTOR_BYTES == 0

template <KernelSet Set>
const WideKernels& WideTables<Set>::prime(const WideModulus& /*modulus*/) {
    return *wide_table<simd::PrimeArithmetic<0>>;
}

template <KernelSet Set>
const WideKernels& WideTables<Set>::binary(const WideModulus& /*modulus*/) {
    return *wide_table<simd::BinaryArithmetic<0>>;
}

template <KernelSet Set>
const WideKernels& WideTables<Set>::odd(const WideModulus& modulus) {
    if (modulus.odd.packed) {
        return *wide_table<simd::PackedArithmetic>;
    }
    const std::size_t bytes = digit_bytes(modulus.characteristic, modulus.degree);
    return bytes == 1   ? *wide_table<simd::DigitArithmetic<std::uint8_t>>
           : bytes == 4 ? *wide_table<simd::DigitArithmetic<std::uint32_t>>
                        : *wide_table<simd::DigitArithmetic<std::uint64_t>>;
}

#else

template <KernelSet Set>
const WideKernels& WideTables<Set>::prime(const WideModulus& modulus) {
    return *[&]<std::size_t... I>(std::index_sequence<I...>) {
        return std::array{wide_table<simd::PrimeArithmetic<2 + I>>...}[modulus.limbs - 2];
    }(std::make_index_sequence<most_limbs - 1>{});
}

template <KernelSet Set>
const WideKernels& WideTables<Set>::binary(const WideModulus& modulus) {
    constexpr std::array narrow = {wide_table<simd::BinaryArithmetic<2>>, wide_table<simd::BinaryArithmetic<3>>,
                                   wide_table<simd::BinaryArithmetic<4>>};
    return modulus.width == narrow_limbs ? *narrow[modulus.limbs - 2] : *wide_table<simd::BinaryArithmetic<0>>;
}

template <KernelSet Set>
const WideKernels& WideTables<Set>::odd(const WideModulus& modulus) {
    if (modulus.width == narrow_limbs && !modulus.odd.packed) {
#ifdef POLYMEND_KERNELS_AVX2
        if (has_folds(modulus)) {
            return *wide_table<simd::QuarticArithmetic>;
        }
#endif
        if (modulus.degree == 2 && digit_bytes(modulus.characteristic, 2) == 8) {
            return *wide_table<simd::DigitArithmetic<std::uint64_t, 2>>;
        }
    }
    return WideTables<KernelSet::portable>::odd(modulus);
}

extern template struct WideTables<KernelSet::portable>;

#endif

template struct WideTables<this_set>;

}  // namespace polymend::detail
#endif
