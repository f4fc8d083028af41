// ISA-L's routines: those for AVX2 if that is the chosen kernel set, and otherwise its own choice.
#pragma once

#include <isa-l.h>

#include "against/kernels.hpp"

#ifdef __x86_64__
// The library exports these but does not declare them. Older versions lack the second.
extern "C" decltype(crc32_iscsi) crc32_iscsi_01;
extern "C" [[gnu::weak]] decltype(crc32_iscsi) crc32_iscsi_avx2;
#endif

namespace polymend::bench {

// Newer versions would rather choose for themselves.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

struct Isal {
    Isal() {
#ifdef __x86_64__
        if (chosen_kernels() == KernelSet::avx2) {
#if ISAL_VERSION >= ISAL_MAKE_VERSION(2, 31, 0)
            make_tables = ec_init_tables_base;
#endif
            encode = ec_encode_data_avx2;
            multiply_add = gf_vect_mad_avx2;
            const bool wide = crc32_iscsi_avx2 != nullptr && __builtin_cpu_supports("vpclmulqdq");
            crc32c = wide ? crc32_iscsi_avx2 : crc32_iscsi_01;
        }
#endif
    }

    decltype(&ec_init_tables) make_tables = ec_init_tables;
    decltype(&ec_encode_data) encode = ec_encode_data;
    decltype(&gf_vect_mad) multiply_add = gf_vect_mad;
    decltype(&crc32_iscsi) crc32c = crc32_iscsi;
};

}  // namespace polymend::bench
