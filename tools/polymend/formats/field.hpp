// Fields as people name them: GF(65537), 65537, GF(2^61-1), GF(256), GF(2^8):0x11b.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "polymend/field/any_field.hpp"

namespace polymend::tool {

/// A field, with the facts that readers and reports need whatever its type.
struct NamedField {
    AnyField any;
    std::string name;                  ///< GF(p) or GF(2^k):MODULUS; equal fields have equal names
    std::uint64_t max_integer = 0;     ///< q − 1
    unsigned binary_degree = 0;        ///< k, or 0 for a prime field
    std::uint64_t modulus = 0;         ///< p, or the modulus of GF(2^k) without its leading term
    bool has_default_modulus = false;  ///< GF(2^k) was named without one

    [[nodiscard]] double size() const { return static_cast<double>(max_integer) + 1; }
    /// The class of x in GF(2^k).
    [[nodiscard]] std::uint64_t generator() const { return binary_degree == 1 ? modulus : 2; }
};

/// A Failure names the cause, and leaves the position to the caller.
NamedField parse_field(std::string_view name, KernelSet kernels = KernelSet::automatic);

}  // namespace polymend::tool
