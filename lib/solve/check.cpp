#include "solve/check.hpp"

#include <algorithm>
#include <atomic>

#include "core/parallel.hpp"
#include "field/fields.hpp"
#include "poly/rows.hpp"

namespace polymend::detail {

namespace {

/// The coefficients of [A | b], times the shifts of (f, −g), as one product of matrices: for many short entries.
template <Field F>
bool satisfies_by_shifts(const F& field, SystemView<F> system, const Shape& shape, ConstMatrix<F> fraction,
                         Workspace& work) {
    const std::size_t n = system.columns() - 1;
    const std::size_t inner = (n + 1) * shape.length;
    const std::size_t length = fraction.columns() + shape.length - 1;
    Scratch scratch(work);
    const auto coefficients = scratch.matrix<Element<F>>(system.rows(), inner);
    for (std::size_t i = 0; i < system.rows(); ++i) {
        for (std::size_t j = 0; j <= n; ++j) {
            assign(coefficients.row(i).subspan(j * shape.length, shape.length), system(i, j));
        }
        const Span<F> right = coefficients.row(i).last(shape.length);
        vec::scale(field, right, right, field.negate(field.one()));
    }
    std::atomic<bool> holds = true;
    const std::size_t strips = (length + check_strip<F> - 1) / check_strip<F>;
    const Cost cost{Size(system.rows()) * inner * check_strip<F>, check_strip_bytes<F>(shape)};
    parallel_for(work, strips, cost, [&](std::size_t first, std::size_t end, Workspace& own) {
        Scratch strip_scratch(own);
        const auto shifts = strip_scratch.matrix<Element<F>>(inner, check_strip<F>);
        const auto residuals = strip_scratch.take<Element<F>>(system.rows() * check_strip<F>);
        for (std::size_t from = first * check_strip<F>; from < end * check_strip<F> && holds; from += check_strip<F>) {
            for (std::size_t row = 0; row < inner; ++row) {
                const std::size_t shift = row % shape.length;
                const std::size_t zeros = std::min(shift - std::min(shift, from), check_strip<F>);
                std::fill_n(shifts.row(row).begin(), zeros, Element<F>{});
                assign(shifts.row(row).subspan(zeros),
                       fraction.row(row / shape.length)
                           .subspan(std::min(from - std::min(shift, from), fraction.columns())));
            }
            vec::matrix_multiply(field, {residuals.data(), system.rows(), check_strip<F>}, coefficients, shifts);
            if (!trimmed(residuals).empty()) {
                holds = false;
            }
        }
    });
    return holds;
}

}  // namespace

template <Field F>
bool satisfies(const F& field, SystemView<F> system, const Shape& shape, ConstMatrix<F> fraction, Workspace& work) {
    if constexpr (POLYMEND_SIMD) {
        if (checks_by_shifts(shape) && (shape.entries() * shape.length).value <= 4 * shape.coefficients) {
            return satisfies_by_shifts(field, system, shape, fraction, work);
        }
    }
    const std::size_t m = system.rows();
    const std::size_t n = system.columns() - 1;
    const std::size_t length = fraction.columns() + shape.length - 1;
    Scratch scratch(work);
    const auto memory = scratch.take<Element<F>>(m * length + fraction.columns());
    const auto residuals = scratch.take<Span<F>>(m);
    const auto column = scratch.take<ConstSpan<F>>(n + 1);
    const Span<F> minus_g = memory.last(fraction.columns());
    vec::scale(field, minus_g, fraction.row(n), field.negate(field.one()));
    for (std::size_t j = 0; j <= n; ++j) {
        column[j] = trimmed(j < n ? fraction.row(j) : minus_g);
    }
    for (std::size_t i = 0; i < m; ++i) {
        residuals[i] = memory.subspan(i * length, length);
    }
    matrix_product(field, {residuals.data(), m, 1}, system, {column.data(), n + 1, 1}, 0, work);
    return trimmed(memory.first(m * length)).empty();
}

#define INSTANTIATE(F) template decltype(satisfies<F>) satisfies<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
