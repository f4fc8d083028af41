// Fast evaluation at, and interpolation from, the points of a binary tree of moduli.
//
// Node 0 of each level contains the first points; node k has the children 2k and 2k + 1 on the next. A node holds the
// polynomial reduced to its size, as low + X·high, and its children hold that with X replaced by two constants:
//
//     prime fields    X = x^half                        by w_k and −w_k, roots of unity in bit-reversed order
//     Cantor's field  X = the half's vanishing polynomial   by w_k and w_k + 1, sums of Cantor's basis
//
// The first is the number-theoretic transform, the second the additive transform of Lin, Chung and Han.
#pragma once

#include <cstddef>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "polymend/poly/detail/product_sizes.hpp"

namespace polymend::detail {

/// GF(2^64) modulo x^64 + x^4 + x^3 + x + 1: the only binary field that has a Transform.
Binary64 cantor_field(KernelChoice kernels);

/// The largest size of a Transform over the field, which may be less than smallest_transform.
template <Field F>
constexpr std::size_t transform_limit(const F& field) {
    if constexpr (is_binary<F>) {
        return largest_transform;
    } else {
        const std::uint64_t order = field.max_integer() | largest_transform;
        return static_cast<std::size_t>(order & -order);
    }
}

/// Truncated in van der Hoeven's way: the cost follows the number of points, not the power of two above it.
/// Both directions work in place on `size` elements, and use the workspace only for its threads.
template <Field F>
class Transform {
public:
    /// Takes at most 2·bytes_for<Element<F>>(size/2) for the twiddles, and keeps a reference to the field.
    /// Requires a power of two from smallest_transform to transform_limit(field) as the size, and a multiple of
    /// smallest_transform, at most the size, as the number of points.
    Transform(const F& field, std::size_t size, std::size_t points, Scratch& scratch);

    Transform() = default;

    /// Replaces the first `length` elements, as coefficients, by their values at the points. Requires length ≤ points.
    void forward(Element<F>* data, std::size_t length, Workspace& work) const;

    /// The converse, for length = points. Over a prime field the coefficients come out multiplied by `size`.
    void inverse(Element<F>* data, Workspace& work) const;

    /// Where `forward` leaves the value at each point. Within two registers, the even points come before the odd ones.
    [[nodiscard]] std::size_t place(std::size_t index) const {
        const std::size_t within = index & (2 * lanes_ - 1);
        return index - within + within % 2 * lanes_ + within / 2;
    }

    /// In a prime field, the first 2^k points are the 2^k-th roots of unity, whatever the size.
    [[nodiscard]] Element<F> point(std::size_t index) const {
        return index % 2 == 0 ? twiddles_[index / 2] : sibling(twiddles_[index / 2]);
    }

private:
    struct Node {
        Element<F>* data;
        std::size_t size;
        std::size_t index;

        [[nodiscard]] Node left() const { return {data, size / 2, 2 * index}; }
        [[nodiscard]] Node right() const { return {data + size / 2, size / 2, 2 * index + 1}; }
    };

    [[nodiscard]] Element<F> sibling(Element<F> twiddle) const {
        return is_binary<F> ? field_->add(twiddle, field_->one()) : field_->negate(twiddle);
    }

    void descend(Node node, std::size_t length, std::size_t points, Workspace& work) const;
    void ascend(Node node, std::size_t points, Workspace& work) const;

    template <bool Forward>
    void butterflies(Node node, std::size_t count, Workspace& work) const;
    template <bool Forward>
    void neighbours(Node first, std::size_t count) const;
    template <bool Forward>
    void subtree(Node node, Workspace& work) const;

    const F* field_ = nullptr;
    std::size_t size_ = 0;
    std::size_t lanes_ = 1;
    std::size_t points_ = 0;
    const Element<F>* twiddles_ = nullptr;
    const Element<F>* inverse_twiddles_ = nullptr;
};

}  // namespace polymend::detail
