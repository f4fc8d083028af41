#include "recover/line.hpp"

#include <algorithm>
#include <cmath>

#include "core/share_out.hpp"
#include "poly/rows.hpp"
#include "recover/plateau.hpp"

namespace polymend::detail {
namespace {

/// The most combinations that are decoded together, and the fewest, if there are so many outputs.
constexpr std::size_t most_combinations = 32;
constexpr std::size_t least_combinations = 4;

/// A line is given up if less than one of so many points gets an answer.
constexpr std::size_t most_points_per_answer = 32;

template <Field F>
class LineDecoder {
public:
    using E = Element<F>;

    LineDecoder(const Prober<F>& prober, const Line<F>& line, LineValues<F> known)
        : prober_(prober),
          field_(prober.field()),
          work_(prober.work()),
          line_(line),
          spare_(convincing_run(field_) + prober.inquiry().setbacks / 2),
          first_(prober.draw()),
          ratio_(random_ratio(field_, prober.inquiry().random)),
          pending_(all_indices(prober.outputs().size())),
          parameters_(std::move(known.parameters)),
          values_(parameters_.empty() ? Table<E>(pending_.size(), 0) : std::move(known.values)) {
        fit_.numerators.resize(pending_.size());
        fit_.over.resize(pending_.size());
    }

    /// An output's denominator may have factors that only other outputs need.
    LineFit<F> run(std::size_t& points) {
        Inquiry& inquiry = prober_.inquiry();
        const std::size_t expected = points;
        const std::size_t errors = std::max(inquiry.corruptions_left, expected == 0 ? inquiry.options.max_errors : 0);
        std::size_t too_few = 0;
        for (std::size_t wanted = std::max(expected, spare_ + 1) + errors;;) {
            ask(round_up(std::max(wanted, parameters_.size() + 1) - parameters_.size(), inquiry.granule()));
            while (!pending_.empty() && !attempt()) {
            }
            if (pending_.empty()) {
                break;
            }
            too_few = parameters_.size();
            if (too_few >= inquiry.patience) {
                throw Impatient();
            }
            wanted = too_few + step(expected);
        }
        // Outputs that depend on each other need more points than their degrees tell.
        points = std::max({expected, needed_, has_errors_ ? 0 : too_few + 1});
        inquiry.longest_line = std::max(inquiry.longest_line, asked_);
        return std::move(fit_);
    }

private:
    /// A few more points at first if they were expected to suffice; and larger steps where decoding is the dearer part.
    [[nodiscard]] std::size_t step(std::size_t expected) const {
        const Problem& problem = prober_.inquiry().problem;
        const std::size_t count = parameters_.size();
        const std::size_t share = problem.is_box() || problem.cost / 64 > count ? count / 8 : count / 3;
        return std::max<std::size_t>(std::min(share, count - std::min(count, expected)), 2);
    }

    void ask(std::size_t count) {
        std::vector<E> fresh =
            progression(field_, field_.multiply(first_, power(field_, ratio_, asked_)), ratio_, count);
        fresh.erase(std::find(fresh.begin() + (asked_ == 0 ? 1 : 0), fresh.end(), first_), fresh.end());
        if (fresh.empty()) {
            if (asked_ == field_.max_integer()) {
                throw Stop(Cause::out_of_points);
            }
            throw Unlucky();
        }
        asked_ += fresh.size();
        const Probed<F> probed = prober_.only(pending_).probe(line_.at(field_, fresh), true);
        const auto kept = indices_where(fresh.size(), [&](std::size_t l) { return probed.answered[l] != 0; });
        answered_ += kept.size();
        if (asked_ >= most_points_per_answer * (answered_ + 1)) {
            throw Unlucky();
        }
        const std::size_t old = parameters_.size();
        std::ranges::transform(kept, std::back_inserter(parameters_), [&](std::size_t l) { return fresh[l]; });
        values_.widen(parameters_.size());
        for (std::size_t i = 0; i < pending_.size(); ++i) {
            std::ranges::transform(kept, values_.row(i).subspan(old).begin(),
                                   [row = probed.values.row(i)](std::size_t l) { return row[l]; });
        }
    }

