// Searches run at numbers of values that grow geometrically, so that their total cost is a multiple of the last one's.
// Each takes only that many values, however many have arrived, and leaves the rest to confirm what it finds.
#include "polymend/solve/black_box.hpp"

#include <algorithm>

#include "polymend/reconstruct/counts.hpp"
#include "reconstruct/owning.hpp"
#include "recover/candidate.hpp"
#include "recover/replies.hpp"
#include "recover/split_search.hpp"

namespace polymend {
namespace {

using detail::Size;

// The schedule. A query promises to end within 1.25 times the paper count plus 8 points. In the worst case one search
// falls just short of that count, so the step to the next one and the confirmation must together fit in the promise.

/// The values for the first search. Fewer fit some fraction whatever they are.
constexpr std::size_t first_search = 4;

/// The step from one search to the next: just under the promised quarter.
constexpr std::size_t growth_percent = 24;

/// The same where a search mixes the components, and so succeeds up to 4 % later than the decoder would.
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

bool same_fraction(const Answer& a, const Answer& b) {
    return a.numerators == b.numerators && a.denominator == b.denominator;
}

QueryAnswer no_answer(Cause cause) {
    QueryAnswer answer;
    answer.cause = cause;
    return answer;
}

}  // namespace

class IncrementalDecoder::State {
public:
    State(const AnyField& field, std::size_t unknowns, std::size_t equations, const QueryOptions& options,
          Executor* executor)
        : field_(field),
          max_integer_(detail::max_integer(field)),
          options_(options),
          executor_(executor),
          random_(options.seed),
          replies_(field, unknowns, equations),
          next_search_(has_all_bounds() ? paper_points(bounds(), *options.max_errors) : first_search) {}

    Result<void> add(const Evaluations& evaluations) {
        const std::size_t conflicts = replies_.conflicts();
        if (const auto added = replies_.add(evaluations, executor_); !added) {
            return added;
        }
        if (replies_.conflicts() > conflicts) {  // what was found may rest on a value that is now set aside
            next_search_ = candidate_ ? search_.points() : next_search_;
            candidate_.reset();
            search_ = {};
        }
        const bool was_settled = settled();
        settled_.reset();
        if (!has_all_bounds()) {
            return advance();
        }
        return was_settled || replies_.usable() >= next_search_ ? settle_by_bounds() : Result<void>();
    }

    [[nodiscard]] bool settled() const { return settled_.has_value(); }

    std::vector<std::uint64_t> next_points() {
        const Size given = Size(options_.numerator_degree.value_or(0)) + options_.denominator_degree.value_or(0) +
                           options_.max_errors.value_or(0);
        const std::size_t most = options_.max_points.value_or((given * points_per_bound + default_max_points).value);
        const std::size_t wanted = settled() ? 0 : points_wanted();
        std::vector<std::uint64_t> points;
        while (points.size() < wanted && replies_.claimed() < most && replies_.claimed() <= max_integer_) {
            if (const std::uint64_t point = random_.up_to(max_integer_); replies_.claim(point)) {
                points.push_back(point);
            }
        }
        return points;
    }

    [[nodiscard]] Result<QueryAnswer> answer() const {
        if (settled_) {
            return *settled_;
        }
        if (has_all_bounds() || (has_degree_bounds() && replies_.points() > max_integer_)) {
            return decode_by_bounds();
        }
        if (candidate_ && candidate_->is_holding()) {
            return report(*candidate_);
        }
        // A copy, so that asking for the answer does not change the schedule.
        detail::SplitSearch search = search_;
        const auto last = replies_.usable() > search.points() ? find(search, replies_.usable()) : Answer();
        if (!last) {
            return last.error();
        }
        if (last->status != Status::failed) {
            return report({*last, replies_, replies_.usable(), 1, max_integer_, options_});
        }
        return classified(no_answer(replies_.usable() < first_search ? Cause::too_few_points : Cause::too_many_errors));
    }

private:
    [[nodiscard]] bool has_degree_bounds() const { return options_.numerator_degree && options_.denominator_degree; }
    [[nodiscard]] bool has_all_bounds() const { return has_degree_bounds() && options_.max_errors; }
    [[nodiscard]] Bounds bounds() const {
        return {replies_.values().unknowns, *options_.numerator_degree, *options_.denominator_degree};
    }

