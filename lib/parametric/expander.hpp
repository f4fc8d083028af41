// Expands expressions to dense polynomials in one variable, over a finite field.
//
// It reads them as they were given, since putting each term on a tape takes longer than the dense solver does.
#pragma once

#include <exception>
#include <unordered_map>
#include <vector>

#include "parametric/expression_node.hpp"
#include "parametric/plain_polynomials.hpp"
#include "recover/ground.hpp"

namespace polymend::detail {

/// An expression has a second variable, a divisor that is zero or has the variable, or an integer that stands for no
/// element; or its degree is too high, or expanding it takes too long.
struct NoExpansion : std::exception {};

/// For an AnyField or an AnyWideField.
template <class Any>
class Expander {
public:
    using Scalar = IntegerOf<Any>;
    using Polynomial = PlainPolynomial<Any>;

    Expander(const Any& field, std::size_t highest_degree);

    /// sum += expression, with no trailing zeros. Throws NoExpansion. The expression must outlive this object.
    void add_to(Polynomial& sum, const Expression& expression);

    [[nodiscard]] bool has_seen_variable() const { return has_seen_variable_; }

private:
    /// scalar · x^shift · the factors. Each factor is more than twice as long as the next, so that a long product is
    /// multiplied in a balanced order.
    struct Product {
        Scalar scalar = 1;
        std::size_t shift = 0;
        std::vector<Polynomial> factors = {};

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

    [[nodiscard]] Scalar element(std::uint64_t integer) const;
    [[nodiscard]] Scalar element(const std::string& digits) const;
    [[nodiscard]] Scalar reduced(const Integer& integer) const;
    /// call(field, elements…), for the elements of these scalars
    template <class Call, class... Scalars>
    [[nodiscard]] Scalar in_field(const Call& call, const Scalars&... scalars) const;
    [[nodiscard]] Scalar times(const Scalar& a, const Scalar& b) const;
    [[nodiscard]] Scalar plus(const Scalar& a, const Scalar& b) const;
    [[nodiscard]] Scalar minus(const Scalar& a) const;
    Polynomial elements(const PolynomialNode& node);

    Product sum(Product a, Product b);
    Product product(Product a, Product b);
    Product power(const Product& base, std::uint64_t exponent);
    static Product of_coefficients(Polynomial coefficients);
    void merge_last(std::vector<Polynomial>& factors);
    void accumulate(Polynomial& sum, Product term);
    void spend(std::size_t coefficients);

    const Any& field_;
    Scalar largest_;
    Integer size_;
    bool has_patterns_;  // integers list coefficients, and are not reduced
    std::size_t highest_degree_;
    std::uint64_t allowance_;  // of coefficients that may still be written
    bool has_seen_variable_ = false;

    std::vector<Visit> visits_;
    std::vector<Product> done_;
    std::unordered_map<const ExpressionNode*, Product> shared_;
};

}  // namespace polymend::detail
