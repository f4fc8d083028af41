#include "parametric/integer_route.hpp"

#include <algorithm>

#include "core/share_out.hpp"
#include "core/table.hpp"
#include "parametric/exact_forms.hpp"
#include "parametric/p_adic.hpp"
#include "recover/primes.hpp"
#include "recover/problem.hpp"

namespace polymend::detail {
namespace {

constexpr std::size_t least_lifted_unknowns = 8;
/// A common denominator may have the limbs of so many of its parts. Beyond that, clearing costs more than it saves.
constexpr std::size_t most_cleared_growth = 32;
/// The right side for a determinant is random, up to this.
constexpr std::uint64_t largest_random_right = 0xffff;

/// Elimination must decide.
struct NoLifting : std::exception {};

/// Of fractions, one after another.
class CommonDenominator {
public:
    void include(const Rational& fraction) {
        if (fraction.denominator.bits() > 1) {
            value_ = lcm(value_, fraction.denominator);
            longest_ = std::max(longest_, fraction.denominator.limbs().size());
            if (value_.limbs().size() > most_cleared_growth * longest_) {
                throw NoLifting();
            }
        }
    }

    [[nodiscard]] const Integer& value() const { return value_; }
    [[nodiscard]] Integer times(const Rational& fraction) const {
        return longest_ == 0 ? fraction.numerator : fraction.numerator * (value_ / fraction.denominator);
    }

private:
    Integer value_ = 1;
    std::size_t longest_ = 0;
};

class IntegerRoute {
public:
    IntegerRoute(const Task& task, KernelSet kernels)
        : task_(task),
          system_(task.model.matrix),
          work_(task.work),
          kernels_(kernels),
          forms_(task.model, task.work),
          random_(Random(task.options.seed).next() ^ task.model.fingerprint),
          matrix_(system_.unknowns),
          scales_(system_.rows.size()),
          right_(task.model.right_sides()) {}

    void run() {
        const bool is_determinant = task_.goal == Goal::determinant;
        clear_denominators();
        const std::vector<Integer> contents = is_determinant ? column_contents() : std::vector<Integer>();
        make_matrix(contents);
        factors_ = factorise_modulo(matrix_, Primes(random_.next()).fresh(), kernels_, work_);
        // Without fill, an elimination for each prime costs no more than a digit, and can leave unknowns out.
        if (!factors_.solve || (!factors_.fills_in && task_.wanted.size() < system_.unknowns)) {
            throw NoLifting();
        }
        std::vector<Rational> values = is_determinant ? std::vector{determinant(contents)} : solutions();
        task_.shortcuts.take(Shortcut::p_adic_lifting);
        ParametricAnswer& answer = task_.answer;
        answer.rank = system_.unknowns;
        ++answer.primes;
        ++answer.points;
        answer.fractions.resize(affordable<Fraction>(values.size()));
        for (std::size_t k = 0; k < values.size() && !is_determinant; ++k) {
            answer.fractions[k] = {task_.wanted[k / right_.size()], k % right_.size(), {}, {}, k};
        }
        if (task_.goal == Goal::reduce) {
            std::erase_if(answer.fractions,
                          [&](const Fraction& f) { return values[f.denominator].numerator.sign() == 0; });
        }
        write_fractions(as_functions(std::move(values)), answer, work_);
    }

private:
    [[nodiscard]] std::span<const Cell> left_cells(std::size_t row) const {
        const SparseRow& cells = system_.rows[row];
        return {cells.begin(), std::ranges::lower_bound(cells, system_.unknowns, {}, &Cell::column)};
    }

    /// Each row is multiplied by what its part in A needs.
    void clear_denominators() {
        for (std::size_t i = 0; i < system_.rows.size(); ++i) {
            const std::span<const Cell> left = left_cells(i);
            std::ranges::for_each(left, [&](const Cell& cell) { scales_[i].include(forms_.value(cell.value)); });
            for (const auto& [column, node] : std::span(system_.rows[i]).subspan(left.size())) {
                right_[column - system_.unknowns].emplace_back(i, node);
            }
        }
    }

    /// Where columns have their own denominators, clearing the rows leaves each column a long common factor.
    [[nodiscard]] std::vector<Integer> column_contents() const {
        std::vector<Integer> contents(system_.unknowns);
        for (std::size_t i = 0; i < system_.rows.size(); ++i) {
            for (const auto& [j, node] : left_cells(i)) {
                if (contents[j].bits() != 1) {
                    contents[j] = gcd(scales_[i].times(forms_.value(node)), contents[j]);
                }
            }
        }
        return contents;
    }

    /// The columns are divided by their contents, if those are given.
    void make_matrix(std::span<const Integer> contents) {
        std::vector<IntegerMatrix::Entry> entries;
        for (std::size_t i = 0; i < system_.rows.size(); ++i) {
            entries.clear();
            for (const auto& [j, node] : left_cells(i)) {
                Integer value = scales_[i].times(forms_.value(node));
                const bool has_content = !contents.empty() && contents[j].bits() > 1;
                entries.push_back({j, has_content ? value / contents[j] : std::move(value)});
            }
            matrix_.append_row(entries);
        }
    }

    [[nodiscard]] LiftedSolution lift(std::vector<Integer> right, const Integer& hint, Workspace& work) const {
        std::optional<LiftedSolution> solution = lift_solution(matrix_, factors_, std::move(right), hint, work);
        return solution ? std::move(*solution) : throw NoLifting();
    }

