#include "solve/check.hpp"

#include <algorithm>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/arithmetic.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {

template <Field F>
bool satisfies(const F& field, SystemView<F> system, const Shape& shape, ConstMatrix<F> fraction, Workspace& work) {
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
