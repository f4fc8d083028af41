// The answers to a query whose evaluations lie in a Ledger: by its bounds, or by a search and a test.
#pragma once

#include "polymend/solve/black_box.hpp"
#include "recover/ledger.hpp"
#include "recover/quotients.hpp"
#include "recover/tally.hpp"

namespace polymend::detail {

template <class Any>
using QueryAnswerOf = BasicQueryAnswer<IntegerOf<Any>>;

/// Its calls throw Stop.
template <class Any>
struct OpenQuery {
    Ledger<Any> ledger;
    QueryOptions options;
    Executor* executor;

    [[nodiscard]] QueryAnswerOf<Any> failure(Cause cause) const;
    /// What `reconstruct` gives for all the values. Requires both degree bounds.
    [[nodiscard]] QueryAnswerOf<Any> by_bounds() const;
};

/// A candidate answer, and its tally. The query must outlive it.
template <class Any>
class Finding {
public:
    /// From the first `count` values, mixed into at most so many sequences. `number` counts findings from 1.
    static std::optional<Finding> search(const OpenQuery<Any>& query, std::size_t count, std::size_t sequences,
                                         std::size_t number);

    /// Takes in the points that were added since the last call.
    void test();

    [[nodiscard]] bool is_like(const Finding& other) const { return functions_ == other.functions_; }
    [[nodiscard]] std::size_t points_needed() const { return tally_.points_needed(); }
    /// Whether it takes at least half of the fresh values.
    [[nodiscard]] bool is_holding() const { return tally_.fresh_votes().lead_by(0); }

    /// `solved` if it is confirmed, or will do as the last word, and is the nearest of its degrees. `failed` if it
    /// breaks a bound that was given.
    [[nodiscard]] QueryAnswerOf<Any> report(bool is_last_word) const;

private:
    Finding(const OpenQuery<Any>& query, Exact functions, QueryAnswerOf<Any> answer, std::size_t count,
            std::size_t number);

    [[nodiscard]] double choices() const;
    void observe(Reply reply);
    [[nodiscard]] std::size_t certain_up_to(std::size_t errors) const;

    const OpenQuery<Any>* query_;
    Exact functions_;
    QueryAnswerOf<Any> answer_;  // its wrong points are those of the values so far
    std::size_t found_from_;     // values
    std::size_t rows_;           // values taken in
    std::size_t points_;         // points taken in, with a value or without
    Tally tally_;
};

}  // namespace polymend::detail
