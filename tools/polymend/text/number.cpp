#include "text/number.hpp"

#include <algorithm>
#include <charconv>

#include "formats/field.hpp"

namespace polymend::tool {
namespace {

struct Numeral {
    bool negative = false;
    unsigned base = 10;
    std::string_view digits;
};

std::optional<Numeral> split_integer(std::string_view word) {
    Numeral integer = {word.starts_with('-'), 10, word};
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

/// The multiple of 1.
template <Field F>
Element<F> multiple_of_one(const Numeral& integer, const F& field) {
    constexpr std::size_t digits_per_word = 15;
    const auto multiple = [&](std::uint64_t word) {
        return field.element(F::kind == detail::FieldKind::wide ? word % field.characteristic() : word);
    };
    Element<F> value{};
    for (std::size_t first = 0; first < integer.digits.size(); first += digits_per_word) {
        std::uint64_t part = 0;
        std::uint64_t scale = 1;
        for (const char digit : integer.digits.substr(first, digits_per_word)) {
            part = part * integer.base + digit_value(digit);
            scale *= integer.base;
        }
        value = field.add(field.multiply(value, multiple(scale)), multiple(part));
    }
    return integer.negative ? field.negate(value) : value;
}

std::uint64_t reduce(const Numeral& integer, const AnyField& any) {
    return std::visit([&](const auto& f) -> std::uint64_t { return f.integer(multiple_of_one(integer, f)); }, any);
}

WideInteger reduce(const Numeral& integer, const AnyWideField& any) {
    return std::visit([&](const auto& f) { return f.to_integer(multiple_of_one(integer, f)); }, any);
}

/// A whole number that is the integer of an element as it stands.
template <class Integer>
std::optional<Integer> within_field(const NamedField& field, std::string_view digits, unsigned base) {
    if constexpr (std::is_same_v<Integer, std::uint64_t>) {
        const auto value = to_word(digits, base);
        return value && *value <= field.max_integer ? std::optional(*value) : std::nullopt;
    } else {
        const auto value = base == 16 ? WideInteger::parse(concat("0x", digits)) : WideInteger::parse(digits);
        return value && *value <= field.largest ? std::optional(*value) : std::nullopt;
    }
}

}  // namespace

std::optional<std::uint64_t> parse_unsigned(std::string_view word) {
    const auto integer = split_integer(word);
    return integer && !integer->negative ? to_word(integer->digits, integer->base) : std::nullopt;
}

bool is_integer(std::string_view word) {
    return split_integer(word).has_value();
}

template <class Integer>
std::optional<Integer> parse_element(const NamedField& field, std::string_view word) {
    if (const auto plain = within_field<Integer>(field, word, 10)) {
        return *plain;
    }
    const auto integer = split_integer(word);
    if (integer && field.degree == 0) {
        return reduce(*integer, field.any.of<Integer>());
    }
    return integer && !integer->negative ? within_field<Integer>(field, integer->digits, integer->base) : std::nullopt;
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

template <class Integer>
Integer read_element(const NamedField& field, const Text& text, std::string_view word) {
    if (const auto plain = within_field<Integer>(field, word, 10)) {  // most cells, for which a call less counts
        return *plain;
    }
    if (const auto element = parse_element<Integer>(field, word)) {
        return *element;
    }
    if (is_integer(word)) {
        text.fail(
            word, quote(word), " is out of range: an element of ", field.name,
            field.is_binary() ? " is a bit pattern" : " is an integer", " from 0 to ", field.largest.decimal(),
            field.is_binary() ? "" : concat(", whose digits in base ", field.generator(), " are its coefficients"));
    }
    text.fail(word, why_not_integer(word));
}

template <class Integer>
Integer read_literal(const NamedField& field, const Text& text, std::string_view word) {
    if (field.degree == 0 || field.is_binary()) {
        return read_element<Integer>(field, text, word);
    }
    const auto integer = split_integer(word);
    return integer ? reduce(*integer, field.any.of<Integer>()) : read_element<Integer>(field, text, word);
}

template decltype(parse_element<std::uint64_t>) parse_element<std::uint64_t>;
template decltype(parse_element<WideInteger>) parse_element<WideInteger>;
template decltype(read_element<std::uint64_t>) read_element<std::uint64_t>;
template decltype(read_element<WideInteger>) read_element<WideInteger>;
template decltype(read_literal<std::uint64_t>) read_literal<std::uint64_t>;
template decltype(read_literal<WideInteger>) read_literal<WideInteger>;

}  // namespace polymend::tool
