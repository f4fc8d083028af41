// A candidate answer to a query with degree bounds, and the evidence for it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "polymend/solve/black_box.hpp"
#include "recover/evidence.hpp"
#include "recover/replies.hpp"

namespace polymend::detail {

/// The answer's own degrees. A zero numerator counts as a constant.
ReconstructOptions degrees_of(const Answer& answer);

class Candidate {
public:
    /// `answer` came from the first `rows` values. `number` counts candidates from 1.
    Candidate(Answer answer, const Replies& replies, std::size_t rows, std::size_t number, std::uint64_t max_integer,
              const QueryOptions& options);

    /// Takes in the points that were added since the last call.
    Result<void> test(const Replies& replies, Executor* executor);

    /// How many more points must agree, at least; 0 if it is confirmed.
    [[nodiscard]] std::size_t points_needed() const;
    /// Whether it takes at least half of the fresh values.
    [[nodiscard]] bool is_holding() const { return 2 * fresh_right_ >= rows_ - first_fresh_; }

    /// Its `wrong_points` are those of the values tested so far, and `skipped_points` is not filled in.
    [[nodiscard]] const QueryAnswer& answer() const { return answer_; }
    [[nodiscard]] std::size_t right() const { return rows_ - answer_.wrong_points.size(); }

private:
    [[nodiscard]] double chance_of_agreeing() const;
    void observe(bool agrees);

    QueryAnswer answer_;
    double field_size_;
    double common_points_;  // Δ
    double target_;
    std::size_t first_fresh_;
    std::size_t fresh_right_ = 0;
    std::size_t rows_;    // values taken in
    std::size_t points_;  // points taken in, with a value or without
    Evidence evidence_;
};

}  // namespace polymend::detail
