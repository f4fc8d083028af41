// A matrix or a vector, as PARI/GP, Sage, SymPy, Mathematica, Maxima, Julia or MATLAB has it.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "formats/script.hpp"

namespace polymend::tool {

struct ParsedMatrix {
    std::string_view start;
    std::size_t rows = 0;
    std::size_t columns = 0;
    std::vector<Node> entries;  ///< row by row
    std::size_t bar = 0;        ///< the columns before the last vertical bar; 0 if there is none
    bool has_rule = false;      ///< a horizontal one, as between blocks
    /// Matrix([a, b]) is a row in Sage, and a column in SymPy.
    bool may_be_column = false;
    /// Set for a single row with an entry that goes on over a line end, which may have been meant to end a row.
    std::string_view doubtful_break;

    void transpose();
    /// Removes the columns after the bar, and returns them.
    ParsedMatrix split_at_bar();
};

/// Whether a bracket, a brace or a call such as Matrix( comes next.
bool at_matrix(const Lexer& lexer);
/// Whether parentheses come next that hold a comma of their own.
bool at_tuple(const Lexer& lexer);

/// Reads [a, b; c, d], the same with spaces for commas, nested lists in any brackets, or rows in brackets of their own.
/// Takes a call such as Matrix(…) around them, and after them ~, .T or a constant factor. A flat list is one row.
ParsedMatrix parse_matrix(ExpressionParser& expressions, Script& script);

}  // namespace polymend::tool
