#include "poly/gcd.hpp"

#include <algorithm>
#include <utility>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/divide.hpp"
#include "poly/gcd_kernels.hpp"
#include "poly/methods.hpp"
#include "poly/rows.hpp"

namespace polymend::detail {
namespace {

/// Drops the low coefficients on which the steps within `degrees` do not depend, and returns whether there is a step.
template <class E>
bool narrow(std::span<E>& a, std::span<E>& b, std::size_t degrees) {
    if (b.empty() || b.size() + degrees < a.size()) {
        return false;
    }
    const std::size_t dropped = a.size() - std::min(a.size(), 2 * degrees + 1);
    a = a.subspan(dropped);
    b = b.subspan(dropped);
    return true;
}

/// After a division in place of `high` by `low`, moves on to the divisor and the remainder.
template <class E>
void advance(std::span<E>& high, std::span<E>& low) {
    high = std::exchange(low, trimmed(high.first(std::min(high.size(), low.size() - 1))));
}

/// Whether the quotient is at most linear, as it nearly always is, in a field whose inversions are dearer than a table.
template <Field F>
bool avoids_inversion(ConstSpan<F> high, ConstSpan<F> low) {
    return blocked && sizeof(Element<F>) >= 4 && high.size() - low.size() <= 1 && low.size() > 1;
}

/// a[i] = factors[0]·a[i] + factors[1]·b[i] + factors[2]·b[i − shift], where b is zero below its start.
template <Field F>
void combine(const F& field, Span<F> a, ConstSpan<F> b, std::size_t shift, const std::array<Element<F>, 3>& factors) {
    dispatch<GcdKernels>(field, [&](auto kernels) {
        kernels.combine(field, a.data() + shift, b.data() + shift, b.data(), a.size() - shift, factors);
    });
    for (std::size_t i = 0; i < shift; ++i) {
        a[i] = field.add(field.multiply(factors[0], a[i]), field.multiply(factors[1], b[i]));
    }
}

/// Replaces `high` by its remainder times the square of the last coefficient of `low`, and returns the factors that
/// did so. No caller minds the scale.
template <Field F>
std::array<Element<F>, 3> reduce_without_inversion(const F& field, Span<F> high, ConstSpan<F> low) {
    const std::size_t degree = low.size() - 1;
    const Element<F> above = high.size() > low.size() ? high.back() : Element<F>{};
    const std::array factors{
        field.multiply(low.back(), low.back()),
        field.subtract(field.multiply(above, low[degree - 1]), field.multiply(low.back(), high[degree])),
        field.negate(field.multiply(above, low.back()))};
    combine(field, high.first(degree), low, 1, factors);
    return factors;
}

template <class E>
std::span<E> copy_of(std::span<const E> polynomial, Scratch& scratch) {
    const auto copy = scratch.take<E>(polynomial.size());
    assign(copy, polynomial);
    return copy;
}

#if POLYMEND_FAST

template <class E>
std::array<std::span<E>, 4> entries(MatrixView<E> steps) {
    return {steps.row(0), steps.row(1), steps.row(2), steps.row(3)};
}

/// The steps `first`, then the steps `second`, in the front columns of `out`.
template <Field F>
Matrix<F> compose(const F& field, Matrix<F> out, ConstMatrix<F> first, ConstMatrix<F> second, Workspace& work) {
    out = out.column_range(0, first.columns() + second.columns() - 1);
    matrix_product<F>(field, {entries(out).data(), 2, 2}, {entries(second).data(), 2, 2}, {entries(first).data(), 2, 2},
                      0, work);
    return out;
}

/// The two remainders that the steps leave of a and b, from coefficient `offset` on.
template <Field F>
std::array<Span<F>, 2> apply(const F& field, ConstMatrix<F> steps, std::array<ConstSpan<F>, 2> pair, std::size_t offset,
                             Scratch& scratch, Workspace& work) {
    const auto rows = scratch.matrix<Element<F>>(2, pair[0].size() - (steps.columns() - 1) - offset);
    const std::array<Span<F>, 2> out{rows.row(0), rows.row(1)};
    matrix_product<F>(field, {out.data(), 2, 1}, {entries(steps).data(), 2, 2}, {pair.data(), 2, 1}, offset, work);
    return {out[0], trimmed(out[1])};
}

#endif

}  // namespace

#if POLYMEND_FAST

template <Field F>
Matrix<F> split_steps(const F& field, Matrix<F> out, ConstSpan<F> a, ConstSpan<F> b, std::size_t degrees,
                      Workspace& work) {
    POLYMEND_ASSERT(a.size() <= 2 * degrees + 1);
    using E = Element<F>;
    Scratch scratch(work);
    const auto first = half_gcd(field, scratch.matrix<E>(4, degrees / 2 + 1), a, b, degrees / 2, work);
    degrees -= first.columns() - 1;
    const std::size_t length = a.size() - (first.columns() - 1);
    auto [high, low] = apply<F>(field, first, {a, b}, length - std::min(length, 2 * degrees + 1), scratch, work);
    if (cancelled(work) || !narrow(high, low, degrees)) {
        for (std::size_t i = 0; i < 4; ++i) {
            assign(out.row(i), first.row(i));
        }
        return out.column_range(0, first.columns());
    }

    divide_in_place<F>(field, high, low, true, work);
    const auto quotient = high.subspan(low.size() - 1);
    const auto middle = scratch.matrix<E>(4, first.columns() + quotient.size() - 1);
    for (std::size_t j = 0; j < 2; ++j) {
        const auto product = middle.row(j);
        multiply<F>(field, product, quotient, first.row(2 + j), 0, work);
        assign(middle.row(2 + j), first.row(j));
        vec::subtract(field, middle.row(2 + j), middle.row(2 + j), product);
        assign(middle.row(j), first.row(2 + j));
    }
    degrees -= quotient.size() - 1;
    advance(high, low);

    const auto last = half_gcd<F>(field, scratch.matrix<E>(4, degrees + 1), high, low, degrees, work);
    return compose<F>(field, out, middle, last, work);
}

#define INSTANTIATE_FAST(F) template decltype(split_steps<F>) split_steps<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE_FAST)
#undef INSTANTIATE_FAST

#endif

/// The two cofactors of a remainder are interleaved, so that one call updates both.
template <Field F>
Matrix<F> euclid_steps(const F& field, Matrix<F> out, ConstSpan<F> a, ConstSpan<F> b, std::size_t degrees,
                       Workspace& work) {
    Scratch scratch(work);
    auto upper = scratch.zeros<Element<F>>(2 * degrees + 2);
    auto lower = scratch.zeros<Element<F>>(2 * degrees + 2);
    upper[0] = lower[1] = field.one();
    std::size_t length = 1;
    if (narrow(a, b, degrees)) {
        auto high = copy_of(a, scratch);
        auto low = copy_of(b, scratch);
        while (narrow(high, low, degrees + 1 - length)) {
            const std::size_t next_length = length + high.size() - low.size();
            if (avoids_inversion<F>(high, low)) {
                combine(field, upper.first(2 * next_length), lower, 2, reduce_without_inversion(field, high, low));
            } else {
                divide_classically<F>(field, high, low);
                for (std::size_t j = 0; const auto& coefficient : high.subspan(low.size() - 1)) {
                    vec::multiply_add(field, upper.subspan(2 * j++, 2 * length), lower.first(2 * length),
                                      field.negate(coefficient));
                }
            }
            length = next_length;
            std::swap(upper, lower);
            advance(high, low);
        }
    }
    for (std::size_t j = 0; j < 2 * length; ++j) {
        out(j % 2, j / 2) = upper[j];
        out(2 + j % 2, j / 2) = lower[j];
    }
    return out.column_range(0, length);
}

template <Field F>
Matrix<F> half_gcd(const F& field, Matrix<F> out, ConstSpan<F> a, ConstSpan<F> b, std::size_t degrees,
                   Workspace& work) {
    POLYMEND_ASSERT(out.rows() == 4 && out.columns() > degrees);
    POLYMEND_ASSERT(cancelled(work) || (b.size() <= a.size() && degrees < a.size()));
    if (cancelled(work) || !narrow(a, b, degrees)) {
        return euclid_steps<F>(field, out, a, {}, 0, work);
    }
#if POLYMEND_FAST
    if (degrees > cutoff_in(field, cutoffs::euclid_degrees)) {
        return split_steps(field, out, a, b, degrees, work);
    }
#endif
    return euclid_steps(field, out, a, b, degrees, work);
}

template <Field F>
Span<F> gcd_with_cutoff(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b,
                        [[maybe_unused]] std::size_t cutoff, Workspace& work) {
    Scratch scratch(work);
    assign(out.first(a.size()), a);
    auto high = trimmed(out.first(a.size()));
    auto low = copy_of(trimmed(b), scratch);
    while (!low.empty() && !cancelled(work)) {
        if (avoids_inversion<F>(high, low)) {
            reduce_without_inversion(field, high, low);
        } else {
            divide_in_place<F>(field, high, low, true, work);
        }
        advance(high, low);
#if POLYMEND_FAST
        // A third of the degrees a round: with more, the largest matrix costs more than it saves.
        if (low.size() >= cutoff && proceed(work, "gcd", b.size() - low.size(), b.size())) {
            Scratch round(work);
            const std::size_t degrees = high.size() / 3;
            const auto steps = half_gcd<F>(field, round.matrix<Element<F>>(4, degrees + 1), high, low, degrees, work);
            const auto pair = apply<F>(field, steps, {high, low}, 0, round, work);
            assign(high, pair[0]);
            assign(low, pair[1]);
            high = trimmed(high);
            low = trimmed(low);
        }
#endif
    }
    if (!high.empty()) {
        vec::scale(field, out.first(high.size()), high, field.inverse(high.back()));
    }
    return out.first(high.size());
}

template <Field F>
Span<F> gcd(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, Workspace& work) {
    POLYMEND_ASSERT(out.size() >= std::max(a.size(), b.size()));
    return gcd_with_cutoff(field, out, a, b, cutoff_in(field, cutoffs::half_gcd), work);
}

template <Field F>
void extended_gcd(const F& field, std::array<Span<F>, 3> out, ConstSpan<F> a, ConstSpan<F> b, Workspace& work) {
    std::array<ConstSpan<F>, 2> pair{trimmed(a), trimmed(b)};
    if (pair[0].size() < pair[1].size()) {
        std::swap(pair[0], pair[1]);
        std::swap(out[1], out[2]);
    }
    for (const auto polynomial : out) {
        std::ranges::fill(polynomial, Element<F>{});
    }
    const std::size_t length = pair[0].size();
    if (length == 0) {
        return;
    }
    Scratch scratch(work);
    const auto steps = half_gcd(field, scratch.matrix<Element<F>>(4, length), pair[0], pair[1], length - 1, work);
    const std::array<ConstSpan<F>, 2> cofactors{steps.row(0), steps.row(1)};
    const auto divisor = out[0].first(length - (steps.columns() - 1));
    matrix_product<F>(field, {&divisor, 1, 1}, {cofactors.data(), 1, 2}, {pair.data(), 2, 1}, 0, work);
    const Element<F> factor = field.inverse(divisor.back());
    vec::scale(field, divisor, divisor, factor);
    vec::scale(field, out[1].first(steps.columns()), cofactors[0], factor);
    vec::scale(field, out[2].first(steps.columns()), cofactors[1], factor);
}

#define INSTANTIATE(F)                                        \
    template decltype(euclid_steps<F>) euclid_steps<F>;       \
    template decltype(half_gcd<F>) half_gcd<F>;               \
    template decltype(gcd_with_cutoff<F>) gcd_with_cutoff<F>; \
    template decltype(gcd<F>) gcd<F>;                         \
    template decltype(extended_gcd<F>) extended_gcd<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
