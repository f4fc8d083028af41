#pragma once

#include <cstdint>

#include "polymend/field/detail/wide_modulus.hpp"

namespace polymend::detail {

/// out = 1/a, or zero for zero, both in Montgomery's form.
void invert_modulo_prime(const WideModulus& modulus, std::uint64_t* out, const std::uint64_t* a);

}  // namespace polymend::detail
