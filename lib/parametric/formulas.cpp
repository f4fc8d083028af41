#include "parametric/formulas.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

namespace polymend::detail {
namespace {

constexpr double highest_degree = 0x1p22;
constexpr std::size_t most_decimal_digits = std::size_t{1} << 22;
constexpr double bits_per_digit = 3.3219281;

constexpr std::uint64_t pair_of(std::uint32_t a, std::uint32_t b) {
    return std::uint64_t{a} << 32 | b;
}

Integer integer_from(const std::string& digits) {
    if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) {
        throw Stop(Cause::invalid_argument);
    }
    if (digits.size() - std::min(digits.find_first_not_of('0'), digits.size()) > most_decimal_digits) {
        throw Stop(Cause::integer_too_long);
    }
    return Integer::from_decimal(digits);
}

}  // namespace

Extent extent_of_sum(Extent a, Extent b) {
    const auto [low, high] = std::minmax(a.bits, b.bits);
    return {std::max(a.degree, b.degree), high + std::log2(1 + std::exp2(low - high))};
}

double logarithm_above(const Integer& x) {
    const std::size_t dropped = std::max<std::size_t>(x.bits(), 48) - 48;
    const auto leading = static_cast<double>((x >> dropped).limbs()[0] + (dropped > 0 ? 1 : 0));
    return static_cast<double>(dropped) + std::log2(leading);
}

double sum_of_largest(std::vector<double> values, std::size_t count) {
    count = std::min(count, values.size());
    std::ranges::nth_element(values, values.begin() + static_cast<std::ptrdiff_t>(count), std::greater());
    values.resize(count);
    return std::accumulate(values.begin(), values.end(), 0.0);
}

Formulas::Formulas(const Ground& domain)
    : is_rational_(std::holds_alternative<Rationals>(domain)),
      largest_pattern_(domain.largest_pattern()),
      formals_(2),
      constants_{0, 1},
      constant_nodes_{{0, zero_node}, {1, one_node}} {}

Node Formulas::add(const Expression& expression) {
    struct Visit {
        const ExpressionNode::Pointer* node;
        bool has_operands = false;
    };
    std::vector<Visit> visits = {{&ExpressionNode::of(expression)}};
    std::vector<Node> done;
    while (!visits.empty()) {
        const auto [pointer, has_operands] = visits.back();
        visits.pop_back();
        const ExpressionNode* const node = pointer->get();
        const bool is_shared = pointer->use_count() > 1;
        if (has_operands) {
            const Node b = done.back();
            done.pop_back();
            done.back() = translate(*node, done.back(), b);
            if (is_shared) {
                shared_nodes_.emplace(node, done.back());
            }
        } else if (node == nullptr) {
            done.push_back(zero_node);
        } else if (const auto seen = is_shared ? shared_nodes_.find(node) : shared_nodes_.end();
                   seen != shared_nodes_.end()) {
            done.push_back(seen->second);
        } else {
            visits.insert(visits.end(), {{pointer, true}, {&node->b}, {&node->a}});
        }
    }
    return done[0];
}

Node Formulas::translate(const ExpressionNode& node, Node a, Node b) {
    switch (node.operation) {
        case Operation::word:
            return constant(Integer::from_word(node.number));
        case Operation::digits:
            return constant(integer_from(*node.digits));
        case Operation::variable:
            return variable(node.number);
        case Operation::polynomial:
            return polynomial(variable(node.number), PolynomialNode::from(node).coefficients);
        case Operation::negate:
            return operate(Op::subtract, zero_node, a);
        case Operation::add:
            return operate(Op::add, a, b);
        case Operation::subtract:
            return operate(Op::subtract, a, b);
        case Operation::multiply:
            return operate(Op::multiply, a, b);
        case Operation::divide:
            return operate(Op::multiply, a, operate(Op::invert, b));
        case Operation::power:
            break;
    }
    return power(a, node.number);
}

Node Formulas::constant(Integer value) {
    if (largest_pattern_ && value > *largest_pattern_) {
        throw Stop(Cause::element_out_of_range);
    }
    const auto [entry, is_new] = constant_nodes_.try_emplace(value);
    if (is_new) {
        entry->second = recorder_.constant(static_cast<std::uint32_t>(constants_.size()));
        std::ranges::for_each(value.limbs(), [&](Limb limb) { fingerprint_ = Random(fingerprint_ ^ limb).next(); });
        describe({.above = {0, logarithm_above(value)}}, 0);
        constants_.push_back(std::move(value));
    }
    return entry->second;
}

