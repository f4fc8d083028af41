// From values at distinct parameters t, of which some may be wrong, to fractions in t of unknown degrees. This is the
// paper's problem, and every search for unknown degrees ends here.
//
// An attempt solves the key equation for a few random combinations of the outputs, which finds ψ = Λg from about
// df + dg/k points, where the roots of Λ are the wrong ones. Where that fails, it may try the outputs one by one, since
// unrelated denominators have a large common multiple. ψ *settles* every output y for which ψ·y interpolates to a
// polynomial with points to spare.
//
// Any values have fits that call most of them wrong: one zero fits y = 0. So the caller says which fits to believe, and
// no point is ever set aside.
#pragma once

#include <functional>

#include "core/table.hpp"
#include "poly/ring.hpp"
#include "polymend/poly/point_set.hpp"
#include "recover/course.hpp"
#include "recover/quotients.hpp"
#include "recover/tally.hpp"

namespace polymend::detail {

/// For points that are distinct unless a random choice fell badly.
template <Field F>
PointSet<F> distinct_points(const F& field, ConstSpan<F> points, Workspace& work) {
    const Result<PointSet<F>> made = PointSet<F>::make(field, points, work);
    return made.error().cause == Cause::repeated_point ? throw Setback(Reason::collision) : must(made);
}

/// Denominators are monic.
template <Field F>
using LineFit = Quotients<Dense<F>>;

/// With convert(coefficient) for each term. Without a variable, it must be a constant.
template <class E, class Convert>
auto terms_of(const std::vector<E>& dense, std::size_t variables, const Convert& convert) {
    Sparse<decltype(convert(dense[0]))> terms{variables};
    terms.exponents.reserve(dense.size());
    terms.coefficients.reserve(dense.size());
    for (auto degree = static_cast<std::uint32_t>(dense.size()); degree-- > 0;) {
        if (dense[degree] != E{}) {
            terms.append({&degree, variables}, convert(dense[degree]));
        }
    }
    return terms;
}

/// How to make one attempt.
struct Search {
    std::size_t spare;         ///< the points that a numerator must leave over
    std::size_t combinations;  ///< more outputs than this are mixed into so many
    bool tries_apart;
    std::function<bool(Votes)> believes;
};

template <Field F>
class LineDecoder {
public:
    using E = Element<F>;

    /// The arguments must outlive it.
    LineDecoder(const F& field, std::size_t outputs, Random& random, Workspace& work);

    /// The outputs that are not settled, ascending.
    [[nodiscard]] std::span<const std::size_t> pending() const { return pending_; }
    [[nodiscard]] ConstSpan<F> parameters() const { return parameters_; }

    /// Takes these columns of the values, which have a row for each pending output.
    void add(ConstSpan<F> parameters, ConstMatrix<F> values, std::span<const std::size_t> columns);
    /// Settles what it can, and returns whether none is left.
    bool attempt(const Search& search);

    /// The places of the parameters at which a settled output is wrong, ascending.
    [[nodiscard]] std::vector<std::size_t> wrong() const;
    /// How many points the settled outputs need if none is wrong, as far as their degrees tell.
    [[nodiscard]] std::size_t needed() const { return needed_; }

    /// Each output in lowest terms, or with `common` all over their least common denominator. Equal denominators are
    /// one. Requires that all are settled.
    LineFit<F> take_fit(bool common);

private:
    struct Locator;

    Table<E> combinations(std::size_t count);
    void decode(const PointSet<F>& points, const Search& search, ConstMatrix<F> sequences, std::size_t row);
    std::vector<std::size_t> rows_to_try(const PointSet<F>& points, ConstSpan<F> psi_values, std::size_t row);
    void settle(const PointSet<F>& points, const Search& search, const Locator& locator,
                std::span<const std::size_t> rows);
    void drop_settled();

    const F& field_;
    Random& random_;
    Workspace& work_;

    std::vector<E> parameters_;
    std::vector<bool> is_wrong_;  // by parameter
    std::vector<std::size_t> pending_;
    Table<E> values_;               // a row for each pending output
    std::vector<bool> is_settled_;  // in this attempt, by row
    std::size_t credit_ = 0;        // in this attempt: how many more rows may be held against a denominator

    LineFit<F> fit_;
    std::size_t needed_ = 0;
};

}  // namespace polymend::detail
