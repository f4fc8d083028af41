#include "polymend/field/kernel_set.hpp"

#include <algorithm>

namespace polymend {

const char* name(KernelSet kernels) {
    constexpr std::array names = {"automatic", "portable",   "avx2",      "avx512",    "avx512-ifma",
                                  "neon",      "avx2-clmul", "avx2-gfni", "neon-basic"};
    const auto index = static_cast<std::size_t>(kernels);
    return index < names.size() ? names[index] : "unknown";
}

KernelSet best_kernel_set() {
#if POLYMEND_SIMD
    static const KernelSet best = *std::find_if(kernel_sets.rbegin(), kernel_sets.rend(), is_available);
    return best;
#else
    return KernelSet::portable;
#endif
}

}  // namespace polymend
