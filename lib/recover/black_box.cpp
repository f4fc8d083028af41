// The calls for one variable over a finite field, where the caller may bring any points. This file only says when: the
// LineDecoder finds a candidate, a Tally confirms it, and with enough bounds `reconstruct` does both.
//
// Searches run at numbers of values that grow geometrically, so that their total cost is a multiple of the last one's.
// Each takes only that many values, however many have arrived, and leaves the rest to confirm what it finds.
#include "polymend/solve/black_box.hpp"

#include <algorithm>

#include "core/stop.hpp"
#include "polymend/reconstruct/counts.hpp"
#include "recover/finding.hpp"

namespace polymend {
namespace {

using detail::Size;

// The schedule. A query promises to end within 1.25 times the paper count plus 8 points, if that gives the lead. In
// the worst case one search falls just short of that count, so the step to the next one and the confirmation must
// together fit in the promise.

/// The values for the first search. Fewer fit some fraction whatever they are.
constexpr std::size_t first_search = 4;

/// The step from one search to the next: just under the promised quarter.
constexpr std::size_t growth_percent = 24;

/// More components than this are mixed. The search then succeeds up to 4 % later, so its steps are shorter.
constexpr std::size_t most_sequences = 8;
constexpr std::size_t mixed_growth_percent = 19;

/// In a field of this size confirmation leaves some of the promised 8 points unused, and they lengthen each step.
constexpr std::uint64_t large_field = std::uint64_t{1} << 30;
constexpr std::size_t unused_points = 3;

/// A single further value seldom turns a search that failed.
constexpr std::size_t least_step = 2;

/// A box that gives a value at fewer than one in this many points is asked for that share of the points so far,
/// rather than in a great many small batches.
constexpr std::size_t seldom = 8;

/// Without `max_points`, a query gives up after this many points, plus the multiple of the bounds that were given.
constexpr std::size_t default_max_points = 100'000;
constexpr std::size_t points_per_bound = 4;

}  // namespace

template <class Any>
class BasicIncrementalDecoder<Any>::State {
public:
    using Finding = detail::Finding<Any>;

    State(const Any& field, std::size_t unknowns, std::size_t equations, const QueryOptions& options,
          Executor* executor)
        : query_{{field, unknowns, equations}, options, executor},
          ledger_(query_.ledger),
          max_integer_(ledger_.work_field().max_integer()),
          random_(options.seed),
          next_search_(has_all_bounds() ? paper_points(bounds(), *options.max_errors) : first_search) {}

    void add(const BasicEvaluations<Integer>& evaluations) {
        const std::size_t conflicts = ledger_.conflicts();
        detail::Arena work(query_.executor);
        ledger_.add(evaluations, work);
        if (ledger_.conflicts() > conflicts) {  // what was found may rest on a value that is now set aside
            next_search_ = finding_ ? searched_ : next_search_;
            finding_.reset();
            searched_ = 0;
        }
        const bool was_settled = settled();
        settled_.reset();
        if (!has_all_bounds()) {
            advance();
        } else if (was_settled || ledger_.usable() >= next_search_) {
            settle_by_bounds();
        }
    }

    [[nodiscard]] bool settled() const { return settled_.has_value(); }

    std::vector<Integer> next_points() {
        has_box_ = true;
        const std::size_t wanted = settled() ? 0 : points_wanted();
        std::vector<Integer> points;
        while (points.size() < wanted && has_points_left()) {
            if (const std::uint64_t point = random_.up_to(max_integer_); ledger_.claim(point)) {
                points.push_back(point);
            }
        }
        return points;
    }

