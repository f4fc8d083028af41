#include "recover/ledger.hpp"

#include <algorithm>
#include <utility>

#include "core/stop.hpp"
#include "poly/rows.hpp"
#include "recover/columns.hpp"

namespace polymend::detail {
namespace {

template <class Own>
struct Solutions {
    std::vector<Own> values;  // point after point
    std::vector<Outcome> outcomes;
};

template <Field F>
Solutions<IntegerOf<F>> solve_systems(const F& field, const EvaluationsOf<F>& systems, Workspace& work) {
    const std::size_t count = systems.points.size();
    const std::size_t n = systems.unknowns;
    Table<Element<F>> entries = columns_of(field, {systems.entries.data(), count, systems.entries_per_point()});
    Table<Element<F>> table(n + 1, count);
    Solutions<IntegerOf<F>> solutions{std::vector<IntegerOf<F>>(count * n), std::vector<Outcome>(count)};
    const Matrix<F> values = table.view().row_range(0, n);
    must(eliminate(field, values, table.row(n), solutions.outcomes, {systems.equations, n, entries}, work));
    transpose(MatrixView<IntegerOf<F>>(solutions.values.data(), count, n), values,
              [&](const Element<F>& y) { return to_integer(field, y); });
    return solutions;
}

/// Whether the answer `holds_at` each of the systems.
template <Field F>
std::vector<bool> satisfied(const F& field, const AnswerOf<F>& answer, const EvaluationsOf<F>& systems,
                            Workspace& work) {
    const std::size_t count = systems.points.size();
    Scratch scratch(work);
    Table<Element<F>> values(systems.unknowns + 1, count);
    evaluate_at<F>(field, values, to_fraction(field, answer, scratch),
                   columns_of(field, {systems.points.data(), count, 1}).row(0), work);
    must(finished(work));
    std::vector<bool> holds(count);
    for (std::size_t l = 0; l < count; ++l) {
        const auto* const entries = &systems.entries[l * systems.entries_per_point()];
        const auto entry = [&](std::size_t e) { return to_element(field, entries[e]); };
        holds[l] = holds_at<F>(field, systems.equations, entry, values.view().column_range(l, 1));
    }
    return holds;
}

std::uint64_t fingerprint_of(std::span<const std::uint64_t> entries, std::uint64_t fingerprint = 0) {
    for (const std::uint64_t entry : entries) {
        fingerprint = Random(fingerprint ^ entry).next();
    }
    return fingerprint;
}

std::uint64_t fingerprint_of(std::span<const WideInteger> entries) {
    std::uint64_t fingerprint = 0;
    std::ranges::for_each(entries,
                          [&](const WideInteger& entry) { fingerprint = fingerprint_of(entry.limbs, fingerprint); });
    return fingerprint;
}

template <class Own>
void append_row(BasicEvaluations<Own>& evaluations, const Own& point,
                std::type_identity_t<std::span<const Own>> entries) {
    evaluations.points.push_back(point);
    evaluations.entries.insert(evaluations.entries.end(), entries.begin(), entries.end());
}

/// Keeps the rows whose point passes the test, each with its note.
template <class Own, class Note, class Test>
void keep_rows(BasicEvaluations<Own>& evaluations, std::vector<Note>& notes, const Test& test) {
    const std::size_t width = evaluations.entries_per_point();
    BasicEvaluations<Own> kept{evaluations.unknowns, evaluations.equations};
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

template <class Any>
std::size_t Ledger<Any>::Hash::operator()(const Own& point) const noexcept {
    return static_cast<std::size_t>(fingerprint_of(std::span(&point, 1)));
}

template <class Any>
auto Ledger<Any>::enter(const Own& point) -> Point& {
    Point& known = known_[point];
    added_ += std::exchange(known.added, true) ? 0 : 1;
    return known;
}

template <class Any>
bool Ledger<Any>::record(const Own& point, std::span<const Own> entries) {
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

template <class Any>
void Ledger<Any>::drop_conflicts() {
    const auto stands = [&](const Own& point) { return known_.at(point).standing == Standing::given; };
    keep_rows(values_, arrivals_, stands);
    keep_rows(systems_, verdicts_, stands);
}

template <class Any>
void Ledger<Any>::add(const EvaluationsOf<Any>& evaluations, Workspace& work) {
    const std::size_t n = systems_.unknowns;
    const std::size_t width = systems_.entries_per_point();
    if (evaluations.unknowns != n || evaluations.equations != systems_.equations) {
        throw Stop(Cause::size_mismatch);
    }
    must(check_evaluations(field_, evaluations));
    const bool raw = evaluations.equations != 0 && !evaluations.points.empty();
    const Solutions<Own> solutions =
        raw ? work_field_.visit_own<Own>([&](const auto& field) { return solve_systems(field, evaluations, work); })
            : Solutions<Own>{};
    const std::size_t earlier_conflicts = conflicts_;
    for (std::size_t l = 0; l < evaluations.points.size(); ++l) {
        const Own& point = evaluations.points[l];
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
    for (const Own& point : evaluations.missing_points) {
        enter(point);
    }
    if (conflicts_ > earlier_conflicts) {
        drop_conflicts();
    }
}

template <class Any>
void Ledger<Any>::classify(AnswerOf<Any>& answer, Workspace& work) const {
    const std::vector<bool> holds =
        answer.status == Status::failed || systems_.points.empty()
            ? std::vector<bool>(systems_.points.size(), true)
            : work_field_.visit_own<Own>([&](const auto& field) { return satisfied(field, answer, systems_, work); });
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

template class Ledger<AnyField>;
template class Ledger<AnyWideField>;

}  // namespace polymend::detail
