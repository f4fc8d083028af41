// The limits that docs/command-line.md lists.
#pragma once

#include <cstddef>
#include <cstdint>

namespace polymend::tool::limits {

inline constexpr std::size_t degree = std::size_t{1} << 22;
inline constexpr std::size_t dimension = 4096;                         ///< rows or columns of A
inline constexpr std::size_t sparse_dimension = std::size_t{1} << 24;  ///< equations or unknowns in the other forms
inline constexpr std::size_t digits = std::size_t{1} << 22;
inline constexpr std::size_t points = std::size_t{1} << 24;
inline constexpr std::size_t nesting = 200;
inline constexpr std::size_t text_bytes = std::size_t{1} << 30;
inline constexpr std::size_t threads = 1024;

/// The work of expanding a system file, as Expander counts it: this much, and more for each byte of the file.
inline constexpr std::uint64_t expansion = std::uint64_t{1} << 26;
inline constexpr std::uint64_t expansion_per_byte = 16;

}  // namespace polymend::tool::limits
