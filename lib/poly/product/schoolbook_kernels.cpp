#include <algorithm>

#include "field/simd/lanes.hpp"
#include "poly/product/schoolbook.hpp"
#include "poly/product/window.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail {
namespace POLYMEND_SET {

/// Adds Count registers of a·b, from coefficient `first`, to `out`. They hang over the ends of b, so b needs one zero
/// fewer than they have lanes on either side. Requires `first` within the product.
template <std::size_t Count, class L, class E, class Part>
void add_product_tile(const L& lanes, E* out, std::span<const E> a, std::span<const E> b, std::size_t first,
                      Part part) {
    const std::size_t lowest = first - std::min(first, b.size() - 1);
    const std::size_t terms = std::min(a.size(), first + Count * L::width) - lowest;
    const E* const factors = a.data() + lowest;
    const E* const diagonal = b.data() + (first - lowest);
    typename L::Sum sums[Count]{};
    accumulate(lanes, sums, terms, [&](std::size_t k) {
        unroll<Count>(
            [&](std::size_t i) { lanes.add_scaled(sums[i], lanes.load(diagonal - k + i * L::width), factors[k]); });
    });
    unroll<Count>([&](std::size_t i) {
        E* const target = out + i * L::width;
        lanes.store(target, lanes.add(lanes.reduce(sums[i]), lanes.load(target, part)), part);
    });
}

/// How much of a, and of the product, one padded copy of b serves.
template <class E>
constexpr std::size_t schoolbook_chunk = 2048 / sizeof(E);

template <class L, class E>
void add_product_chunk(const L& lanes, std::span<E> out, std::span<const E> a, std::span<const E> b,
                       std::size_t offset) {
    const Window window(a.size(), b.size(), offset, out.size());
    if (window.size == 0) {
        return;
    }
    constexpr std::size_t wide = L::tile * L::width;
    alignas(64) E padded[2 * schoolbook_chunk<E> + 2 * wide + L::width];
    const auto pad = [&](E* place) {
        unroll<L::tile>([&](std::size_t i) { lanes.store(place + i * L::width, typename L::Vector{}); });
    };
    pad(padded);
    pad(padded + wide + window.b_size);
    sweep<L>(window.b_size, [&](std::size_t i, auto part) {
        lanes.store(padded + wide + i, lanes.load(b.data() + window.b_first + i, part));
    });
    a = a.subspan(window.a_first, window.a_size);
    b = {padded + wide, window.b_size};

    std::size_t done = 0;
    for (; done + wide <= window.size; done += wide) {
        add_product_tile<L::tile>(lanes, &out[done], a, b, window.offset + done, Whole{});
    }
    sweep<L>(window.size - done, [&](std::size_t i, auto part) {
        add_product_tile<1>(lanes, &out[done + i], a, b, window.offset + done + i, part);
    });
}

}  // namespace POLYMEND_SET

template <KernelSet Set, class F>
POLYMEND_FLATTEN void SchoolbookKernels<Set, F>::add_product(const F& field, Span<F> out, ConstSpan<F> a,
                                                             ConstSpan<F> b, std::size_t offset) {
    using L = simd::Lanes<F>;
    if (a.size() > b.size()) {
        std::swap(a, b);
    }
    if (a.empty() || offset >= a.size() + b.size() - 1) {
        return;
    }
    const L lanes(field);
    const std::size_t size = std::min(out.size(), a.size() + b.size() - 1 - offset);
    if constexpr (is_wide<F>) {
        for (std::size_t k = offset; k < offset + size; ++k) {
            const std::size_t lowest = k - std::min(k, b.size() - 1);
            const std::size_t terms = std::min(a.size(), k + 1) - lowest;
            out[k - offset] = lanes.add(out[k - offset], strided_dot(field, &a[lowest], 1, &b[k - lowest], -1, terms));
        }
    } else if constexpr (L::width == 1) {
        for (std::size_t k = 0; k < size; ++k) {
            simd::add_product_tile<1>(lanes, &out[k], a, b, offset + k, simd::Whole{});
        }
    } else {
        constexpr std::size_t chunk = simd::schoolbook_chunk<Element<F>>;
        for (std::size_t k = 0; k < size; k += chunk) {
            const std::size_t end = std::min(size, k + chunk);
            for (std::size_t i = 0; i < std::min(a.size(), offset + end); i += chunk) {
                const std::size_t first = std::max(offset + k, i);
                simd::add_product_chunk(lanes, out.first(end).subspan(first - offset), slice(a, i, chunk), b,
                                        first - i);
            }
        }
    }
}

#define INSTANTIATE(F) template struct SchoolbookKernels<this_set, F>;
POLYMEND_INSTANTIATE_KERNELS(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
POLYMEND_END_KERNELS
