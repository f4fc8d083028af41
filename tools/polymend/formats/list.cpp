#include "formats/list.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>

#include "limits.hpp"

namespace polymend::tool {
namespace {

bool at_listed_unknown(const Lexer& lexer) {
    const std::string_view word = lexer.peek().text;
    return lexer.at(Token::Kind::name)
               ? lexer.rest().substr(word.size()).starts_with('[')
               : lexer.at(Token::Kind::number) && std::all_of(word.begin(), word.end(), is_digit);
}

/// A line with only a comment is not blank.
bool has_blank_line(std::string_view gap) {
    bool is_blank_so_far = false;
    for (const char c : gap) {
        if (c == '\n' && is_blank_so_far) {
            return true;
        }
        is_blank_so_far = c == '\n' || (is_blank_so_far && is_blank(c));
    }
    return false;
}

/// A larger key is eliminated earlier.
std::vector<std::int64_t> order_key(const Syntax& syntax, std::uint32_t unknown, Index<std::string_view>& families) {
    const std::string_view name = syntax.tree.names()[unknown];
    if (is_digit(name[0])) {
        std::vector<std::int64_t> key = {INT64_MAX, static_cast<std::int64_t>(name.size())};
        key.insert(key.end(), name.begin(), name.end());
        return key;
    }
    const std::size_t bracket = name.find('[');
    std::vector<std::int64_t> key = {families.insert(name.substr(0, bracket)), 0, 0};
    for (const char* next = name.data() + bracket; *next != ']';) {
        std::int32_t index = 0;
        const auto [end, error] = std::from_chars(next + 1, name.data() + name.size(), index);
        if (error != std::errc()) {
            syntax.tree.text().fail(syntax.tree.place(syntax.uses[unknown].at),
                                    "an index exceeds the limit of 2^31 - 1");
        }
        key[1] += index > 0 ? 1 : 0;
        key[2] += std::abs(std::int64_t{index});
        key.push_back(index);
        next = end;
    }
    return key;
}

}  // namespace

bool at_list_term(const Lexer& lexer) {
    if (!at_listed_unknown(lexer)) {
        return false;
    }
    Lexer ahead = lexer;
    if (ahead.take().kind == Token::Kind::number) {
        return ahead.at('*');
    }
    ahead.take_line("]");
    return ahead.accept(']') && (ahead.at('*') || ahead.at_statement_end());
}

void read_listed_equation(ExpressionParser& expressions, std::vector<ListTerm>& terms) {
    Lexer& lexer = expressions.lexer();
    const std::uint32_t equation = terms.empty() ? 0 : terms.back().equation + 1;
    if (equation == limits::sparse_dimension) {
        lexer.text().fail(lexer.rest(), "the system exceeds the limit of ", limits::sparse_dimension, " equations");
    }
    for (bool goes_on = true; goes_on;) {
        const Token start = lexer.peek();
        if (!at_listed_unknown(lexer)) {
            lexer.unexpected("a term, such as J[2,0]*(d-2) or 12*(d-2)");
        }
        ListTerm term = {equation, expressions.take_name(), std::nullopt};
        if (start.kind == Token::Kind::name && lexer.at('[')) {
            lexer.text().fail(lexer.rest(), "the indices of an unknown are integers, with commas between them");
        }
        if (lexer.accept('*')) {
            term.coefficient = expressions.term(Layout::line);
        }
        terms.push_back(term);
        if (!lexer.peek().starts_line && !lexer.at(Token::Kind::end)) {
            lexer.unexpected("the end of the line, after one unknown times its coefficient in parentheses");
        }
        const std::string_view taken = lexer.since(start.text);
        goes_on = !lexer.at(Token::Kind::end) && !has_blank_line({taken.data() + taken.size(), lexer.rest().data()});
    }
}

std::vector<std::uint32_t> elimination_order(const Syntax& syntax, std::span<const ListTerm> terms) {
    std::vector<std::uint32_t> unknowns;
    std::vector<std::vector<std::int64_t>> keys(syntax.uses.size());
    Index<std::string_view> families;
    for (const ListTerm& term : terms) {
        if (keys[term.unknown].empty()) {
            keys[term.unknown] = order_key(syntax, term.unknown, families);
            unknowns.push_back(term.unknown);
        }
    }
    std::sort(unknowns.begin(), unknowns.end(), [&](std::uint32_t a, std::uint32_t b) { return keys[a] > keys[b]; });
    return unknowns;
}

}  // namespace polymend::tool
