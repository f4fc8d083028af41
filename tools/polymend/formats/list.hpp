// Equation lists, as Kira and Ratracer read them: a term to a line, and a blank line after each equation.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "formats/expression.hpp"

namespace polymend::tool {

struct ListTerm {
    std::uint32_t equation = 0;
    std::uint32_t unknown = 0;        ///< a name of the tree
    std::optional<Node> coefficient;  ///< none for 1
};

/// Whether `family[1,2]*`, `12*` or a line with only `family[1,2]` comes next.
bool at_list_term(const Lexer& lexer);

/// Appends the terms of one more equation.
void read_listed_equation(ExpressionParser& expressions, std::vector<ListTerm>& terms);

/// The unknowns, in the order in which they are eliminated: weights from the highest; then the family that appears
/// latest, the most positive indices, the largest sum of absolute indices, and the lexicographically largest indices.
std::vector<std::uint32_t> elimination_order(const Syntax& syntax, std::span<const ListTerm> terms);

}  // namespace polymend::tool
