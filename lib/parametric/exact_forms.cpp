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

bool is_sum(const Step& step) {
    return step.op == Op::add || step.op == Op::subtract;
}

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
    : tape_(model.formulas.tape()),
      work_(work),
      budget_(budget),
      forms_(affordable<Form>(tape_.steps.size())),
      uses_(forms_.size()) {
    for (const Step& step : tape_.steps) {
        tape_.for_each_operand(step, [&](Node operand) {
            Use& use = uses_[operand];
            use.is_inside_sum = ++use.readers == 1 && is_sum(step) && is_sum(tape_.steps[operand]);
        });
    }
    for (const SparseRow& row : model.matrix.rows) {
        for (const Cell& cell : row) {
            uses_[cell.value] = {uses_[cell.value].readers, true, false};
        }
    }
    for (Node node = 0; node < forms_.size(); ++node) {
        if (node % steps_per_report == 0) {
            announce(work, "expanding", node, forms_.size());
        }
        if (!uses_[node].is_inside_sum) {
            forms_[node] = form_of(node, model.formulas.constants());
            forms_[node].rest_extent = extent_of_dense(forms_[node].rest);
            ++uses_[node].readers;
            release(node);
        }
    }
}

/// One reader is done with it.
void ExactForms::release(Node node) {
    if (--uses_[node].readers > 0) {
        return;
    }
    if (uses_[node].is_entry) {
        forms_[node].rest = IntegerPolynomial();
    } else {
        forms_[node] = {};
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

auto ExactForms::form_of(Node node, std::span<const Integer> constants) -> Form {
    const Step& step = tape_.steps[node];
    if (step.op == Op::constant) {
        return {{constants[step.a], 1}};
    }
    if (step.op == Op::input) {
        return {{1, 1}, {}, {{factor_number({0, 1}), 1}}};
    }
    if (is_sum(step)) {
        return long_sum(node);
    }
    Form form = step.op == Op::invert ? reciprocal(forms_[step.a]) : product(forms_[step.a], forms_[step.b]);
    tape_.for_each_operand(step, [&](Node operand) { release(operand); });
    return form;
}

/// Like terms are collected first, wherever they stand. The others are added in the order of their factors.
auto ExactForms::long_sum(Node root) -> Form {
    std::map<std::pair<Powers, IntegerPolynomial>, Rational> terms;
    for (std::vector<std::pair<Node, int>> left = {{root, 1}}; !left.empty();) {
        const auto [node, sign] = left.back();
        left.pop_back();
        if (const Step& step = tape_.steps[node]; node == root || uses_[node].is_inside_sum) {
            left.insert(left.end(), {{step.b, step.op == Op::add ? sign : -sign}, {step.a, sign}});
            continue;
        }
        const Form& form = forms_[node];
        Rational& scale = terms.try_emplace({form.powers, form.rest}, Rational{0, 1}).first->second;
        charge(scale, form.scale);
        scale = scale + Rational{form.scale.numerator * sign, form.scale.denominator};
        release(node);
    }
    Form total;
    for (std::size_t done = 1; const auto& [shape, scale] : terms) {
        if (++done % steps_per_report == 0) {
            announce(work_, "expanding", root, forms_.size());
        }
        if (scale.numerator.sign() != 0) {
            Form term = {scale, shape.second, shape.first};
            total = total.scale.numerator.sign() == 0 ? std::move(term) : sum(total, term);
        }
    }
    return total;
}

/// Requires that neither is zero.
auto ExactForms::sum(const Form& a, const Form& b) -> Form {
    charge(a.scale, b.scale);
    Form total{.powers = merged_powers(a.powers, b.powers, lower_exponent)};
    const Integer below = lcm(a.scale.denominator, b.scale.denominator);
    const auto numerator = [&](const Form& form) {
        const IntegerPolynomial missing = expanded(merged_powers(form.powers, total.powers, std::minus()));
        const IntegerPolynomial scaled = times({form.scale.numerator * (below / form.scale.denominator)}, missing);
        return form.rest.empty() ? scaled : times(scaled, form.rest);
    };
    total.rest = numerator(a);
    total.rest = polynomial_sum(std::move(total.rest), numerator(b));
    if (total.rest.empty()) {
        return {};
    }
    total.scale = in_lowest_terms(remove_content(total.rest), below);
    cancel(total, merged_powers(a.powers, b.powers, shared_pole));
    return total;
}

auto ExactForms::reciprocal(const Form& a) -> Form {
    const auto& [above, below] = a.scale;
    if (above.sign() == 0) {
        throw Stop(Cause::division_by_zero);
    }
    return {{below * above.sign(), abs(above)}, {}, merged_powers(Powers(), all_powers(a), std::minus())};
}

auto ExactForms::product(const Form& a, const Form& b) -> Form {
    charge(a.scale, b.scale);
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

/// For a sum or a product, with its gcd.
void ExactForms::charge(const Rational& a, const Rational& b) {
    const auto longer = [](const Rational& x) {
        return std::span(x.numerator.bits() > x.denominator.bits() ? &x.numerator : &x.denominator, 1);
    };
    charge(longer(a), longer(b));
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
