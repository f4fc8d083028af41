#pragma once

#include <array>
#include <cstdint>
#include <type_traits>

#include "polymend/config.hpp"
#include "polymend/core/result.hpp"

namespace polymend {

/// The instructions that a field's vector operations use. Every set gives the same results.
enum class KernelSet : std::uint8_t {
    automatic,    ///< the fastest that this processor runs
    portable,     ///< plain C++
    avx2,         ///< AVX2, BMI2 and PCLMULQDQ
    avx512,       ///< also AVX-512 F, BW, DQ and VL
    avx512_ifma,  ///< also IFMA, VBMI, GFNI and VPCLMULQDQ
    neon,         ///< AArch64 NEON and PMULL
    avx2_clmul,   ///< AVX2 and VPCLMULQDQ
    avx2_gfni,    ///< also GFNI
    neon_basic,   ///< NEON without PMULL
};

/// Slower sets come first.
inline constexpr std::array kernel_sets = {KernelSet::portable,   KernelSet::avx2,   KernelSet::avx2_clmul,
                                           KernelSet::avx2_gfni,  KernelSet::avx512, KernelSet::avx512_ifma,
                                           KernelSet::neon_basic, KernelSet::neon};

/// The enumerator's name, with `-` for `_`.
const char* name(KernelSet kernels);

/// Whether this build and this processor can run the set.
bool is_available(KernelSet kernels);

/// What `automatic` stands for here.
KernelSet best_kernel_set();

namespace detail {

constexpr bool has_carryless_product(KernelSet kernels) {
    return kernels != KernelSet::portable && kernels != KernelSet::neon_basic;
}

/// The kernel set of one field. A field made at compile time cannot ask the processor, so it asks on each use.
class KernelChoice {
public:
    static constexpr Result<KernelChoice> make(KernelSet wanted) {
        if (wanted == KernelSet::automatic) {
            return KernelChoice(std::is_constant_evaluated() ? wanted : best_kernel_set());
        }
        if (wanted == KernelSet::portable || is_available(wanted)) {
            return KernelChoice(wanted);
        }
        return Error{Cause::kernels_unavailable};
    }

    [[nodiscard]] KernelSet get() const {
        if constexpr (!POLYMEND_SIMD) {
            return KernelSet::portable;
        }
        return set_ == KernelSet::automatic ? best_kernel_set() : set_;
    }

private:
    constexpr explicit KernelChoice(KernelSet set) : set_(set) {}

    KernelSet set_;
};

}  // namespace detail
}  // namespace polymend
