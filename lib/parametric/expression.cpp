#include <utility>

#include "parametric/expression_node.hpp"

namespace polymend {

using detail::ExpressionNode;
using detail::Operation;

namespace {

/// Rotates the nodes that nobody else holds into a list, and frees that from the front.
void free_iteratively(ExpressionNode::Pointer node) {
    while (node.use_count() == 1) {
        if (node->a.use_count() == 1) {
            ExpressionNode::Pointer child = std::move(node->a);
            node->a = std::exchange(child->b, node);
            node = std::move(child);
        } else {
            node->a.reset();
            node = ExpressionNode::Pointer(std::move(node->b));
        }
    }
}

}  // namespace

ExpressionNode::~ExpressionNode() {
    free_iteratively(std::move(a));
    free_iteratively(std::move(b));
}

Expression ExpressionNode::make(Operation operation, const Expression& a, const Expression& b, std::uint64_t number) {
    Expression made;
    made.node_ = std::make_shared<ExpressionNode>();
    made.node_->operation = operation;
    made.node_->number = number;
    made.node_->a = a.node_;
    made.node_->b = b.node_;
    return made;
}

Expression Expression::word(std::uint64_t integer) {
    return integer == 0 ? Expression() : ExpressionNode::make(Operation::word, {}, {}, integer);
}

Expression Expression::integer(std::string_view decimal) {
    const bool negative = decimal.starts_with('-');
    const Expression size = ExpressionNode::make(Operation::digits, {}, {});
    size.node_->digits = std::make_unique<std::string>(decimal.substr(negative ? 1 : 0));
    return negative ? -size : size;
}

Expression Expression::variable(std::size_t index) {
    return ExpressionNode::make(Operation::variable, {}, {}, index);
}

Expression Expression::polynomial(std::size_t index, std::vector<std::uint64_t> coefficients) {
    auto node = std::make_shared<detail::PolynomialNode>();
    node->operation = Operation::polynomial;
    node->number = index;
    node->coefficients = std::move(coefficients);
    Expression made;
    made.node_ = std::move(node);
    return made;
}

Expression operator+(const Expression& a, const Expression& b) {
    return !a.node_ ? b : !b.node_ ? a : ExpressionNode::make(Operation::add, a, b);
}

Expression operator-(const Expression& a, const Expression& b) {
    return !b.node_ ? a : ExpressionNode::make(Operation::subtract, a, b);
}

Expression operator*(const Expression& a, const Expression& b) {
    return ExpressionNode::make(Operation::multiply, a, b);
}

Expression operator/(const Expression& a, const Expression& b) {
    return ExpressionNode::make(Operation::divide, a, b);
}

Expression operator-(const Expression& a) {
    return ExpressionNode::make(Operation::negate, a, {});
}

Expression pow(const Expression& base, std::int64_t exponent) {
    const auto bits = static_cast<std::uint64_t>(exponent);
    return exponent < 0 ? ExpressionNode::make(Operation::power, 1 / base, {}, -bits)
                        : ExpressionNode::make(Operation::power, base, {}, bits);
}

}  // namespace polymend
