// Between elements and the integers that the owning calls exchange.
#pragma once

#include <cstdint>
#include <type_traits>

#include "polymend/field/any_wide_field.hpp"

namespace polymend::detail {

/// The integers of the owning calls, for a field or a variant of fields.
template <class F>
using IntegerOf = std::conditional_t<is_wide<F> || std::is_same_v<F, AnyWideField>, WideInteger, std::uint64_t>;

/// Requires an integer below q.
template <Field F>
Element<F> to_element(const F& field, const IntegerOf<F>& integer) {
    if constexpr (is_wide<F>) {
        return *field.from_integer(integer);
    } else {
        return field.element(integer);
    }
}

template <Field F>
IntegerOf<F> to_integer(const F& field, const Element<F>& element) {
    if constexpr (is_wide<F>) {
        return field.to_integer(element);
    } else {
        return field.integer(element);
    }
}

/// q − 1
template <Field F>
IntegerOf<F> largest_integer(const F& field) {
    if constexpr (is_wide<F>) {
        return field.largest();
    } else {
        return field.max_integer();
    }
}

}  // namespace polymend::detail
