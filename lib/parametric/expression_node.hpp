#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "polymend/parametric/expression.hpp"

namespace polymend::detail {

/// Those before `negate` have no operands.
enum class Operation : std::uint8_t {
    word,
    digits,
    variable,
    polynomial,
    negate,
    add,
    subtract,
    multiply,
    divide,
    power
};

/// What an Expression points to. A null pointer is zero.
struct ExpressionNode {
    using Pointer = std::shared_ptr<ExpressionNode>;

    /// Frees a chain of any length without recursion.
    ~ExpressionNode();

    static const Pointer& of(const Expression& expression) { return expression.node_; }
    static Expression make(Operation operation, const Expression& a, const Expression& b, std::uint64_t number = 0);

    Operation operation = Operation::word;
    std::uint64_t number = 0;  ///< a word, a variable's index or an exponent
    Pointer a;
    Pointer b;
    std::unique_ptr<std::string> digits;
};

/// The node of Operation::polynomial. Its number is the variable's index.
struct PolynomialNode : ExpressionNode {
    static const PolynomialNode& from(const ExpressionNode& node) { return static_cast<const PolynomialNode&>(node); }

    std::vector<std::uint64_t> coefficients;
};

}  // namespace polymend::detail
