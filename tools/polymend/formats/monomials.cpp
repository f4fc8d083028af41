#include "formats/monomials.hpp"

#include <algorithm>
#include <utility>

#include "arithmetic.hpp"
#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {

std::optional<Coefficients> MonomialReader::sum(std::span<const Node> terms) {
    const std::uint64_t highest = std::min(4 * terms.size(), limits::degree);
    std::uint64_t degree = 0;
    monomials_.clear();
    for (const Node& term : terms) {
        Monomial& monomial = monomials_.emplace_back();
        if (!multiply_by(monomial, term) || monomial.degree > highest) {
            return std::nullopt;
        }
        degree = std::max(degree, monomial.degree);
    }
    Coefficients coefficients(static_cast<std::size_t>(degree) + 1);
    for (const Monomial& monomial : monomials_) {
        if (std::exchange(coefficients[static_cast<std::size_t>(monomial.degree)], monomial.coefficient) != 0) {
            return std::nullopt;
        }
    }
    return degree > 0 ? std::optional(std::move(coefficients)) : std::nullopt;
}

bool MonomialReader::multiply_by(Monomial& monomial, const Node& factor) const {
    if (factor.inverted && factor.kind != Node::Kind::number) {
        return false;
    }
    if (factor.negated) {
        monomial.coefficient = negate(field_, monomial.coefficient);
    }
    const auto is_variable = [&](const Node& node) { return node.kind == Node::Kind::name && node.index == variable_; };
    const std::span<const Node> operands = tree_.operands(factor);
    switch (factor.kind) {
        case Node::Kind::number: {
            const std::uint64_t number = read_element(field_, tree_.text(), tree_.digits(factor));
            monomial.coefficient =
                multiply(field_, monomial.coefficient, factor.inverted ? inverse(field_, number) : number);
            return number != 0 || !factor.inverted;
        }
        case Node::Kind::product:
            return std::ranges::all_of(operands, [&](const Node& operand) { return multiply_by(monomial, operand); });
        case Node::Kind::power:
            monomial.degree += std::min<std::uint64_t>(tree_.exponent(factor), limits::degree + 1);
            return is_variable(operands[0]) && !operands[0].negated && !operands[0].inverted;
        default:
            ++monomial.degree;
            return is_variable(factor);
    }
}

}  // namespace polymend::tool
