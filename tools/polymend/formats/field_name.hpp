// The syntax of a field's name: [GF(] SIZE [, 'a'] [)] [: MODULUS], where SIZE and MODULUS are expressions.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "text/wide.hpp"

namespace polymend::tool {

/// Whether it names a field is still open.
struct FieldName {
    std::string_view text;
    Wide size;
    bool is_power = false;  ///< the size is written with one
    /// Its coefficients from degree 0. For an even size it has one: its bit pattern, which is its value at 2.
    std::optional<std::vector<Wide>> modulus;

    [[nodiscard]] bool is_even() const { return size.low().limbs[0] % 2 == 0; }

    [[noreturn]] void refuse(std::string_view cause) const;
    [[noreturn]] void refuse_size() const;
};

FieldName read_field_name(std::string_view text);

}  // namespace polymend::tool
