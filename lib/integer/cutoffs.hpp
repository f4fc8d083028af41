// The lengths, in limbs, at which long integers change algorithm.
#pragma once

#include "polymend/core/detail/cutoffs.hpp"

namespace polymend::detail::cutoffs {

/// The shorter factor of Karatsuba's product, and of a product by transforms.
inline constexpr std::size_t integer_karatsuba = choose(32, 4);
inline constexpr std::size_t integer_transform = choose(1600, 12);

/// The shortest quotient and divisor for recursive division.
inline constexpr std::size_t integer_division = choose(64, 3);

/// The longest piece that is converted to or from decimal one limb at a time. A power of two.
inline constexpr std::size_t decimal_piece = choose(32, 2);

/// The most limbs in a product of primes that keeps a table of cofactors.
inline constexpr std::size_t remainder_leaf = choose(32, 2);

}  // namespace polymend::detail::cutoffs
