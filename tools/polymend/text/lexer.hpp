// The tokens of a system file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "text/text.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {

struct Token {
    enum class Kind : std::uint8_t {
        end,
        number,       ///< starts with a digit, or a point and a digit; it need not be an integer
        name,         ///< starts with a letter
        superscript,  ///< raised digits
        symbol,       ///< any other character, or `**`, or `:=`
    };

    Kind kind = Kind::end;
    std::string_view text;     ///< a view into the Text
    bool spaced = false;       ///< white space or a comment comes before it
    bool starts_line = false;  ///< a line ends before it, and is not continued by a backslash
};

/// Skips white space, continuation prompts, and the comments of Python, PARI/GP and Mathematica. A copy is a bookmark.
class Lexer {
public:
    explicit Lexer(const Text& text) : Lexer(text, text.content()) {}
    /// Reads only a view into the text.
    Lexer(const Text& text, std::string_view part);

    [[nodiscard]] const Text& text() const { return *text_; }
    [[nodiscard]] const Token& peek() const { return token_; }
    /// The text from the next token on.
    [[nodiscard]] std::string_view rest() const { return {token_.text.data(), rest_.data() + rest_.size()}; }

    /// The text from `start` to the end of the last token taken.
    [[nodiscard]] std::string_view since(std::string_view start) const { return {start.data(), taken_end_}; }

    [[nodiscard]] bool at(Token::Kind kind) const { return token_.kind == kind; }
    [[nodiscard]] bool at(char symbol) const { return token_.text.size() == 1 && token_.text[0] == symbol; }
    /// In any letter case.
    [[nodiscard]] bool at(std::string_view word) const {
        return token_.text.size() == word.size() && same_word(token_.text, word);
    }

    /// Whether the last token taken can end a statement: its line ends, or one of `;$` follows.
    [[nodiscard]] bool at_statement_end() const {
        return token_.starts_line || at(Token::Kind::end) || at(';') || at('$');
    }

    Token take() {
        const Token taken = token_;
        advance();
        return taken;
    }
    /// Takes this many bytes, from the next token on.
    std::string_view take_bytes(std::size_t count);
    /// Takes the text from the next token to the end of its line, or to the first of `stops`.
    std::string_view take_line(std::string_view stops = "");

    template <class Word>
    bool accept(Word word) {
        const bool found = at(word);
        if (found) {
            advance();
        }
        return found;
    }
    void expect(char symbol);

    /// Fails at the next token with "expected WANTED, but found …".
    [[noreturn]] void unexpected(std::string_view wanted) const;

private:
    void advance();
    void skip_space();
    [[nodiscard]] std::size_t continuation_prompt_length() const;

    const Text* text_;
    std::string_view rest_;
    Token token_;
    const char* taken_end_ = nullptr;
};

/// The plain digits of a superscript token.
std::string lower_digits(std::string_view superscript);

}  // namespace polymend::tool
