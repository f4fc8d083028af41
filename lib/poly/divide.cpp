#include "poly/divide.hpp"

#include <algorithm>
#include <bit>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/rows.hpp"

namespace polymend::detail {

template <Field F>
void divide_classically(const F& field, Span<F> a, ConstSpan<F> b) {
    const std::size_t degree = b.size() - 1;
    const Element<F> inverse = b.back() == field.one() ? b.back() : field.inverse(b.back());
    for (std::size_t top = a.size(); top-- > degree;) {
        a[top] = field.multiply(a[top], inverse);
        vec::multiply_add(field, a.subspan(top - degree, degree), b.first(degree), field.negate(a[top]));
    }
}

#if POLYMEND_FAST

/// Newton's iteration. If g is the known top, then b·g is a power of x, then zeros, then an excess e;
/// the next coefficients are the top of −e·g.
template <Field F>
void reciprocal(const F& field, Span<F> out, ConstSpan<F> b, Workspace& work) {
    POLYMEND_ASSERT(!out.empty() && !b.empty());
    std::ranges::fill(out, Element<F>{});
    out.back() = field.inverse(b.back());
    Scratch scratch(work);
    const auto room = scratch.take<Element<F>>(out.size() / 2);
    std::size_t known = 1;
    for (auto halvings = std::bit_width(out.size() - 1); halvings-- > 0 && b.size() > 1;) {
        const std::size_t next = ((out.size() - 1) >> halvings) + 1;
        const auto top = b.last(std::min(next, b.size()));
        const auto fresh = out.last(next).first(next - known);
        const auto excess = room.first(std::min(fresh.size(), top.size() - 1));
        multiply(field, excess, top, out.last(known), top.size() - 1 - excess.size(), work);
        vec::scale(field, excess, excess, field.negate(field.one()));
        multiply(field, fresh, excess, out.last(fresh.size()), excess.size() - 1, work);
        known = next;
    }
}

template <Field F>
void divide_by_newton(const F& field, Span<F> a, ConstSpan<F> b, bool remainder, Workspace& work) {
    POLYMEND_ASSERT(a.size() >= b.size());
    const std::size_t degree = b.size() - 1;
    // Two blocks save the last and dearest step of the iteration, and blocks longer than b would save nothing.
    const std::size_t block = std::min((a.size() - degree + 1) / 2, b.size());
    Scratch scratch(work);
    const auto inverse = scratch.take<Element<F>>(block);
    const auto room = scratch.take<Element<F>>(b.size());
    reciprocal(field, inverse, b, work);
    while (a.size() > degree) {
        const auto quotient = a.last(std::min(block, a.size() - degree));
        multiply(field, room.first(quotient.size()), quotient, inverse.last(quotient.size()), quotient.size() - 1,
                 work);
        std::copy_n(room.begin(), quotient.size(), quotient.begin());
        a = a.first(a.size() - quotient.size());
        const auto changed = a.last(remainder ? degree : std::min(degree, a.size() - degree));
        multiply(field, room.first(changed.size()), quotient, b.first(degree), degree - changed.size(), work);
        vec::subtract(field, changed, changed, room.first(changed.size()));
    }
}

#endif

template <Field F>
void divide_in_place(const F& field, Span<F> a, ConstSpan<F> b, [[maybe_unused]] bool remainder,
                     [[maybe_unused]] Workspace& work) {
#if POLYMEND_FAST
    if (a.size() >= b.size() && reaches(std::min(a.size() - b.size() + 1, b.size()), cutoffs::newton_division)) {
        return divide_by_newton(field, a, b, remainder, work);
    }
#endif
    divide_classically(field, a, b);
}

template <Field F>
void divide(const F& field, Span<F> quotient, Span<F> remainder, ConstSpan<F> a, ConstSpan<F> b, Workspace& work) {
    POLYMEND_ASSERT(!b.empty() && (b.back() != Element<F>{} || cancelled(work)));
    POLYMEND_ASSERT(quotient.empty() || quotient.size() + b.size() > a.size());
    POLYMEND_ASSERT(remainder.empty() || remainder.size() >= std::min(a.size(), b.size() - 1));
    Scratch scratch(work);
    const auto both = scratch.take<Element<F>>(a.size());
    assign(both, a);
    divide_in_place(field, both, b, !remainder.empty(), work);
    const std::size_t split = std::min(a.size(), b.size() - 1);
    assign(quotient, both.subspan(split));
    assign(remainder, both.first(split));
}

#define INSTANTIATE(F)                                              \
    template decltype(divide_classically<F>) divide_classically<F>; \
    template decltype(divide_in_place<F>) divide_in_place<F>;       \
    template decltype(divide<F>) divide<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

#if POLYMEND_FAST
#define INSTANTIATE_FAST(F)                         \
    template decltype(reciprocal<F>) reciprocal<F>; \
    template decltype(divide_by_newton<F>) divide_by_newton<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE_FAST)
#undef INSTANTIATE_FAST
#endif

}  // namespace polymend::detail