    /// Sets the wanted values for one right side, and returns a hint for the others.
    Integer solve_side(std::size_t side, const Integer& hint, std::span<Rational> values, Workspace& work) const {
        const auto scaled = [&](std::size_t i, Node node) {
            return forms_.value(node) * Rational{scales_[i].value(), 1};
        };
        CommonDenominator common;
        for (const auto& [i, node] : right_[side]) {
            common.include(scaled(i, node));
        }
        std::vector<Integer> right(matrix_.rows());
        for (const auto& [i, node] : right_[side]) {
            right[i] = common.times(scaled(i, node));
        }
        LiftedSolution solution = lift(std::move(right), hint, work);
        for (std::size_t k = 0; k < task_.wanted.size(); ++k) {
            const Rational& value = solution.values[task_.wanted[k]];
            values[k * right_.size() + side] = common.value() == 1 ? value : value * Rational{1, common.value()};
        }
        return std::move(solution.denominator);
    }

    /// By wanted unknown, and then by right side.
    std::vector<Rational> solutions() {
        std::vector<Rational> values(affordable<Rational>(Size(task_.wanted.size()) * right_.size()));
        const Integer hint = solve_side(0, 1, values, work_);
        const std::size_t others = right_.size() - 1;
        share_out(work_, others, Size(others) * matrix_.entries() * (hint.limbs().size() + 1) * 16,
                  [&](std::size_t k, Workspace& own) { solve_side(k + 1, hint, values, own); });
        task_.answer.verified = true;
        task_.answer.chance_wrong = 0;
        return values;
    }

    /// The denominator of a random solution divides it, and for most matrices leaves only a few bits to the driver.
    Rational determinant(std::span<const Integer> contents) {
        std::vector<Integer> right(matrix_.rows());
        std::ranges::generate(right, [&] { return Integer::from_word(random_.up_to(largest_random_right)); });
        Rational value = {lift(std::move(right), 1, work_).denominator, 1};
        task_.shortcuts.take(Shortcut::determinant_divisor);
        value = value * cofactor(value.numerator);
        Integer below = 1;
        for (std::size_t i = 0; i < matrix_.rows(); ++i) {
            value.numerator *= contents[i];
            below *= scales_[i].value();
        }
        return in_lowest_terms(value.numerator, value.denominator * below);
    }

    Rational cofactor(const Integer& divisor) {
        const auto source = [&](const WorkField& work_field, const AnyBatch& any_batch, Workspace& work) {
            if (const std::uint64_t prime = work_field.max_integer() + 1; prime != factors_.prime) {
                factors_ = factorise_modulo(matrix_, prime, kernels_, work);
            }
            const auto fill = [&]<Field F>(const Batch<F>& batch) {
                const F& field = batch.field;
                const Element<F> inverse = field.inverse(work_field.embed(field, divisor));
                std::ranges::fill(batch.values.row(0), field.multiply(field.element(factors_.determinant), inverse));
                std::ranges::fill(batch.answered, inverse != Element<F>{});
            };
            std::visit(fill, any_batch);
        };
        const Problem problem{.outputs = 1,
                              .source = source,
                              .cost = 1,
                              .degree_bound = 0,
                              .bits_bound = std::max(matrix_.minor_bits(), static_cast<double>(divisor.bits())),
                              .fingerprint = task_.model.fingerprint};
        const Exact found = recover(task_.domain, problem, task_.options, task_.shortcuts, task_.answer, work_);
        const Sparse<Integer>& above = found.numerators[0];
        return {above.size() == 0 ? 0 : above.coefficients[0], found.denominator_of(0).coefficients[0]};
    }

    [[nodiscard]] Exact as_functions(std::vector<Rational> values) const {
        if (task_.options.common_denominator) {
            Integer common = 1;
            std::ranges::for_each(values, [&](const Rational& value) { common = lcm(common, value.denominator); });
            for (Rational& value : values) {
                value = {value.numerator * (common / value.denominator), common};
            }
        }
        const std::vector<std::uint32_t> zeros(task_.model.variables);
        const auto constant = [&](Integer c) {
            Sparse<Integer> polynomial{zeros.size()};
            if (c.sign() != 0) {
                polynomial.append(zeros, std::move(c));
            }
            return polynomial;
        };
        Exact functions;
        Interner distinct(functions.denominators);
        for (auto& [above, below] : values) {
            functions.numerators.push_back(constant(std::move(above)));
            functions.over.push_back(distinct.place(constant(std::move(below))));
        }
        return functions;
    }

    const Task& task_;
    const SparseSystem& system_;
    Workspace& work_;
    KernelSet kernels_;
    ExactForms forms_;
    Random random_;
    IntegerMatrix matrix_;
    std::vector<CommonDenominator> scales_;                         // of each row
    std::vector<std::vector<std::pair<std::size_t, Node>>> right_;  // the rows and entries of each right side
    ModularFactors factors_;
};

}  // namespace

bool take_integer_route(const Task& task) {
    const auto* const rationals = std::get_if<Rationals>(&task.domain);
    const SparseSystem& system = task.model.matrix;
    const bool has_goal = task.goal == Goal::determinant ? task.shortcuts.is_on(Shortcut::determinant_divisor)
                                                         : task.model.right_sides() > 0;
    if (rationals == nullptr || task.model.formulas.variables() > 0 || system.unknowns < least_lifted_unknowns ||
        system.rows.size() < system.unknowns || !has_goal || !task.shortcuts.is_on(Shortcut::p_adic_lifting)) {
        return false;
    }
    try {
        IntegerRoute(task, rationals->kernels).run();
        return true;
    } catch (const NoLifting&) {
        return false;
    }
}

}  // namespace polymend::detail
