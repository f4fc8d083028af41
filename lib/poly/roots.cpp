#include "poly/roots.hpp"

#include <utility>

#include "core/parallel.hpp"
#include "field/fields.hpp"
#include "poly/rows.hpp"

namespace polymend::detail {
namespace {

/// (x^m + a)(x^n + b) = x^(m+n) + x^m·b + x^n·a + a·b, where the one product stays within a power of two.
template <Field F>
void multiply_monic(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, Workspace& work) {
    a = a.first(a.size() - 1);
    b = b.first(b.size() - 1);
    out.back() = field.one();
    out = out.first(out.size() - 1);
    multiply(field, out, a, b, 0, work);
    vec::add(field, out.last(a.size()), out.last(a.size()), a);
    vec::add(field, out.last(b.size()), out.last(b.size()), b);
}

}  // namespace

template <Field F>
void multiply_pairs(const F& field, Level<Element<F>> parents, Level<Element<F>> children, Workspace& work) {
    const Cost cost{Size(parents.width) * 32, multiply_bytes<F>(children.width)};
    parallel_for(work, parents.nodes(), cost, [&](std::size_t from, std::size_t to, Workspace& own) {
        for (std::size_t i = from; i < to; ++i) {
            if (2 * i + 1 < children.nodes()) {
                multiply_monic<F>(field, parents.node(i), children.node(2 * i), children.node(2 * i + 1), own);
            } else {
                assign(parents.node(i), children.node(2 * i));
            }
        }
    });
}

template <Field F>
void expand_roots(const F& field, Span<F> out, ConstSpan<F> roots) {
    out.back() = field.one();
    for (std::size_t low = roots.size(); low-- > 0;) {
        out[low] = {};
        for (std::size_t j = low; j < roots.size(); ++j) {
            out[j] = field.subtract(out[j], field.multiply(out[j + 1], roots[low]));
        }
    }
}

template <Field F>
void multiply_roots(const F& field, Span<F> out, ConstSpan<F> roots, Workspace& work) {
    POLYMEND_ASSERT(roots.size() > cutoffs::scalar_roots / 2);
    Scratch scratch(work);
    Level<Element<F>> level{nullptr, roots.size(), cutoffs::scalar_roots / 2};
    level.data = scratch.take<Element<F>>(roots.size() + level.nodes()).data();
    Element<F>* spare = scratch.take<Element<F>>(roots.size() + level.nodes()).data();
    for (std::size_t i = 0; i < level.nodes(); ++i) {
        expand_roots(field, level.node(i), roots.subspan(i * level.width, level.degree(i)));
    }
    while (level.nodes() > 1) {
        const Level<Element<F>> parents{level.nodes() == 2 ? out.data() : spare, roots.size(), 2 * level.width};
        multiply_pairs(field, parents, level, work);
        spare = std::exchange(level, parents).data;
    }
}

template <Field F>
void from_roots(const F& field, Span<F> out, ConstSpan<F> roots, Workspace& work) {
    POLYMEND_ASSERT(out.size() == roots.size() + 1);
    if (blocked && roots.size() > cutoffs::scalar_roots) {
        return multiply_roots(field, out, roots, work);
    }
    expand_roots(field, out, roots);
}

#define INSTANTIATE(F)                                      \
    template decltype(multiply_pairs<F>) multiply_pairs<F>; \
    template decltype(expand_roots<F>) expand_roots<F>;     \
    template decltype(multiply_roots<F>) multiply_roots<F>; \
    template decltype(from_roots<F>) from_roots<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
