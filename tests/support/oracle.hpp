// Holds the answer to a small system against plain elimination at one point, and its form against Euclid's algorithm.
// It needs no test framework, so that the fuzzer shares it.
#pragma once

#include <algorithm>
#include <string_view>

#include "integer/integer.hpp"
#include "parametric/task.hpp"
#include "support/plain_elimination.hpp"
#include "support/terms.hpp"

namespace polymend::test {

/// An expression, and its value at the point, unless it divides by zero there.
template <Field F>
struct Valued {
    const F* field;
    Expression expression = {};
    Element<F> value = {};
    bool is_defined = true;

    friend Valued operator+(const Valued& a, const Valued& b) {
        return {a.field, a.expression + b.expression, a.field->add(a.value, b.value), a.is_defined && b.is_defined};
    }
    friend Valued operator-(const Valued& a, const Valued& b) {
        return {a.field, a.expression - b.expression, a.field->subtract(a.value, b.value),
                a.is_defined && b.is_defined};
    }
    friend Valued operator*(const Valued& a, const Valued& b) {
        return {a.field, a.expression * b.expression, a.field->multiply(a.value, b.value),
                a.is_defined && b.is_defined};
    }
    friend Valued operator/(const Valued& a, const Valued& b) {
        return {a.field, a.expression / b.expression, a.field->multiply(a.value, a.field->inverse(b.value)),
                a.is_defined && b.is_defined && b.value != Element<F>{}};
    }
    friend Valued pow(const Valued& a, std::uint32_t exponent) {
        return {a.field, pow(a.expression, exponent), power(*a.field, a.value, exponent), a.is_defined};
    }
};

/// Its field is that of the answers, or contains it, or for the rationals is a large prime field.
template <Field F>
class Oracle {
public:
    using E = Element<F>;
    using Grid = std::vector<std::vector<Valued<F>>>;  ///< [A | b]

    Oracle(const F& field, bool is_rational, std::size_t variables, std::uint64_t seed)
        : field_(field), is_rational_(is_rational) {
        Random random(seed);
        for (std::size_t j = 0; j < variables; ++j) {
            point_.push_back(random_element(field, random));
            slopes_.push_back(field.element(1 + random.up_to(field.max_integer() - 1)));
        }
    }

    [[nodiscard]] Valued<F> number(std::uint64_t n) const { return {&field_, n, field_.element(n)}; }
    [[nodiscard]] Valued<F> variable(std::size_t j) const { return {&field_, Expression::variable(j), point_[j]}; }

    [[nodiscard]] ParametricSystem system_of(const Grid& grid, std::size_t unknowns) const {
        ParametricSystem system{{}, {}, grid.size(), unknowns, grid[0].size() - unknowns, point_.size()};
        for (std::size_t i = 0; i < grid.size(); ++i) {
            for (std::size_t j = 0; j < grid[i].size(); ++j) {
                (j < unknowns ? system.left : system.right)
                    .push_back({i, j < unknowns ? j : j - unknowns, grid[i][j].expression});
            }
        }
        return system;
    }

    [[nodiscard]] E value_of(const ParametricAnswer& answer, const polymend::Fraction& fraction) const {
        return fraction_at(field_, answer, fraction, point_);
    }

    /// What is wrong with the answer, or nothing. It takes the ranks at the point for the true ones.
    [[nodiscard]] std::string_view fault(detail::Goal goal, const Grid& grid, std::size_t unknowns,
                                         const ParametricOptions& options, const ParametricAnswer& answer) const {
        const Reduced<F> reduced = reduce_at_point(goal, grid, unknowns);
        const std::vector<std::size_t>& pivots = reduced.pivot_columns;
        const auto rank = static_cast<std::size_t>(std::ranges::lower_bound(pivots, unknowns) - pivots.begin());
        const bool is_system = goal == detail::Goal::solve || goal == detail::Goal::reduce;
        const bool must_be_regular = goal == detail::Goal::solve || goal == detail::Goal::inverse;
        const Cause cause = is_system && rank < pivots.size()    ? Cause::inconsistent_system
                            : must_be_regular && rank < unknowns ? Cause::singular_system
                                                                 : Cause::none;
        if (answer.cause != cause || (answer.status == Status::solved) != (cause == Cause::none)) {
            return "the status is wrong";
        }
        if (cause != Cause::none) {
            return {};
        }
        const bool has_values = goal == detail::Goal::determinant ? value_of(answer, answer.fractions.at(0)) ==
                                                                        (rank == unknowns ? reduced.determinant : E{})
                                                                  : has_rows(reduced, unknowns, options.only, answer);
        return !has_values                                            ? "a value is wrong"
               : !answer.verified && answer.chance_wrong > 1e-9       ? "the chance is too high"
               : !has_normal_form(answer, options.common_denominator) ? "it is not in lowest terms"
                                                                      : std::string_view();
    }

