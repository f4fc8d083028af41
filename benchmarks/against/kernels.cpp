// Reads PEERS_KERNELS, and puts the kernel set and the peers' versions at the head of the report.
#include "against/kernels.hpp"

#include <NTL/ctools.h>
#include <NTL/version.h>
#include <benchmark/benchmark.h>
#include <flint/flint.h>
#include <isa-l.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

namespace polymend::bench {

KernelSet chosen_kernels() {
    const char* const wanted = std::getenv("PEERS_KERNELS");
    if (wanted == nullptr || std::string_view(wanted) == name(KernelSet::automatic)) {
        return best_kernel_set();
    }
    for (const KernelSet set : kernel_sets) {
        if (std::string_view(wanted) == name(set) && is_available(set)) {
            return set;
        }
    }
    std::fprintf(stderr, "PEERS_KERNELS=%s is not a kernel set that this processor runs\n", wanted);
    std::exit(2);
}

namespace {

#ifdef FLINT_HAVE_FFT_SMALL
constexpr const char* flint = FLINT_VERSION ", with fft_small";
#else
constexpr const char* flint = FLINT_VERSION ", without fft_small";
#endif

#ifdef NTL_HAVE_AVX2
constexpr const char* ntl = NTL_VERSION ", with AVX2";
#else
constexpr const char* ntl = NTL_VERSION ", without AVX2";
#endif

#ifdef PEERS_HAVE_PML
constexpr const char* pml = "on that NTL";
#else
constexpr const char* pml = "not installed";
#endif

const bool described = [] {
    using std::to_string;
    benchmark::AddCustomContext("Kernels", name(chosen_kernels()));
    benchmark::AddCustomContext("FLINT", flint);
    benchmark::AddCustomContext("NTL", ntl);
    benchmark::AddCustomContext("PML", pml);
    benchmark::AddCustomContext("ISA-L", to_string(ISAL_MAJOR_VERSION) + "." + to_string(ISAL_MINOR_VERSION) + "." +
                                             to_string(ISAL_PATCH_VERSION));
    return true;
}();

}  // namespace
}  // namespace polymend::bench
