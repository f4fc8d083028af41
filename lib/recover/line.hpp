// The outputs along a line, as fractions of unknown degrees in its parameter t. This is the paper's problem.
//
// Points are added until every output is *settled*. An attempt solves the key equation for a few random combinations of
// the outputs, which finds their common denominator from about df + dg/k points. Where that fails, it tries the outputs
// one by one, since unrelated denominators have a large common multiple. A denominator g settles every output y for
// which g·y interpolates to a polynomial with points to spare. Its roots among the points are the wrong evaluations.
#pragma once

#include "poly/ring.hpp"
#include "polymend/poly/point_set.hpp"
#include "recover/prober.hpp"

namespace polymend::detail {

/// For points that are distinct unless a random choice fell badly.
template <Field F>
PointSet<F> distinct_points(const F& field, ConstSpan<F> points, Workspace& work) {
    const Result<PointSet<F>> made = PointSet<F>::make(field, points, work);
    return made.error().cause == Cause::repeated_point ? throw Unlucky() : must(made);
}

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

/// Denominators are monic.
template <Field F>
using LineFit = Quotients<Dense<F>>;

/// Each output in lowest terms, or with `common` all over their least common denominator. Equal denominators are one.
/// `points` is how many a line like this one has needed, or 0, and becomes how many this one needed.
/// `known` holds values that were asked for already. Throws Unlucky if the line gets next to no answers.
template <Field F>
LineFit<F> fit_line(const Prober<F>& prober, const Line<F>& line, std::size_t& points, bool common = false,
                    LineValues<F> known = {});

}  // namespace polymend::detail
