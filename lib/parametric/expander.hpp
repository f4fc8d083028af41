// Expands expressions to dense polynomials in one variable, over a finite field.
//
// It reads them as they were given, since putting each term on a tape takes longer than the dense solver does.
#pragma once

#include <exception>
#include <unordered_map>
#include <vector>

#include "parametric/expression_node.hpp"
#include "polymend/reconstruct/answer.hpp"

namespace polymend::detail {

/// An expression has a second variable, a divisor that is zero or has the variable, or an integer that stands for no
/// element; or its degree is too high, or expanding it takes too long.
struct NoExpansion : std::exception {};

class Expander {
public:
    Expander(const AnyField& field, std::size_t highest_degree);

    /// sum += expression, with no trailing zeros. Throws NoExpansion. The expression must outlive this object.
    void add_to(Coefficients& sum, const Expression& expression);

    [[nodiscard]] bool has_seen_variable() const { return has_seen_variable_; }

private:
    /// scalar · x^shift · the factors. Each factor is more than twice as long as the next, so that a long product is
    /// multiplied in a balanced order.
    struct Product {
        std::uint64_t scalar = 1;
        std::size_t shift = 0;
        std::vector<Coefficients> factors = {};

        [[nodiscard]] std::size_t degree() const;
    };
    struct Visit {
        const ExpressionNode::Pointer* node;
        bool has_operands = false;
    };

    Product expand(const Expression& expression);
    Product leaf(const ExpressionNode* node);
    Product operate(const ExpressionNode& node, Product a, Product b);
    Product copy(const Product& product);

    [[nodiscard]] std::uint64_t element(std::uint64_t integer) const;
    [[nodiscard]] std::uint64_t element(const std::string& digits) const;
    [[nodiscard]] std::uint64_t times(std::uint64_t a, std::uint64_t b) const;
    [[nodiscard]] std::uint64_t plus(std::uint64_t a, std::uint64_t b) const;
    [[nodiscard]] std::uint64_t minus(std::uint64_t a) const;
    Coefficients elements(const PolynomialNode& node);

    Product sum(Product a, Product b);
    Product product(Product a, Product b);
    Product power(const Product& base, std::uint64_t exponent);
    static Product of_coefficients(Coefficients coefficients);
    void merge_last(std::vector<Coefficients>& factors);
    void accumulate(Coefficients& sum, Product term);
    void spend(std::size_t coefficients);

    const AnyField& field_;
    std::uint64_t max_integer_;
    bool is_binary_;
    std::size_t highest_degree_;
    std::uint64_t allowance_;  // of coefficients that may still be written
    bool has_seen_variable_ = false;

    std::vector<Visit> visits_;
    std::vector<Product> done_;
    std::unordered_map<const ExpressionNode*, Product> shared_;
};

}  // namespace polymend::detail
