#include "recover/several/bundle.hpp"

#include <algorithm>

#include "poly/rows.hpp"
#include "polymend/linear/elimination.hpp"

namespace polymend::detail {

template <Field F>
Bundle<F>::Bundle(const Prober<F>& prober, std::size_t family, std::span<const std::size_t> lines, std::size_t points,
                  std::size_t spare)
    : field_(prober.field()),
      family_(family),
      lines_(lines),
      spare_(spare),
      lead_(std::min(prober.inquiry().line_lead(), points)),
      ratio_(random_ratio(field_, prober.inquiry().random)),
      parameters_(progression(field_, prober.draw(), ratio_, points)),
      is_unsound_(lines.size()) {}

template <Field F>
Table<Element<F>> Bundle<F>::powers(std::span<const std::uint32_t> degrees, std::size_t points) const {
    Table<E> table(points, degrees.size());
    std::vector<E> nodes(degrees.size());
    for (std::size_t k = 0; k < degrees.size(); ++k) {
        table(0, k) = power(field_, parameters_[0], degrees[k]);
        nodes[k] = power(field_, ratio_, degrees[k]);
    }
    for (std::size_t p = 1; p < points; ++p) {
        vec::multiply(field_, table.row(p), table.row(p - 1), nodes);
    }
    return table;
}

template <Field F>
auto Bundle<F>::gaps(const std::vector<std::uint32_t>& degrees, Workspace& work) -> const Gaps& {
    {
        const std::lock_guard lock(gaps_mutex_);
        if (const auto found = gaps_.find(degrees); found != gaps_.end()) {
            return found->second;
        }
    }
    const std::size_t count = degrees.size();
    Gaps made{{field_.one()}, Table<E>(parameters_.size(), parameters_.size())};
    if (count > 0) {
        Scratch scratch(work);
        const Span<F> nodes = scratch.take<E>(count);
        const Span<F> inverses = scratch.take<E>(count);
        std::ranges::transform(degrees, nodes.begin(), [&](std::uint32_t k) { return power(field_, ratio_, k); });
        vec::inverse(field_, inverses, powers(degrees, 1).row(0));
        Table<E> diagonal(count, count);
        for (std::size_t k = 0; k < count; ++k) {
            diagonal(k, k) = inverses[k];
        }
        // The inverse of a transposed Vandermonde matrix has Lagrange's polynomials as its rows.
        const PointSet<F> points = distinct_points(field_, nodes, work);
        must(points.interpolate(made.solver.view().row_range(0, count).column_range(0, count), diagonal, work));
        made.annihilator = Ring<F>::of(points.vanishing());
    }
    for (std::size_t r = 0; count + r < parameters_.size(); ++r) {
        std::ranges::copy(made.annihilator, &made.solver(count + r, r));
    }
    const std::lock_guard lock(gaps_mutex_);
    return gaps_.try_emplace(degrees, std::move(made)).first->second;
}

template <Field F>
Table<Element<F>> Bundle<F>::known_values(const Interpolant<F>& polynomial, std::size_t points, Workspace& work) const {
    Table<E> values(points, lines_.size());
    if (!polynomial.known().empty()) {
        vec::matrix_multiply(field_, values, powers(polynomial.known(), points),
                             polynomial.known_values(family_, lines_, work));
    }
    return values;
}

/// Equation r applies the annihilator Λ from point r on: Σ_j g_j·Σ_q Λ_q·t^j·y = Σ_q Λ_q·(known f − y·known g).
template <Field F>
void Bundle<F>::write_equations(const Member& helper, ConstMatrix<F> known_denominator, ConstMatrix<F> unknown_powers,
                                Matrix<F> left, Matrix<F> right, Workspace& work) {
    const Dense<F>& annihilator = gaps(helper.numerator->unknown(), work).annihilator;
    const std::size_t length = annihilator.size();
    const std::size_t unknowns = unknown_powers.rows();
    Table<E> rest = known_values(*helper.numerator, length + right.rows() - 1, work);
    std::vector<E> product(lines_.size());
    for (std::size_t p = 0; p < rest.rows(); ++p) {
        vec::multiply(field_, product, helper.values.row(p), known_denominator.row(p));
        vec::subtract(field_, rest.row(p), rest.row(p), product);
    }
    Table<E> weights(unknowns, length);
    for (std::size_t r = 0; r < right.rows(); ++r) {
        scale_columns(field_, weights, unknown_powers.column_range(r, length), annihilator);
        vec::matrix_multiply(field_, left.row_range(r * unknowns, unknowns), weights,
                             helper.values.row_range(r, length));
        vec::matrix_multiply(field_, right.row_range(r, 1), ConstMatrix<F>(annihilator),
                             rest.view().row_range(r, length));
    }
}

template <Field F>
auto Bundle<F>::solve_denominator(Interpolant<F>& denominator, std::span<const Member> helpers, std::size_t depth,
                                  Workspace& work) -> Denominator {
    const std::size_t points = parameters_.size();
    const std::size_t unknowns = denominator.unknown().size();
    Table<E> values = known_values(denominator, points, work);
    if (unknowns == 0) {
        return {std::move(values)};
    }
    const Table<E> by_point = powers(denominator.unknown(), points);
    Table<E> by_degree(unknowns, points);
    for (std::size_t k = 0; k < unknowns; ++k) {
        assign(by_degree.row(k), by_point.column(k));
    }
    const auto equations_of = [&](const Member& helper) {
        return std::min(depth, points - helper.numerator->unknown().size());
    };
    std::size_t equations = 0;
    std::ranges::for_each(helpers, [&](const Member& helper) { equations += equations_of(helper); });

    Scratch scratch(work);
    const auto entries = scratch.matrix<E>(equations * (unknowns + 1), lines_.size());
    std::size_t done = 0;
    for (const Member& helper : helpers) {
        const std::size_t count = equations_of(helper);
        write_equations(helper, values, by_degree, entries.row_range(done * unknowns, count * unknowns),
                        entries.row_range(equations * unknowns + done, count), work);
        done += count;
    }
    const auto parts = scratch.matrix<E>(unknowns, lines_.size());
    const auto outcomes = scratch.take<Outcome>(lines_.size());
    must(eliminate(field_, parts, scratch.take<E>(lines_.size()), outcomes, {equations, unknowns, entries}, work));
    std::size_t rank = 0;
    for (std::size_t lane = 0; lane < lines_.size(); ++lane) {
        rank = std::max<std::size_t>(rank, outcomes[lane].rank);
        if (outcomes[lane].rank < unknowns || !outcomes[lane].consistent) {
            distrust(lane);
        }
    }
    for (std::size_t k = 0; k < unknowns && rank == unknowns; ++k) {
        denominator.record(denominator.unknown()[k], family_, lines_, parts.row(k));
    }
    vec::matrix_multiply_add(field_, values, by_point, parts);
    return {std::move(values), rank};
}

template <Field F>
void Bundle<F>::solve_numerator(const Member& member, bool is_helper, ConstMatrix<F> denominator_values,
                                Workspace& work) {
    Interpolant<F>& numerator = *member.numerator;
    // Where the line is long enough, solving for the known parts too is cheaper than evaluating them.
    std::vector<std::uint32_t> degrees = numerator.unknown();
    const bool solves_all = !is_helper && degrees.size() + numerator.known().size() + spare_ <= parameters_.size();
    if (solves_all) {
        degrees.insert(degrees.end(), numerator.known().begin(), numerator.known().end());
        std::ranges::sort(degrees, std::greater());
    }
    const std::size_t points = is_helper ? parameters_.size() : std::max(degrees.size() + spare_, lead_);
    const std::size_t cells = points * lines_.size();
    Scratch scratch(work);
    const auto products = scratch.matrix<E>(points, lines_.size());
    const auto parts = scratch.matrix<E>(points, lines_.size());
    const Span<F> all(products.data(), cells);
    vec::multiply(field_, all, {member.values.data(), cells}, {denominator_values.data(), cells});
    if (!solves_all) {
        vec::subtract(field_, all, all, {known_values(numerator, points, work).view().data(), cells});
    }
    vec::matrix_multiply(field_, parts, gaps(degrees, work).solver.view().row_range(0, points).column_range(0, points),
                         products);
    for (std::size_t k = 0; k < degrees.size(); ++k) {
        numerator.record(degrees[k], family_, lines_, parts.row(k));
    }
    for (std::size_t k = degrees.size(); k < points; ++k) {
        for (const std::size_t lane : indices_where(lines_.size(), [&](std::size_t l) { return parts(k, l) != E{}; })) {
            distrust(lane);
        }
    }
}

#define INSTANTIATE(F) template class Bundle<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
