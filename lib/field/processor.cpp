// Asks the processor which kernel sets it runs.
#include "polymend/field/kernel_set.hpp"

#if POLYMEND_SIMD && defined(__aarch64__) && defined(__linux__)
#include <asm/hwcap.h>
#include <sys/auxv.h>
#endif

namespace polymend {

bool is_available(KernelSet kernels) {
    switch (kernels) {
#if POLYMEND_SIMD && defined(__x86_64__)
        case KernelSet::avx2:
            __builtin_cpu_init();
            return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                   __builtin_cpu_supports("pclmul");
        case KernelSet::avx2_clmul:
            return is_available(KernelSet::avx2) && __builtin_cpu_supports("vpclmulqdq");
        case KernelSet::avx2_gfni:
            return is_available(KernelSet::avx2_clmul) && __builtin_cpu_supports("gfni");
        case KernelSet::avx512:
            return is_available(KernelSet::avx2) && __builtin_cpu_supports("avx512f") &&
                   __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                   __builtin_cpu_supports("avx512vl");
        case KernelSet::avx512_ifma:
            return is_available(KernelSet::avx512) && is_available(KernelSet::avx2_gfni) &&
                   __builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("avx512vbmi");
#elif POLYMEND_SIMD
#if defined(__linux__)
        case KernelSet::neon:
            return (getauxval(AT_HWCAP) & HWCAP_PMULL) != 0;
#elif defined(__ARM_FEATURE_AES)
        case KernelSet::neon:
#endif
        case KernelSet::neon_basic:
#endif
        case KernelSet::automatic:
        case KernelSet::portable:
            return true;
        default:
            return false;
    }
}

}  // namespace polymend