    [[nodiscard]] Reduced<F> reduce_at_point(detail::Goal goal, const Grid& grid, std::size_t unknowns) const {
        Rows<F> rows(grid.size());
        for (std::size_t i = 0; i < grid.size(); ++i) {
            std::ranges::transform(grid[i], std::back_inserter(rows[i]), &Valued<F>::value);
            if (goal == detail::Goal::inverse) {
                rows[i].resize(unknowns);
                rows[i].resize(2 * unknowns);
                rows[i][unknowns + i] = field_.one();
            }
        }
        return gauss_jordan(field_, rows);
    }

    /// Each denominator and the numerators over it, or with `common` all of them, have no common factor, and the first
    /// coefficient is as the header says.
    [[nodiscard]] bool has_normal_form(const ParametricAnswer& answer, bool common) const {
        Polynomial factor;
        detail::Integer content;
        const auto meet = [&](const Terms& terms) {
            factor = common_factor(on_line(terms), std::move(factor));
            for (const std::string& digits : terms.coefficients) {
                content = gcd(std::move(content), detail::Integer::from_decimal(digits));
            }
        };
        for (const polymend::Fraction& fraction : answer.fractions) {
            const Terms& denominator = answer.denominators[fraction.denominator];
            const std::string& first = denominator.coefficients.at(0);
            meet(denominator);
            meet(fraction.numerator);
            if (!common || &fraction == &answer.fractions.back()) {
                if (factor.size() != 1 || content != 1 || (is_rational_ ? first[0] == '-' : first != "1")) {
                    return false;
                }
                factor.clear();
                content = 0;
            }
        }
        return true;
    }

private:
    using Polynomial = std::vector<E>;  // from degree 0, with no trailing zero

    /// The answer is the reduced row echelon form, with its pivots left out.
    [[nodiscard]] bool has_rows(const Reduced<F>& reduced, std::size_t unknowns, std::span<const std::size_t> only,
                                const ParametricAnswer& answer) const {
        Rows<F> found(unknowns, std::vector<E>(reduced.rows[0].size()));
        Rows<F> expected = found;
        for (const polymend::Fraction& fraction : answer.fractions) {
            const E value = value_of(answer, fraction);
            found[fraction.row][fraction.of.value_or(unknowns + fraction.column)] =
                fraction.of ? field_.negate(value) : value;
        }
        for (std::size_t k = 0; k < reduced.pivot_columns.size(); ++k) {
            if (const std::size_t j = reduced.pivot_columns[k]; only.empty() || std::ranges::count(only, j) > 0) {
                expected[j] = reduced.rows[k];
                expected[j][j] = {};
            }
        }
        return found == expected && answer.rank == reduced.pivot_columns.size();
    }

    static void trim(Polynomial& a) {
        while (!a.empty() && a.back() == E{}) {
            a.pop_back();
        }
    }

    /// At point + t·slopes. In one variable it is enough to scale it.
    [[nodiscard]] Polynomial on_line(const Terms& terms) const {
        const std::size_t v = point_.size();
        Polynomial sum;
        for (std::size_t k = 0; k < terms.coefficients.size(); ++k) {
            Polynomial term(v == 1 ? terms.exponents[k] : 0);
            term.push_back(decimal_value(field_, terms.coefficients[k]));
            for (std::size_t j = 0; j < v && v > 1; ++j) {
                for (std::uint32_t unit = 0; unit < terms.exponents[k * v + j]; ++unit) {
                    term.emplace_back();
                    for (std::size_t i = term.size(); i-- > 0;) {
                        term[i] = field_.add(field_.multiply(term[i], point_[j]),
                                             i > 0 ? field_.multiply(term[i - 1], slopes_[j]) : E{});
                    }
                }
            }
            sum.resize(std::max(sum.size(), term.size()));
            std::ranges::transform(term, sum, sum.begin(), [&](E a, E b) { return field_.add(a, b); });
        }
        trim(sum);
        return sum;
    }

    [[nodiscard]] Polynomial common_factor(Polynomial a, Polynomial b) const {
        for (; !b.empty(); std::swap(a, b)) {
            for (const E inverse = field_.inverse(b.back()); a.size() >= b.size(); trim(a)) {
                const E factor = field_.multiply(a.back(), inverse);
                for (std::size_t i = 0, shift = a.size() - b.size(); i < b.size(); ++i) {
                    a[shift + i] = field_.subtract(a[shift + i], field_.multiply(factor, b[i]));
                }
            }
        }
        return a;
    }

    const F& field_;
    bool is_rational_;
    std::vector<E> point_;
    std::vector<E> slopes_;
};

}  // namespace polymend::test
