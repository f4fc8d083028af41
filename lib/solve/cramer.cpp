// The minors of the first r rows of [A | b], one for each set of r columns, come from those of r − 1 rows by Laplace's
// expansion. With all n rows they are det A and the entries of det A·y, up to sign.
#include <array>
#include <bit>

#include "field/fields.hpp"
#include "poly/rows.hpp"
#include "solve/attempt.hpp"
#include "solve/routes.hpp"

namespace polymend::detail {
namespace {

template <Field F>
void expand_minors(const F& field, Matrix<F> fraction, SystemView<F> system, const Shape& shape, Workspace& work) {
    const std::size_t n = system.rows();
    const std::size_t sets = std::size_t{2} << n;
    Scratch scratch(work);
    const auto memory = scratch.matrix<Element<F>>(sets, fraction.columns());
    const auto negated = scratch.matrix<Element<F>>(n + 1, shape.length);
    const Element<F> minus_one = field.negate(field.one());
    std::array<ConstSpan<F>, std::size_t{2} << most_cramer_unknowns> minors;
    for (std::size_t j = 0; j <= n; ++j) {
        minors[std::size_t{1} << j] = trimmed(system(0, j));
    }
    for (std::size_t row = 1; row < n && proceed(work, "minors", row, n); ++row) {
        for (std::size_t j = 0; j <= n; ++j) {
            vec::scale(field, negated.row(j).first(system(row, j).size()), system(row, j), minus_one);
        }
        for (std::size_t set = 0; set < sets; ++set) {
            if (static_cast<std::size_t>(std::popcount(set)) != row + 1) {
                continue;
            }
            std::array<ConstSpan<F>, most_cramer_unknowns> entries;
            std::array<ConstSpan<F>, most_cramer_unknowns> smaller;
            std::size_t length = 1;
            for (std::size_t k = 0, rest = set; k <= row; ++k, rest &= rest - 1) {
                const auto j = static_cast<std::size_t>(std::countr_zero(rest));
                entries[k] = trimmed((row + k) % 2 == 0 ? system(row, j) : negated.row(j).first(system(row, j).size()));
                smaller[k] = minors[set ^ std::size_t{1} << j];
                length = std::max(length, entries[k].size() + smaller[k].size());
            }
            // The last minors fit in a row, so all can be cut off at that length.
            const Span<F> minor = memory.row(set).first(std::min(length - 1, memory.columns()));
            matrix_product(field, {&minor, 1, 1}, {entries.data(), 1, row + 1}, {smaller.data(), row + 1, 1}, 0, work);
            minors[set] = trimmed(minor);
        }
    }
    for (std::size_t j = 0; j <= n; ++j) {
        assign(fraction.row(j), minors[(sets - 1) ^ std::size_t{1} << j]);
        if (j < n && (n - j) % 2 == 0) {
            vec::scale(field, fraction.row(j), fraction.row(j), minus_one);
        }
    }
}

}  // namespace

template <Field F>
bool solve_by_cramer(const F& field, Matrix<F> fraction, SystemView<F> system, const Shape& shape, Workspace& work) {
    expand_minors(field, fraction, system, shape, work);
    if (cancelled(work) || trimmed(fraction.row(system.rows())).empty()) {
        return false;
    }
    to_lowest_terms(field, fraction, work);
    return true;
}

#define INSTANTIATE(F) template decltype(solve_by_cramer<F>) solve_by_cramer<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
