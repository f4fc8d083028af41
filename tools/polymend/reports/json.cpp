#include "reports/json.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "text/unicode.hpp"

namespace polymend::tool {

Json& Json::literal(std::string_view text) {
    out_ << (needs_comma_ ? "," : "") << text;
    needs_comma_ = true;
    return *this;
}

Json& Json::open(std::string_view opener, char closer) {
    literal(opener);
    closers_ += closer;
    needs_comma_ = false;
    return *this;
}

Json& Json::end() {
    out_ << std::string_view(&closers_.back(), 1) << (closers_.size() == 1 ? "\n" : "");
    closers_.pop_back();
    needs_comma_ = true;
    return *this;
}

Json& Json::key(std::string_view name) {
    string(name).out_ << ":";
    needs_comma_ = false;
    return *this;
}

Json& Json::string(std::string_view text) {
    constexpr std::string_view digits = "0123456789abcdef";
    literal("\"");
    while (!text.empty()) {
        const auto [code, length, valid] = first_character(text);
        if (!valid) {
            out_ << "\\ufffd";
        } else if (code < 0x20) {
            out_ << "\\u00" << digits.substr(code >> 4, 1) << digits.substr(code & 15, 1);
        } else {
            out_ << (code == '"' || code == '\\' ? "\\" : "") << text.substr(0, length);
        }
        text.remove_prefix(length);
    }
    out_ << "\"";
    return *this;
}

Json& Json::real(double value) {
    std::array<char, 32> text{};
    char* const end = std::to_chars(text.data(), text.data() + text.size(), value).ptr;
    return std::isfinite(value) ? literal({text.data(), end}) : null();
}

Json& Json::elements(Numbers values) {
    literal(values.empty() ? "[" : "[\"");
    out_.list(values, "\",\"");
    out_ << (values.empty() ? "]" : "\"]");
    return *this;
}

}  // namespace polymend::tool
