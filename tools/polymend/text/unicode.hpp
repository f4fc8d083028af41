// Characters: UTF-8, and the ASCII classes without the C locale.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace polymend::tool {

struct Character {
    char32_t code;       ///< for a byte that starts no UTF-8 sequence, that byte
    std::size_t length;  ///< in bytes
    bool valid;
};

/// Requires text that is not empty.
Character first_character(std::string_view text);

void append_utf8(std::string& text, char32_t code);

/// The text with control characters and bytes that are not UTF-8 spelled \xNN, so that it cannot steer a terminal.
std::string printable(std::string_view text);

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t';
}
constexpr char to_lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}
constexpr bool is_letter(char c) {
    return to_lower(c) >= 'a' && to_lower(c) <= 'z';
}

/// Equality without regard to ASCII letter case.
bool same_word(std::string_view a, std::string_view b);

/// Drops spaces and tabs from both ends. The result lies within `text`, even if it is empty.
constexpr std::string_view trim(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && is_blank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

/// Trims the text, and drops one pair of quotes around it.
constexpr std::string_view unquoted(std::string_view text) {
    text = trim(text);
    const bool quoted = text.size() > 1 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0];
    return quoted ? text.substr(1, text.size() - 2) : text;
}

}  // namespace polymend::tool