    [[nodiscard]] BasicQueryAnswer<Integer> answer() const {
        if (settled_) {
            return *settled_;
        }
        if (has_all_bounds() || (has_degree_bounds() && ledger_.added() > max_integer_)) {
            return query_.by_bounds();
        }
        const bool is_last_word = !has_box_ || !has_points_left();
        if (!(finding_ && finding_->is_holding()) && ledger_.usable() > searched_) {
            if (const auto last = search(ledger_.usable(), 1); last && !(finding_ && last->is_like(*finding_))) {
                return last->report(is_last_word);
            }
        }
        return finding_
                   ? finding_->report(is_last_word)
                   : query_.failure(ledger_.usable() < first_search ? Cause::too_few_points : Cause::too_many_errors);
    }

private:
    [[nodiscard]] const QueryOptions& options() const { return query_.options; }
    [[nodiscard]] bool has_degree_bounds() const { return options().numerator_degree && options().denominator_degree; }
    [[nodiscard]] bool has_all_bounds() const { return has_degree_bounds() && options().max_errors; }
    [[nodiscard]] Bounds bounds() const {
        return {ledger_.unknowns(), *options().numerator_degree, *options().denominator_degree};
    }

    [[nodiscard]] bool has_points_left() const {
        const Size given = Size(options().numerator_degree.value_or(0)) + options().denominator_degree.value_or(0) +
                           options().max_errors.value_or(0);
        const std::size_t most = options().max_points.value_or((given * points_per_bound + default_max_points).value);
        return ledger_.claimed() < most && ledger_.claimed() <= max_integer_;
    }

    [[nodiscard]] std::size_t step_after(std::size_t count) const {
        const bool is_mixed = ledger_.unknowns() > most_sequences;
        const std::uint64_t growth = std::uint64_t{count} * (is_mixed ? mixed_growth_percent : growth_percent) / 100;
        return std::max(static_cast<std::size_t>(growth) + (max_integer_ >= large_field ? unused_points : 0),
                        least_step);
    }

    [[nodiscard]] std::size_t points_wanted() const {
        const std::size_t usable = ledger_.usable();
        std::size_t wanted = next_search_ > usable ? next_search_ - usable : step_after(usable);
        if (finding_) {
            wanted = std::min(wanted, std::max(finding_->points_needed(), shortfall_));
        }
        const std::size_t share = ledger_.added() / seldom;
        return std::max<std::size_t>(wanted, usable < share ? share : 1);
    }

    [[nodiscard]] std::optional<Finding> search(std::size_t count, std::size_t number) const {
        return Finding::search(query_, count, most_sequences, number);
    }

    void advance() {
        for (;;) {  // until the searches have caught up with the values
            if (finding_) {
                test_finding();
                if (settled() || finding_->is_holding()) {
                    return;
                }
            }
            if (next_search_ > ledger_.usable()) {
                return;
            }
            std::optional<Finding> found = search(next_search_, findings_ + 1);
            searched_ = next_search_;
            next_search_ += step_after(searched_);
            if (!found || !finding_ || !found->is_like(*finding_)) {
                findings_ += found ? 1 : 0;
                finding_ = std::move(found);
            }
        }
    }

    void test_finding() {
        shortfall_ = 0;
        finding_->test();
        if (finding_->points_needed() > 0) {
            return;
        }
        if (BasicQueryAnswer<Integer> answer = finding_->report(false); answer.status == Status::ambiguous) {
            shortfall_ = answer.wrong_points.size() - answer.certain_up_to;
        } else {
            settled_ = std::move(answer);
        }
    }

    /// Goes on from the paper count to the classical count, where only false bounds can fail.
    void settle_by_bounds() {
        BasicQueryAnswer<Integer> answer = query_.by_bounds();
        const std::size_t usable = ledger_.usable();
        const std::size_t enough = classical_points(bounds(), *options().max_errors);
        next_search_ = std::min(usable + step_after(usable), enough);
        if (answer.status == Status::solved || usable >= enough) {
            settled_ = std::move(answer);
        }
    }

    detail::OpenQuery<Any> query_;
    detail::Ledger<Any>& ledger_;
    std::uint64_t max_integer_;  // of the points
    Random random_;
    bool has_box_ = false;  // or else the evaluations that were added are all that there are

