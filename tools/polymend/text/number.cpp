#include "text/number.hpp"

#include <algorithm>
#include <charconv>

#include "formats/field.hpp"

namespace polymend::tool {
namespace {

struct Integer {
    bool negative = false;
    unsigned base = 10;
    std::string_view digits;
};

std::optional<Integer> split_integer(std::string_view word) {
    Integer integer = {word.starts_with('-'), 10, word};
    std::string_view& digits = integer.digits;
    digits.remove_prefix(integer.negative || word.starts_with('+') ? 1 : 0);
    if (digits.starts_with("0x") || digits.starts_with("0X")) {
        integer.base = 16;
        digits.remove_prefix(2);
    } else if (const std::size_t mark = digits.find_first_of(".,"); mark != std::string_view::npos) {
        // A whole number that went through floating point is still exact if it has 15 digits at most.
        const std::string_view decimals = digits.substr(mark + 1);
        if (mark > 15 || decimals.empty() || decimals.size() == 3 ||
            decimals.find_first_not_of('0') != std::string_view::npos) {
            return std::nullopt;
        }
        digits = digits.substr(0, mark);
    }
    const auto is_valid = [&](char c) { return digit_value(c) < integer.base; };
    return !digits.empty() && std::all_of(digits.begin(), digits.end(), is_valid) ? std::optional(integer)
                                                                                  : std::nullopt;
}

std::optional<std::uint64_t> to_word(std::string_view digits, unsigned base) {
    std::uint64_t value = 0;
    const char* const end = digits.data() + digits.size();
    const auto result = base == 10 ? std::from_chars(digits.data(), end, value, 10)  // a constant base is faster
                                   : std::from_chars(digits.data(), end, value, 16);
    return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

template <Field F>
std::uint64_t reduce(const Integer& integer, const F& field) {
    constexpr std::size_t digits_per_word = 15;
    Element<F> value{};
    for (std::size_t first = 0; first < integer.digits.size(); first += digits_per_word) {
        std::uint64_t part = 0;
        std::uint64_t scale = 1;
        for (const char digit : integer.digits.substr(first, digits_per_word)) {
            part = part * integer.base + digit_value(digit);
            scale *= integer.base;
        }
        value = field.add(field.multiply(value, field.element(scale)), field.element(part));
    }
    return field.integer(integer.negative ? field.negate(value) : value);
}

}  // namespace

std::optional<std::uint64_t> parse_unsigned(std::string_view word) {
    const auto integer = split_integer(word);
    return integer && !integer->negative ? to_word(integer->digits, integer->base) : std::nullopt;
}

bool is_integer(std::string_view word) {
    return split_integer(word).has_value();
}

std::optional<std::uint64_t> parse_element(const NamedField& field, std::string_view word) {
    if (const auto plain = to_word(word, 10); plain && *plain <= field.max_integer) {
        return plain;
    }
    if (field.binary_degree == 0) {
        const auto integer = split_integer(word);
        return integer
                   ? std::optional(std::visit([&](const auto& typed) { return reduce(*integer, typed); }, field.any))
                   : std::nullopt;
    }
    const auto pattern = parse_unsigned(word);
    return pattern && *pattern <= field.max_integer ? pattern : std::nullopt;
}

std::string why_not_integer(std::string_view word) {
    const auto has = [&](std::string_view any) { return word.find_first_of(any) != std::string_view::npos; };
    const auto only = [&](std::string_view all) { return word.find_first_not_of(all) == std::string_view::npos; };
    if (word.empty()) {
        return "a number is missing";
    }
    if (has("0123456789") && only("0123456789+-.,eE") && has("eE") && has("+-.,")) {
        return concat(quote(word), " is in scientific notation, so a spreadsheet may have rounded it; ",
                      "export the exact integers, with the cells formatted as text");
    }
    if (has("0123456789") && only("0123456789+-.,' _") && has(".,' _")) {
        return concat(quote(word), " has a decimal mark or grouped digits, so it is ambiguous or rounded; ",
                      "write an exact integer in plain digits");
    }
    return concat(quote(word), " is not an integer; write it in decimal, or in hexadecimal after 0x");
}

std::uint64_t read_element(const NamedField& field, const Text& text, std::string_view word) {
    if (const auto element = parse_element(field, word)) {
        return *element;
    }
    if (is_integer(word)) {
        text.fail(word, quote(word), " is out of range: an element of ", field.name, " is a bit pattern from 0 to ",
                  field.max_integer);
    }
    text.fail(word, why_not_integer(word));
}

}  // namespace polymend::tool