    /// Settles what it can. Returns false if it found wrong points, and should be repeated without them.
    bool attempt() {
        if (parameters_.size() <= spare_) {
            return true;
        }
        const Scratch scratch(work_);
        const PointSet<F> points = distinct_points(field_, parameters_, work_);
        is_settled_.assign(pending_.size(), false);
        wrong_.clear();
        if (pending_.size() > 1) {
            decode(points, combinations());
        }
        // An output that cannot be settled needs more points anyway, and is tried first the next time.
        for (std::size_t i = 0; i < pending_.size() && wrong_.empty(); ++i) {
            if (!is_settled_[i]) {
                decode(points, values_.view().row_range(i, 1));
            }
            if (!is_settled_[i]) {
                break;
            }
        }
        drop_settled();
        drop_wrong();
        return wrong_.empty();
    }

    /// One more combination saves about dg/k² points, and costs about dg² multiplications.
    Table<E> combinations() {
        const Problem& problem = prober_.inquiry().problem;
        const auto balance = static_cast<std::size_t>(
            std::sqrt(static_cast<double>(problem.cost) / static_cast<double>(4 * parameters_.size())));
        const std::size_t count =
            problem.is_box() ? most_combinations : std::clamp(balance, least_combinations, most_combinations);
        if (pending_.size() <= count) {
            return values_;
        }
        Table<E> weights(count, pending_.size());
        for (std::size_t i = 0; i < count; ++i) {
            std::ranges::generate(weights.row(i), [&] { return prober_.draw(); });
        }
        Table<E> combined(count, parameters_.size());
        vec::matrix_multiply(field_, combined, weights, values_);
        return combined;
    }

    void decode(const PointSet<F>& points, ConstMatrix<F> sequences) {
        const std::size_t count = points.size();
        Scratch scratch(work_);
        const auto weighted = scratch.matrix<E>(sequences.rows(), count);
        const auto sums = scratch.matrix<E>(sequences.rows(), 2 * count);
        scale_columns(field_, weighted, sequences, points.weights());
        const auto plateau = locate_plateau<F>(
            field_, sums, [&](Matrix<F> some) { must(points.power_sums(some, weighted, work_)); }, work_);
        must(finished(work_));
        if (!plateau) {
            return;
        }
        const Span<F> psi = solve_key_equation<F>(field_, scratch.take<E>(plateau->length + 1),
                                                  sums.column_range(0, plateau->length), Method::automatic, work_)
                                .polynomial;
        must(finished(work_));
        const Span<F> psi_values = scratch.take<E>(count);
        must(points.evaluate(Matrix<F>(psi_values), ConstMatrix<F>(psi), work_));
        wrong_ = indices_where(count, [&](std::size_t l) { return psi_values[l] == E{}; });
        if (wrong_.empty()) {
            const std::size_t length = settle(points, psi, psi_values);
            needed_ =
                std::max(needed_, std::max(length + divide_up(psi.size() - 1, sequences.rows()), psi.size()) + spare_);
        }
    }

    /// Settles the outputs that have this denominator, and returns the length of their longest numerator.
    std::size_t settle(const PointSet<F>& points, ConstSpan<F> denominator, ConstSpan<F> denominator_values) {
        const std::size_t count = points.size();
        Scratch scratch(work_);
        const Span<F> top = scratch.take<E>(count);  // y·top is the highest coefficient that interpolates g·y
        vec::multiply(field_, top, denominator_values, points.weights());
        const auto rows = indices_where(pending_.size(), [&](std::size_t i) {
            return !is_settled_[i] && vec::dot(field_, values_.row(i), top) == E{};
        });
        const auto products = scratch.matrix<E>(rows.size(), count);
        const auto numerators = scratch.matrix<E>(rows.size(), count);
        for (std::size_t k = 0; k < rows.size(); ++k) {
            vec::multiply(field_, products.row(k), values_.row(rows[k]), denominator_values);
        }
        must(points.interpolate(numerators, products, work_));
        std::size_t longest = 0;
        bool is_used = false;
        for (std::size_t k = 0; k < rows.size(); ++k) {
            if (Dense<F> numerator = Ring<F>::of(numerators.row(k)); numerator.size() + spare_ <= count) {
                longest = std::max(longest, numerator.size());
                is_used = is_settled_[rows[k]] = true;
                fit_.numerators[pending_[rows[k]]] = std::move(numerator);
                fit_.over[pending_[rows[k]]] = fit_.denominators.size();
            }
        }
        if (is_used) {
            fit_.denominators.push_back(Ring<F>::of(denominator));
        }
        return longest;
    }

