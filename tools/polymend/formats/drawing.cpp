#include "formats/drawing.hpp"

#include <algorithm>

namespace polymend::tool {
namespace {

/// From the bracket that starts the text to its partner on the same line; empty if it holds a list.
std::string_view printed_row(std::string_view text) {
    if (!text.starts_with('[')) {
        return {};
    }
    const auto end =
        std::find_if(text.begin() + 1, text.end(), [](char c) { return c == '[' || c == ']' || c == '\n'; });
    return end != text.end() && *end == ']' ? std::string_view(text.begin(), end + 1) : "";
}

/// Whether each number of a row stands above blanks, just right of an operand, and the row has nothing else.
bool holds_exponents(std::string_view row, std::string_view below) {
    if (row.size() != below.size() || row.find_first_not_of("[ 0123456789]") != std::string_view::npos) {
        return false;
    }
    for (std::size_t i = 1; i < row.size(); ++i) {
        if (is_digit(row[i]) && (below[i] != ' ' || (row[i - 1] == ' ' && below[i - 1] == ' ') || row[i - 1] == '[')) {
            return false;
        }
    }
    return true;
}

/// The bar of a fraction, a sign set off from its operand, or the gap that an exponent leaves before a sign.
bool has_drawn_sign(std::string_view row) {
    for (std::size_t i = 1; i + 1 < row.size(); ++i) {
        const bool is_set_off = row[i - 1] == '[' || (row[i - 1] == ' ' && (row[i - 2] == ' ' || row[i - 2] == '['));
        if ((row[i] == '-' && (row[i + 1] == '-' || row[i + 1] == ']')) ||
            ((row[i] == '-' || row[i] == '+') && row[i + 1] == ' ' && is_set_off)) {
            return true;
        }
    }
    return false;
}

}  // namespace

std::vector<std::string_view> printed_rows(const Lexer& lexer) {
    std::vector<std::string_view> rows;
    for (Lexer ahead = lexer; !printed_row(ahead.rest()).empty();) {
        rows.push_back(ahead.take_bytes(printed_row(ahead.rest()).size()));
    }
    if (rows.size() == 1 && (!lexer.peek().starts_line || rows[0].find_first_of(",;") != std::string_view::npos)) {
        rows.clear();
    }
    return rows;
}

std::size_t rule_length(std::string_view text) {
    const std::size_t end = text.starts_with("[-") ? text.find_first_not_of("-+", 1) : std::string_view::npos;
    return end != std::string_view::npos && text[end] == ']' ? end + 1 : 0;
}

void refuse_drawing(const Text& text, const std::vector<std::string_view>& rows) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const std::string_view row = rows[i];
        if (rule_length(row) > 0 || row.find(',') != std::string_view::npos) {
            continue;
        }
        if (row.find_first_not_of("[ ]") == std::string_view::npos || has_drawn_sign(row) ||
            (i + 1 < rows.size() && holds_exponents(row, rows[i + 1]))) {
            refuse_as_drawing(text, row);
        }
    }
}

void refuse_as_drawing(const Text& text, std::string_view place) {
    text.fail(place,
              "this matrix is drawn with exponents or fractions on lines of their own, so its rows are ambiguous; ",
              "use print(A) in SymPy, or display2d: false in Maxima");
}

bool at_box_drawing(const Lexer& lexer) {
    return lexer.at("⎡") || lexer.at("┌");
}

void refuse_box_drawing(const Lexer& lexer) {
    if (at_box_drawing(lexer)) {
        refuse_as_drawing(lexer.text(), lexer.peek().text);
    }
}

}  // namespace polymend::tool
