#pragma once

#include <cstddef>

#include "field/dispatch.hpp"

/// The types that have a Transform.
#define POLYMEND_FOR_EACH_TRANSFORM_FIELD(MACRO) MACRO(Montgomery32) MACRO(Montgomery64) MACRO(Barrett) MACRO(Binary64)

namespace polymend::detail {

/// The loops of a Transform. Counts and sizes are multiples of smallest_transform.
template <KernelSet Set, class F>
struct TransformKernels {
    using E = Element<F>;

    /// Elements in a register.
    static std::size_t lanes();

    /// From `count` coefficients of a node's two halves to those of its children, or back.
    static void butterflies(const F& field, bool forward, E* low, E* high, std::size_t count, E twiddle);

    /// From `nodes` neighbours of one size, from node `index`, to all their leaves, or back.
    static void subtrees(const F& field, bool forward, E* data, std::size_t size, std::size_t index, std::size_t nodes,
                         const E* twiddles);

    /// out[i] = Σ a[t·stride + i]·b[t·stride + i] over t < terms. `out` may be a or b.
    static void sum_products(const F& field, E* out, const E* a, const E* b, std::size_t count, std::size_t terms,
                             std::size_t stride);
};

/// Between the powers of x and the basis of the additive transform, whose element k is the product of the vanishing
/// polynomials of degree 2^i, for each bit i of k.
template <KernelSet Set, class F>
struct BasisKernels {
    /// In place. Requires a multiple of smallest_transform as the length.
    static void convert(bool forward, Element<F>* data, std::size_t length);
};

}  // namespace polymend::detail
