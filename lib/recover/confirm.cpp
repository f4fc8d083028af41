#include "recover/confirm.hpp"

#include <numeric>

#include "recover/agreement.hpp"
#include "recover/primes.hpp"
#include "recover/prober.hpp"

namespace polymend::detail {
namespace {

/// A box's integers are taken to be no longer than this.
constexpr double assumed_true_bits = 0x1p24;

/// If a wrong candidate can agree at this share of the points, they tell next to nothing.
constexpr double most_chance_of_agreeing = 0.5;

/// A candidate that is neither confirmed nor refuted by so many replies is what a third to a half of them give.
constexpr std::size_t most_fresh_replies = 1 << 14;

/// With fewer replies than this, only a lead will do.
constexpr std::size_t replies_for_share = 256;

struct Measure {
    std::size_t degree = 0;
    std::size_t bits = 0;
};

Measure measure(const Exact& functions) {
    Measure most;
    for (const Sparse<Integer>* const polynomial : functions.polynomials()) {
        for (std::size_t term = 0; term < polynomial->size(); ++term) {
            const Monomial monomial = polynomial->monomial(term);
            most.degree = std::max(most.degree, std::accumulate(monomial.begin(), monomial.end(), std::size_t{0}));
            most.bits = std::max(most.bits, polynomial->coefficients[term].bits());
        }
    }
    return most;
}

/// One candidate, at the fresh points of one field.
class Trial {
public:
    Trial(Inquiry& inquiry, const WorkField& field, const Exact& functions)
        : inquiry_(inquiry),
          field_(field),
          functions_(functions),
          own_(measure(functions)),
          choices_(static_cast<double>(field.max_integer())),
          tally_(charge(), inquiry.history.votes(functions, inquiry.work), choices_),
          objections_(functions.numerators.size()) {}

    std::vector<std::size_t> run() {
        const std::size_t margin = std::max<std::size_t>(inquiry_.line_lead(), 1);
        for (std::size_t asked = 0; tally_.points_needed() > 0;) {
            const Votes fresh = tally_.fresh_votes();
            if (fresh.wrong >= 2 * fresh.right + margin || fresh.all() >= most_fresh_replies) {
                return refutation();
            }
            require_answers(asked, fresh.all());
            if (inquiry_.points_left() == 0) {
                return tally_.will_do(replies_for_share) ? acceptance() : throw Stop(Cause::out_of_points);
            }
            // Until it has won a point, no more are spent on it than would refute it.
            const std::size_t worth = fresh.right == 0 ? std::max<std::size_t>(margin, 2) : asked + replies_for_share;
            const std::size_t count = std::min({tally_.points_needed(), worth, inquiry_.points_left()});
            field_.visit([&](const auto& field) { test(field, count); });
            asked += count;
        }
        return acceptance();
    }

private:
    /// The source may compute the wrong functions, and a prime may divide every coefficient of the difference.
    [[nodiscard]] double chance_aside() const {
        const Problem& problem = inquiry_.problem;
        const double true_bits = problem.is_box() ? assumed_true_bits : problem.bits_bound;
        return problem.chance_misled +
               (inquiry_.is_rational ? (static_cast<double>(own_.bits) + true_bits) * Primes::chance_per_bit : 0);
    }

    [[nodiscard]] Tally::Charge charge() const {
        const Problem& problem = inquiry_.problem;
        const double true_degree =
            problem.is_box() ? static_cast<double>(assumed_degree(own_.degree, choices_)) : problem.degree_bound;
        const double common_points = static_cast<double>(own_.degree) + true_degree;
        if (common_points + 1 >= most_chance_of_agreeing * choices_) {
            throw Stop(problem.is_box() ? Cause::out_of_points : Cause::degree_too_high);
        }
        const double most = inquiry_.options.max_chance_wrong;
        return {.number = 1 + inquiry_.course.count(Reason::refuted) + inquiry_.course.count(Reason::silence),
                .common_points = common_points,
                .target = std::max(most - chance_aside(), most / 2),
                .may_be_faults = problem.is_box(),
                .is_constant = own_.degree == 0};
    }

    template <Field F>
    void test(const F& field, std::size_t count) {
        const Prober<F> prober(inquiry_, field_, field, all_indices(objections_.size()));
        Table<Element<F>> points(prober.variables(), count);
        for (std::size_t j = 0; j < points.rows(); ++j) {
            std::ranges::generate(points.row(j), [&] { return prober.draw(); });
        }
        const Probed<F> probed = prober.probe(points, Purpose::test);
        const auto convert = [&](const Integer& c) { return field_.embed(field, c); };
        const auto failing = disagreements<F, Integer>(field, functions_, prober.outputs(), convert, points,
                                                       probed.values, prober.work());
        for (std::size_t l = 0; l < count; ++l) {
            const Reply reply = probed.answered[l] == 0 ? Reply::is_missing
                                : failing[l].empty()    ? Reply::agrees
                                                        : Reply::disagrees;
            tally_.test(reply, choices_);
            if (reply == Reply::disagrees) {
                std::ranges::for_each(failing[l], [&](std::size_t i) { ++objections_[i]; });
            }
        }
    }

    std::vector<std::size_t> acceptance() {
        ParametricAnswer& report = inquiry_.report;
        report.chance_wrong = std::min(tally_.chance_wrong() + chance_aside(), 1.0);
        report.thin_evidence = tally_.is_thin();
        return {};
    }

    /// The outputs that disagreed at most points, or all if none stands out.
    [[nodiscard]] std::vector<std::size_t> refutation() const {
        const std::size_t wrong = tally_.fresh_votes().wrong;
        const auto refuted =
            indices_where(objections_.size(), [&](std::size_t i) { return 2 * objections_[i] > wrong; });
        return refuted.empty() ? all_indices(objections_.size()) : refuted;
    }

    Inquiry& inquiry_;
    const WorkField& field_;
    const Exact& functions_;
    Measure own_;
    double choices_;
    Tally tally_;
    std::vector<std::size_t> objections_;  // for each output, the fresh points at which it is wrong
};

}  // namespace

bool is_proved(Inquiry& inquiry, const Exact& functions) {
    inquiry.report.verified = inquiry.problem.prove(functions, inquiry.work);
    inquiry.report.chance_wrong = inquiry.report.verified ? 0 : 1;
    return inquiry.report.verified;
}

std::vector<std::size_t> confirm(Inquiry& inquiry, const WorkField& field, const Exact& functions) {
    return Trial(inquiry, field, functions).run();
}

}  // namespace polymend::detail
