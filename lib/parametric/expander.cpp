#include "parametric/expander.hpp"

#include <algorithm>
#include <bit>

#include "core/stop.hpp"
#include "poly/arithmetic.hpp"
#include "reconstruct/owning.hpp"

namespace polymend::detail {
namespace {

/// The coefficients that may be written: so many, and more for each leaf that is read.
constexpr std::uint64_t first_allowance = std::uint64_t{1} << 26;
constexpr std::uint64_t allowance_per_part = 32;
/// What one coefficient of a product counts for, beside one of a sum.
constexpr std::size_t product_weight = 4;
/// Reading a longer integer is left to the tape, which has the limit on them.
constexpr std::size_t most_expanded_digits = std::size_t{1} << 16;

bool is_leaf(const ExpressionNode* node) {
    return node == nullptr || node->operation < Operation::negate;
}

void require_expansion(bool is_possible) {
    if (!is_possible) {
        throw NoExpansion();
    }
}

}  // namespace

template <class Any>
std::size_t Expander<Any>::Product::degree() const {
    std::size_t total = shift;
    for (const Polynomial& factor : factors) {
        total += factor.size() - 1;
    }
    return total;
}

template <class Any>
Expander<Any>::Expander(const Any& field, std::size_t highest_degree)
    : field_(field),
      largest_(max_integer(field)),
      size_(integer_of(largest_) + 1),
      has_patterns_(Ground(field).largest_pattern()),
      highest_degree_(highest_degree),
      allowance_(first_allowance) {}

template <class Any>
void Expander<Any>::add_to(Polynomial& sum, const Expression& expression) {
    const ExpressionNode* const node = ExpressionNode::of(expression).get();
    if (sum.empty() && node != nullptr && node->operation == Operation::polynomial) {
        allowance_ += allowance_per_part;
        sum = elements(PolynomialNode::from(*node));
    } else {
        accumulate(sum, is_leaf(node) ? leaf(node) : expand(expression));
    }
}

template <class Any>
auto Expander<Any>::expand(const Expression& expression) -> Product {
    visits_ = {{&ExpressionNode::of(expression)}};
    done_.clear();
    while (!visits_.empty()) {
        const auto [pointer, has_operands] = visits_.back();
        visits_.pop_back();
        const ExpressionNode* const node = pointer->get();
        const bool is_shared = pointer->use_count() > 1;
        if (has_operands) {
            Product b = std::move(done_.back());
            done_.pop_back();
            done_.back() = operate(*node, std::move(done_.back()), std::move(b));
            if (is_shared) {
                shared_.emplace(node, copy(done_.back()));
            }
        } else if (is_leaf(node)) {
            done_.push_back(leaf(node));
        } else if (const auto seen = is_shared ? shared_.find(node) : shared_.end(); seen != shared_.end()) {
            done_.push_back(copy(seen->second));
        } else {
            visits_.insert(visits_.end(), {{pointer, true}, {&node->b}, {&node->a}});
        }
    }
    return std::move(done_[0]);
}

template <class Any>
auto Expander<Any>::leaf(const ExpressionNode* node) -> Product {
    allowance_ += allowance_per_part;
    if (node == nullptr) {
        return {0};
    }
    switch (node->operation) {
        case Operation::word:
            return {element(node->number)};
        case Operation::digits:
            return {element(*node->digits)};
        case Operation::variable:
            require_expansion(node->number == 0 && highest_degree_ > 0);
            has_seen_variable_ = true;
            return {1, 1};
        default:
            return of_coefficients(elements(PolynomialNode::from(*node)));
    }
}

template <class Any>
auto Expander<Any>::operate(const ExpressionNode& node, Product a, Product b) -> Product {
    switch (node.operation) {
        case Operation::negate:
            a.scalar = minus(a.scalar);
            return a;
        case Operation::subtract:
            b.scalar = minus(b.scalar);
            [[fallthrough]];
        case Operation::add:
            return sum(std::move(a), std::move(b));
        case Operation::divide:
            require_expansion(b.scalar != 0 && b.degree() == 0);
            b.scalar = in_field([](const auto& own, const auto& x) { return own.inverse(x); }, b.scalar);
            [[fallthrough]];
        case Operation::multiply:
            return product(std::move(a), std::move(b));
        default:
            return power(a, node.number);
    }
}

template <class Any>
auto Expander<Any>::copy(const Product& product) -> Product {
    spend(product.degree() - product.shift);
    return product;
}

template <class Any>
auto Expander<Any>::element(std::uint64_t integer) const -> Scalar {
    return integer <= largest_ ? integer : reduced(Integer::from_word(integer));
}

template <class Any>
auto Expander<Any>::element(const std::string& digits) const -> Scalar {
    require_expansion(!digits.empty() && digits.size() <= most_expanded_digits &&
                      digits.find_first_not_of("0123456789") == std::string::npos);
    return reduced(Integer::from_decimal(digits));
}

template <class Any>
auto Expander<Any>::reduced(const Integer& integer) const -> Scalar {
    require_expansion(integer < size_ || !has_patterns_);
    if constexpr (std::is_same_v<Scalar, WideInteger>) {
        return wide_integer_of(integer < size_ ? integer : integer % size_);
    } else {
        return has_patterns_ ? wide_integer_of(integer).limbs[0] : integer.residue(largest_ + 1);
    }
}

template <class Any>
template <class Call, class... Scalars>
auto Expander<Any>::in_field(const Call& call, const Scalars&... scalars) const -> Scalar {
    return std::visit([&](const auto& own) { return to_integer(own, call(own, to_element(own, scalars)...)); }, field_);
}

template <class Any>
auto Expander<Any>::times(const Scalar& a, const Scalar& b) const -> Scalar {
    if (a <= 1 || b <= 1) {
        return a == 1 || b == 0 ? b : a;
    }
    return in_field([](const auto& own, const auto& x, const auto& y) { return own.multiply(x, y); }, a, b);
}

template <class Any>
auto Expander<Any>::plus(const Scalar& a, const Scalar& b) const -> Scalar {
    if constexpr (std::is_same_v<Scalar, WideInteger>) {
        return a == 0 ? b : in_field([](const auto& own, const auto& x, const auto& y) { return own.add(x, y); }, a, b);
    } else {
        return has_patterns_ ? a ^ b : a > largest_ - b ? a - (largest_ - b) - 1 : a + b;
    }
}

template <class Any>
auto Expander<Any>::minus(const Scalar& a) const -> Scalar {
    return in_field([](const auto& own, const auto& x) { return own.negate(x); }, a);
}

template <class Any>
auto Expander<Any>::elements(const PolynomialNode& node) -> Polynomial {
    require_expansion(node.number == 0);
    has_seen_variable_ = true;
    spend(node.coefficients.size());
    Polynomial coefficients(node.coefficients.size());
    std::ranges::transform(node.coefficients, coefficients.begin(), [&](std::uint64_t c) { return element(c); });
    coefficients.resize(trimmed(std::span(coefficients)).size());
    require_expansion(coefficients.size() <= highest_degree_ + 1);
    return coefficients;
}

/// In time that follows the shorter side, unless the longer must be multiplied out or grows.
template <class Any>
auto Expander<Any>::sum(Product a, Product b) -> Product {
    if (a.factors.empty() && b.factors.empty() && a.shift == b.shift) {
        return {plus(a.scalar, b.scalar), a.shift};
    }
    if (a.degree() - a.shift < b.degree() - b.shift) {
        std::swap(a, b);
    }
    Polynomial total;
    accumulate(total, std::move(a));
    accumulate(total, std::move(b));
    return of_coefficients(std::move(total));
}

template <class Any>
auto Expander<Any>::product(Product a, Product b) -> Product {
    require_expansion(a.degree() + b.degree() <= highest_degree_);
    if (a.degree() - a.shift < b.degree() - b.shift) {
        std::swap(a, b);
    }
    a.scalar = times(a.scalar, b.scalar);
    a.shift += b.shift;
    for (Polynomial& factor : b.factors) {
        a.factors.push_back(std::move(factor));
        while (a.factors.size() > 1 && a.factors[a.factors.size() - 2].size() <= 2 * a.factors.back().size()) {
            merge_last(a.factors);
        }
    }
    return a;
}

template <class Any>
auto Expander<Any>::power(const Product& base, std::uint64_t exponent) -> Product {
    require_expansion(base.degree() == 0 || exponent <= highest_degree_ / base.degree());
    if (base.factors.empty() && base.scalar == 1) {
        return {1, static_cast<std::size_t>(base.shift * exponent)};
    }
    Product result;
    for (auto bit = static_cast<int>(std::bit_width(exponent)); bit-- > 0;) {
        while (result.factors.size() > 1) {
            merge_last(result.factors);
        }
        result = product(result, result);
        if ((exponent >> bit & 1) != 0) {
            result = product(std::move(result), base);
        }
    }
    return result;
}

template <class Any>
auto Expander<Any>::of_coefficients(Polynomial coefficients) -> Product {
    if (coefficients.size() <= 1) {
        return {coefficients.empty() ? 0 : coefficients[0]};
    }
    Product one_factor;
    one_factor.factors.push_back(std::move(coefficients));
    return one_factor;
}

template <class Any>
void Expander<Any>::merge_last(std::vector<Polynomial>& factors) {
    const Polynomial last = std::move(factors.back());
    factors.pop_back();
    spend(product_weight * (factors.back().size() + last.size()));
    factors.back() = calculate(Plain::product, field_, factors.back(), last);
}

template <class Any>
void Expander<Any>::accumulate(Polynomial& sum, Product term) {
    if (term.scalar == 0) {
        return;
    }
    while (term.factors.size() > 1) {
        merge_last(term.factors);
    }
    if (sum.empty() && term.scalar == 1 && term.shift == 0 && !term.factors.empty()) {
        sum = std::move(term.factors[0]);
        return;
    }
    constexpr Scalar one = 1;
    const auto coefficients = term.factors.empty() ? std::span(&one, 1) : std::span<const Scalar>(term.factors[0]);
    const std::size_t length = std::max(sum.size(), term.shift + coefficients.size());
    spend(length - sum.size() + coefficients.size());
    sum.resize(length);
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
        sum[term.shift + k] = plus(sum[term.shift + k], times(term.scalar, coefficients[k]));
    }
    sum.resize(trimmed(std::span(sum)).size());
}

template <class Any>
void Expander<Any>::spend(std::size_t coefficients) {
    require_expansion(coefficients <= allowance_);
    allowance_ -= coefficients;
}

template class Expander<AnyField>;
template class Expander<AnyWideField>;

}  // namespace polymend::detail
