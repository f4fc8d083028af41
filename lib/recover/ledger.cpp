#include "recover/ledger.hpp"

#include <algorithm>
#include <utility>

#include "core/stop.hpp"
#include "poly/rows.hpp"
#include "reconstruct/owning.hpp"
#include "recover/columns.hpp"

namespace polymend::detail {
namespace {

struct Solutions {
    std::vector<std::uint64_t> values;  // point after point
    std::vector<Outcome> outcomes;
};

template <Field F>
Solutions solve_systems(const F& field, const Evaluations& systems, Workspace& work) {
    const std::size_t count = systems.points.size();
    const std::size_t n = systems.unknowns;
    Table<Element<F>> entries = columns_of(field, {systems.entries.data(), count, systems.entries_per_point()});
    Table<Element<F>> table(n + 1, count);
    Solutions solutions{std::vector<std::uint64_t>(count * n), std::vector<Outcome>(count)};
    const Matrix<F> values = table.view().row_range(0, n);
    must(eliminate(field, values, table.row(n), solutions.outcomes, {systems.equations, n, entries}, work));
    transpose(MatrixView<std::uint64_t>(solutions.values.data(), count, n), values,
              [&](Element<F> y) { return field.integer(y); });
    return solutions;
}

/// Whether the answer `holds_at` each of the systems.
template <Field F>
std::vector<bool> satisfied(const F& field, const Answer& answer, const Evaluations& systems, Workspace& work) {
    const std::size_t count = systems.points.size();
    Scratch scratch(work);
    Table<Element<F>> values(systems.unknowns + 1, count);
    evaluate_at<F>(field, values, to_fraction(field, answer, scratch),
                   columns_of(field, {systems.points.data(), count, 1}).row(0), work);
    must(finished(work));
    std::vector<bool> holds(count);
    for (std::size_t l = 0; l < count; ++l) {
        const std::uint64_t* const entries = &systems.entries[l * systems.entries_per_point()];
        const auto entry = [&](std::size_t e) { return field.element(entries[e]); };
        holds[l] = holds_at<F>(field, systems.equations, entry, values.view().column_range(l, 1));
    }
    return holds;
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

Ledger::Point& Ledger::enter(std::uint64_t point) {
    Point& known = known_[point];
    added_ += std::exchange(known.added, true) ? 0 : 1;
    return known;
}

bool Ledger::record(std::uint64_t point, std::span<const std::uint64_t> entries) {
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

void Ledger::drop_conflicts() {
    const auto stands = [&](std::uint64_t point) { return known_.at(point).standing == Standing::given; };
    keep_rows(values_, arrivals_, stands);
    keep_rows(systems_, verdicts_, stands);
}

void Ledger::add(const Evaluations& evaluations, Workspace& work) {
    const std::size_t n = systems_.unknowns;
    const std::size_t width = systems_.entries_per_point();
    if (evaluations.unknowns != n || evaluations.equations != systems_.equations) {
        throw Stop(Cause::size_mismatch);
    }
    must(check_evaluations(*field_.published(), evaluations));
    const bool raw = evaluations.equations != 0 && !evaluations.points.empty();
    const Solutions solutions =
        raw ? field_.visit([&](const auto& field) { return solve_systems(field, evaluations, work); }) : Solutions{};
    const std::size_t earlier_conflicts = conflicts_;
    for (std::size_t l = 0; l < evaluations.points.size(); ++l) {
        const std::uint64_t point = evaluations.points[l];
        const auto entries = std::span(evaluations.entries).subspan(l * width, width);
        if (!record(point, entries)) {
            continue;
        }
        if (const Verdict verdict = raw ? verdict_of(solutions.outcomes[l], n) : Verdict::right;
            verdict == Verdict::right) {
            append_row(values_, point, raw ? std::span(solutions.values).subspan(l * n, n) : entries);
            arrivals_.push_back(added_ - 1);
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
}

void Ledger::classify(Answer& answer, Workspace& work) const {
    const std::vector<bool> holds =
        answer.status == Status::failed || systems_.points.empty()
            ? std::vector<bool>(systems_.points.size(), true)
            : field_.visit([&](const auto& field) { return satisfied(field, answer, systems_, work); });
    answer.points = added_;
    answer.skipped_points.clear();
    for (std::size_t l = 0; l < systems_.points.size(); ++l) {
        (holds[l] ? answer.skipped_points : answer.wrong_points).push_back(systems_.points[l]);
    }
    for (const auto& [point, known] : known_) {
        if (known.added && known.standing != Standing::given) {
            answer.skipped_points.push_back(point);
        }
    }
    std::ranges::sort(answer.skipped_points);
    std::ranges::sort(answer.wrong_points);
}

}  // namespace polymend::detail
