#include "recover/tally.hpp"

#include <algorithm>
#include <cmath>

namespace polymend::detail {
namespace {

/// The part of the target that is left to the lead. For 10^−9 that makes a lead of 30.
constexpr double part_for_lead = 15.0 / 16;

/// What will do where no more points can be had: this lead, or a share that faults reach with at most this chance.
constexpr std::size_t least_lead = 9;
constexpr double most_chance_of_share = 1.0 / 8;

constexpr std::size_t long_run = 2048;

/// However large the field, one fresh point is not taken at its word.
constexpr std::size_t least_fresh_agreements = 2;

constexpr double highest_rate = 0.95;

}  // namespace

std::size_t assumed_degree(std::size_t own_degree, double field_size) {
    return std::max(2 * own_degree, static_cast<std::size_t>(std::sqrt(std::min(field_size, 0x1p62))));
}

double Votes::chance_of_lead() const {
    return right > wrong ? std::exp2(-static_cast<double>(right - wrong)) : 1;
}

double Votes::chance_of_share() const {
    const auto surprise = [&](std::size_t count, double chance) {
        const auto seen = static_cast<double>(count);
        return count == 0 ? 0 : seen * std::log(seen / (chance * static_cast<double>(all())));
    };
    return 2 * right > wrong ? std::exp(-surprise(right, 1.0 / 3) - surprise(wrong, 2.0 / 3)) : 1;
}

bool Votes::is_long_run() const {
    return all() >= long_run && chance_of_share() <= Votes{least_lead}.chance_of_lead();
}

Tally::Tally(const Charge& charge, Votes earlier, double choices)
    : charge_(charge),
      wanted_lead_(static_cast<std::size_t>(std::ceil(-std::log2(charge.target * part_for_lead)))),
      votes_(earlier),
      choices_(choices),
      logarithm_(-std::log(static_cast<double>(charge.number) * static_cast<double>(charge.number + 1))) {}

/// θ: the share that has agreed so far, which starts at 3/4.
double Tally::rate() const {
    return std::min(static_cast<double>(votes_.right + 3) / static_cast<double>(votes_.all() + missing_ + 4),
                    highest_rate);
}

void Tally::test(Reply reply, double choices) {
    choices_ = choices;
    if (const double chance = chance_of_agreeing(); chance < rate()) {
        logarithm_ += std::log(reply == Reply::agrees ? rate() / chance : (1 - rate()) / (1 - chance));
    }
    if (reply == Reply::is_missing) {
        ++missing_;
    } else {
        votes_.add(reply == Reply::agrees);
        fresh_.add(reply == Reply::agrees);
    }
}

double Tally::chance_of_fitting() const {
    return std::clamp(std::exp(-logarithm_), 1e-300, 1.0);
}

std::size_t Tally::points_needed() const {
    const double target = charge_.target - (charge_.may_be_faults && !lacks_lead() ? votes_.chance_of_lead() : 0);
    const double missing = std::max(-std::log(target) - logarithm_, 0.0);
    const auto for_evidence =
        static_cast<std::size_t>(std::ceil(missing / std::max(std::log(rate() / chance_of_agreeing()), 1e-3)));
    const bool awaits_lead = lacks_lead() && (charge_.is_constant || !votes_.is_long_run());
    return std::max({for_evidence, least_fresh_agreements - std::min(least_fresh_agreements, fresh_.right),
                     awaits_lead ? votes_.wrong + wanted_lead_ - votes_.right : 0});
}

bool Tally::will_do(std::size_t many) const {
    const bool has_share =
        !charge_.is_constant && votes_.all() >= many && votes_.chance_of_share() <= most_chance_of_share;
    return passes_fresh_points() && (!lacks_lead() || votes_.lead_by(least_lead) || has_share);
}

double Tally::chance_wrong() const {
    const double of_faults = !charge_.may_be_faults                        ? 0
                             : !lacks_lead() || votes_.lead_by(least_lead) ? votes_.chance_of_lead()
                                                                           : votes_.chance_of_share();
    return std::min(chance_of_fitting() + of_faults, 1.0);
}

}  // namespace polymend::detail
