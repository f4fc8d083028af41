#include "recover/candidate.hpp"

#include <algorithm>

#include "polymend/reconstruct/counts.hpp"

namespace polymend::detail {
namespace {

/// Faults are not always random. Replies that are stuck at one value, or all off by the same offset, fit a solution
/// too, so right replies should outnumber wrong ones by this many.
constexpr std::size_t wanted_lead = 9;

}  // namespace

ReconstructOptions degrees_of(const Answer& answer) {
    std::size_t length = 1;
    for (const Coefficients& numerator : answer.numerators) {
        length = std::max(length, numerator.size());
    }
    return {length - 1, answer.denominator.size() - 1};
}

Candidate::Candidate(Answer answer, const Replies& replies, std::size_t rows, std::size_t number,
                     std::uint64_t max_integer, const QueryOptions& options)
    : answer_{std::move(answer)},
      field_size_(static_cast<double>(max_integer) + 1),
      target_(options.max_chance_wrong),
      first_fresh_(rows),
      rows_(rows),
      points_(replies.arrival(rows - 1) + 1),
      evidence_(number, std::min(static_cast<double>(right() + 1) / static_cast<double>(points_ + 2), 0.95)) {
    const ReconstructOptions own = degrees_of(answer_);
    const std::size_t guess = assumed_degree(std::max(own.numerator_degree, own.denominator_degree), field_size_);
    const auto assume = [&](std::optional<std::size_t> bound, std::size_t found) {
        return bound && *bound >= found ? *bound : guess;
    };
    answer_.assumed_numerator_degree = assume(options.numerator_degree, own.numerator_degree);
    answer_.assumed_denominator_degree = assume(options.denominator_degree, own.denominator_degree);
    common_points_ = static_cast<double>(largest(Size(own.numerator_degree) + answer_.assumed_denominator_degree,
                                                 Size(own.denominator_degree) + answer_.assumed_numerator_degree)
                                             .value);
}

double Candidate::chance_of_agreeing() const {
    return common_points_ / std::max(field_size_ - static_cast<double>(points_), 1.0) + 1 / (field_size_ - 1);
}

void Candidate::observe(bool agrees) {
    evidence_.observe(agrees, chance_of_agreeing());
    ++points_;
}

Result<void> Candidate::test(const Replies& replies, Executor* executor) {
    const auto agreement = replies.agreement(answer_, rows_, executor);
    if (!agreement) {
        return agreement.error();
    }
    for (const bool agrees : *agreement) {
        while (points_ < replies.arrival(rows_)) {
            observe(false);
        }
        if (points_ == replies.arrival(rows_)) {  // otherwise it is a late reply for a point that counted as missing
            observe(agrees);
        }
        if (!agrees) {
            answer_.wrong_points.push_back(replies.values().points[rows_]);
        }
        fresh_right_ += agrees ? 1 : 0;
        ++rows_;
    }
    while (points_ < replies.points()) {
        observe(false);
    }
    answer_.chance_wrong = evidence_.chance_wrong();
    return {};
}

std::size_t Candidate::points_needed() const {
    const ReconstructOptions own = degrees_of(answer_);
    const std::size_t errors = answer_.wrong_points.size();
    std::size_t for_lead = std::max(errors + wanted_lead, right()) - right();
    // Only a constant, the commonest fault, is worth more points than the promised 1.25 × the paper count + 8.
    if (own.numerator_degree + own.denominator_degree > 0) {
        const std::size_t paper =
            paper_points({answer_.numerators.size(), own.numerator_degree, own.denominator_degree}, errors);
        for_lead = std::min(for_lead, std::max(paper + paper / 4 + 8, rows_) - rows_);
    }
    return std::max(for_lead, evidence_.agreements_needed(target_, chance_of_agreeing()));
}

}  // namespace polymend::detail