    std::size_t searched_ = 0;  // the values that the last search took
    std::size_t next_search_;
    std::optional<Finding> finding_;
    std::size_t findings_ = 0;
    std::size_t shortfall_ = 0;  // by which a confirmed finding's errors exceed its certain_up_to
    std::optional<BasicQueryAnswer<Integer>> settled_;
};

template <class Any>
auto BasicIncrementalDecoder<Any>::make(const Any& field, std::size_t unknowns, std::size_t equations,
                                        const QueryOptions& options, Executor* executor)
    -> Result<BasicIncrementalDecoder> {
    if (unknowns == 0) {
        return Error{Cause::size_mismatch};
    }
    if (((Size(unknowns) + 1) * detail::largest(equations, 1)).value == Size::overflow) {
        return Error{Cause::too_large};
    }
    if (const bool is_chance = options.max_chance_wrong > 0 && options.max_chance_wrong < 1; !is_chance) {
        return Error{Cause::invalid_argument};
    }
    std::unique_ptr<State> state;
    const Result<void> made =
        detail::until_stopped([&] { state = std::make_unique<State>(field, unknowns, equations, options, executor); });
    return made ? Result<BasicIncrementalDecoder>(BasicIncrementalDecoder(std::move(state))) : made.error();
}

template <class Any>
BasicIncrementalDecoder<Any>::BasicIncrementalDecoder(std::unique_ptr<State> state) : state_(std::move(state)) {}
template <class Any>
BasicIncrementalDecoder<Any>::BasicIncrementalDecoder(BasicIncrementalDecoder&& other) noexcept = default;
template <class Any>
auto BasicIncrementalDecoder<Any>::operator=(BasicIncrementalDecoder&& other) noexcept
    -> BasicIncrementalDecoder& = default;
template <class Any>
BasicIncrementalDecoder<Any>::~BasicIncrementalDecoder() = default;

template <class Any>
Result<void> BasicIncrementalDecoder<Any>::add(const BasicEvaluations<Integer>& evaluations) {
    return detail::until_stopped([&] { state_->add(evaluations); });
}

template <class Any>
bool BasicIncrementalDecoder<Any>::settled() const {
    return state_->settled();
}

template <class Any>
auto BasicIncrementalDecoder<Any>::next_points() -> std::vector<Integer> {
    return state_->next_points();
}

template <class Any>
auto BasicIncrementalDecoder<Any>::answer() const -> Result<BasicQueryAnswer<Integer>> {
    BasicQueryAnswer<Integer> answer;
    const Result<void> done = detail::until_stopped([&] { answer = state_->answer(); });
    return done ? Result<BasicQueryAnswer<Integer>>(std::move(answer)) : done.error();
}

template class BasicIncrementalDecoder<AnyField>;
template class BasicIncrementalDecoder<AnyWideField>;

namespace {

template <class Any, class Box>
Result<detail::QueryAnswerOf<Any>> ask_box(const Any& field, const detail::EvaluationsOf<Any>& known, const Box& box,
                                           const QueryOptions& options, Executor* executor) {
    auto decoder = BasicIncrementalDecoder<Any>::make(field, known.unknowns, known.equations, options, executor);
    if (!decoder) {
        return decoder.error();
    }
    for (Result<void> step = decoder->add(known);;) {
        if (!step) {
            return step.error();
        }
        const auto points = decoder->next_points();
        if (points.empty()) {
            return decoder->answer();
        }
        detail::EvaluationsOf<Any> replies{known.unknowns, known.equations};
        if (step = box(points, replies); step) {
            replies.missing_points.insert(replies.missing_points.end(), points.begin(), points.end());
            step = decoder->add(replies);
        }
    }
}

}  // namespace

Result<QueryAnswer> query(const AnyField& field, const Evaluations& known, const BlackBox& box,
                          const QueryOptions& options, Executor* executor) {
    return ask_box(field, known, box, options, executor);
}

Result<WideQueryAnswer> query(const AnyWideField& field, const WideEvaluations& known, const WideBlackBox& box,
                              const QueryOptions& options, Executor* executor) {
    return ask_box(field, known, box, options, executor);
}

}  // namespace polymend