    void drop_settled() {
        auto rows = indices_where(pending_.size(), [&](std::size_t i) { return !is_settled_[i]; });
        if (rows.size() < pending_.size()) {
            values_.keep_rows(rows);
            std::ranges::transform(rows, rows.begin(), [&](std::size_t i) { return pending_[i]; });
            pending_ = std::move(rows);
        }
    }

    void drop_wrong() {
        if (wrong_.empty()) {
            return;
        }
        has_errors_ = true;
        for (const std::size_t l : wrong_) {
            prober_.blame(line_.at(field_, ConstSpan<F>(&parameters_[l], 1)).column(0));
        }
        const auto kept =
            indices_where(parameters_.size(), [&](std::size_t l) { return !std::ranges::binary_search(wrong_, l); });
        values_ = values_.some_columns(kept);
        for (std::size_t k = 0; k < kept.size(); ++k) {
            parameters_[k] = parameters_[kept[k]];
        }
        parameters_.resize(kept.size());
    }

    const Prober<F>& prober_;
    const F& field_;
    Workspace& work_;
    const Line<F>& line_;
    std::size_t spare_;  // points that a numerator must leave over

    E first_;  // the parameters asked for are in geometric progression
    E ratio_;
    std::size_t asked_ = 0;
    std::size_t answered_ = 0;

    std::vector<std::size_t> pending_;
    std::vector<E> parameters_;  // those with an answer that is not known to be wrong
    Table<E> values_;            // a row for each pending output

    std::vector<bool> is_settled_;    // in this attempt, by row
    std::vector<std::size_t> wrong_;  // and by column

    LineFit<F> fit_;
    std::size_t needed_ = 0;
    bool has_errors_ = false;
};

template <Field F>
LineFit<F> in_lowest_terms(const F& field, LineFit<F> fit, Workspace& work) {
    std::vector<Dense<F>> denominators(fit.numerators.size());
    Size operations = 0;
    for (std::size_t i = 0; i < denominators.size(); ++i) {
        operations = operations + Size(fit.numerators[i].size() + 256) * fit.denominator_of(i).size();
    }
    share_out(work, denominators.size(), operations, [&](std::size_t i, Workspace& own) {
        const Ring<F> ring(field, own);
        const Dense<F> factor = ring.common_factor(fit.numerators[i], fit.denominator_of(i));
        must(finished(own));
        fit.numerators[i] = ring.quotient(fit.numerators[i], factor);
        denominators[i] = ring.quotient(fit.denominator_of(i), factor);
    });
    fit.denominators.clear();
    Interner distinct(fit.denominators);
    std::ranges::transform(denominators, fit.over.begin(), [&](Dense<F>& g) { return distinct.place(std::move(g)); });
    return fit;
}

template <Field F>
LineFit<F> over_one_denominator(const F& field, LineFit<F> fit, Workspace& work) {
    if (fit.denominators.size() == 1) {
        return fit;
    }
    const Ring<F> ring(field, work);
    Dense<F> common = {field.one()};
    for (const Dense<F>& denominator : fit.denominators) {
        const Dense<F> factor = ring.common_factor(common, denominator);
        must(finished(work));
        common = ring.product(common, ring.quotient(denominator, factor));
    }
    for (Dense<F>& denominator : fit.denominators) {
        denominator = ring.quotient(common, denominator);
    }
    for (std::size_t i = 0; i < fit.numerators.size(); ++i) {
        fit.numerators[i] = ring.product(fit.numerators[i], fit.denominator_of(i));
        fit.over[i] = 0;
    }
    fit.denominators = {std::move(common)};
    must(finished(work));
    return fit;
}

}  // namespace

template <Field F>
LineFit<F> fit_line(const Prober<F>& prober, const Line<F>& line, std::size_t& points, bool common,
                    LineValues<F> known) {
    LineFit<F> fit = LineDecoder<F>(prober, line, std::move(known)).run(points);
    return (common ? over_one_denominator<F> : in_lowest_terms<F>)(prober.field(), std::move(fit), prober.work());
}

#define INSTANTIATE(F) template decltype(fit_line<F>) fit_line<F>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