    [[nodiscard]] std::size_t step_after(std::size_t count) const {
        const bool is_mixed = replies_.values().unknowns > detail::SplitSearch::max_sequences;
        const std::uint64_t growth = std::uint64_t{count} * (is_mixed ? mixed_growth_percent : growth_percent) / 100;
        return std::max(static_cast<std::size_t>(growth) + (max_integer_ >= large_field ? unused_points : 0),
                        least_step);
    }

    [[nodiscard]] std::size_t points_wanted() const {
        const std::size_t usable = replies_.usable();
        std::size_t wanted = next_search_ > usable ? next_search_ - usable : step_after(usable);
        if (candidate_) {
            wanted = std::min(wanted, std::max(candidate_->points_needed(), shortfall_));
        }
        const std::size_t share = replies_.points() / seldom;
        return std::max<std::size_t>(wanted, usable < share ? share : 1);
    }

    [[nodiscard]] Result<QueryAnswer> classified(QueryAnswer answer) const {
        const auto done = replies_.classify(answer, executor_);
        return done ? Result<QueryAnswer>(std::move(answer)) : done.error();
    }

    /// A candidate from the first `count` values, or a failed answer.
    Result<Answer> find(detail::SplitSearch& search, std::size_t count) const {
        const auto split = search.find(field_, replies_.values(), count, options_.seed, executor_);
        if (!split || !*split) {
            return split ? Result<Answer>(Answer()) : split.error();
        }
        auto answer = replies_.decode(count, **split, executor_);
        if (answer && answer->status != Status::failed) {
            // Lowering both bounds by one leaves the key equation as it is, and rules out one more error.
            const ReconstructOptions own = detail::degrees_of(*answer);
            answer->certain_up_to += std::min((*split)->numerator_degree - own.numerator_degree,
                                              (*split)->denominator_degree - own.denominator_degree);
        }
        return answer;
    }

    Result<void> advance() {
        for (;;) {
            if (candidate_) {
                if (const auto tested = test_candidate(); !tested || settled() || candidate_->is_holding()) {
                    return tested;
                }
            }
            const std::size_t count = next_search_;
            if (count > replies_.usable()) {
                return {};
            }
            auto found = find(search_, count);
            if (!found) {
                return found.error();
            }
            next_search_ += step_after(count);
            if (found->status == Status::failed) {
                candidate_.reset();
            } else if (!candidate_ || !same_fraction(*found, candidate_->answer())) {
                candidate_.emplace(*std::move(found), replies_, count, ++candidates_, max_integer_, options_);
            }
        }
    }

    Result<void> test_candidate() {
        shortfall_ = 0;
        if (const auto tested = candidate_->test(replies_, executor_); !tested || candidate_->points_needed() > 0) {
            return tested;
        }
        auto answer = report(*candidate_);
        if (!answer) {
            return answer.error();
        }
        if (answer->status == Status::ambiguous) {
            shortfall_ = answer->wrong_points.size() - answer->certain_up_to;
        } else {
            settled_ = *std::move(answer);
        }
        return {};
    }

    /// `solved` if it is confirmed and the nearest of its degrees, and `failed` if it breaks a bound that was given.
    [[nodiscard]] Result<QueryAnswer> report(const detail::Candidate& candidate) const {
        auto answer = classified(candidate.answer());
        if (!answer) {
            return answer;
        }
        const ReconstructOptions own = detail::degrees_of(*answer);
        const std::size_t errors = answer->wrong_points.size();
        // In a small field, even random values have a few points in common with some function.
        const bool is_coincidence = candidate.right() <= errors && answer->chance_wrong > options_.max_chance_wrong &&
                                    candidate.points_needed() > 0;
        if (is_coincidence || own.numerator_degree > options_.numerator_degree.value_or(SIZE_MAX) ||
            own.denominator_degree > options_.denominator_degree.value_or(SIZE_MAX) ||
            errors > options_.max_errors.value_or(SIZE_MAX)) {
            return classified(no_answer(Cause::too_many_errors));
        }
        // Another solution agrees with this one on at most df + dg points. Where that is too weak, decoding says more.
        const std::size_t shared = own.numerator_degree + own.denominator_degree + 1;
        answer->certain_up_to = std::max(answer->certain_up_to, std::max(candidate.right(), shared) - shared);
        if (errors > answer->certain_up_to) {
            const auto again = replies_.decode(replies_.usable(), own, executor_);
            if (!again) {
                return again.error();
            }
            if (same_fraction(*again, *answer)) {
                answer->certain_up_to = std::max(answer->certain_up_to, again->certain_up_to);
            }
        }
        // Once it is confirmed, its own errors are the bound.
        const bool confirmed = candidate.points_needed() == 0;
        answer->status = confirmed ? detail::status_of(errors, answer->certain_up_to, errors) : Status::ambiguous;
        answer->cause = detail::cause_of(answer->status);
        return answer;
    }

