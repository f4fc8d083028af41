#include "text/lexer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "text/number.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

constexpr std::u32string_view raised_digits = U"⁰¹²³⁴⁵⁶⁷⁸⁹";

bool is_raised(Character character) {
    return character.valid && raised_digits.find(character.code) != std::u32string_view::npos;
}

/// Latin, Greek, Cyrillic and mathematical letters.
bool is_any_letter(Character character) {
    const char32_t code = character.code;
    if (code < 0x80) {
        return is_letter(static_cast<char>(code));
    }
    return character.valid && ((code >= 0xc0 && code < 0x250 && code != 0xf7) || (code >= 0x391 && code < 0x530) ||
                               (code >= 0x1d400 && code < 0x1d7cc));
}

template <class Test>
std::size_t length_while(std::string_view text, Test test) {
    std::size_t end = 0;
    while (end < text.size()) {
        const Character character = first_character(text.substr(end));
        if (!test(character)) {
            break;
        }
        end += character.length;
    }
    return end;
}

std::size_t name_length(std::string_view text) {
    std::size_t end = 0;
    for (std::size_t letters = 1; letters > 0; end += letters) {
        while (end < text.size() && (is_letter(text[end]) || is_digit(text[end]) || text[end] == '_')) {
            ++end;
        }
        letters = end < text.size() && (text[end] & 0x80) != 0 ? length_while(text.substr(end), is_any_letter) : 0;
    }
    return end;
}

/// Takes in the decimals and the exponent of a real number, so that they are never read as a product.
std::size_t number_length(std::string_view text) {
    const auto at = [&](std::size_t index) { return index < text.size() ? to_lower(text[index]) : '\0'; };
    const bool hexadecimal = at(0) == '0' && at(1) == 'x' && digit_value(at(2)) < 16;
    std::size_t end = hexadecimal ? 2 : 0;
    while (end < text.size() && is_digit(text[end])) {
        ++end;
    }
    while (digit_value(at(end)) < (hexadecimal ? 16 : 10) || at(end) == '.') {
        ++end;
    }
    const std::size_t sign = at(end + 1) == '+' || at(end + 1) == '-' ? 1 : 0;
    if (at(end) == 'e' && is_digit(at(end + 1 + sign))) {
        for (end += 1 + sign; is_digit(at(end));) {
            ++end;
        }
    }
    return end;
}

std::pair<Token::Kind, std::size_t> scan(std::string_view text) {
    if (text.empty()) {
        return {Token::Kind::end, 0};
    }
    const char second = text.size() > 1 ? text[1] : '\0';
    if (is_digit(text[0]) || (text[0] == '.' && is_digit(second))) {
        return {Token::Kind::number, number_length(text)};
    }
    if ((text[0] & 0x80) == 0 && !is_letter(text[0])) {
        return {Token::Kind::symbol, (text[0] == '*' && second == '*') || (text[0] == ':' && second == '=') ? 2 : 1};
    }
    if (is_letter(text[0]) || length_while(text.substr(0, 4), is_any_letter) > 0) {
        return {Token::Kind::name, name_length(text)};
    }
    const std::size_t raised = length_while(text, is_raised);
    return raised > 0 ? std::pair(Token::Kind::superscript, raised)
                      : std::pair(Token::Kind::symbol, first_character(text).length);
}

}  // namespace

Lexer::Lexer(const Text& text, std::string_view part) : text_(&text), rest_(part) {
    advance();
}

/// At the start of a line. Python's three dots count only after another of its prompts, since they may also stand for
/// rows that were left out.
std::size_t Lexer::continuation_prompt_length() const {
    for (const std::string_view prompt : {"....:", "   ...:", "    ...:"}) {
        if (rest_.starts_with(prompt)) {
            return prompt.size();
        }
    }
    if (!rest_.starts_with("... ")) {
        return 0;
    }
    std::string_view above(text_->content().data(), rest_.data() - 1);
    above.remove_prefix(above.rfind('\n') + 1);
    return above.starts_with(">>> ") || above.starts_with("... ") ? 3 : 0;
}

void Lexer::skip_space() {
    while (!rest_.empty()) {
        const char first = rest_[0];
        const char second = rest_.size() > 1 ? rest_[1] : '\0';
        if (is_blank(first)) {
            rest_.remove_prefix(1);
        } else if (first == '\n') {
            token_.starts_line = true;
            rest_.remove_prefix(1);
            rest_.remove_prefix(continuation_prompt_length());
        } else if (first == '.' && (second == '*' || second == '/' || second == '^')) {
            rest_.remove_prefix(1);  // within an entry, MATLAB's .* is a plain product
            return;
        } else if (first == '\\' && second == '\n') {
            rest_.remove_prefix(2);
            rest_.remove_prefix(continuation_prompt_length());
        } else if (first == '#' || (first == '\\' && second == '\\') || (first == '`' && rest_.starts_with("```"))) {
            rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
        } else if (second == '*' && (first == '/' || first == '(')) {
            const std::size_t end = rest_.find(first == '/' ? "*/" : "*)", 2);
            if (end == std::string_view::npos) {
                text_->fail(rest_, "this comment is never closed");
            }
            token_.starts_line = token_.starts_line || rest_.substr(0, end).find('\n') != std::string_view::npos;
            rest_.remove_prefix(end + 2);
        } else {
            return;
        }
    }
}

void Lexer::advance() {
    taken_end_ = rest_.data();
    token_.starts_line = false;
    skip_space();
    const auto [kind, length] = scan(rest_);
    token_.kind = kind;
    token_.text = {rest_.data(), length};
    token_.spaced = rest_.data() != taken_end_;
    rest_.remove_prefix(length);
}

std::string_view Lexer::take_bytes(std::size_t count) {
    const std::string_view taken = rest().substr(0, count);
    rest_ = rest().substr(taken.size());
    advance();
    return taken;
}

std::string_view Lexer::take_line(std::string_view stops) {
    const std::string_view line = rest();
    std::array<bool, 256> is_stop{};
    is_stop['\n'] = true;
    for (const char stop : stops) {
        is_stop[static_cast<unsigned char>(stop)] = true;
    }
    const auto end =
        std::find_if(line.begin(), line.end(), [&](char c) { return is_stop[static_cast<unsigned char>(c)]; });
    return trim(take_bytes(static_cast<std::size_t>(end - line.begin())));
}

void Lexer::expect(char symbol) {
    if (!accept(symbol)) {
        unexpected(quote({&symbol, 1}));
    }
}

void Lexer::unexpected(std::string_view wanted) const {
    if (token_.kind == Token::Kind::end) {
        text_->fail(token_.text, "expected ", wanted, ", but the ",
                    token_.text.end() == text_->content().end() ? "file" : "text", " ends");
    }
    text_->fail(token_.text, "expected ", wanted, ", but found ", quote(token_.text),
                first_character(token_.text).valid ? "" : ", which is not UTF-8; save the file as UTF-8");
}

std::string lower_digits(std::string_view superscript) {
    std::string digits;
    while (!superscript.empty()) {
        const Character character = first_character(superscript);
        digits += static_cast<char>('0' + raised_digits.find(character.code));
        superscript.remove_prefix(character.length);
    }
    return digits;
}

}  // namespace polymend::tool
