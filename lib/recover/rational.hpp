#pragma once

#include "recover/inquiry.hpp"

namespace polymend::detail {

/// `recover` over the rationals: images modulo primes, until they lift to functions that hold.
Exact recover_rational(Inquiry& inquiry, KernelSet kernels);

}  // namespace polymend::detail
