#include "solve/routes.hpp"

#include <algorithm>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/arithmetic.hpp"
#include "solve/check.hpp"

namespace polymend::detail {
namespace {

template <Field F>
std::size_t degree_of_a(SystemView<F> system) {
    std::size_t length = 1;
    for (std::size_t i = 0; i < system.rows(); ++i) {
        for (const ConstSpan<F> entry : system.row(i).first(system.rows())) {
            length = std::max(length, trimmed(entry).size());
        }
    }
    return length - 1;
}

/// Each route takes about as many steps as the solution's degree. This compares the products in one step.
template <Field F>
bool series_is_faster(const F& field, const Shape& shape, std::size_t degree) {
    const std::size_t n = shape.bounds.unknowns;
    const std::size_t block = series_block(degree);
    const Size series = Size(n) * n * (block == 1 ? degree : block / 2 + 2 * degree / block) +
                        Size(shape.minor_degree()) * series_combinations(n);
    const Size entries = std::min(shape.coefficients, (shape.entries() * cutoffs::entry_evaluation).value);
    const Size evaluation = (shape.entries() * (n / 3 + 1) + entries) *
                            (holds_points(field, shape.points_for(0)) ? 1 : cutoffs::extension_slowdown);
    return series.value < evaluation.value;
}

}  // namespace

template <Field F>
std::optional<Result<SolutionView<F>>> solve_directly(const F& field, SystemView<F> system, const Shape& shape,
                                                      Workspace& work) {
    const std::size_t n = shape.bounds.unknowns;
    if (shape.equations != n || shape.minor_degree() >= max_points) {
        return std::nullopt;
    }
    const bool by_cramer = n <= most_cramer_unknowns;
    const std::size_t degree = by_cramer ? 0 : degree_of_a<F>(system);
    if (!(by_cramer || series_is_faster(field, shape, degree)) ||
        !require(work, by_cramer ? cramer_attempt_bytes<F>(shape) : series_attempt_bytes<F>(shape, degree))) {
        return std::nullopt;
    }
    const std::size_t mark = work.mark();
    const std::size_t length = shape.minor_degree() + 1;
    const Matrix<F> fraction(Scratch::keep<Element<F>>(work, (n + 1) * length).data(), n + 1, length);
    const bool found = by_cramer ? solve_by_cramer(field, fraction, system, shape, work)
                                 : solve_by_series(field, fraction, system, shape, degree, work);
    const bool holds = found && !cancelled(work) && satisfies(field, system, shape, fraction, work);
    if (cancelled(work)) {
        return Error{Cause::cancelled};
    }
    if (!holds) {
        work.rewind(mark);
        return std::nullopt;
    }
    SolutionView<F> view;
    view.status = Status::solved;
    view.numerators = fraction.row_range(0, n);
    view.denominator = trimmed(fraction.row(n));
    return view;
}

#define INSTANTIATE(F) template decltype(solve_directly<F>) solve_directly<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
