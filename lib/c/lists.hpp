// The caller's lists of integers. Each has `data` and `size`, and one of byte strings also has their `width`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "field/integers.hpp"
#include "polymend/polymend.h"

namespace polymend::detail {

template <Field F>
using ListOf = std::conditional_t<is_wide<F>, polymend_wide_integers, polymend_integers>;

template <class List>
concept OfByteStrings = requires(List list) { list.width; };

/// Byte strings to be written.
struct ByteStrings {
    std::uint8_t* data;
    std::size_t size;
    std::size_t width;
};

inline constexpr std::size_t most_width = sizeof(WideInteger);

inline bool is_readable(polymend_integers integers) {
    return integers.data != nullptr || integers.size == 0;
}

inline bool is_readable(const polymend_wide_integers& integers) {
    return (integers.data != nullptr && integers.width > 0 && integers.width <= most_width) || integers.size == 0;
}

template <class List>
std::size_t width_of(const List& list) {
    if constexpr (OfByteStrings<List>) {
        return list.width;
    } else {
        return sizeof(*list.data);
    }
}

/// The width of the elements that the library writes.
template <Field F>
std::size_t element_size(const F& field) {
    if constexpr (is_wide<F>) {
        return (bit_length(field.largest()) + 7) / 8;
    } else {
        return sizeof(std::uint64_t);
    }
}

template <class List>
auto integer_at(const List& list, std::size_t i) {
    if constexpr (OfByteStrings<List>) {
        WideInteger integer;
        for (std::size_t k = 0; k < list.width; ++k) {
            integer.limbs[k / 8] |= std::uint64_t{list.data[i * list.width + k]} << (k % 8 * 8);
        }
        return integer;
    } else {
        return std::uint64_t{list.data[i]};
    }
}

/// Requires an integer that fits.
template <class List, class Integer>
void set_integer(const List& list, std::size_t i, const Integer integer) {
    if constexpr (OfByteStrings<List>) {
        for (std::size_t k = 0; k < list.width; ++k) {
            list.data[i * list.width + k] = static_cast<std::uint8_t>(integer.limbs[k / 8] >> (k % 8 * 8));
        }
    } else {
        list.data[i] = static_cast<std::remove_reference_t<decltype(*list.data)>>(integer);
    }
}

/// Turns integers into a list, where they lie.
inline polymend_integers as_list(std::span<std::uint64_t> integers, std::size_t /*width*/) {
    return {integers.data(), integers.size()};
}

inline polymend_wide_integers as_list(std::span<WideInteger> integers, std::size_t width) {
    const ByteStrings strings{reinterpret_cast<std::uint8_t*>(integers.data()), integers.size(), width};
    for (std::size_t i = 0; i < integers.size(); ++i) {
        set_integer(strings, i, integers[i]);
    }
    return {strings.data, strings.size, width};
}

/// Converts as many integers, `stride` apart from `first`, as `out` holds. Returns whether all are in the field.
template <Field F, class List>
bool read_elements(const F& field, Span<F> out, const List& list, std::size_t first = 0, std::size_t stride = 1) {
    for (std::size_t i = 0; i < out.size(); ++i) {
        const auto integer = integer_at(list, first + i * stride);
        if (integer > largest_integer(field)) {
            return false;
        }
        out[i] = to_element(field, integer);
    }
    return true;
}

}  // namespace polymend::detail
