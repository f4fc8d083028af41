// Elimination gives det A_l for free, and by Cramer's rule det A·y is a vector of polynomials. Decoding it with det A
// takes about max(df, dg) points where y alone would take up to df + dg, and one gcd then brings it to lowest terms.
// With more equations than unknowns, n independent ones are solved, and the exact check covers the rest.
#include "solve/attempt.hpp"

#include <algorithm>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/arithmetic.hpp"
#include "poly/rows.hpp"
#include "polymend/field/vector.hpp"
#include "solve/sampling.hpp"

namespace polymend::detail {
namespace {

/// Takes back the points that were skipped only because the chosen equations lose rank there, though A does not.
/// Since y is finite at such a point, det·y and det are both zero, which is what `eliminate` left in the table.
template <Field F>
Result<void> reclaim_points(const F& field, std::span<Verdict> verdicts, SystemView<F> system, const Shape& shape,
                            ConstSpan<F> points, Workspace& work) {
    const std::size_t n = shape.bounds.unknowns;
    const std::size_t count = count_of(verdicts, Verdict::skipped);
    if (shape.equations == n || count == 0) {
        return {};
    }
    Scratch scratch(work);
    const auto rows = scratch.matrix<Element<F>>(n + 2, count);
    const auto with_all = scratch.take<Verdict>(count);
    for (std::size_t l = 0, k = 0; l < points.size(); ++l) {
        if (verdicts[l] == Verdict::skipped) {
            rows(n + 1, k++) = points[l];
        }
    }
    if (const auto done = solve_at(field, rows.row_range(0, n + 1), with_all, system, shape, rows.row(n + 1), work);
        !done) {
        return done;
    }
    for (std::size_t l = 0, k = 0; l < points.size(); ++l) {
        verdicts[l] = verdicts[l] == Verdict::skipped ? with_all[k++] : verdicts[l];
    }
    return Error{count_of(with_all, Verdict::wrong) > 0 ? Cause::inconsistent_system : Cause::none};
}

/// Turns the table of (y, det A) into (det A·y, det A).
template <Field F>
void clear_denominators(const F& field, Matrix<F> table) {
    const std::size_t n = table.rows() - 1;
    for (std::size_t i = 0; i < n; ++i) {
        vec::multiply(field, table.row(i), table.row(i), table.row(n));
    }
}

template <Field F>
Finding decode_table(const F& field, ConstMatrix<F> table, ConstSpan<F> points, const SolutionMemory<F>& memory,
                     Workspace& work) {
    const Scratch scratch(work);
    const auto point_set = PointSet<F>::make(field, points, work);
    if (!point_set) {
        return {point_set.error()};
    }
    const auto answer = reconstruct(*point_set, table, {memory.fraction.columns() - 1, 0}, work, memory.verdicts);
    if (!answer || answer->status != Status::solved) {
        return {answer ? Error{answer->cause} : answer.error()};
    }
    for (std::size_t i = 0; i < table.rows(); ++i) {
        assign(memory.fraction.row(i), answer->numerators.row(i));
    }
    std::ranges::copy(answer->verdicts, memory.verdicts.begin());
    return {{}, answer->certain_up_to};
}

}  // namespace

template <Field F>
void to_lowest_terms(const F& field, Matrix<F> fraction, Workspace& work) {
    const std::size_t n = fraction.rows() - 1;
    POLYMEND_ASSERT(!trimmed(fraction.row(n)).empty());
    Scratch scratch(work);
    const auto buffers = scratch.matrix<Element<F>>(2, fraction.columns());
    ConstSpan<F> common = trimmed(fraction.row(n));
    const Element<F> scale = field.inverse(common.back());
    std::size_t free = 0;
    for (std::size_t i = 0; i < n && (i == 0 || common.size() > 1) && !cancelled(work); ++i, free ^= 1) {
        common = gcd(field, buffers.row(free), common, trimmed(fraction.row(i)), work);
    }
    for (std::size_t i = 0; i <= n && !cancelled(work); ++i) {
        const Span<F> row = fraction.row(i);
        if (common.size() > 1) {
            divide(field, buffers.row(free), {}, row, common, work);
        }
        vec::scale(field, row, common.size() > 1 ? buffers.row(free) : row, scale);
    }
}

template <Field F>
Finding find_candidate(const F& field, SystemView<F> system, const Shape& shape, const Attempt& attempt,
                       const SolutionMemory<F>& memory, Workspace& work) {
    const std::size_t n = shape.bounds.unknowns;
    Scratch scratch(work);
    const auto rows = scratch.matrix<Element<F>>(n + 2, attempt.points);
    const Matrix<F> table = rows.row_range(0, n + 1);
    const Span<F> points = rows.row(n + 1);
    choose_points(field, points, attempt.number);
    std::ranges::transform(points, memory.points.begin(), [&](Element<F> point) { return field.integer(point); });
    if (const Cause cause = find_full_rank(field, memory.independent, system, shape, points, work);
        cause != Cause::none) {
        return {{cause}};
    }

    const SystemView<F> square = choose_equations<F>(system, memory.independent, scratch);
    auto solved = solve_at(field, table, memory.verdicts, square, shape.square(), points, work);
    if (solved) {
        solved = reclaim_points(field, memory.verdicts, system, shape, points, work);
    }
    if (!solved) {
        return {solved.error()};
    }
    corrupt_table(field, table, memory.verdicts, attempt.options.corrupt, attempt.options.seed + attempt.number);
    clear_denominators(field, table);
    const Finding finding = decode_table(field, ConstMatrix<F>(table), points, memory, work);
    if (finding.error.cause != Cause::none) {
        return finding;
    }
    if (trimmed(memory.fraction.row(n)).empty()) {
        return {{Cause::check_failed}};
    }
    to_lowest_terms(field, memory.fraction, work);
    return {finished(work).error(), finding.certain_up_to};
}

#define INSTANTIATE(F)                                        \
    template decltype(to_lowest_terms<F>) to_lowest_terms<F>; \
    template decltype(find_candidate<F>) find_candidate<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
