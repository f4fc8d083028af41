// Matrices that a program printed row by row, each row in its own brackets. Sage and PARI/GP print one line for each
// row, which can be read. SymPy's pprint and Maxima draw exponents and fractions on lines of their own, which would be
// misread as rows.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "text/lexer.hpp"

namespace polymend::tool {

/// The rows that come next, each from bracket to bracket: several, or one that has a line to itself and no comma or
/// semicolon. Otherwise none.
std::vector<std::string_view> printed_rows(const Lexer& lexer);

/// The length of Sage's [-----+---] at the start of the text, or 0.
std::size_t rule_length(std::string_view text);

/// Refuses rows that show the marks of a drawing.
void refuse_drawing(const Text& text, const std::vector<std::string_view>& rows);
[[noreturn]] void refuse_as_drawing(const Text& text, std::string_view place);

/// Whether one of the tall brackets of Unicode comes next.
bool at_box_drawing(const Lexer& lexer);
void refuse_box_drawing(const Lexer& lexer);

}  // namespace polymend::tool