Node Formulas::variable(std::uint64_t index) {
    if (index >= max_variables) {
        throw Stop(Cause::too_many_variables);
    }
    Node& node = variable_nodes_[static_cast<std::size_t>(index)];
    if (node == zero_node) {
        node = recorder_.input(static_cast<std::uint32_t>(index));
        variables_ = std::max(variables_, static_cast<std::size_t>(index) + 1);
        describe({.above = {1, 0}}, index);
    }
    return node;
}

Node Formulas::polynomial(Node x, std::span<const std::uint64_t> coefficients) {
    Node value = zero_node;
    for (std::size_t k = coefficients.size(); k-- > 0;) {
        value = operate(Op::add, operate(Op::multiply, value, x), constant(Integer::from_word(coefficients[k])));
    }
    return value;
}

/// From the highest bit down, so that neighbouring exponents share all but their last steps.
Node Formulas::power(Node base, std::uint64_t exponent) {
    Node result = one_node;
    for (auto bit = static_cast<int>(std::bit_width(exponent)); bit-- > 0;) {
        result = operate(Op::multiply, result, result);
        result = (exponent >> bit & 1) != 0 ? operate(Op::multiply, result, base) : result;
    }
    return result;
}

Node Formulas::operate(Op op, Node a, Node b) {
    if ((op == Op::add || op == Op::multiply) && b < a) {
        std::swap(a, b);
    }
    const auto [entry, is_new] = operation_nodes_[static_cast<std::size_t>(op)].try_emplace(pair_of(a, b));
    if (is_new) {
        entry->second = record(op, a, b);
        if (entry->second == formals_.size()) {
            describe(formal(op, a, b), pair_of(a, b) + static_cast<std::uint64_t>(op));
        }
    }
    return entry->second;
}

Node Formulas::record(Op op, Node a, Node b) {
    if (op == Op::invert) {
        divisors_.push_back(a);
        divisor_extent_ = larger_extent(divisor_extent_, formals_[a].above);
        return recorder_.invert(a);
    }
    return op == Op::add        ? recorder_.add(a, b)
           : op == Op::subtract ? recorder_.subtract(a, b)
                                : recorder_.multiply(a, b);
}

auto Formulas::formal(Op op, Node a, Node b) -> Formal {
    const Formal& x = formals_[a];
    const Formal& y = formals_[b];
    if (op == Op::invert) {
        return {x.below, x.above, denominator_number(pair_of(0, a))};
    }
    if (op == Op::subtract && a == zero_node) {
        return y;
    }
    if (op != Op::multiply && x.denominator == y.denominator) {
        return {extent_of_sum(x.above, y.above), x.below, x.denominator};
    }
    const auto [low, high] = std::minmax(x.denominator, y.denominator);
    return {op == Op::multiply ? x.above + y.above : extent_of_sum(x.above + y.below, y.above + x.below),
            x.below + y.below, low == 0 ? high : denominator_number(pair_of(low, high))};
}

/// The key is a pair of denominators for their product, or 0 and a node for that node's numerator.
std::uint32_t Formulas::denominator_number(std::uint64_t key) {
    return denominators_.try_emplace(key, static_cast<std::uint32_t>(denominators_.size() + 1)).first->second;
}

void Formulas::describe(const Formal& formal, std::uint64_t key) {
    if (std::max(formal.above.degree, formal.below.degree) > highest_degree) {
        throw Stop(Cause::degree_too_high);
    }
    if (is_rational_ && std::max(formal.above.bits, formal.below.bits) > bits_per_digit * most_decimal_digits) {
        throw Stop(Cause::integer_too_long);
    }
    // In a finite field nothing grows long.
    formals_.push_back(is_rational_ ? formal
                                    : Formal{{formal.above.degree}, {formal.below.degree}, formal.denominator});
    fingerprint_ = Random(fingerprint_ ^ key).next();
}

Cleared Formulas::cleared(std::span<const Node> nodes) const {
    std::vector<std::pair<std::uint32_t, Node>> denominators;
    Cleared all{.terms = static_cast<double>(nodes.size())};
    for (const Node node : nodes) {
        const Formal& formal = formals_[node];
        all.excess = larger_extent(all.excess, formal.above - formal.below);
        if (formal.denominator != 0) {
            denominators.emplace_back(formal.denominator, node);
        }
    }
    std::ranges::sort(denominators);
    for (std::size_t k = 0; k < denominators.size(); ++k) {
        if (k == 0 || denominators[k].first != denominators[k - 1].first) {
            all.denominator = all.denominator + formals_[denominators[k].second].below;
        }
    }
    return all;
}

}  // namespace polymend::detail
