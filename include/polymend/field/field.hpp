// A field is a value, made by a checked factory and passed explicitly.
//
// Its Element is a word in the field's own representation: equal elements are equal words, and zero is Element{}.
// `element` and `integer` convert from and to ordinary integers in [0, q), which in GF(2^k) are bit patterns.
// The fields of wide.hpp have several words in an element, and further calls for their long integers.
// None of the arithmetic is constant-time.
#pragma once

#include <concepts>
#include <cstdint>
#include <span>

#include "polymend/core/matrix_view.hpp"
#include "polymend/core/random.hpp"
#include "polymend/field/kernel_set.hpp"

/// Marks the overload for a temporary field, in a class that keeps the field's address.
#define POLYMEND_FIELD_DANGLES [[deprecated("this field is a temporary, but must outlive the result: give it a name")]]

namespace polymend {

template <class F>
concept Field = requires(const F field, typename F::Element a, std::uint64_t integer) {
    { field.element(integer) } -> std::same_as<decltype(a)>;  // reduces an integer of q or more
    { field.integer(a) } -> std::same_as<std::uint64_t>;
    { field.one() } -> std::same_as<decltype(a)>;
    { field.add(a, a) } -> std::same_as<decltype(a)>;
    { field.subtract(a, a) } -> std::same_as<decltype(a)>;
    { field.negate(a) } -> std::same_as<decltype(a)>;
    { field.multiply(a, a) } -> std::same_as<decltype(a)>;
    { field.inverse(a) } -> std::same_as<decltype(a)>;  // of zero, zero
    { field.characteristic() } -> std::same_as<std::uint64_t>;
    { field.max_integer() } -> std::same_as<std::uint64_t>;  // q − 1, since q itself may be 2^64
    { field.kernels() } -> std::same_as<KernelSet>;
};

template <class F>
using Element = typename F::Element;
template <class F>
using Span = std::span<Element<F>>;
template <class F>
using ConstSpan = std::span<const Element<F>>;
template <class F>
using Matrix = MatrixView<Element<F>>;
template <class F>
using ConstMatrix = MatrixView<const Element<F>>;

/// 0^0 is 1.
template <Field F>
constexpr Element<F> power(const F& field, Element<F> base, std::uint64_t exponent) {
    Element<F> result = field.one();
    for (; exponent > 0; exponent >>= 1) {
        if ((exponent & 1) != 0) {
            result = field.multiply(result, base);
        }
        base = field.multiply(base, base);
    }
    return result;
}

/// Uniform over the field, zero included.
template <Field F>
constexpr Element<F> random_element(const F& field, Random& random) {
    return field.element(random.up_to(field.max_integer()));
}

namespace detail {

/// Each of the library's fields states its `kind`, for the algorithms that depend on how elements are made.
enum class FieldKind : std::uint8_t {
    prime,      ///< GF(p)
    binary,     ///< GF(2^k), as bit patterns
    extension,  ///< GF(p^k) for an odd p
    wide,       ///< a WideField, which is any of those, as its modulus says
};

template <class F, FieldKind kind>
concept OfKind = F::kind == kind;

template <class F>
inline constexpr bool is_prime_field = OfKind<F, FieldKind::prime>;
template <class F>
inline constexpr bool is_binary = OfKind<F, FieldKind::binary>;
template <class F>
inline constexpr bool is_extension = OfKind<F, FieldKind::extension>;
template <class F>
inline constexpr bool is_wide = OfKind<F, FieldKind::wide>;

/// Lets the kernels read a field's precomputed constants.
struct Constants {
    template <class F>
    static constexpr const auto& of(const F& field) {
        return field.constants_;
    }
    template <class F>
    static constexpr const auto& roots(const F& field) {
        return field.roots_.pairs;
    }

    /// For the fields that an algorithm computes in on behalf of another, with the same kernels.
    template <class F>
    static constexpr auto& kernels(F& field) {
        return field.kernels_;
    }
    template <class F, class Modulus>
    static constexpr F unchecked(const Modulus& modulus, KernelChoice kernels) {
        return F(modulus, kernels);
    }
};

}  // namespace detail
}  // namespace polymend
