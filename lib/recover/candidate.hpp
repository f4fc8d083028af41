// A candidate answer, and its test on points that played no part in finding it.
//
// A wrong candidate of degrees (a, b) equals a true solution of degrees (A, B) on at most Δ = max(a + B, b + A) points.
// So a fresh point agrees with it with a chance of at most p = Δ/(points not yet asked) + 1/(q − 1). Each agreement
// multiplies the *evidence* by θ/p, and each other point by (1 − θ)/(1 − p), for a θ ≥ p that is fixed beforehand.
// For a wrong candidate the evidence is then a supermartingale, and by Ville's inequality it ever reaches 1/c with a
// chance of at most c. The j-th candidate starts at 1/(j(j + 1)), so that the bound holds for all of them together.
#pragma once

#include <cstddef>
#include <cstdint>

#include "polymend/solve/black_box.hpp"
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
    double expected_rate_;  // θ
    double log_evidence_;
    double log_target_;
    std::size_t first_fresh_;
    std::size_t fresh_right_ = 0;
    std::size_t rows_;    // values taken in
    std::size_t points_;  // points taken in, with a value or without
};

}  // namespace polymend::detail
