#include "recover/replies.hpp"

#include <algorithm>
#include <utility>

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

/// Whether the answer `holds_at` each point from `first` on.
template <Field F>
Result<std::vector<bool>> satisfied(const F& field, const Answer& answer, const Evaluations& evaluations,
                                    std::size_t first, Workspace& work) {
    const std::size_t count = evaluations.points.size() - first;
    const std::size_t n = evaluations.unknowns;
    std::vector<bool> holds(count, true);
    if (count == 0) {
        return holds;
    }
    Scratch scratch(work);
    const Matrix<F> fraction = to_fraction(field, answer, scratch);
    const auto table = scratch.matrix<Element<F>>(n + 2, count);
    const Matrix<F> values = table.row_range(0, n + 1);
    std::ranges::transform(std::span(evaluations.points).subspan(first), table.row(n + 1).begin(),
                           [&](std::uint64_t point) { return field.element(point); });
    evaluate_at<F>(field, values, fraction, table.row(n + 1), work);
    if (cancelled(work)) {
        return Error{Cause::cancelled};
    }
    for (std::size_t l = 0; l < count; ++l) {
        const std::uint64_t* const entries = &evaluations.entries[(first + l) * evaluations.entries_per_point()];
        const auto entry = [&](std::size_t e) { return field.element(entries[e]); };
        holds[l] = holds_at<F>(field, evaluations.equations, entry, values.column_range(l, 1));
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

std::uint64_t fingerprint_of(std::span<const std::uint64_t> entries) {
    std::uint64_t fingerprint = 0;
    for (const std::uint64_t entry : entries) {
        fingerprint = Random(fingerprint ^ entry).next();
    }
    return fingerprint;
}

void append_row(Evaluations& evaluations, std::uint64_t point, std::span<const std::uint64_t> entries) {
    evaluations.points.push_back(point);
    evaluations.entries.insert(evaluations.entries.end(), entries.begin(), entries.end());
}

/// Keeps the rows whose point passes the test, each with its note.
template <class Note, class Test>
void keep_rows(Evaluations& evaluations, std::vector<Note>& notes, const Test& test) {
    const std::size_t width = evaluations.entries_per_point();
    Evaluations kept{evaluations.unknowns, evaluations.equations};
    for (std::size_t l = 0; l < evaluations.points.size(); ++l) {
        if (test(evaluations.points[l])) {
            notes[kept.points.size()] = notes[l];
            append_row(kept, evaluations.points[l], std::span(evaluations.entries).subspan(l * width, width));
        }
    }
    notes.resize(kept.points.size());
    evaluations = std::move(kept);
}

}  // namespace

Replies::Point& Replies::enter(std::uint64_t point) {
    Point& known = known_[point];
    points_ += std::exchange(known.added, true) ? 0 : 1;
    return known;
}

bool Replies::record(std::uint64_t point, std::span<const std::uint64_t> entries) {
    Point& known = enter(point);
    const std::uint64_t fingerprint = fingerprint_of(entries);
    const Standing before = known.standing;
    known.standing = after_evaluation(before, fingerprint == known.fingerprint);
    conflicts_ += known.standing == Standing::conflicting && before != known.standing ? 1 : 0;
    if (before == Standing::missing) {
        known.fingerprint = fingerprint;
    }
    return before == Standing::missing;
}

void Replies::drop_conflicts() {
    const auto stands = [&](std::uint64_t point) { return known_.at(point).standing == Standing::given; };
    keep_rows(values_, arrivals_, stands);
    keep_rows(systems_, verdicts_, stands);
}

Result<void> Replies::add(const Evaluations& evaluations, Executor* executor) {
    const std::size_t n = systems_.unknowns;
    const std::size_t width = systems_.entries_per_point();
    if (evaluations.unknowns != n || evaluations.equations != systems_.equations) {
        return Error{Cause::size_mismatch};
    }
    if (const auto checked = check_evaluations(field_, evaluations); !checked) {
        return checked;
    }
    const bool raw = evaluations.equations != 0 && !evaluations.points.empty();
    const auto solve = [&](Workspace& work) {
        return std::visit([&](const auto& field) { return solve_systems(field, evaluations, work); }, field_);
    };
    const Result<Solutions> solutions = raw ? with_arena(executor, solve) : Solutions{};
    if (!solutions) {
        return solutions.error();
    }
    const std::size_t earlier_conflicts = conflicts_;
    for (std::size_t l = 0; l < evaluations.points.size(); ++l) {
        const std::uint64_t point = evaluations.points[l];
        const auto entries = std::span(evaluations.entries).subspan(l * width, width);
        if (!record(point, entries)) {
            continue;
        }
        if (const Verdict verdict = raw ? verdict_of(solutions->outcomes[l], n) : Verdict::right;
            verdict == Verdict::right) {
            append_row(values_, point, raw ? std::span(solutions->values).subspan(l * n, n) : entries);
            arrivals_.push_back(points_ - 1);
        } else {
            append_row(systems_, point, entries);
            verdicts_.push_back(verdict);
        }
    }
    for (const std::uint64_t point : evaluations.missing_points) {
        enter(point);
    }
    if (conflicts_ > earlier_conflicts) {
        drop_conflicts();
    }
    return {};
}

Result<Answer> Replies::decode(std::size_t count, const ReconstructOptions& bounds, Executor* executor) const {
    POLYMEND_ASSERT(count <= usable());
    const std::size_t n = values_.unknowns;
    const Evaluations front{n,
                            0,
                            {values_.points.data(), values_.points.data() + count},
                            {values_.entries.data(), values_.entries.data() + count * n}};
    auto answer = reconstruct(field_, front, {bounds.numerator_degree, bounds.denominator_degree, count}, executor);
    if (answer && answer->status != Status::failed) {
        answer->certain_up_to += count_of(verdicts_, Verdict::wrong);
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
    answer.skipped_points.clear();
    for (std::size_t l = 0; l < systems_.points.size(); ++l) {
        ((*holds)[l] ? answer.skipped_points : answer.wrong_points).push_back(systems_.points[l]);
    }
    for (const auto& [point, known] : known_) {
        if (known.added && known.standing != Standing::given) {
            answer.skipped_points.push_back(point);
        }
    }
    std::ranges::sort(answer.skipped_points);
    std::ranges::sort(answer.wrong_points);
    return {};
}

}  // namespace polymend::detail
