#include "recover/replies.hpp"

#include <algorithm>

#include "core/arena.hpp"
#include "poly/rows.hpp"
#include "reconstruct/owning.hpp"

namespace polymend::detail {
namespace {

struct Solutions {
    std::vector<std::uint64_t> values;  // point after point
    std::vector<Outcome> outcomes;
};

template <Field F>
Result<Solutions> solve_systems(const F& field, const Evaluations& systems, Workspace& work) {
    const std::size_t count = systems.points.size();
    const std::size_t width = systems.entries_per_point();
    const std::size_t n = systems.unknowns;
    Scratch scratch(work);
    const auto table = scratch.matrix<Element<F>>(n + 1 + width, count);
    for (std::size_t l = 0; l < count; ++l) {
        for (std::size_t entry = 0; entry < width; ++entry) {
            table(n + 1 + entry, l) = field.element(systems.entries[l * width + entry]);
        }
    }
    Solutions solutions{std::vector<std::uint64_t>(count * n), std::vector<Outcome>(count)};
    const auto done = eliminate(field, table.row_range(0, n), table.row(n), solutions.outcomes,
                                {systems.equations, n, table.row_range(n + 1, width)}, work);
    if (!done) {
        return done.error();
    }
    for (std::size_t l = 0; l < count; ++l) {
        for (std::size_t i = 0; i < n; ++i) {
            solutions.values[l * n + i] = field.integer(table(i, l));
        }
    }
    return solutions;
}

/// Whether A_l f(α_l) = g(α_l) b_l at each point from `first` on. Values stand for systems with A_l = I.
template <Field F>
Result<std::vector<bool>> satisfied(const F& field, const Answer& answer, const Evaluations& evaluations,
                                    std::size_t first, Workspace& work) {
    const std::size_t count = evaluations.points.size() - first;
    const std::size_t n = evaluations.unknowns;
    const std::size_t m = evaluations.equations;
    std::vector<bool> holds(count, true);
    if (count == 0) {
        return holds;
    }
    std::size_t length = answer.denominator.size();
    for (const Coefficients& numerator : answer.numerators) {
        length = std::max(length, numerator.size());
    }
    Scratch scratch(work);
    const auto element = [&](std::uint64_t integer) { return field.element(integer); };
    const Matrix<F> fraction(scratch.zeros<Element<F>>((n + 1) * length).data(), n + 1, length);
    for (std::size_t i = 0; i <= n; ++i) {
        std::ranges::transform(i < n ? answer.numerators[i] : answer.denominator, fraction.row(i).begin(), element);
    }
    const auto table = scratch.matrix<Element<F>>(n + 2, count);
    std::ranges::transform(std::span(evaluations.points).subspan(first), table.row(n + 1).begin(), element);
    evaluate_at<F>(field, table.row_range(0, n + 1), fraction, table.row(n + 1), work);
    if (cancelled(work)) {
        return Error{Cause::cancelled};
    }
    for (std::size_t l = 0; l < count; ++l) {
        const std::uint64_t* const entries = &evaluations.entries[(first + l) * evaluations.entries_per_point()];
        for (std::size_t i = 0; i < (m == 0 ? n : m) && holds[l]; ++i) {
            Element<F> left = m == 0 ? table(i, l) : Element<F>{};
            for (std::size_t j = 0; j < n && m > 0; ++j) {
                left = field.add(left, field.multiply(element(entries[i * n + j]), table(j, l)));
            }
            holds[l] = left == field.multiply(table(n, l), element(entries[m * n + i]));
        }
    }
    return holds;
}

Result<std::vector<bool>> satisfied(const AnyField& field, const Answer& answer, const Evaluations& evaluations,
                                    std::size_t first, Executor* executor) {
    return with_arena(executor, [&](Workspace& work) {
        return std::visit([&](const auto& concrete) { return satisfied(concrete, answer, evaluations, first, work); },
                          field);
    });
}

}  // namespace

bool Replies::record(std::uint64_t point, std::size_t row) {
    std::size_t& known = rows_.try_emplace(point, awaited).first->second;
    if (known != awaited && (known != missing || row == missing)) {
        return false;
    }
    points_ += known == awaited ? 1 : 0;
    known = row;
    return true;
}

void Replies::add_value(std::uint64_t point, std::span<const std::uint64_t> value) {
    if (record(point, usable())) {
        arrivals_.push_back(points_ - 1);
        values_.points.push_back(point);
        values_.entries.insert(values_.entries.end(), value.begin(), value.end());
    } else if (const std::size_t row = rows_[point];
               row != unsolvable && !std::equal(value.begin(), value.end(), &values_.entries[row * value.size()])) {
        conflicts_.insert(point);
    }
}

Result<void> Replies::add(const Evaluations& evaluations, Executor* executor) {
    const std::size_t n = systems_.unknowns;
    const std::size_t width = systems_.entries_per_point();
    if (evaluations.unknowns != n || evaluations.equations != systems_.equations ||
        evaluations.entries.size() != (Size(width) * evaluations.points.size()).value) {
        return Error{Cause::size_mismatch};
    }
    for (const auto* integers : {&evaluations.points, &evaluations.entries, &evaluations.missing_points}) {
        if (!all_at_most(*integers, max_integer(field_))) {
            return Error{Cause::element_out_of_range};
        }
    }
    const bool raw = evaluations.equations != 0 && !evaluations.points.empty();
    const auto solve = [&](Workspace& work) {
        return std::visit([&](const auto& field) { return solve_systems(field, evaluations, work); }, field_);
    };
    const Result<Solutions> solutions = raw ? with_arena(executor, solve) : Solutions{};
    if (!solutions) {
        return solutions.error();
    }
    for (std::size_t l = 0; l < evaluations.points.size(); ++l) {
        const std::uint64_t point = evaluations.points[l];
        if (!raw || (solutions->outcomes[l].rank == n && solutions->outcomes[l].consistent)) {
            add_value(point, std::span(raw ? solutions->values : evaluations.entries).subspan(l * n, n));
        } else if (record(point, unsolvable)) {
            const auto entries = std::span(evaluations.entries).subspan(l * width, width);
            systems_.points.push_back(point);
            systems_.entries.insert(systems_.entries.end(), entries.begin(), entries.end());
            inconsistent_ += solutions->outcomes[l].rank == n ? 1 : 0;
        }
    }
    for (const std::uint64_t point : evaluations.missing_points) {
        if (record(point, missing)) {
            values_.missing_points.push_back(point);
        }
    }
    return {};
}

Result<Answer> Replies::decode(std::size_t count, const ReconstructOptions& bounds, Executor* executor) const {
    const std::size_t n = values_.unknowns;
    Evaluations front{n};
    front.points.reserve(count);
    front.entries.reserve(count * n);
    for (std::size_t l = 0; l < count; ++l) {
        if (!conflicts_.contains(values_.points[l])) {
            const auto value = std::span(values_.entries).subspan(l * n, n);
            front.points.push_back(values_.points[l]);
            front.entries.insert(front.entries.end(), value.begin(), value.end());
        }
    }
    auto answer = reconstruct(field_, front, {bounds.numerator_degree, bounds.denominator_degree, count}, executor);
    if (answer && answer->status != Status::failed) {
        answer->certain_up_to += inconsistent_;
    }
    return answer;
}

Result<std::vector<bool>> Replies::agreement(const Answer& answer, std::size_t first, Executor* executor) const {
    return satisfied(field_, answer, values_, first, executor);
}

Result<void> Replies::classify(Answer& answer, Executor* executor) const {
    const auto holds = answer.status == Status::failed ? std::vector<bool>(systems_.points.size(), true)
                                                       : satisfied(field_, answer, systems_, 0, executor);
    if (!holds) {
        return holds.error();
    }
    answer.points = points_;
    answer.skipped_points.assign(conflicts_.begin(), conflicts_.end());
    std::erase_if(answer.wrong_points, [&](std::uint64_t point) { return conflicts_.contains(point); });
    for (std::size_t l = 0; l < systems_.points.size(); ++l) {
        ((*holds)[l] ? answer.skipped_points : answer.wrong_points).push_back(systems_.points[l]);
    }
    for (const std::uint64_t point : values_.missing_points) {
        if (rows_.at(point) == missing) {
            answer.skipped_points.push_back(point);
        }
    }
    std::ranges::sort(answer.skipped_points);
    std::ranges::sort(answer.wrong_points);
    return {};
}

}  // namespace polymend::detail
