#include "parametric/exact_forms.hpp"

#include <algorithm>

#include "core/table.hpp"

namespace polymend::detail {
namespace {

/// A coefficient takes this many words besides its limbs, and a product of two costs this many products of limbs more.
constexpr double words_per_coefficient = 10;
constexpr double cost_per_coefficient = 40;
/// Of one polynomial, and of all factors together.
constexpr double most_form_words = 0x1p24;

/// Up to so many factors are all tried as divisors, and are expanded afresh.
constexpr std::size_t few_factors = 16;

constexpr std::size_t steps_per_report = 1024;

double longest_limbs(std::span<const Integer> coefficients) {
    std::size_t limbs = 0;
    std::ranges::for_each(coefficients, [&](const Integer& c) { limbs = std::max(limbs, c.limbs().size()); });
    return static_cast<double>(limbs);
}

Extent extent_of_dense(const IntegerPolynomial& polynomial) {
    Integer norm;
    std::ranges::for_each(polynomial, [&](const Integer& c) { norm += abs(c); });
    return polynomial.empty() ? Extent{} : Extent{static_cast<double>(polynomial.size() - 1), logarithm_above(norm)};
}

/// The powers with combine(exponent in a, exponent in b).
template <class Powers, class Combine>
Powers merged_powers(const Powers& a, const Powers& b, const Combine& combine) {
    Powers powers;
    for (auto x = a.begin(), y = b.begin(); x != a.end() || y != b.end();) {
        const std::size_t factor = y == b.end() || (x != a.end() && x->first < y->first) ? x->first : y->first;
        const std::int64_t in_a = x != a.end() && x->first == factor ? x++->second : 0;
        const std::int64_t in_b = y != b.end() && y->first == factor ? y++->second : 0;
        if (const std::int64_t exponent = combine(in_a, in_b); exponent != 0) {
            powers.emplace_back(factor, exponent);
        }
    }
    return powers;
}

constexpr auto lower_exponent = [](std::int64_t a, std::int64_t b) { return std::min(a, b); };
constexpr auto excess_exponent = [](std::int64_t a, std::int64_t b) { return std::max<std::int64_t>(a - b, 0); };
constexpr auto shared_pole = [](std::int64_t a, std::int64_t b) { return a == b && a < 0 ? a : 0; };

}  // namespace

ExactForms::ExactForms(const Model& model, Workspace& work, double budget)
    : budget_(budget), forms_(affordable<Form>(model.formulas.tape().steps.size())) {
    const Tape& tape = model.formulas.tape();
    std::vector<Node> last_readers(forms_.size());
    std::vector<bool> is_entry(forms_.size());
    for (Node node = 0; node < forms_.size(); ++node) {
        tape.for_each_operand(tape.steps[node], [&](Node operand) { last_readers[operand] = node; });
    }
    for (const SparseRow& row : model.matrix.rows) {
        std::ranges::for_each(row, [&](const Cell& cell) { is_entry[cell.value] = true; });
    }
    const auto release = [&](Node node) {
        forms_[node].rest = IntegerPolynomial();
        if (!is_entry[node]) {
            forms_[node] = {};
        }
    };
    for (Node node = 0; node < forms_.size(); ++node) {
        if (node % steps_per_report == 0) {
            announce(work, "expanding", node, forms_.size());
        }
        forms_[node] = form_of(tape.steps[node], model.formulas.constants());
        forms_[node].rest_extent = extent_of_dense(forms_[node].rest);
        tape.for_each_operand(tape.steps[node], [&](Node operand) {
            if (last_readers[operand] == node) {
                release(operand);
            }
        });
        if (last_readers[node] == 0) {
            release(node);
        }
    }
}

Cleared ExactForms::cleared(std::span<const Node> entries) const {
    Cleared all{.terms = static_cast<double>(entries.size())};
    Integer multiple = 1;
    std::map<std::size_t, std::int64_t> poles;
    for (const Node entry : entries) {
        const auto& [numerator, denominator] = forms_[entry].scale;
        multiple = lcm(multiple, denominator);
        Extent excess = forms_[entry].rest_extent;
        excess.bits += static_cast<double>(numerator.bits() + 1) - static_cast<double>(denominator.bits());
        for (const auto& [factor, exponent] : forms_[entry].powers) {
            excess = excess + factors_[factor].second * static_cast<double>(exponent);
            poles[factor] = std::max(poles[factor], -exponent);
        }
        all.excess = larger_extent(all.excess, excess);
    }
    all.denominator.bits = static_cast<double>(multiple.bits());
    for (const auto& [factor, order] : poles) {
        all.denominator = all.denominator + factors_[factor].second * static_cast<double>(order);
    }
    return all;
}

auto ExactForms::form_of(const Step& step, std::span<const Integer> constants) -> Form {
    if (step.op == Op::constant) {
        return {{constants[step.a], 1}};
    }
    if (step.op == Op::input) {
        return {{1, 1}, {}, {{factor_number({0, 1}), 1}}};
    }
    const Form& a = forms_[step.a];
    if (step.op == Op::invert) {
        const auto& [above, below] = a.scale;
        if (above.sign() == 0) {
            throw Stop(Cause::division_by_zero);
        }
        return {{below * above.sign(), abs(above)}, {}, merged_powers(Powers(), all_powers(a), std::minus())};
    }
    const Form& b = forms_[step.b];
    charge({&a.scale.numerator, 1}, {&b.scale.numerator, 1});
    charge({&a.scale.denominator, 1}, {&b.scale.denominator, 1});
    return step.op == Op::multiply ? product(a, b) : sum(a, b, step.op == Op::add ? 1 : -1);
}

auto ExactForms::sum(const Form& a, const Form& b, int sign) -> Form {
    const Rational b_scale = {b.scale.numerator * sign, b.scale.denominator};
    if (a.is_number() && b.is_number()) {
        return {a.scale + b_scale};
    }
    if (a.scale.numerator.sign() == 0 || b_scale.numerator.sign() == 0) {
        return a.is_number() ? Form{b_scale, b.rest, b.powers} : a;
    }
    Form total{.powers = merged_powers(a.powers, b.powers, lower_exponent)};
    const Integer below = lcm(a.scale.denominator, b_scale.denominator);
    const auto numerator = [&](const Form& form, const Rational& scale) {
        const IntegerPolynomial missing = expanded(merged_powers(form.powers, total.powers, std::minus()));
        const IntegerPolynomial scaled = times({scale.numerator * (below / scale.denominator)}, missing);
        return form.rest.empty() ? scaled : times(scaled, form.rest);
    };
    total.rest = numerator(a, a.scale);
    total.rest = polynomial_sum(std::move(total.rest), numerator(b, b_scale));
    if (total.rest.empty()) {
        return {};
    }
    total.scale = in_lowest_terms(remove_content(total.rest), below);
    cancel(total, merged_powers(a.powers, b.powers, shared_pole));
    return total;
}

auto ExactForms::product(const Form& a, const Form& b) -> Form {
    Form total{a.scale * b.scale};
    if (total.scale.numerator.sign() == 0) {
        return total;
    }
    if (a.rest.empty() || b.rest.empty()) {
        total.rest = a.rest.empty() ? b.rest : a.rest;
        total.powers = merged_powers(a.powers, b.powers, std::plus());
        charge(total.rest, {&total.scale.denominator, 1});
        cancel(total, {});
    } else {
        const Powers in_a = all_powers(a);
        total.powers = merged_powers(in_a, all_powers(b), std::plus());
    }
    return total;
}

/// With the rest as one more factor.
auto ExactForms::all_powers(const Form& form) -> Powers {
    return form.rest.empty() ? form.powers : merged_powers(form.powers, {{factor_number(form.rest), 1}}, std::plus());
}

std::size_t ExactForms::factor_number(const IntegerPolynomial& polynomial) {
    const auto [entry, is_new] = factor_numbers_.try_emplace(polynomial, factors_.size());
    if (is_new) {
        factors_.emplace_back(&entry->first, extent_of_dense(polynomial));
        factor_words_ += static_cast<double>(polynomial.size()) * (words_per_coefficient + longest_limbs(polynomial));
    }
    return factor_words_ <= most_form_words ? entry->second : throw OverBudget();
}

/// Divides the rest by the factors of the denominator; if those are many, only by the suspects.
void ExactForms::cancel(Form& form, const Powers& suspects) {
    budget_ -= static_cast<double>(form.powers.size()) * cost_per_coefficient;
    Powers cancelled;
    for (const auto& [factor, exponent] : form.powers.size() <= few_factors ? form.powers : suspects) {
        const IntegerPolynomial& divisor = *factors_[factor].first;
        std::int64_t count = 0;
        for (; count < -exponent && form.rest.size() >= divisor.size(); ++count) {
            charge(form.rest, divisor);
            std::optional<IntegerPolynomial> quotient = exact_quotient(form.rest, divisor);
            if (!quotient) {
                break;
            }
            form.rest = std::move(*quotient);
        }
        cancelled.emplace_back(factor, count);
    }
    form.powers = merged_powers(form.powers, cancelled, std::plus());
    form.rest.resize(form.rest.size() == 1 ? 0 : form.rest.size());
}

/// Requires positive exponents.
IntegerPolynomial ExactForms::expanded(const Powers& powers) {
    if (powers.size() <= few_factors) {
        return times({1}, powers);
    }
    const Powers gained = merged_powers(powers, last_powers_, excess_exponent);
    const IntegerPolynomial lost = times({1}, merged_powers(last_powers_, powers, excess_exponent));
    if (lost.size() > 1) {
        charge(last_expanded_, lost);
        last_expanded_ = exact_quotient(std::move(last_expanded_), lost).value_or(IntegerPolynomial());
    }
    POLYMEND_ASSERT(!last_expanded_.empty());
    last_powers_ = powers;
    return last_expanded_ = times(std::move(last_expanded_), gained);
}

IntegerPolynomial ExactForms::times(IntegerPolynomial polynomial, const Powers& powers) {
    for (auto [factor, exponent] : powers) {
        for (IntegerPolynomial square = *factors_[factor].first; exponent > 0; exponent /= 2) {
            if (exponent % 2 == 1) {
                polynomial = times(square, polynomial);
            }
            if (exponent > 1) {
                square = times(square, square);
            }
        }
    }
    return polynomial;
}

IntegerPolynomial ExactForms::times(const IntegerPolynomial& a, const IntegerPolynomial& b) {
    charge(a, b);
    return polynomial_product(a, b);
}

/// For the product of two polynomials.
void ExactForms::charge(std::span<const Integer> a, std::span<const Integer> b) {
    const auto terms = static_cast<double>(std::ranges::count_if(a, [](const Integer& c) { return c.sign() != 0; }));
    const double in_a = longest_limbs(a);
    const double in_b = longest_limbs(b);
    const double words = static_cast<double>(a.size() + b.size()) * (words_per_coefficient + in_a + in_b);
    budget_ -= words + terms * static_cast<double>(b.size()) * (cost_per_coefficient + in_a * in_b);
    if (budget_ < 0 || words > most_form_words) {
        throw OverBudget();
    }
}

}  // namespace polymend::detail
