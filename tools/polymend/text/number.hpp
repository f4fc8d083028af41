// Integers and field elements, in decimal or 0x hexadecimal.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "text/text.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {

struct NamedField;

/// From 0 to 15 for a hexadecimal digit, and otherwise 16.
constexpr unsigned digit_value(char c) {
    if (is_digit(c)) {
        return static_cast<unsigned>(c - '0');
    }
    return to_lower(c) >= 'a' && to_lower(c) <= 'f' ? static_cast<unsigned>(to_lower(c) - 'a' + 10) : 16;
}

/// An integer in [0, 2^64).
std::optional<std::uint64_t> parse_unsigned(std::string_view word);

/// Whether the word is an integer of any sign and length. `12.0` is one; `12.000`, which may be 12000, is not.
bool is_integer(std::string_view word);

/// In a prime field any integer, reduced. In GF(p^k) one below p^k, whose digits in base p are the coefficients.
template <class Integer = std::uint64_t>
std::optional<Integer> parse_element(const NamedField& field, std::string_view word);

/// Why a word is not an integer, and what would help.
std::string why_not_integer(std::string_view word);

/// Parses a view into `text`, or fails with its position and the cause.
template <class Integer = std::uint64_t>
Integer read_element(const NamedField& field, const Text& text, std::string_view word);

/// The same for a number in an expression. That is a multiple of 1, unless the field is GF(2^k).
template <class Integer = std::uint64_t>
Integer read_literal(const NamedField& field, const Text& text, std::string_view word);

}  // namespace polymend::tool
