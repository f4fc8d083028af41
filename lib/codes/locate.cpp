#include "codes/locate.hpp"

#include <algorithm>

#include "core/assert.hpp"
#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/arithmetic.hpp"
#include "polymend/field/vector.hpp"
#include "reconstruct/key_equation.hpp"

namespace polymend::detail {

template <Field F>
void vanishing_at(const Code<F>& code, Span<F> out, Positions positions, Workspace& work) {
    POLYMEND_ASSERT(out.size() == positions.size() + 1);
    Scratch scratch(work);
    const auto roots = scratch.take<Element<F>>(positions.size());
    std::ranges::transform(positions, roots.begin(), [&](Position position) { return code.points[position]; });
    from_roots(*code.field, out, roots, work);
}

template <Field F>
void correlate(const Code<F>& code, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, Workspace& work) {
    const F& field = *code.field;
    if constexpr (frugal) {
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] = {};
            for (std::size_t k = 0; k < a.size() && i + k < b.size(); ++k) {
                out[i] = field.add(out[i], field.multiply(a[k], b[i + k]));
            }
        }
        return;
    }
    Scratch scratch(work);
    if (POLYMEND_SIMD && a.size() <= cutoffs::code_hankel) {
        const auto padded = scratch.zeros<Element<F>>(std::max(a.size() + out.size(), b.size()) + max_lanes<F>);
        std::ranges::copy(b, padded.begin());
        multiply_row(code, out, a, {padded.data(), a.size(), out.size(), 1});
    } else {
        const auto reversed = scratch.take<Element<F>>(a.size());
        std::ranges::reverse_copy(a, reversed.begin());
        multiply(field, out, reversed, b, a.size() - 1, work);
    }
}

template <Field F>
std::optional<Located> locate(const Code<F>& code, Position* positions, Span<F> locator, ConstMatrix<F> syndromes,
                              Positions erased, Workspace& work) {
    POLYMEND_ASSERT(std::ranges::is_sorted(erased) && locator.size() > syndromes.columns());
    if (syndromes.columns() == 0 || (syndromes.rows() == 1 && trimmed(syndromes.row(0)).empty())) {
        locator[0] = code.field->one();
        return Located{0, syndromes.columns()};
    }
    const auto least =
        solve_key_equation(*code.field, locator.first(syndromes.columns() + 1), syndromes, Method::automatic, work);
    if (cancelled(work) || least.polynomial.size() != least.degree + 1 ||
        find_roots(code, positions, least.polynomial, work) != least.degree) {
        return std::nullopt;
    }
    for (const Position position : erased) {
        if (contains({positions, least.degree}, position)) {
            return std::nullopt;
        }
    }
    return Located{least.degree, least.next_degree - 1};
}

/// Ω = Σ_l u_l e_l Λ/(x − α_l) has the coefficients Ω_m = Σ_i s_i Λ_(m+i+1), and Ω(α_l) = u_l e_l Λ'(α_l).
template <Field F>
void error_values(const Code<F>& code, Span<F> syndromes, Positions positions, ConstSpan<F> locator, Workspace& work) {
    POLYMEND_ASSERT(positions.size() <= syndromes.size() && locator.size() == positions.size() + 1);
    const F& field = *code.field;
    const std::size_t count = positions.size();
    Scratch scratch(work);
    const auto polynomials = scratch.matrix<Element<F>>(2, count);
    correlate(code, polynomials.row(0), syndromes.first(count), locator.subspan(1), work);
    Element<F> multiple{};
    for (std::size_t m = 0; m < count; ++m) {
        multiple = field.add(multiple, field.one());
        polynomials(1, m) = field.multiply(locator[m + 1], multiple);
    }
    const auto values = scratch.matrix<Element<F>>(2, count);
    evaluate_at_positions(code, values, polynomials, positions, work);
    for (std::size_t l = 0; l < count; ++l) {
        syndromes[l] =
            field.multiply(values(0, l), field.inverse(field.multiply(values(1, l), multiplier(code, positions[l]))));
    }
}

#define INSTANTIATE(F)                                  \
    template decltype(vanishing_at<F>) vanishing_at<F>; \
    template decltype(correlate<F>) correlate<F>;       \
    template decltype(locate<F>) locate<F>;             \
    template decltype(error_values<F>) error_values<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
