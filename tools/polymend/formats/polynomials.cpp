#include "formats/polynomials.hpp"

#include "arithmetic.hpp"
#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {

template <class Integer>
PolynomialReader<Integer>::PolynomialReader(const Tree& tree, std::span<const Role> roles, Expander<Integer> expander,
                                            std::uint64_t max_work)
    : tree_(tree), roles_(roles), expander_(expander), max_work_(max_work) {
    shared_.reserve(tree.shared().size());
    for (const Node& node : tree.shared()) {
        shared_.push_back(expand(node));
        bytes_ += sizeof(Expanded<Integer>) + shared_.back().length * sizeof(Integer);
    }
}

template <class Integer>
std::vector<Integer> PolynomialReader<Integer>::entry(const Node& node) {
    Expanded<Integer> value = expand(node);
    constexpr std::size_t allocation_overhead = 24;
    bytes_ += sizeof(std::vector<Integer>) +
              (value.scalar == 0 ? 0 : allocation_overhead + (value.degree() + 1) * sizeof(Integer));
    std::vector<Integer> coefficients = expander_.finish(std::move(value));
    check_work(node);
    return coefficients;
}

template <class Integer>
Expanded<Integer> PolynomialReader<Integer>::expand(const Node& node) {
    Expanded<Integer> value = magnitude(node);
    if (node.negated) {
        value.scalar = negate(expander_.field(), value.scalar);
    }
    if (node.inverted) {
        if (value.degree() > 0) {
            tree_.text().fail(tree_.place(node.at), "only a constant can divide in this command; ",
                              "multiply the equation by its denominators");
        }
        if (value.scalar == 0) {
            tree_.text().fail(tree_.place(node.at), "division by zero in ", expander_.field().name);
        }
        value.scalar = inverse(expander_.field(), value.scalar);
    }
    check_work(node);
    return value;
}

/// The value before the node's own sign and inversion.
template <class Integer>
Expanded<Integer> PolynomialReader<Integer>::magnitude(const Node& node) {
    const std::span<const Node> operands = tree_.operands(node);
    switch (node.kind) {
        case Node::Kind::number:
            return {.scalar = read_literal<Integer>(expander_.field(), tree_.text(), tree_.digits(node))};
        case Node::Kind::name:
            return roles_[node.index] == Role::generator ? Expanded<Integer>{.scalar = expander_.field().generator()}
                                                         : Expanded<Integer>{.shift = 1};
        case Node::Kind::shared:
            return expander_.copy(shared_[node.index]);
        case Node::Kind::sum: {
            Expanded<Integer> total = expand(operands[0]);
            for (const Node& term : operands.subspan(1)) {
                expander_.add(total, expand(term));
            }
            return total;
        }
        case Node::Kind::product: {
            Product factors(expander_);
            for (const Node& operand : operands) {
                Expanded<Integer> factor = expand(operand);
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
    const Expanded<Integer> base = expand(operands[0]);
    if (base.degree() > 0 && tree_.exponent(node) > limits::degree / base.degree()) {
        refuse_degree(node);
    }
    return expander_.power(base, tree_.exponent(node));
}

template <class Integer>
void PolynomialReader<Integer>::check_work(const Node& where) const {
    if (expander_.work() > max_work_) {
        tree_.text().fail(tree_.place(where.at), "the system is too large: expanding it exceeds the limit of ",
                          max_work_, " coefficients");
    }
}

template <class Integer>
void PolynomialReader<Integer>::refuse_degree(const Node& where) const {
    tree_.text().fail(tree_.place(where.at), "the degree exceeds the limit of ", limits::degree);
}

template class PolynomialReader<std::uint64_t>;
template class PolynomialReader<WideInteger>;

}  // namespace polymend::tool
