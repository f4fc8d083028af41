// Where coefficients lie, as people name it: QQ, or a finite field.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/field.hpp"
#include "polymend/recover/fractions.hpp"

namespace polymend::tool {

struct NamedDomain {
    std::optional<NamedField> field = {};  ///< none for QQ
    KernelSet kernels = KernelSet::automatic;

    [[nodiscard]] Domain any() const { return field ? Domain(field->any) : Domain(Rationals{kernels}); }
    [[nodiscard]] std::string name() const { return field ? field->name : "QQ"; }
    [[nodiscard]] unsigned binary_degree() const { return field ? field->binary_degree : 0; }
};

/// QQ, Q, ZZ, Z, or what `parse_field` takes. A Failure leaves the position to the caller.
NamedDomain parse_domain(std::string_view name, KernelSet kernels = KernelSet::automatic);

/// Refuses several variables over a field that cannot have them, and names the field.
void require_suited(const NamedDomain& domain, std::size_t variables);

}  // namespace polymend::tool
