#include <algorithm>
#include <type_traits>

#include "c/call.hpp"

using namespace polymend;
using namespace polymend::detail;

namespace {

/// Keeps make(type) for the narrower type that serves.
template <class Make>
polymend_error keep_wide_field(const polymend_wide_field** out, polymend_workspace* memory, const Make& make) {
    const polymend_error error = keep_field(out, make(std::type_identity<Wide256>{}), memory);
    return error.cause == POLYMEND_CAUSE_MODULUS_OUT_OF_RANGE
               ? keep_field(out, make(std::type_identity<Wide576>{}), memory)
               : error;
}

/// Of any length. Past the bytes that a WideInteger holds there may be only zeros, or first the byte `spare`.
Result<WideInteger> read_modulus(const std::uint8_t* bytes, std::size_t size, std::uint8_t spare) {
    if (bytes == nullptr && size > 0) {
        return Error{Cause::invalid_argument};
    }
    for (std::size_t k = most_width; k < size; ++k) {
        if (bytes[k] != 0 && (k > most_width || bytes[k] != spare)) {
            return Error{Cause::modulus_out_of_range};
        }
    }
    return integer_at(polymend_wide_integers{bytes, 1, std::min(size, most_width)}, 0);
}

/// out = operation(field, a, b), on byte strings.
template <class Operation>
polymend_error compute_wide(std::uint8_t* out, const polymend_wide_field* field, const std::uint8_t* a,
                            const std::uint8_t* b, const Operation& operation) {
    if (out == nullptr || field == nullptr || a == nullptr || b == nullptr) {
        return invalid_argument;
    }
    return with_alternative(field->any, [&](const auto& own) -> polymend_error {
        const std::size_t width = element_size(own);
        const auto x = own.from_integer(integer_at(polymend_wide_integers{a, 1, width}, 0));
        const auto y = own.from_integer(integer_at(polymend_wide_integers{b, 1, width}, 0));
        if (!x || !y) {
            return {POLYMEND_CAUSE_ELEMENT_OUT_OF_RANGE, 0};
        }
        set_integer(ByteStrings{out, 1, width}, 0, own.to_integer(operation(own, *x, *y)));
        return {};
    });
}

}  // namespace

size_t polymend_wide_field_workspace_size(void) {
    return bytes_for<polymend_wide_field>(1).value;
}

polymend_error polymend_wide_prime_field(const polymend_wide_field** field, const uint8_t* prime, size_t size,
                                         polymend_workspace* work) {
    const auto p = read_modulus(prime, size, 0);
    return keep_wide_field(field, work, [&]<class F>(std::type_identity<F>) { return p ? F::prime(*p) : p.error(); });
}

polymend_error polymend_wide_binary_field(const polymend_wide_field** field, unsigned degree, const uint8_t* modulus,
                                          size_t size, polymend_workspace* work) {
    const auto bits = read_modulus(modulus, size, degree == 8 * most_width ? 1 : 0);
    return keep_wide_field(field, work, [&]<class F>(std::type_identity<F>) -> Result<F> {
        if (!bits) {
            return bits.error();
        }
        return size == 0 ? F::binary(degree) : F::binary(degree, *bits);
    });
}

polymend_error polymend_extension_field(const polymend_wide_field** field, uint64_t prime, unsigned degree,
                                        polymend_integers modulus, polymend_workspace* work) {
    if (!is_readable(modulus)) {
        return invalid_argument;
    }
    return keep_wide_field(field, work, [&]<class F>(std::type_identity<F>) -> Result<F> {
        if (modulus.size == 0) {
            return F::extension(prime, degree);
        }
        return modulus.size - 1 == degree ? F::extension(prime, std::span(modulus.data, modulus.size))
                                          : Error{Cause::size_mismatch};
    });
}

size_t polymend_wide_field_element_size(const polymend_wide_field* field) {
    return field == nullptr ? 0 : with_alternative(field->any, [](const auto& own) { return element_size(own); });
}

polymend_error polymend_wide_field_add(uint8_t* out, const polymend_wide_field* field, const uint8_t* a,
                                       const uint8_t* b) {
    return compute_wide(out, field, a, b, [](const auto& own, auto& x, auto& y) { return own.add(x, y); });
}

polymend_error polymend_wide_field_subtract(uint8_t* out, const polymend_wide_field* field, const uint8_t* a,
                                            const uint8_t* b) {
    return compute_wide(out, field, a, b, [](const auto& own, auto& x, auto& y) { return own.subtract(x, y); });
}

polymend_error polymend_wide_field_multiply(uint8_t* out, const polymend_wide_field* field, const uint8_t* a,
                                            const uint8_t* b) {
    return compute_wide(out, field, a, b, [](const auto& own, auto& x, auto& y) { return own.multiply(x, y); });
}

polymend_error polymend_wide_field_inverse(uint8_t* out, const polymend_wide_field* field, const uint8_t* a) {
    return compute_wide(out, field, a, a, [](const auto& own, auto& x, auto&) { return own.inverse(x); });
}
