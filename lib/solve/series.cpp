#include "solve/series.hpp"

#include <algorithm>

#include "field/fields.hpp"
#include "poly/rows.hpp"
#include "poly/translate.hpp"
#include "reconstruct/key_equation.hpp"
#include "solve/gauss_jordan.hpp"
#include "solve/routes.hpp"

namespace polymend::detail {
namespace {

/// After 0, so many other points are tried, if the field has them.
constexpr std::uint64_t further_origins = 3;

/// Of A(x + origin) and b(x + origin).
template <Field F>
void write_expansion(const F& field, const Expansion<F>& expansion, SystemView<F> system, Element<F> origin,
                     Workspace& work) {
    const std::size_t n = system.rows();
    const std::size_t in_a = n * (expansion.degree + 1);
    Scratch scratch(work);
    const Span<F> moved = scratch.take<Element<F>>(expansion.coefficients.columns() - in_a);
    for (std::size_t i = 0; i < n; ++i) {
        const Span<F> row = expansion.coefficients.row(i);
        std::ranges::fill(row, Element<F>{});
        for (std::size_t j = 0; j <= n; ++j) {
            ConstSpan<F> entry = trimmed(system(i, j));
            if (origin != Element<F>{}) {
                assign(moved.first(entry.size()), entry);
                translate(field, moved.first(entry.size()), origin, work);
                entry = moved.first(entry.size());
            }
            for (std::size_t k = 0; k < entry.size(); ++k) {
                row[j < n ? k * n + j : in_a + k] = entry[k];
            }
        }
    }
}

/// Returns the origin that it took.
template <Field F>
std::optional<Element<F>> expand_somewhere(const F& field, Matrix<F> series, SystemView<F> system, const Shape& shape,
                                           std::size_t degree, Workspace& work) {
    const std::size_t n = system.rows();
    const std::size_t columns = n * (degree + 1) + shape.length;
    // An odd number of cache lines from row to row keeps a column out of any one cache set.
    const std::size_t stride = (((columns - 1) / max_lanes<F> + 1) | 1) * max_lanes<F>;
    Scratch scratch(work);
    const Expansion<F> expansion{scratch.matrix<Element<F>>(n, stride).column_range(0, columns), degree};
    Random random(0);
    const bool is_tiny = field.max_integer() <= further_origins;
    for (std::uint64_t k = 0; k <= std::min(further_origins, field.max_integer()) && !cancelled(work); ++k) {
        const Element<F> origin = k == 0 || is_tiny ? field.element(k) : random_element(field, random);
        write_expansion(field, expansion, system, origin, work);
        if (divide_by_left_block(field, expansion.coefficients, work)) {
            expand_series(field, series, expansion, work);
            return origin;
        }
    }
    return std::nullopt;
}

}  // namespace

template <Field F>
bool fraction_of_series(const F& field, Matrix<F> fraction, ConstMatrix<F> series, std::uint64_t seed,
                        Workspace& work) {
    const std::size_t n = series.rows();
    const Span<F> g = fraction.row(n);
    {
        const std::size_t count = series_combinations(n);
        Scratch scratch(work);
        const auto weights = scratch.matrix<Element<F>>(count, n);
        const auto rows = scratch.matrix<Element<F>>(count + 1, series.columns() + 1);
        const Matrix<F> combinations = rows.row_range(0, count).column_range(0, series.columns());
        Random random(seed);
        std::generate_n(weights.data(), count * n, [&] { return random_element(field, random); });
        vec::matrix_multiply(field, combinations, weights, series);
        // ψ is g reversed, at the length of the longer of g and x·f.
        const Recurrence<F> psi = solve_key_equation<F>(field, rows.row(count), combinations, Method::automatic, work);
        const auto zeros = std::ranges::find_if(psi.polynomial, [](Element<F> c) { return c != Element<F>{}; });
        const ConstSpan<F> reversed(zeros, psi.polynomial.end());
        if (cancelled(work) || psi.polynomial.size() != psi.degree + 1 || reversed.size() > g.size()) {
            return false;
        }
        std::fill(std::ranges::reverse_copy(reversed, g.begin()).out, g.end(), Element<F>{});
        vec::scale(field, g, g, field.inverse(reversed[0]));
    }
    const std::size_t length = std::min(fraction.columns(), series.columns());
    multiply_rows(field, fraction.row_range(0, n), series.column_range(0, length), trimmed(g), 0, work);
    return !cancelled(work);
}

template <Field F>
bool solve_by_series(const F& field, Matrix<F> fraction, SystemView<F> system, const Shape& shape, std::size_t degree,
                     Workspace& work) {
    const std::size_t n = system.rows();
    Scratch scratch(work);
    const auto series = scratch.matrix<Element<F>>(n, series_terms(n, shape.minor_degree()).value);
    const std::optional<Element<F>> origin = expand_somewhere(field, series, system, shape, degree, work);
    if (!origin || cancelled(work) || !fraction_of_series(field, fraction, series, 0, work)) {
        return false;
    }
    for (std::size_t i = 0; i <= n; ++i) {
        translate(field, trimmed(fraction.row(i)), field.negate(*origin), work);
    }
    return true;
}

#define INSTANTIATE(F)                                              \
    template decltype(fraction_of_series<F>) fraction_of_series<F>; \
    template decltype(solve_by_series<F>) solve_by_series<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
