#include "formats/polynomials.hpp"

#include "arithmetic.hpp"
#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {

PolynomialReader::PolynomialReader(const Tree& tree, std::span<const Role> roles, Expander expander,
                                   std::uint64_t max_work)
    : tree_(tree), roles_(roles), expander_(expander), max_work_(max_work) {
    shared_.reserve(tree.shared().size());
    for (const Node& node : tree.shared()) {
        shared_.push_back(expand(node));
        bytes_ += sizeof(Expanded) + shared_.back().length * sizeof(std::uint64_t);
    }
}

Coefficients PolynomialReader::entry(const Node& node) {
    Expanded value = expand(node);
    constexpr std::size_t allocation_overhead = 24;
    bytes_ += sizeof(Coefficients) +
              (value.scalar == 0 ? 0 : allocation_overhead + (value.degree() + 1) * sizeof(std::uint64_t));
    Coefficients coefficients = expander_.finish(std::move(value));
    check_work(node);
    return coefficients;
}

Expanded PolynomialReader::expand(const Node& node) {
    Expanded value = magnitude(node);
    if (node.negated) {
        value.scalar = expander_.negate(value.scalar);
    }
    if (node.inverted) {
        if (value.degree() > 0) {
            tree_.text().fail(tree_.place(node.at), "only a constant can divide in this command; ",
                              "multiply the equation by its denominators");
        }
        if (value.scalar == 0) {
            tree_.text().fail(tree_.place(node.at), "division by zero in ", expander_.field().name);
        }
        value.scalar = inverse(expander_.field().any, value.scalar);
    }
    check_work(node);
    return value;
}

/// The value before the node's own sign and inversion.
Expanded PolynomialReader::magnitude(const Node& node) {
    const std::span<const Node> operands = tree_.operands(node);
    switch (node.kind) {
        case Node::Kind::number:
            return {.scalar = read_element(expander_.field(), tree_.text(), tree_.digits(node))};
        case Node::Kind::name:
            return roles_[node.index] == Role::generator ? Expanded{.scalar = expander_.field().generator()}
                                                         : Expanded{.shift = 1};
        case Node::Kind::shared:
            return expander_.copy(shared_[node.index]);
        case Node::Kind::sum: {
            Expanded total = expand(operands[0]);
            for (const Node& term : operands.subspan(1)) {
                expander_.add(total, expand(term));
            }
            return total;
        }
        case Node::Kind::product: {
            Product factors(expander_);
            for (const Node& operand : operands) {
                Expanded factor = expand(operand);
                if (factors.degree() + factor.degree() > limits::degree) {
                    refuse_degree(operand);
                }
                factors.include(std::move(factor));
            }
            return factors.finish();
        }
        case Node::Kind::power:
            break;
    }
    const Expanded base = expand(operands[0]);
    if (base.degree() > 0 && tree_.exponent(node) > limits::degree / base.degree()) {
        refuse_degree(node);
    }
    return expander_.power(base, tree_.exponent(node));
}

void PolynomialReader::check_work(const Node& where) const {
    if (expander_.work() > max_work_) {
        tree_.text().fail(tree_.place(where.at), "the system is too large: expanding it exceeds the limit of ",
                          max_work_, " coefficients");
    }
}

void PolynomialReader::refuse_degree(const Node& where) const {
    tree_.text().fail(tree_.place(where.at), "the degree exceeds the limit of ", limits::degree);
}

}  // namespace polymend::tool
