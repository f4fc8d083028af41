// Integers of any length. Products, quotients and decimal conversion are quasi-linear; the gcd is quadratic.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "integer/limbs.hpp"

namespace polymend::detail {

class Integer {
public:
    Integer() = default;
    Integer(std::int64_t value);
    explicit Integer(Limbs magnitude, bool negative = false);
    static Integer from_word(std::uint64_t word);
    /// Requires digits, after a minus sign or none.
    static Integer from_decimal(std::string_view digits);

    [[nodiscard]] std::string decimal() const;
    [[nodiscard]] int sign() const { return magnitude_.empty() ? 0 : negative_ ? -1 : 1; }
    /// Of |x|; 0 for zero.
    [[nodiscard]] std::size_t bits() const;
    /// |x|, trimmed.
    [[nodiscard]] LimbView limbs() const { return magnitude_; }
    /// In [0, modulus), also for a negative x. Requires modulus > 0.
    [[nodiscard]] std::uint64_t residue(std::uint64_t modulus) const;

    Integer& operator+=(const Integer& other) { return add(other.limbs(), other.negative_); }
    Integer& operator-=(const Integer& other) { return add(other.limbs(), !other.negative_); }
    Integer& operator*=(const Integer& other) { return *this = *this * other; }

    friend Integer operator-(Integer x) { return Integer(std::move(x.magnitude_), !x.negative_); }
    friend Integer operator+(Integer a, const Integer& b) { return std::move(a += b); }
    friend Integer operator-(Integer a, const Integer& b) { return std::move(a -= b); }
    friend Integer operator*(const Integer& a, const Integer& b);

    /// These shift |x| and keep the sign.
    friend Integer operator<<(const Integer& x, std::size_t bits);
    friend Integer operator>>(const Integer& x, std::size_t bits);

    friend bool operator==(const Integer& a, const Integer& b) { return std::is_eq(a <=> b); }
    friend std::strong_ordering operator<=>(const Integer& a, const Integer& b);

private:
    Integer& add(LimbView magnitude, bool negative);

    Limbs magnitude_;        ///< trimmed
    bool negative_ = false;  ///< false for zero
};

struct IntegerDivision {
    Integer quotient;   ///< rounded towards zero
    Integer remainder;  ///< with the dividend's sign
};

/// They require b ≠ 0.
IntegerDivision divide_integers(const Integer& a, const Integer& b);
Integer operator/(const Integer& a, const Integer& b);
Integer operator%(const Integer& a, const Integer& b);

Integer abs(Integer x);

/// Not negative; gcd(0, 0) = 0.
Integer gcd(Integer a, Integer b);

}  // namespace polymend::detail
