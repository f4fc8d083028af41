#include "poly/product/transform.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/assert.hpp"
#include "poly/product/runs.hpp"
#include "poly/product/transform_kernels.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {
namespace {

constexpr BinaryModulus cantor_modulus(64, 0x1b);

/// β_0 = 1 and β_i² + β_i = β_(i−1). The chain ends in any element of trace 1, such as x^61.
constexpr auto cantor_basis = [] {
    std::array<std::uint64_t, 64> basis{};
    basis[63] = std::uint64_t{1} << 61;
    for (std::size_t i = 63; i > 0; --i) {
        basis[i - 1] = cantor_modulus.multiply(basis[i], basis[i]) ^ basis[i];
    }
    return basis;
}();
static_assert(cantor_basis[0] == 1);

/// Each bit of an index contributes one term of the basis.
void fill_cantor_twiddles(Span<Binary64> twiddles) {
    twiddles[0] = 0;
    for (std::size_t done = 1, bit = 1; done < twiddles.size(); done *= 2, ++bit) {
        const auto next = twiddles.subspan(done, std::min(done, twiddles.size() - done));
        std::transform(twiddles.data(), twiddles.data() + next.size(), next.data(),
                       [term = cantor_basis[bit]](std::uint64_t twiddle) { return twiddle ^ term; });
    }
}

/// Bit i of an index contributes a root of order 2^(i + 2). The tables grow side by side, which hides their latency.
template <Field F>
void fill_root_twiddles(const F& field, const std::array<Span<F>, 2>& tables) {
    const std::size_t count = tables[0].size();
    tables[0][0] = tables[1][0] = field.one();
    for (std::size_t done = 1, bit = 0; done < count; done *= 2, ++bit) {
        for (std::size_t side = 0; side < 2; ++side) {
            const Element<F> root{Constants::roots(field)[bit][side]};
            const auto next = tables[side].subspan(done, std::min(done, count - done));
            if (done < smallest_transform / 2) {
                std::transform(tables[side].data(), next.data(), next.data(),
                               [&](auto twiddle) { return field.multiply(twiddle, root); });
            } else {
                vec::scale(field, next, tables[side].first(next.size()), root);
            }
        }
    }
}

template <Field F>
void convert_basis(const F& field, bool forward, Element<F>* data, std::size_t length) {
    if constexpr (is_binary<F>) {
        dispatch<BasisKernels>(field, [&](auto kernels) { kernels.convert(forward, data, length); });
    }
}

}  // namespace

Binary64 cantor_field(KernelChoice kernels) {
    return Constants::unchecked<Binary64>(cantor_modulus, kernels);
}

template <Field F>
Transform<F>::Transform(const F& field, std::size_t size, std::size_t points, Scratch& scratch)
    : field_(&field),
      size_(size),
      lanes_(dispatch<TransformKernels>(field, [](auto kernels) { return kernels.lanes(); })),
      points_(points) {
    POLYMEND_ASSERT(std::has_single_bit(size) && size <= transform_limit(field));
    POLYMEND_ASSERT(points > 0 && points <= size && points % smallest_transform == 0);
    const auto twiddles = scratch.take<Element<F>>(points / 2);
    twiddles_ = inverse_twiddles_ = twiddles.data();
    if constexpr (is_binary<F>) {
        fill_cantor_twiddles(twiddles);
    } else {
        const auto inverses = scratch.take<Element<F>>(points / 2);
        inverse_twiddles_ = inverses.data();
        fill_root_twiddles(field, {twiddles, inverses});
    }
}

template <Field F>
void Transform<F>::forward(Element<F>* data, std::size_t length, Workspace& work) const {
    POLYMEND_ASSERT(length <= points_);
    const std::size_t padded = round_up(std::max<std::size_t>(length, 1), smallest_transform);
    std::fill(data + length, data + padded, Element<F>{});
    convert_basis(*field_, true, data, padded);
    descend({data, size_, 0}, padded, points_, work);
}

template <Field F>
void Transform<F>::inverse(Element<F>* data, Workspace& work) const {
    std::fill(data + points_, data + size_, Element<F>{});
    ascend({data, size_, 0}, points_, work);
    convert_basis(*field_, false, data, points_);
}

