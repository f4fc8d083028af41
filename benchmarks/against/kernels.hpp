// The environment variable PEERS_KERNELS names the kernel set to measure. With `avx2`, ISA-L is held to AVX2 as well.
// The other peers run as they were built.
#pragma once

#include <concepts>

#include "polymend/field/field.hpp"

namespace polymend::bench {

/// Ends the program if the variable names no set that this processor runs.
KernelSet chosen_kernels();

/// GF(p) or GF(2^degree), with those kernels.
template <Field F>
F chosen_field(std::unsigned_integral auto prime_or_degree) {
    return *F::make(prime_or_degree, chosen_kernels());
}

}  // namespace polymend::bench
