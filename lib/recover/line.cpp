#include "recover/line.hpp"

#include <algorithm>
#include <cmath>

#include "recover/plateau.hpp"

namespace polymend::detail {
namespace {

/// The most combinations that are decoded together, and the fewest, if there are so many outputs.
constexpr std::size_t most_combinations = 32;
constexpr std::size_t least_combinations = 4;

/// Asks for the points of one line, at parameters in geometric progression. Beyond 2^64 elements they are
/// consecutive integers instead, so that a report can name them.
template <Field F>
class LineWalk {
public:
    using E = Element<F>;

    LineWalk(const Prober<F>& prober, const Line<F>& line, const LineValues<F>& known)
        : prober_(prober),
          inquiry_(prober.inquiry()),
          field_(prober.field()),
          line_(line),
          spare_(convincing_run(field_) + inquiry_.course.caution() / 2),
          lead_(inquiry_.line_lead()),
          corruptions_(inquiry_.corruptions_left),
          first_(prober.draw()),
          ratio_(is_beyond_words() ? E{} : random_ratio(field_, inquiry_.random)),
          decoder_(field_, prober.outputs().size(), inquiry_.random, prober.work()) {
        decoder_.add(known.parameters, known.values, all_indices(known.parameters.size()));
    }

    LineFit<F> run(std::size_t& points, bool common) {
        const std::size_t expected = points;
        const std::size_t errors = std::max(corruptions_, expected == 0 ? inquiry_.options.max_errors : 0);
        const std::size_t patience = inquiry_.patience();
        std::size_t too_few = 0;
        for (std::size_t wanted = std::max({expected, spare_ + 1, lead_}) + errors;;) {
            ask(round_up(std::max(wanted, count() + 1) - count(), inquiry_.granule()));
            if (decoder_.attempt(search())) {
                break;
            }
            too_few = count();
            if (too_few >= patience) {
                throw Setback(Reason::noise);
            }
            wanted = too_few + step(expected);
        }
        const std::vector<std::size_t> wrong = decoder_.wrong();
        for (const std::size_t l : wrong) {
            prober_.blame(line_.at(field_, decoder_.parameters().subspan(l, 1)).column(0));
        }
        inquiry_.faults_seen += wrong.size() - std::min(wrong.size(), corrupted());
        inquiry_.longest_line = std::max(inquiry_.longest_line, asked_);
        // Outputs that depend on each other need more points than their degrees tell.
        points = std::max({expected, decoder_.needed(), wrong.empty() ? too_few + 1 : 0});
        return decoder_.take_fit(common);
    }

private:
    [[nodiscard]] std::size_t count() const { return decoder_.parameters().size(); }
    [[nodiscard]] std::size_t corrupted() const { return corruptions_ - inquiry_.corruptions_left; }
    [[nodiscard]] bool is_beyond_words() const { return largest_integer(field_) > field_.max_integer(); }
    [[nodiscard]] bool is_used_up() const { return asked_ == field_.max_integer(); }

    /// Simulated faults do not count against a fit. Once the field has no more points, the test must decide.
    [[nodiscard]] bool believes(Votes votes) const {
        votes.wrong -= std::min(votes.wrong, corrupted());
        return inquiry_.may_err() ? votes.lead_by(is_used_up() ? 1 : lead_) || votes.is_long_run() : votes.wrong == 0;
    }

    /// One more combination saves about dg/k² points, and costs about dg² multiplications.
    [[nodiscard]] Search search() const {
        const Problem& problem = inquiry_.problem;
        const auto balance = static_cast<std::size_t>(
            std::sqrt(static_cast<double>(problem.cost) / static_cast<double>(4 * std::max<std::size_t>(count(), 1))));
        return {.spare = spare_,
                .combinations =
                    problem.is_box() ? most_combinations : std::clamp(balance, least_combinations, most_combinations),
                .tries_apart = true,
                .believes = [this](Votes votes) { return believes(votes); }};
    }

    /// A few more points at first if they were expected to suffice; and larger steps where decoding is the dearer part.
    [[nodiscard]] std::size_t step(std::size_t expected) const {
        const Problem& problem = inquiry_.problem;
        const std::size_t share = problem.is_box() || problem.cost / 64 > count() ? count() / 8 : count() / 3;
        return std::max<std::size_t>(std::min(share, count() - std::min(count(), expected)), 2);
    }

    /// Fewer, if the progression comes round.
    [[nodiscard]] std::vector<E> next_parameters(std::size_t wanted) const {
        if (is_beyond_words()) {
            std::vector<E> fresh(wanted);
            std::ranges::generate(
                fresh, [&, next = field_.integer(first_) + asked_]() mutable { return field_.element(next++); });
            return fresh;
        }
        std::vector<E> fresh =
            progression(field_, field_.multiply(first_, power(field_, ratio_, asked_)), ratio_, wanted);
        fresh.erase(std::find(fresh.begin() + (asked_ == 0 ? 1 : 0), fresh.end(), first_), fresh.end());
        return fresh;
    }

    void ask(std::size_t wanted) {
        const std::vector<E> fresh =
            next_parameters(std::min(wanted, std::max<std::size_t>(inquiry_.points_left(), 1)));
        if (fresh.empty()) {
            is_used_up() ? throw Stop(Cause::out_of_points) : throw Setback(Reason::collision);
        }
        asked_ += fresh.size();
        const Probed<F> probed = prober_.only(decoder_.pending()).probe(line_.at(field_, fresh), Purpose::line);
        const auto kept = indices_where(fresh.size(), [&](std::size_t l) { return probed.answered[l] != 0; });
        answered_ += kept.size();
        require_answers(asked_, answered_);
        decoder_.add(fresh, probed.values, kept);
    }

    const Prober<F>& prober_;
    Inquiry& inquiry_;
    const F& field_;
    const Line<F>& line_;
    std::size_t spare_;
    std::size_t lead_;
    std::size_t corruptions_;  // those that were left before this line

    E first_;
    E ratio_;
    std::size_t asked_ = 0;
    std::size_t answered_ = 0;
    LineDecoder<F> decoder_;
};

}  // namespace

template <Field F>
LineFit<F> fit_line(const Prober<F>& prober, const Line<F>& line, std::size_t& points, bool common,
                    const LineValues<F>& known) {
    return LineWalk<F>(prober, line, known).run(points, common);
}

#define INSTANTIATE(F) template decltype(fit_line<F>) fit_line<F>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