    /// The answer that `reconstruct` gives for all the replies.
    [[nodiscard]] Result<QueryAnswer> decode_by_bounds() const {
        const std::size_t df = *options_.numerator_degree;
        const std::size_t dg = *options_.denominator_degree;
        auto nearest = replies_.decode(replies_.usable(), {df, dg}, executor_);
        auto answer = nearest ? classified({*std::move(nearest), 1, df, dg}) : nearest.error();
        if (!answer || answer->status == Status::failed) {
            return answer;
        }
        answer->status = detail::status_of(answer->wrong_points.size(), answer->certain_up_to, options_.max_errors);
        answer->cause = detail::cause_of(answer->status);
        if (answer->status == Status::failed) {
            return classified(no_answer(answer->cause));
        }
        answer->chance_wrong = answer->status == Status::solved ? 0 : 1;
        return answer;
    }

    /// Goes on from the paper count to the classical count, where only false bounds can fail.
    Result<void> settle_by_bounds() {
        auto answer = decode_by_bounds();
        if (!answer) {
            return answer.error();
        }
        const std::size_t usable = replies_.usable();
        const std::size_t enough = classical_points(bounds(), *options_.max_errors);
        next_search_ = std::min(usable + step_after(usable), enough);
        if (answer->status == Status::solved || usable >= enough) {
            settled_ = *std::move(answer);
        }
        return {};
    }

    AnyField field_;
    std::uint64_t max_integer_;
    QueryOptions options_;
    Executor* executor_;
    Random random_;
    detail::Replies replies_;
    detail::SplitSearch search_;
    std::size_t next_search_;  // values
    std::optional<detail::Candidate> candidate_;
    std::size_t candidates_ = 0;
    std::size_t shortfall_ = 0;  // by which a confirmed candidate's errors exceed its certain_up_to
    std::optional<QueryAnswer> settled_;
};

Result<IncrementalDecoder> IncrementalDecoder::make(const AnyField& field, std::size_t unknowns, std::size_t equations,
                                                    const QueryOptions& options, Executor* executor) {
    if (unknowns == 0) {
        return Error{Cause::size_mismatch};
    }
    if (((Size(unknowns) + 1) * detail::largest(equations, 1)).value == Size::overflow) {
        return Error{Cause::too_large};
    }
    if (const bool is_chance = options.max_chance_wrong > 0 && options.max_chance_wrong < 1; !is_chance) {
        return Error{Cause::invalid_argument};
    }
    return IncrementalDecoder(std::make_unique<State>(field, unknowns, equations, options, executor));
}

IncrementalDecoder::IncrementalDecoder(std::unique_ptr<State> state) : state_(std::move(state)) {}
IncrementalDecoder::IncrementalDecoder(IncrementalDecoder&& other) noexcept = default;
IncrementalDecoder& IncrementalDecoder::operator=(IncrementalDecoder&& other) noexcept = default;
IncrementalDecoder::~IncrementalDecoder() = default;

Result<void> IncrementalDecoder::add(const Evaluations& evaluations) {
    return state_->add(evaluations);
}

bool IncrementalDecoder::settled() const {
    return state_->settled();
}

std::vector<std::uint64_t> IncrementalDecoder::next_points() {
    return state_->next_points();
}

Result<QueryAnswer> IncrementalDecoder::answer() const {
    return state_->answer();
}

Result<QueryAnswer> query(const AnyField& field, const Evaluations& known, const BlackBox& box,
                          const QueryOptions& options, Executor* executor) {
    auto decoder = IncrementalDecoder::make(field, known.unknowns, known.equations, options, executor);
    if (!decoder) {
        return decoder.error();
    }
    for (Result<void> step = decoder->add(known);;) {
        if (!step) {
            return step.error();
        }
        const std::vector<std::uint64_t> points = decoder->next_points();
        if (points.empty()) {
            return decoder->answer();
        }
        Evaluations replies{known.unknowns, known.equations};
        if (step = box(points, replies); step) {
            replies.missing_points.insert(replies.missing_points.end(), points.begin(), points.end());
            step = decoder->add(replies);
        }
    }
}

}  // namespace polymend
