// Fractions, and the way from a residue to the one that it stands for, also if it is wrong modulo some of the primes.
#pragma once

#include <cstddef>
#include <optional>

#include "integer/integer.hpp"

namespace polymend::detail {

/// In lowest terms, with a positive denominator.
struct Rational {
    Integer numerator;
    Integer denominator;
};

/// Requires below ≠ 0.
Rational in_lowest_terms(const Integer& above, const Integer& below);

Rational operator+(const Rational& a, const Rational& b);
Rational operator*(const Rational& a, const Rational& b);

/// Requires positive numbers.
Integer lcm(const Integer& a, const Integer& b);

/// Of the pairs with a ≡ b·residue (mod modulus) and b > 0, takes the one with the least size max(|a|, 1)·b, and
/// returns a/b if size·2^spare_bits < modulus. That pair stands before the largest quotient of Euclid's algorithm
/// (Monagan), so a and b may differ in length. Primes with a wrong residue only multiply both by their product (Böhm,
/// Decker, Fieker and Pfister): they cost twice their bits, and the fraction is still right.
///
/// A random residue gives a fraction with a chance of about modulus.bits()/2^spare_bits.
/// Requires modulus > 0 and spare_bits > 0. The residue may be any integer.
std::optional<Rational> nearest_rational(const Integer& residue, const Integer& modulus, std::size_t spare_bits);

}  // namespace polymend::detail
