// One constant as a system file would write it, such as -3, 1/2, Mod(4, 101), or a^3 + 1 in GF(p^k).
#pragma once

#include <cstdint>
#include <string_view>

#include "formats/field.hpp"
#include "text/text.hpp"

namespace polymend::tool {

/// Parses the whole of a view into `text`, or fails with a position and the cause. Plain integers are fast.
template <class Integer = std::uint64_t>
Integer read_constant(const NamedField& field, const Text& text, std::string_view word);

}  // namespace polymend::tool