/// From the node's first `length` coefficients, the others being zero, to its first `points` values.
template <Field F>
void Transform<F>::descend(Node node, std::size_t length, std::size_t points, Workspace& work) const {
    if (length == node.size && points == node.size) {
        return subtree<true>(node, work);
    }
    const std::size_t half = node.size / 2;
    if (length <= half && points == node.size && node.size <= cutoffs::transform_points_per_thread) {
        // Every descendant that has room for the polynomial holds a copy. Small ones are faster side by side.
        const std::size_t size = std::bit_ceil(length);
        std::fill(node.data + length, node.data + size, Element<F>{});
        for (std::size_t done = size; done < node.size; done *= 2) {
            std::copy_n(node.data, done, node.data + done);
        }
        return neighbours<true>({node.data, size, node.index * (node.size / size)}, node.size / size);
    }
    const std::size_t low = std::min(length, half);
    const std::size_t high = length - low;
    if (points <= half) {
        vec::multiply_add(*field_, Span<F>(node.data, high), {node.data + half, high}, twiddles_[node.index]);
        return descend(node.left(), low, points, work);
    }
    butterflies<true>(node, high, work);
    std::copy(node.data + high, node.data + low, node.data + half + high);
    descend(node.left(), low, half, work);
    descend(node.right(), low, points - half, work);
}

/// The node holds its first `points` values, followed by its remaining coefficients; the values become coefficients.
/// In a prime field, a node's coefficients carry its size as a factor, so they double on the way up.
template <Field F>
void Transform<F>::ascend(Node node, std::size_t points, Workspace& work) const {
    if (points == node.size) {
        return subtree<false>(node, work);
    }
    const F& field = *field_;
    const std::size_t half = node.size / 2;
    const Span<F> low(node.data, half);
    const Span<F> high(node.data + half, half);
    const auto twiddle = twiddles_[node.index];
    if (points > half) {
        // Where the high half is known, the left child gives the right child's coefficient.
        const std::size_t rest = points - half;
        const auto left = low.subspan(rest);
        const auto right = high.subspan(rest);
        subtree<false>(node.left(), work);
        if (node.size == size_) {
            std::copy_n(left.data(), left.size(), right.data());
        } else {
            if constexpr (is_prime_field<F>) {
                vec::scale(field, right, right, field.negate(twiddle));
            }
            vec::add(field, right, right, left);
        }
        ascend(node.right(), rest, work);
        return butterflies<false>(node, half, work);
    }
    const auto known = low.subspan(points);
    vec::multiply_add(field, known, high.subspan(points), twiddle);
    if constexpr (is_prime_field<F>) {
        vec::scale(field, known, known, field.element(field.max_integer() / 2 + 1));
    }
    ascend(node.left(), points, work);
    if constexpr (is_prime_field<F>) {
        vec::add(field, low, low, low);
    }
    vec::multiply_add(field, low, high, field.negate(twiddle));
}

template <Field F>
template <bool Forward>
void Transform<F>::butterflies(Node node, std::size_t count, Workspace& work) const {
    const auto twiddle = (Forward ? twiddles_ : inverse_twiddles_)[node.index];
    parallel_runs(work, count, 1, [&](std::size_t first, std::size_t size) {
        dispatch<TransformKernels>(*field_, [&](auto kernels) {
            kernels.butterflies(*field_, Forward, node.data + first, node.data + node.size / 2 + first, size, twiddle);
        });
    });
}

/// Between `count` nodes of one level and all their leaves.
template <Field F>
template <bool Forward>
void Transform<F>::neighbours(Node first, std::size_t count) const {
    dispatch<TransformKernels>(*field_, [&](auto kernels) {
        kernels.subtrees(*field_, Forward, first.data, first.size, first.index, count,
                         Forward ? twiddles_ : inverse_twiddles_);
    });
}

/// Threads share the butterflies of the top levels, until there is a subtree for each.
template <Field F>
template <bool Forward>
void Transform<F>::subtree(Node node, Workspace& work) const {
    const auto levels = static_cast<std::size_t>(std::countr_zero(node.size));
    const std::size_t worthwhile = node.size / cutoffs::transform_points_per_thread;
    if (work.executor() == nullptr || worthwhile < 2) {
        return neighbours<Forward>(node, 1);
    }
    const std::size_t parts = std::min(std::bit_ceil(work.executor()->threads()), std::bit_floor(worthwhile));
    const auto descendant = [&](std::size_t count, std::size_t k) {
        return Node{node.data + k * (node.size / count), node.size / count, node.index * count + k};
    };
    const auto level = [&](std::size_t count) {
        for (std::size_t k = 0; k < count; ++k) {
            butterflies<Forward>(descendant(count, k), node.size / count / 2, work);
        }
    };
    for (std::size_t count = 1; Forward && count < parts; count *= 2) {
        level(count);
    }
    parallel_for(work, parts, {node.size / parts * levels}, [&](std::size_t first, std::size_t end, Workspace&) {
        neighbours<Forward>(descendant(parts, first), end - first);
    });
    for (std::size_t count = parts / 2; !Forward && count > 0; count /= 2) {
        level(count);
    }
}

#define INSTANTIATE(F) template class Transform<F>;
POLYMEND_FOR_EACH_TRANSFORM_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
