#include "recover/finding.hpp"

#include <algorithm>

#include "polymend/reconstruct/counts.hpp"
#include "reconstruct/owning.hpp"
#include "recover/agreement.hpp"
#include "recover/columns.hpp"
#include "recover/line_decoder.hpp"
#include "recover/plateau.hpp"

namespace polymend::detail {
namespace {

/// A zero numerator counts as a constant.
template <class Own>
Bounds degrees_of(const BasicAnswer<Own>& answer) {
    const std::size_t length = std::ranges::max(answer.numerators, {}, &std::vector<Own>::size).size();
    return {answer.numerators.size(), std::max<std::size_t>(length, 1) - 1, answer.denominator.size() - 1};
}

/// `reconstruct` on the first `count` values, for any number of errors.
template <class Any>
AnswerOf<Any> nearest(const OpenQuery<Any>& query, std::size_t count, const Bounds& bounds) {
    const auto integers = [](MatrixView<const IntegerOf<Any>> rows) {
        return std::vector(rows.data(), rows.data() + rows.rows() * rows.columns());
    };
    const EvaluationsOf<Any> front{bounds.unknowns, 0, integers(query.ledger.points(0, count)),
                                   integers(query.ledger.values(0, count))};
    AnswerOf<Any> answer = must(reconstruct(
        query.ledger.field(), front, {bounds.numerator_degree, bounds.denominator_degree, count}, query.executor));
    answer.certain_up_to += answer.status == Status::failed ? 0 : query.ledger.surely_wrong();
    return answer;
}

template <class Any>
QueryAnswerOf<Any> classified(const OpenQuery<Any>& query, QueryAnswerOf<Any> answer) {
    Arena work(query.executor);
    query.ledger.classify(answer, work);
    return answer;
}

/// Gives the answer the degrees that its test assumes.
template <class Any>
Tally::Charge charge_against(QueryAnswerOf<Any>& answer, const OpenQuery<Any>& query, std::size_t number) {
    const Bounds own = degrees_of(answer);
    const std::size_t highest = std::max(own.numerator_degree, own.denominator_degree);
    const std::size_t guess = assumed_degree(highest, static_cast<double>(query.ledger.work_field().max_integer()) + 1);
    const auto assume = [&](std::optional<std::size_t> bound, std::size_t found) {
        return bound && *bound >= found ? *bound : guess;
    };
    answer.assumed_numerator_degree = assume(query.options.numerator_degree, own.numerator_degree);
    answer.assumed_denominator_degree = assume(query.options.denominator_degree, own.denominator_degree);
    const Size common = largest(Size(own.numerator_degree) + answer.assumed_denominator_degree,
                                Size(own.denominator_degree) + answer.assumed_numerator_degree);
    return {.number = number,
            .common_points = static_cast<double>(common.value),
            .target = query.options.max_chance_wrong,
            .may_be_faults = true,
            .is_constant = highest == 0};
}

}  // namespace

template <class Any>
QueryAnswerOf<Any> OpenQuery<Any>::failure(Cause cause) const {
    QueryAnswerOf<Any> answer;
    answer.cause = cause;
    return classified(*this, std::move(answer));
}

template <class Any>
QueryAnswerOf<Any> OpenQuery<Any>::by_bounds() const {
    const Bounds bounds{ledger.unknowns(), *options.numerator_degree, *options.denominator_degree};
    QueryAnswerOf<Any> answer = classified(
        *this, {nearest(*this, ledger.usable(), bounds), 1, bounds.numerator_degree, bounds.denominator_degree});
    if (answer.status == Status::failed) {
        return answer;
    }
    answer.status = status_of(answer.wrong_points.size(), answer.certain_up_to, options.max_errors);
    answer.cause = cause_of(answer.status);
    answer.chance_wrong = answer.status == Status::solved ? 0 : 1;
    return answer.status == Status::failed ? failure(answer.cause) : answer;
}

template <class Any>
std::optional<Finding<Any>> Finding<Any>::search(const OpenQuery<Any>& query, std::size_t count, std::size_t sequences,
                                                 std::size_t number) {
    const Ledger<Any>& ledger = query.ledger;
    return ledger.work_field().template visit_own<IntegerOf<Any>>(
        [&]<Field F>(const F& field) -> std::optional<Finding> {
            Arena work(query.executor);
            Random random(~query.options.seed + count);
            LineDecoder<F> decoder(field, ledger.unknowns(), random, work);
            decoder.add(columns_of(field, ledger.points(0, count)).row(0), columns_of(field, ledger.values(0, count)),
                        all_indices(count));
            // Whether to believe a fit is for its tally to say.
            if (!decoder.attempt({convincing_run(field), sequences, false, [](Votes) { return true; }})) {
                return std::nullopt;
            }
            const LineFit<F> fit = decoder.take_fit(true);
            QueryAnswerOf<Any> answer;
            answer.status = Status::ambiguous;
            answer.denominator = to_coefficients(field, fit.denominators[0]);
            for (const Dense<F>& numerator : fit.numerators) {
                answer.numerators.push_back(to_coefficients(field, numerator));
            }
            for (const std::size_t l : decoder.wrong()) {
                answer.wrong_points.push_back(ledger.points(0, count)(l, 0));
            }
            const auto exact = [&](const Dense<F>& dense) {
                return terms_of(dense, 1, [&](const Element<F>& c) { return *ledger.work_field().descend(field, c); });
            };
            return Finding(query, fit.map(exact), std::move(answer), count, number);
        });
}

template <class Any>
Finding<Any>::Finding(const OpenQuery<Any>& query, Exact functions, QueryAnswerOf<Any> answer, std::size_t count,
                      std::size_t number)
    : query_(&query),
      functions_(std::move(functions)),
      answer_(std::move(answer)),
      found_from_(count),
      rows_(count),
      points_(query.ledger.arrival(count - 1) + 1),
      tally_(charge_against(answer_, query, number), {count - answer_.wrong_points.size(), answer_.wrong_points.size()},
             choices()) {}

/// No point comes twice.
template <class Any>
double Finding<Any>::choices() const {
    return std::max(static_cast<double>(query_->ledger.work_field().max_integer()) + 1 - static_cast<double>(points_),
                    1.0);
}

template <class Any>
void Finding<Any>::observe(Reply reply) {
    tally_.test(reply, choices());
    ++points_;
}

template <class Any>
void Finding<Any>::test() {
    const Ledger<Any>& ledger = query_->ledger;
    const auto points = ledger.points(rows_, ledger.usable());
    Arena work(query_->executor);
    const std::vector<bool> agrees = points.rows() == 0 ? std::vector<bool>()
                                                        : agreement(query_->ledger.work_field(), functions_, points,
                                                                    ledger.values(rows_, ledger.usable()), work);
    for (std::size_t l = 0; l < agrees.size(); ++l, ++rows_) {
        while (points_ < ledger.arrival(rows_)) {
            observe(Reply::is_missing);
        }
        if (points_ == ledger.arrival(rows_)) {
            observe(agrees[l] ? Reply::agrees : Reply::disagrees);
        } else {  // a late reply, for a point that counted as missing
            tally_.count(agrees[l]);
        }
        if (!agrees[l]) {
            answer_.wrong_points.push_back(points(l, 0));
        }
    }
    while (points_ < ledger.added()) {
        observe(Reply::is_missing);
    }
}

/// Another solution agrees with this one on at most df + dg points. Decoding may say more: that of the values which
/// gave it, and if that is too weak, that of all.
template <class Any>
std::size_t Finding<Any>::certain_up_to(std::size_t errors) const {
    const Bounds own = degrees_of(answer_);
    const std::size_t shared = own.numerator_degree + own.denominator_degree + 1;
    const auto by_decoding = [&](std::size_t count) {
        const AnswerOf<Any> again = nearest(*query_, count, own);
        return again.numerators == answer_.numerators && again.denominator == answer_.denominator ? again.certain_up_to
                                                                                                  : 0;
    };
    const std::size_t certain = std::max(std::max(tally_.votes().right, shared) - shared, by_decoding(found_from_));
    return errors > certain && rows_ > found_from_ ? std::max(certain, by_decoding(rows_)) : certain;
}

template <class Any>
QueryAnswerOf<Any> Finding<Any>::report(bool is_last_word) const {
    QueryAnswerOf<Any> answer = classified(*query_, answer_);
    const QueryOptions& options = query_->options;
    const Bounds own = degrees_of(answer);
    const std::size_t errors = answer.wrong_points.size();
    const std::size_t paper = paper_points(own, errors);
    const bool is_confirmed = points_needed() == 0 || (is_last_word && tally_.will_do(paper + paper / 4 + 8));
    // Even random values have a few points in common with some function, and faults are most often constant.
    const bool is_outvoted = !is_confirmed && tally_.votes().right <= errors &&
                             (!tally_.passes_fresh_points() || own.numerator_degree + own.denominator_degree == 0);
    if (is_outvoted || own.numerator_degree > options.numerator_degree.value_or(SIZE_MAX) ||
        own.denominator_degree > options.denominator_degree.value_or(SIZE_MAX) ||
        errors > options.max_errors.value_or(SIZE_MAX)) {
        return query_->failure(Cause::too_many_errors);
    }
    answer.certain_up_to = certain_up_to(errors);
    // Once it is confirmed, its own errors are the bound.
    answer.status = is_confirmed ? status_of(errors, answer.certain_up_to, errors) : Status::ambiguous;
    answer.cause = cause_of(answer.status);
    answer.chance_wrong = tally_.chance_wrong();
    answer.thin_evidence = answer.status == Status::solved && tally_.is_thin();
    return answer;
}

template struct OpenQuery<AnyField>;
template struct OpenQuery<AnyWideField>;
template class Finding<AnyField>;
template class Finding<AnyWideField>;

}  // namespace polymend::detail
