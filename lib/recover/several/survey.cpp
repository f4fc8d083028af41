#include "recover/several/survey.hpp"

#include "core/share_out.hpp"
#include "poly/rows.hpp"
#include "recover/line.hpp"

namespace polymend::detail {
namespace {

/// A polynomial on the general line, while its factors are taken out.
template <Field F>
struct Sighted {
    Dense<F> core;
    std::vector<std::uint32_t> degrees = {};
    std::vector<Dense<F>> factors = {};  ///< in t, for each variable so far

    void skip_variable() {
        factors.emplace_back(1);
        degrees.push_back(0);
    }

    void take_factor(const Ring<F>& ring, const Dense<F>& on_axis) {
        factors.push_back(core.empty() ? Dense<F>(1) : ring.common_factor(core, on_axis));
        degrees.push_back(
            static_cast<std::uint32_t>(std::max(on_axis.size(), factors.back().size()) - factors.back().size()));
        if (factors.back().size() > 1) {
            core = ring.quotient(core, factors.back());
        }
    }
};

/// The values of the factors that these outputs have: those of denominators as they are, and then those of numerators
/// inverted, so that both multiply.
template <Field F>
class FactorValues {
public:
    using E = Element<F>;

    FactorValues(const F& field, const Survey<F>& survey, std::span<const std::size_t> rows, ConstMatrix<F> points,
                 std::span<std::uint8_t> answered, Workspace& work)
        : above_(survey.factors.size()), below_(survey.factors.size()) {
        for (const std::size_t row : rows) {
            std::ranges::for_each(survey.outlines.numerators[row].factors, [&](std::size_t k) { above_[k].resize(1); });
            std::ranges::for_each(survey.outlines.denominator_of(row).factors,
                                  [&](std::size_t k) { below_[k].resize(1); });
        }
        for (std::size_t j = 0; j < points.rows(); ++j) {
            const auto used = indices_where(survey.factors.size(), [&](std::size_t k) {
                return survey.factors[k].variable == j && !(above_[k].empty() && below_[k].empty());
            });
            std::size_t length = 0;
            std::ranges::for_each(
                used, [&](std::size_t k) { length = std::max(length, survey.factors[k].polynomial.size()); });
            Table<E> polynomials(used.size(), length);
            Table<E> values(used.size(), points.columns());
            for (std::size_t i = 0; i < used.size(); ++i) {
                assign(polynomials.row(i), survey.factors[used[i]].polynomial);
            }
            if (!used.empty()) {
                evaluate_at(field, values, polynomials, points.row(j), work);
            }
            for (std::size_t i = 0; i < used.size(); ++i) {
                keep(field, used[i], values.row(i), answered);
            }
        }
    }

    void divide_out(const F& field, Span<F> values, const Outline& numerator, const Outline& denominator) const {
        std::ranges::for_each(numerator.factors,
                              [&](std::size_t k) { vec::multiply(field, values, values, above_[k]); });
        std::ranges::for_each(denominator.factors,
                              [&](std::size_t k) { vec::multiply(field, values, values, below_[k]); });
    }

private:
    /// A point where a factor vanishes tells nothing about the core.
    void keep(const F& field, std::size_t factor, ConstSpan<F> values, std::span<std::uint8_t> answered) {
        if (!above_[factor].empty()) {
            above_[factor].resize(values.size());
            vec::inverse(field, above_[factor], values);
        }
        if (!below_[factor].empty()) {
            below_[factor].assign(values.begin(), values.end());
        }
        for (std::size_t l = 0; l < values.size(); ++l) {
            answered[l] &= static_cast<std::uint8_t>(values[l] != E{});
        }
    }

