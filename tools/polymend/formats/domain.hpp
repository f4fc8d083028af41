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

    /// Refuses a wide field.
    [[nodiscard]] Domain any() const {
        return field ? Domain(field->any.of<std::uint64_t>()) : Domain(Rationals{kernels});
    }
    [[nodiscard]] std::string name() const { return field ? field->name : "QQ"; }
    [[nodiscard]] bool is_wide() const { return field && field->is_wide(); }
    /// The k of GF(p^k), which has a generator; otherwise 0.
    [[nodiscard]] unsigned degree() const { return field ? field->degree : 0; }
    [[nodiscard]] unsigned binary_degree() const { return field && field->is_binary() ? field->degree : 0; }

    /// Returns call(a Domain), or call(an AnyWideField).
    template <class Call>
    [[nodiscard]] auto visit(const Call& call) const {
        return is_wide() ? call(field->any.of<WideInteger>()) : call(any());
    }
};

/// QQ, Q, ZZ, Z, or what `parse_field` takes. A Failure leaves the position to the caller.
NamedDomain parse_domain(std::string_view name, KernelSet kernels = KernelSet::automatic);

/// Refuses several variables over a field that cannot have them, and names the field.
void require_suited(const NamedDomain& domain, std::size_t variables);

}  // namespace polymend::tool
