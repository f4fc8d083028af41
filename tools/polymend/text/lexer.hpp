// The tokens of a system file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "text/text.hpp"

namespace polymend::tool {

struct Token {
    enum class Kind : std::uint8_t {
        end,
        number,       ///< starts with a digit; it need not be an integer
        name,         ///< starts with a letter
        superscript,  ///< raised digits
        symbol,       ///< any other character, or `**`, or `:=`
    };

    Kind kind = Kind::end;
    std::string_view text;  ///< a view into the Text
    bool spaced = false;    ///< white space or a comment comes before it
};

/// Skips white space and the comments of Python, PARI/GP and Mathematica. A copy is a bookmark.
class Lexer {
public:
    explicit Lexer(const Text& text) : Lexer(text, text.content()) {}
    /// Reads only a view into the text.
    Lexer(const Text& text, std::string_view part);

    [[nodiscard]] const Text& text() const { return *text_; }
    [[nodiscard]] const Token& peek() const { return token_; }
    /// The text from the next token on.
    [[nodiscard]] std::string_view rest() const { return {token_.text.data(), rest_.data() + rest_.size()}; }

    [[nodiscard]] bool at(char symbol) const { return token_.text.size() == 1 && token_.text[0] == symbol; }
    /// In any letter case.
    [[nodiscard]] bool at(std::string_view word) const;

    Token take();
    /// Takes the text from the next token to the end of its line, or to the first of `stops`.
    std::string_view take_line(std::string_view stops = "");

    template <class Word>
    bool accept(Word word) {
        const bool found = at(word);
        if (found) {
            take();
        }
        return found;
    }
    void expect(char symbol);

    /// Fails at the next token with "expected WANTED, but found …".
    [[noreturn]] void unexpected(std::string_view wanted) const;

private:
    void skip_space();

    const Text* text_;
    std::string_view rest_;
    Token token_;
};

/// The plain digits of a superscript token.
std::string lower_digits(std::string_view superscript);

}  // namespace polymend::tool
