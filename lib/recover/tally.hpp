// The evidence for one candidate answer. A wrong candidate can be of two kinds, and there is a test for each.
//
// It may fit the replies that it was made from, and nothing else. With degrees (a, b), it equals a function of degrees
// (A, B) on at most Δ = max(a + B, b + A) points of a line, and on no greater share of all points. So a *fresh* point
// agrees with it with a chance of at most p = (Δ + 1)/(points to draw from). Each agreement multiplies the evidence by
// θ/p, and each other point by (1 − θ)/(1 − p), for a θ ≥ p that is fixed beforehand. The evidence is then a
// supermartingale, and by Ville's inequality it ever reaches 1/c with a chance of at most c. The j-th candidate starts
// at 1/(j(j + 1)), so that the bound holds for all of them together.
//
// Or it may be what the faults give: zero from a dead worker, or another function from a stale one. That function is
// there before any point is asked, so all replies count. If each is a fault with a chance of at most 1/3, those that
// agree with it ever *lead* the others by k with a chance of at most 2^−k.
#pragma once

#include <cstddef>
#include <cstdint>

namespace polymend::detail {

/// Where no degree bound is known, one must be assumed: y and y + (x^q − x) agree everywhere.
std::size_t assumed_degree(std::size_t own_degree, double field_size);

/// Replies that agree with a function, and replies that do not.
struct Votes {
    std::size_t right = 0;
    std::size_t wrong = 0;

    void add(bool agrees) { ++(agrees ? right : wrong); }
    [[nodiscard]] std::size_t all() const { return right + wrong; }
    [[nodiscard]] bool lead_by(std::size_t lead) const { return right >= wrong + lead; }
    /// The chance that faults reach this lead; or by Chernoff's bound this share, if the count was fixed beforehand.
    [[nodiscard]] double chance_of_lead() const;
    [[nodiscard]] double chance_of_share() const;
    /// Where half the replies are noise, no lead ever comes. A long run in which clearly more than a third agree stands
    /// in for it.
    [[nodiscard]] bool is_long_run() const;
};

enum class Reply : std::uint8_t { agrees, disagrees, is_missing };

class Tally {
public:
    struct Charge {
        std::size_t number;    ///< candidates count from 1
        double common_points;  ///< Δ
        double target;         ///< for `chance_wrong`
        bool may_be_faults;    ///< false if the fresh replies are surely right
        bool is_constant;      ///< as the commonest faults are, so that nothing stands in for its lead
    };

    /// `earlier` are the votes of the replies that are not fresh, and `choices` the points to draw from.
    Tally(const Charge& charge, Votes earlier, double choices);

    /// Takes another reply that is not fresh.
    void count(bool agrees) { votes_.add(agrees); }
    /// Takes the reply at a fresh point, which was drawn from so many.
    void test(Reply reply, double choices);

    [[nodiscard]] Votes votes() const { return votes_; }
    [[nodiscard]] Votes fresh_votes() const { return fresh_; }

    /// How many more points must agree, at least; 0 if the candidate is confirmed.
    [[nodiscard]] std::size_t points_needed() const;
    /// Whether the fresh points alone speak for it.
    [[nodiscard]] bool passes_fresh_points() const { return chance_of_fitting() <= charge_.target; }
    /// Whether it will do where no more points can be had. From `many` replies on, a share may stand in for the lead.
    [[nodiscard]] bool will_do(std::size_t many) const;
    /// Whether it lacks the full lead, or the two tests together miss the target.
    [[nodiscard]] bool is_thin() const { return lacks_lead() || points_needed() > 0; }

    [[nodiscard]] double chance_wrong() const;

private:
    [[nodiscard]] bool lacks_lead() const { return charge_.may_be_faults && !votes_.lead_by(wanted_lead_); }
    [[nodiscard]] double chance_of_fitting() const;
    [[nodiscard]] double chance_of_agreeing() const { return (charge_.common_points + 1) / choices_; }
    [[nodiscard]] double rate() const;

    Charge charge_;
    std::size_t wanted_lead_;
    Votes votes_;
    Votes fresh_;
    std::size_t missing_ = 0;
    double choices_;
    double logarithm_;  // of the evidence
};

}  // namespace polymend::detail
