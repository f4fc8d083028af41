#pragma once

#include <cstdint>
#include <span>
#include <variant>

#include "polymend/field/wide.hpp"

namespace polymend {

/// A wide field of either type. The owning calls take it, with each integer as a WideInteger.
using AnyWideField = std::variant<Wide256, Wide576>;

/// The fields of WideField::prime, ::binary and ::extension, each in the narrowest type that holds it.
Result<AnyWideField> wide_prime_field(const WideInteger& prime, KernelSet kernels = KernelSet::automatic);
Result<AnyWideField> wide_binary_field(unsigned degree, KernelSet kernels = KernelSet::automatic);
Result<AnyWideField> wide_binary_field(unsigned degree, const WideInteger& modulus,
                                       KernelSet kernels = KernelSet::automatic);
Result<AnyWideField> extension_field(std::uint64_t prime, unsigned degree, KernelSet kernels = KernelSet::automatic);
Result<AnyWideField> extension_field(std::uint64_t prime, std::span<const std::uint64_t> modulus,
                                     KernelSet kernels = KernelSet::automatic);

}  // namespace polymend
