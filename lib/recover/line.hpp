// The outputs along a line, as fractions in its parameter. Points are added until the decoder has settled them all.
#pragma once

#include "recover/line_decoder.hpp"
#include "recover/prober.hpp"

namespace polymend::detail {

/// The points origin + t·direction.
template <Field F>
struct Line {
    std::vector<Element<F>> origin;
    std::vector<Element<F>> direction;

    /// A row for each variable, and a column for each t.
    [[nodiscard]] Table<Element<F>> at(const F& field, ConstSpan<F> parameters) const {
        Table<Element<F>> points(origin.size(), parameters.size());
        for (std::size_t j = 0; j < origin.size(); ++j) {
            std::ranges::transform(parameters, points.row(j).begin(),
                                   [&](Element<F> t) { return field.add(origin[j], field.multiply(direction[j], t)); });
        }
        return points;
    }
};

/// Evaluations on a line, with a column for each parameter.
template <Field F>
struct LineValues {
    std::vector<Element<F>> parameters = {};
    Table<Element<F>> values = {};
};

/// Each output in lowest terms, or with `common` all over their least common denominator. Equal denominators are one.
/// `points` is how many a line like this one has needed, or 0, and becomes how many this one needed.
/// `known` holds values that were asked for already. Throws Setback if the line gets silence or noise.
template <Field F>
LineFit<F> fit_line(const Prober<F>& prober, const Line<F>& line, std::size_t& points, bool common = false,
                    const LineValues<F>& known = {});

/// The outputs in at most one variable, with convert(coefficient) for each coefficient.
template <Field F, class Convert>
auto fit_axis(const Prober<F>& prober, std::size_t& points, const Convert& convert) {
    const std::size_t variables = prober.variables();
    const Line<F> axis{Dense<F>(variables), Dense<F>(variables, prober.field().one())};
    return fit_line(prober, axis, points, prober.inquiry().options.common_denominator).map([&](const Dense<F>& dense) {
        return variables > 0 || dense.size() <= 1 ? terms_of(dense, variables, convert) : throw Setback(Reason::misfit);
    });
}

}  // namespace polymend::detail