    std::vector<std::vector<E>> above_;  // empty if no numerator has the factor
    std::vector<std::vector<E>> below_;
};

}  // namespace

template <Field F>
std::vector<std::uint32_t> Survey<F>::highest_degrees() const {
    std::vector<std::uint32_t> degrees = outlines.denominators[0].degrees;
    for (const Outline* const outline : outlines.polynomials()) {
        std::ranges::transform(outline->degrees, degrees, degrees.begin(), std::ranges::max);
    }
    return degrees;
}

template <Field F>
Prober<F> Survey<F>::of_cores(const Prober<F>& prober) const {
    const auto divide = [this, &prober](ConstMatrix<F> points, std::span<const std::size_t> outputs,
                                        Probed<F>& probed) {
        std::vector<std::size_t> rows(outputs.size());
        std::ranges::transform(outputs, rows.begin(), [all = prober.outputs()](std::size_t output) {
            return static_cast<std::size_t>(std::ranges::lower_bound(all, output) - all.begin());
        });
        const FactorValues<F> values(prober.field(), *this, rows, points, probed.answered, prober.work());
        share_out(prober.work(), rows.size(), Size(rows.size()) * points.columns() * points.rows(),
                  [&](std::size_t i, Workspace&) {
                      values.divide_out(prober.field(), probed.values.row(i), outlines.numerators[rows[i]],
                                        outlines.denominator_of(rows[i]));
                  });
    };
    return factors.empty() ? prober : prober.adjusted(divide);
}

template <Field F>
Survey<F> survey_outputs(const Prober<F>& prober, std::vector<std::size_t>& points) {
    const F& field = prober.field();
    const std::size_t v = prober.variables();
    points.resize(v + 1);
    const Line<F> general{prober.draw_point(), prober.draw_point()};
    const LineFit<F> fit = fit_line(prober, general, points[v]);

    const std::size_t count = fit.numerators.size();
    std::vector<Sighted<F>> sighted;  // the numerators, and then the denominators
    std::ranges::for_each(fit.polynomials(), [&](const Dense<F>* polynomial) { sighted.push_back({*polynomial}); });
    std::vector<std::size_t> examples(fit.denominators.size());  // an output over each denominator
    for (std::size_t i = 0; i < count; ++i) {
        examples[fit.over[i]] = i;
    }
    for (std::size_t j = 0; j < v; ++j) {
        if (prober.holds(j)) {
            std::ranges::for_each(sighted, &Sighted<F>::skip_variable);
            continue;
        }
        Line<F> axis{prober.draw_point(), Dense<F>(v)};
        axis.origin[j] = general.origin[j];
        axis.direction[j] = general.direction[j];
        const LineFit<F> along = fit_line(prober, axis, points[j]);
        share_out(prober.work(), sighted.size(), Size(sighted.size()) * points[j] * (points[v] + 256),
                  [&](std::size_t k, Workspace& own) {
                      sighted[k].take_factor(Ring<F>(field, own), k < count
                                                                      ? along.numerators[k]
                                                                      : along.denominator_of(examples[k - count]));
                      must(finished(own));
                  });
    }

    Survey<F> survey;
    std::vector<std::pair<std::size_t, Dense<F>>> factors;
    Interner distinct_factors(factors);
    for (std::size_t k = 0; k < sighted.size(); ++k) {
        Outline outline{std::move(sighted[k].degrees), {}};
        for (const std::size_t j : indices_where(v, [&](std::size_t i) { return sighted[k].factors[i].size() > 1; })) {
            outline.factors.push_back(distinct_factors.place(std::pair(j, std::move(sighted[k].factors[j]))));
        }
        (k < count ? survey.outlines.numerators : survey.outlines.denominators).push_back(std::move(outline));
    }
    survey.outlines.over = fit.over;
    for (const auto& [j, in_t] : factors) {
        const Element<F> slope = field.inverse(general.direction[j]);
        const Element<F> origin = field.negate(field.multiply(general.origin[j], slope));
        survey.factors.push_back({j, Ring<F>(field, prober.work()).along(in_t, origin, slope)});
    }
    std::vector<Dense<F>> cores;
    Interner distinct_cores(cores);
    for (Sighted<F>& denominator : std::span(sighted).subspan(count)) {
        survey.group_of.push_back(distinct_cores.place(std::move(denominator.core)));
    }
    std::ranges::for_each(cores, [&](const Dense<F>& core) { survey.groups.push_back({core.size() - 1, {}}); });
    for (std::size_t i = 0; i < count; ++i) {
        survey.groups[survey.group_of_row(i)].members.push_back(i);
    }
    return survey;
}

#define INSTANTIATE(F)         \
    template struct Survey<F>; \
    template decltype(survey_outputs<F>) survey_outputs<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
