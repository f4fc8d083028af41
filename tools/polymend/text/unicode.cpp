#include "text/unicode.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace polymend::tool {
namespace {

/// The least code point that needs a sequence of each length.
constexpr std::array<char32_t, 5> least_code = {0, 0, 0x80, 0x800, 0x10000};

}  // namespace

Character first_character(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    const Character single = {lead, 1, length == 0};
    if (length < 2 || length > 4 || length > text.size()) {
        return single;
    }
    char32_t code = lead & (0x7fU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xc0) != 0x80) {
            return single;
        }
        code = code << 6 | static_cast<char32_t>(next & 0x3f);
    }
    const bool surrogate = code >= 0xd800 && code < 0xe000;
    return code < least_code[length] || code > 0x10ffff || surrogate ? single : Character{code, length, true};
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int length = code < least_code[3] ? 2 : code < least_code[4] ? 3 : 4;
    text += static_cast<char>(0xff00U >> length | code >> 6 * (length - 1));
    for (int rest = length - 2; rest >= 0; --rest) {
        text += static_cast<char>(0x80 | (code >> 6 * rest & 0x3f));
    }
}

std::string printable(std::string_view text) {
    constexpr std::string_view digits = "0123456789abcdef";
    std::string shown;
    while (!text.empty()) {
        const auto [code, length, valid] = first_character(text);
        if (!valid || code < 0x20 || (code >= 0x7f && code < 0xa0)) {
            shown += {'\\', 'x', digits[code >> 4], digits[code & 15]};
        } else {
            shown += text.substr(0, length);
        }
        text.remove_prefix(length);
    }
    return shown;
}

bool same_word(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](char x, char y) { return to_lower(x) == to_lower(y); });
}

}  // namespace polymend::tool
