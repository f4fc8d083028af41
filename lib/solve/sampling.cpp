#include "solve/sampling.hpp"

#include "core/parallel.hpp"
#include "field/fields.hpp"
#include "linear/echelon.hpp"
#include "poly/arithmetic.hpp"
#include "poly/rows.hpp"
#include "reconstruct/rules.hpp"

namespace polymend::detail {
namespace {

/// Progress is reported about once in this many field multiplications.
constexpr std::size_t operations_per_report = std::size_t{1} << 30;

/// All the points at once, in memory for that many systems.
template <Field F>
void solve_batch(const F& field, Matrix<F> table, std::span<Verdict> verdicts, SystemView<F> system,
                 ConstSpan<F> points, Workspace& work) {
    const std::size_t n = system.columns() - 1;
    Scratch scratch(work);
    const auto entries = scratch.matrix<Element<F>>(system.rows() * (n + 1), points.size());
    const auto outcomes = scratch.take<Outcome>(points.size());
    evaluate_entries(field, entries, system, points, work);
    vouch_for(eliminate(field, table.row_range(0, n), table.row(n), outcomes, {system.rows(), n, entries}, work));
    std::ranges::transform(outcomes, verdicts.begin(), [&](Outcome outcome) { return verdict_of(outcome, n); });
}

}  // namespace

template <Field F>
void evaluate_entries(const F& field, Matrix<F> entries, SystemView<F> system, ConstSpan<F> points, Workspace& work) {
    const std::size_t n = system.columns() - 1;
    const std::size_t in_a = system.rows() * n;
    const auto entry = [&](std::size_t e) { return trimmed(e < in_a ? system(e / n, e % n) : system(e - in_a, n)); };
    for (std::size_t first = 0, end = 0; first < entries.rows(); first = end) {
        // A run of entries shares one table of powers, as long as padding them to one length wastes little.
        std::size_t longest = entry(end++).size();
        for (std::size_t total = longest; end < entries.rows(); ++end) {
            const std::size_t length = entry(end).size();
            const std::size_t padded = std::max(longest, length) * (end + 1 - first);
            total += length + 8;
            if (padded > std::min(packed_coefficients, 2 * total)) {
                break;
            }
            longest = std::max(longest, length);
        }
        Scratch scratch(work);
        ConstMatrix<F> run(entry(first));
        if (end - first > 1) {
            const auto packed = scratch.matrix<Element<F>>(end - first, longest);
            for (std::size_t e = first; e < end; ++e) {
                assign(packed.row(e - first), entry(e));
            }
            run = packed;
        }
        evaluate_at(field, entries.row_range(first, end - first), run, points, work);
    }
}

template <Field F>
Result<void> solve_at(const F& field, Matrix<F> table, std::span<Verdict> verdicts, SystemView<F> system,
                      const Shape& shape, ConstSpan<F> points, Workspace& work) {
    const Size bytes = sampling_bytes<F>(shape, points.size());
    if (const auto room = require(work, bytes); !room) {
        return room;
    }
    const std::size_t batch = batch_points<F>(shape, points.size());
    const Size per_point =
        shape.entries() * (shape.bounds.unknowns / 3 + 1) + std::min(shape.coefficients, (shape.entries() * 256).value);
    const std::size_t threads = work.executor() == nullptr ? 1 : work.executor()->threads();
    const std::size_t round = largest(Size(batch) * threads, operations_per_report / per_point.value).value;
    for (std::size_t done = 0, count = 0; done < points.size() && proceed(work, "evaluation", done, points.size());
         done += count) {
        count = std::min(round, points.size() - done);
        // Threads take whole registers.
        constexpr std::size_t group = max_lanes<F>;
        parallel_for(work, (count + group - 1) / group, {per_point * group, bytes},
                     [&](std::size_t first_group, std::size_t end_group, Workspace& own) {
                         const std::size_t end = done + std::min(end_group * group, count);
                         for (std::size_t first = done + first_group * group; first < end; first += batch) {
                             const std::size_t size = std::min(batch, end - first);
                             solve_batch(field, table.column_range(first, size), verdicts.subspan(first, size), system,
                                         points.subspan(first, size), own);
                         }
                     });
    }
    return finished(work);
}

/// A minor that is not zero vanishes at no more than minor_degree points, so one more point shows the true ranks.
template <Field F>
Cause find_full_rank(const F& field, std::span<std::size_t> independent, SystemView<F> system, const Shape& shape,
                     ConstSpan<F> points, Workspace& work) {
    const std::size_t m = shape.equations;
    const std::size_t n = shape.bounds.unknowns;
    const std::size_t enough = std::min(points.size(), shape.minor_degree() + 1);
    std::size_t rank = 0;
    std::size_t rank_with_b = 0;
    // The first point nearly always settles it.
    for (std::size_t first = 0, size = 1; first < enough;
         first += size, size = batch_points<F>(shape, enough - first)) {
        if (first > 0 && !proceed(work, "rank", first, enough)) {
            return Cause::cancelled;
        }
        Scratch scratch(work);
        const auto entries = scratch.matrix<Element<F>>(m * (n + 1), size);
        evaluate_entries(field, entries, system, points.subspan(first, size), work);
        if (cancelled(work)) {
            return Cause::cancelled;
        }
        const auto memory = scratch.take<Element<F>>(entries.rows());
        const auto order = scratch.take<std::size_t>(m);
        for (std::size_t l = 0; l < size; ++l) {
            const Echelon<F> echelon(field, {m, n, entries}, l, memory, order);
            const Outcome outcome = echelon.outcome();
            if (const Verdict verdict = verdict_of(outcome, n); verdict != Verdict::skipped) {
                std::ranges::copy(echelon.independent_equations(), independent.begin());
                return verdict == Verdict::right ? Cause::none : Cause::inconsistent_system;
            }
            rank = std::max<std::size_t>(rank, outcome.rank);
            rank_with_b = std::max<std::size_t>(rank_with_b, outcome.rank + (outcome.consistent ? 0 : 1));
        }
    }
    if (enough <= shape.minor_degree()) {
        return Cause::too_few_points;
    }
    return rank_with_b > rank ? Cause::inconsistent_system : Cause::singular_system;
}

#define INSTANTIATE(F)                                          \
    template decltype(evaluate_entries<F>) evaluate_entries<F>; \
    template decltype(solve_at<F>) solve_at<F>;                 \
    template decltype(find_full_rank<F>) find_full_rank<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
