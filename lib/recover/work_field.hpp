#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <variant>

#include "field/integers.hpp"
#include "field/work_fields.hpp"
#include "recover/ground.hpp"

namespace polymend::detail {

/// The field in which a problem is evaluated: the user's own, an extension of it, or for the rationals a prime field.
class WorkField {
public:
    /// Requires an odd prime.
    WorkField(std::uint64_t prime, KernelSet kernels);
    /// The field itself if it has so many elements, and otherwise an extension; but a GF(p^k) of odd p is extended only
    /// up to 2^24 elements. Requires a finite field, and elements ≤ most_elements.
    WorkField(const Ground& field, std::uint64_t elements);
    /// One in which a polynomial of this degree seldom vanishes at a random point.
    static WorkField for_tests(const Ground& field, double degree);

    static constexpr std::uint64_t most_elements = std::uint64_t{1} << 29;

    /// Returns call(field), for the field in its own type.
    template <class Call>
    decltype(auto) visit(const Call& call) const {
        return std::visit(call, field_);
    }

    /// The same for a field whose integers are of this type, and that is no extension of an odd prime field.
    template <class Own, class Call>
    decltype(auto) visit_own(const Call& call) const {
        if constexpr (std::is_same_v<Own, WideInteger>) {
            return holds<Wide256>() ? call(std::get<Wide256>(field_)) : call(std::get<Wide576>(field_));
        } else {
            return holds<Montgomery32>()   ? call(std::get<Montgomery32>(field_))
                   : holds<Montgomery64>() ? call(std::get<Montgomery64>(field_))
                                           : call(std::get<Binary64>(field_));
        }
    }

    /// The same for a user's evaluator, unless it is wide, or an extension of an odd field.
    [[nodiscard]] const std::optional<AnyField>& published() const { return published_; }
    /// q − 1, or 2^64 − 1 if that is less. Points are integers up to this.
    [[nodiscard]] std::uint64_t max_integer() const;
    /// Over the user's field.
    [[nodiscard]] unsigned degree() const { return degree_; }

    /// The element that a user's integer stands for. One that lists coefficients must fit.
    template <Field F>
    [[nodiscard]] Element<F> embed(const F& field, const Integer& integer) const {
        if constexpr (is_wide<F>) {
            return to_element(field, wide_of(integer));
        } else {
            return field.element(word_of(integer));
        }
    }

    /// The user's integer for an element, if it lies in the user's field.
    template <Field F>
    [[nodiscard]] std::optional<Integer> descend(const F& field, const Element<F>& element) const {
        return own_of(to_integer(field, element));
    }

private:
    using Types = std::variant<Montgomery32, Montgomery64, Binary64, Extension, Wide256, Wide576>;
    static Types unlifted(const Ground& ground);

    template <Field F>
    [[nodiscard]] bool holds() const {
        return std::holds_alternative<F>(field_);
    }
    template <Field F>
    void extend(const F& own, std::uint64_t elements);

    [[nodiscard]] std::uint64_t word_of(const Integer& integer) const;
    [[nodiscard]] WideInteger wide_of(const Integer& integer) const;
    [[nodiscard]] std::optional<Integer> own_of(std::uint64_t integer) const;
    [[nodiscard]] std::optional<Integer> own_of(const WideInteger& integer) const;

    Types field_;
    std::optional<AnyField> published_;
    Integer modulus_;  // of the user's integers; 0 if they list coefficients
    unsigned degree_ = 1;
    // Between the integers of the user's field and of its extension. Only those of the subfield come back from both.
    std::function<std::uint64_t(std::uint64_t)> up_;
    std::function<std::uint64_t(std::uint64_t)> down_;
};

}  // namespace polymend::detail
