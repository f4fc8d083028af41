#include "formats/constant.hpp"

#include "formats/expression.hpp"
#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {

std::uint64_t read_constant(const NamedField& field, const Text& text, std::string_view word) {
    if (const auto element = parse_element(field, word)) {
        return *element;
    }
    if (word.find_first_of("/(*^az") == std::string_view::npos) {
        return read_element(field, text, word);
    }
    Lexer lexer(text, word);
    Expander expander(field, true);
    ExpressionParser rehearsal(lexer, expander, limits::expansion);
    rehearsal.entry(false);
    if (!rehearsal.variable().empty()) {
        text.fail(word, why_not_integer(word));
    }
    if (lexer.peek().kind != Token::Kind::end) {
        lexer.unexpected("the end of the number");
    }
    lexer = Lexer(text, word);
    Expander exact(field, false);
    const Coefficients value = ExpressionParser(lexer, exact, limits::expansion).entry(false);
    return value.empty() ? 0 : value[0];
}

}  // namespace polymend::tool
