#include "reconstruct/owning.hpp"

#include <iterator>
#include <utility>

#include "core/arena.hpp"
#include "core/scratch.hpp"
#include "reconstruct/rules.hpp"

namespace polymend {
namespace {

/// The evaluations with their repeats resolved.
template <class Integer>
struct Distinct {
    std::vector<std::size_t> rows;  ///< in the caller's order, which may be a progression that PointSet recognises
    std::vector<Integer> points;
    std::vector<Integer> unusable;  ///< ascending
};

template <class Integer>
Distinct<Integer> resolve_repeats(const BasicEvaluations<Integer>& evaluations) {
    const std::size_t width = evaluations.entries_per_point();
    const auto entries = [&](std::size_t row) { return std::span(evaluations.entries).subspan(row * width, width); };
    const std::size_t rows = evaluations.points.size();
    // Missing points get row numbers after the others, so within each point they sort last.
    std::vector<std::pair<Integer, std::size_t>> sorted(rows + evaluations.missing_points.size());
    for (std::size_t row = 0; row < sorted.size(); ++row) {
        sorted[row] = {row < rows ? evaluations.points[row] : evaluations.missing_points[row - rows], row};
    }
    std::ranges::sort(sorted);

    Distinct<Integer> distinct;
    std::vector<bool> is_taken(rows);
    for (std::size_t next = 0; next < sorted.size();) {
        const auto [point, first] = sorted[next];
        auto standing = detail::Standing::missing;
        for (; next < sorted.size() && sorted[next].first == point; ++next) {
            if (const std::size_t row = sorted[next].second; row < rows) {
                const bool same = row == first || std::ranges::equal(entries(first), entries(row));
                standing = detail::after_evaluation(standing, same);
            }
        }
        if (standing == detail::Standing::given) {
            is_taken[first] = true;
        } else {
            distinct.unusable.push_back(point);
        }
    }
    for (std::size_t row = 0; row < rows; ++row) {
        if (is_taken[row]) {
            distinct.rows.push_back(row);
            distinct.points.push_back(evaluations.points[row]);
        }
    }
    return distinct;
}

template <Field F, class Integer>
Result<BasicAnswer<Integer>> reconstruct_distinct(const F& field, const BasicEvaluations<Integer>& evaluations,
                                                  const Distinct<Integer>& distinct, ReconstructOptions options,
                                                  Workspace& work) {
    const std::size_t count = distinct.rows.size();
    if (count <= options.numerator_degree) {
        options.denominator_degree = 0;  // the points are too few whatever it is, so it should cost no memory
    }
    const std::size_t width = evaluations.entries_per_point();
    const std::size_t n = evaluations.unknowns;
    const std::size_t m = evaluations.equations;
    detail::Scratch scratch(work);
    const auto table = scratch.matrix<Element<F>>(width + 1, count);
    for (std::size_t l = 0; l < count; ++l) {
        for (std::size_t entry = 0; entry < width; ++entry) {
            table(entry, l) = detail::to_element(field, evaluations.entries[distinct.rows[l] * width + entry]);
        }
        table(width, l) = detail::to_element(field, distinct.points[l]);
    }
    const auto points = PointSet<F>::make(field, table.row(width), work);
    if (!points) {
        return points.error();
    }
    const ConstMatrix<F> entries = table.row_range(0, width);
    const auto view = m == 0 ? reconstruct(*points, entries, options, work)
                             : reconstruct(*points, SystemBatch<F>{m, n, entries}, options, work);
    if (!view) {
        return view.error();
    }
    return detail::to_answer(field, *view, distinct.points);
}

}  // namespace

template <class Any>
Result<void> detail::check_evaluations(const Any& field, const EvaluationsOf<Any>& evaluations) {
    const Size width =
        evaluations.equations == 0 ? evaluations.unknowns : evaluations.equations * (Size(evaluations.unknowns) + 1);
    if (evaluations.unknowns == 0 || evaluations.entries.size() != (width * evaluations.points.size()).value) {
        return Error{Cause::size_mismatch};
    }
    for (const auto* integers : {&evaluations.points, &evaluations.entries, &evaluations.missing_points}) {
        if (!all_at_most(*integers, max_integer(field))) {
            return Error{Cause::element_out_of_range};
        }
    }
    return {};
}

template decltype(detail::check_evaluations<AnyField>) detail::check_evaluations<AnyField>;
template decltype(detail::check_evaluations<AnyWideField>) detail::check_evaluations<AnyWideField>;

namespace {

template <class Any>
Result<detail::AnswerOf<Any>> reconstruct_in(const Any& field, const detail::EvaluationsOf<Any>& evaluations,
                                             const ReconstructOptions& options, Executor* executor) {
    if (const auto checked = detail::check_evaluations(field, evaluations); !checked) {
        return checked.error();
    }
    const auto distinct = resolve_repeats(evaluations);
    auto answer = detail::with_arena(executor, [&](Workspace& work) {
        return std::visit(
            [&](const auto& concrete) { return reconstruct_distinct(concrete, evaluations, distinct, options, work); },
            field);
    });
    if (answer) {
        std::ranges::copy(distinct.unusable, std::back_inserter(answer->skipped_points));
        std::ranges::sort(answer->skipped_points);
        answer->points += distinct.unusable.size();
    }
    return answer;
}

}  // namespace

Result<Answer> reconstruct(const AnyField& field, const Evaluations& evaluations, const ReconstructOptions& options,
                           Executor* executor) {
    return reconstruct_in(field, evaluations, options, executor);
}

Result<WideAnswer> reconstruct(const AnyWideField& field, const WideEvaluations& evaluations,
                               const ReconstructOptions& options, Executor* executor) {
    return reconstruct_in(field, evaluations, options, executor);
}

}  // namespace polymend
