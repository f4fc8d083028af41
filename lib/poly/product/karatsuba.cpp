#include <algorithm>
#include <utility>

#include "core/scratch.hpp"
#include "poly/product/algorithms.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {
namespace {

/// The whole product, from three of half the length. Requires half < b.size() ≤ a.size() ≤ 2·half.
template <Field F>
void halve(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, std::size_t half, Workspace& work) {
    POLYMEND_ASSERT(half < b.size() && b.size() <= a.size() && a.size() <= 2 * half);
    const auto sum_of_halves = [&](Span<F> sum, ConstSpan<F> polynomial) {
        const std::size_t high = polynomial.size() - half;
        vec::add(field, sum.first(high), polynomial.first(high), polynomial.subspan(half));
        std::ranges::copy(polynomial.subspan(high, half - high), sum.data() + high);
        return sum;
    };
    Scratch scratch(work);
    const auto middle = scratch.take<Element<F>>(2 * half - 1);
    multiply(field, middle, sum_of_halves(out.first(half), a), sum_of_halves(out.subspan(half, half), b), 0, work);

    const auto high = out.subspan(2 * half);
    multiply(field, out.first(2 * half), a.first(half), b.first(half), 0, work);
    multiply(field, high, a.subspan(half), b.subspan(half), 0, work);
    vec::subtract(field, middle, middle, out.first(middle.size()));
    vec::subtract(field, middle.first(high.size()), middle.first(high.size()), high);
    const auto target = slice(out, half, middle.size());
    vec::add(field, target, target, middle.first(target.size()));
}

}  // namespace

template <Field F>
void karatsuba_product(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, std::size_t offset,
                       Workspace& work) {
    POLYMEND_ASSERT(a.size() >= 2 && b.size() >= 2);
    if (a.size() < b.size()) {
        std::swap(a, b);
    }
    const std::size_t half = (a.size() + 1) / 2;
    if (offset == 0 && out.size() == a.size() + b.size() - 1 && b.size() > half) {
        return halve(field, out, a, b, half, work);
    }
    // Otherwise, from whole products of b with pieces of its own length.
    std::ranges::fill(out, Element<F>{});
    Scratch scratch(work);
    const auto buffer = scratch.take<Element<F>>(2 * b.size() - 1);
    for (std::size_t first = 0; first < std::min(a.size(), offset + out.size()); first += b.size()) {
        const auto piece = slice(a, first, b.size());
        const auto product = buffer.first(piece.size() + b.size() - 1);
        multiply(field, product, piece, b, 0, work);
        const std::size_t start = std::max(first, offset);
        const auto source = slice(product, start - first, offset + out.size() - start);
        const auto target = out.subspan(start - offset, source.size());
        vec::add(field, target, target, source);
    }
}

#define INSTANTIATE(F) template decltype(karatsuba_product<F>) karatsuba_product<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
