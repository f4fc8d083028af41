#pragma once

#include <type_traits>

#include "field/fields.hpp"

namespace polymend::detail {

/// Calls call(Kernels<set, F>{}) for the field's kernel set. Kernels is a struct of static functions, defined in a
/// kernel source (see simd/target.hpp). A switch, unlike a table of pointers, lets the linker drop unused kernels.
///
/// Sets share code where the field has no use for their difference. Only Binary64 multiplies carry-less, and only the
/// narrower binary fields use GFNI. A wide field takes the portable kernels, which call the loops of its own table.
template <template <KernelSet, class> class Kernels, Field F, class Call>
decltype(auto) dispatch([[maybe_unused]] const F& field, const Call& call) {
#if POLYMEND_SIMD
    if constexpr (!is_extension<F> && !is_wide<F>) {
        constexpr bool carryless = std::is_same_v<F, Binary64>;
        switch (field.kernels()) {
#ifdef __x86_64__
            case KernelSet::avx512_ifma:
                return call(Kernels<KernelSet::avx512_ifma, F>{});
            case KernelSet::avx512:
                return call(Kernels<KernelSet::avx512, F>{});
            case KernelSet::avx2_gfni:
                if constexpr (is_binary<F>) {
                    return call(Kernels<KernelSet::avx2_gfni, F>{});
                }
                [[fallthrough]];
            case KernelSet::avx2_clmul:
                if constexpr (carryless) {
                    return call(Kernels<KernelSet::avx2_gfni, F>{});
                }
                [[fallthrough]];
            case KernelSet::avx2:
                return call(Kernels<KernelSet::avx2, F>{});
#else
            case KernelSet::neon_basic:
                if constexpr (carryless) {
                    break;
                }
                [[fallthrough]];
            case KernelSet::neon:
                return call(Kernels<KernelSet::neon, F>{});
#endif
            default:
                break;
        }
    }
#endif
    return call(Kernels<KernelSet::portable, F>{});
}

}  // namespace polymend::detail
