#pragma once

#include <cstdint>
#include <optional>
#include <variant>

#include "field/binary_lift.hpp"
#include "field/work_fields.hpp"
#include "integer/integer.hpp"
#include "polymend/field/any_field.hpp"

namespace polymend::detail {

/// The field in which a problem is evaluated: the user's own, an extension of it, or for the rationals a prime field.
class WorkField {
public:
    /// Requires an odd prime.
    WorkField(std::uint64_t prime, KernelSet kernels);
    /// The field itself if it has so many elements, and otherwise an extension. Requires elements ≤ most_elements.
    WorkField(const AnyField& field, std::uint64_t elements);

    static constexpr std::uint64_t most_elements = std::uint64_t{1} << 29;

    /// Returns call(field), for the field in its own type.
    template <class Call>
    decltype(auto) visit(const Call& call) const {
        return std::visit(call, field_);
    }

    /// The same for a user's evaluator, unless it is an extension of an odd field.
    [[nodiscard]] const std::optional<AnyField>& published() const { return published_; }
    [[nodiscard]] std::uint64_t max_integer() const;
    /// Over the user's field.
    [[nodiscard]] unsigned degree() const { return degree_; }

    /// The element, as an integer, that a user's integer stands for. In GF(2^k) that is a bit pattern, and must fit.
    [[nodiscard]] std::uint64_t embed(const Integer& integer) const;
    /// The user's integer for an element, if it lies in the user's field.
    [[nodiscard]] std::optional<std::uint64_t> descend(std::uint64_t element) const;

private:
    using Types = std::variant<Montgomery32, Montgomery64, Binary64, Extension>;
    static Types unlifted(const AnyField& field);

    Types field_;
    std::optional<AnyField> published_;
    std::optional<BinaryLift> lift_;
    std::uint64_t modulus_;  // of the user's integers; 0 for bit patterns
    std::uint64_t own_max_integer_;
    unsigned degree_ = 1;
};

}  // namespace polymend::detail
