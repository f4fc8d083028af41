// Workspace bytes for products of polynomials. Each bound grows with each of its arguments.
//
// A product plans its transforms within the workspace that it finds. These bounds let it take the fastest plan, except
// where that would be out of proportion to the operands; there it repeats transforms, or first halves the operands.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include "polymend/core/detail/cutoffs.hpp"
#include "polymend/core/workspace.hpp"
#include "polymend/field/binary.hpp"
#include "polymend/field/detail/extension.hpp"
#include "polymend/field/field.hpp"

namespace polymend::detail {

/// Two of the widest registers of 32-bit words, and the order of the roots that the built-in primes share.
inline constexpr std::size_t smallest_transform = 32;
inline constexpr std::size_t largest_transform = std::size_t{1} << TwoAdicRoots<std::uint32_t>::most_twos;

/// The length of the shorter operand from which a product may be other than schoolbook.
template <Field F>
inline constexpr std::size_t fast_product_length =
    is_extension<F> ? cutoffs::fast_extension_product : cutoffs::fast_product;

/// One transformed polynomial, for a product of these lengths. An operand that is far the longer goes in blocks.
template <Field F>
constexpr Size image_bytes(Size shorter, Size longer) {
    std::size_t words = std::min({(shorter + longer).value, (shorter * 16).value, largest_transform});
    std::size_t word_bytes = sizeof(Element<F>) == 4 ? 3 * 4 : 5 * 4;  // three or five primes
    if constexpr (is_binary<F>) {
        words *= sizeof(Element<F>) == 8 ? 3 : 1;
        word_bytes = 8;
    } else if constexpr (is_extension<F>) {
        // Only the highest degrees need 42 words a coefficient, so long products allow for the usual ones.
        words = std::clamp<std::size_t>(std::size_t{1} << 21, 8 * words, 42 * words);
        word_bytes = 4;
    } else if constexpr (is_wide<F>) {
        word_bytes = 5 * sizeof(Element<F>);
    }
    return (std::bit_ceil(std::clamp(words, smallest_transform, largest_transform)) + 64) * word_bytes;
}

/// For the small arrays of a product's recursion, alignment, and handing out threads.
inline constexpr std::size_t product_overhead_bytes = 96 * (workspace_alignment + 16);

/// For `multiply` with operands of at most these lengths: Karatsuba's partial products, two images and the twiddles.
template <Field F>
constexpr Size multiply_bytes(Size a_length, Size b_length) {
    const Size shorter = std::min(a_length.value, b_length.value);
    if (!POLYMEND_FAST || shorter.value < fast_product_length<F>) {
        return 0;
    }
    return bytes_for<Element<F>>(shorter * 4) + image_bytes<F>(shorter, largest(a_length, b_length)) * 3 +
           product_overhead_bytes;
}

/// For `multiply`, where no operand has more than `length` coefficients.
template <Field F>
constexpr Size multiply_bytes(Size length) {
    return multiply_bytes<F>(length, length);
}

/// For `matrix_product` of a rows × inner and an inner × columns matrix, whose entries have at most these lengths.
template <Field F>
constexpr Size matrix_product_bytes(Size rows, Size inner, Size columns, Size a_length, Size b_length) {
    const Size single = multiply_bytes<F>(a_length, b_length);
    if (single.value == 0) {
        return 0;
    }
    // One row or column of images passes by those of the other side, of which some or all are held.
    const std::size_t lines = std::min(rows.value, columns.value);
    const Size image = image_bytes<F>(std::min(a_length.value, b_length.value), largest(a_length, b_length));
    const Size all = image * (inner * (Size(lines) + 1) + 2);
    const Size some = image * (inner * (std::min<std::size_t>(lines, 2) + 1) + 2);
    const Size allowance = std::clamp<std::size_t>((image * 20).value, std::size_t{64} << 20, Size::overflow);
    const Size images = largest(std::min(all.value, std::size_t{8} << 20), std::min(some.value, allowance.value)) +
                        product_overhead_bytes;
    return largest(images, single + bytes_for<Element<F>>(a_length + b_length));
}

}  // namespace polymend::detail
