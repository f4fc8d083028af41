#include "integer/rational.hpp"

#include "core/assert.hpp"
#include "integer/euclid.hpp"

namespace polymend::detail {
namespace {

/// A pair before the quotient q has a size above modulus/(q + 2). So one that beats the bound has a quotient of at
/// least this.
Limb least_quotient(const Integer& modulus, const Integer& bound) {
    const std::size_t gap = std::clamp<std::size_t>(modulus.bits() - bound.bits(), 1, limb_bits);
    return (Limb{1} << (gap - 1)) - 1;
}

}  // namespace

Rational in_lowest_terms(const Integer& above, const Integer& below) {
    if (below == 1) {
        return {above, 1};
    }
    const Integer common = gcd(above, below) * below.sign();
    return {above / common, below / common};
}

Rational operator+(const Rational& a, const Rational& b) {
    const Integer below = lcm(a.denominator, b.denominator);
    return in_lowest_terms(a.numerator * (below / a.denominator) + b.numerator * (below / b.denominator), below);
}

Rational operator*(const Rational& a, const Rational& b) {
    const Rational first = in_lowest_terms(a.numerator, b.denominator);
    const Rational second = in_lowest_terms(b.numerator, a.denominator);
    return {first.numerator * second.numerator, first.denominator * second.denominator};
}

Integer lcm(const Integer& a, const Integer& b) {
    return a == b ? a : a * in_lowest_terms(a, b).denominator;
}

std::optional<Rational> nearest_rational(const Integer& residue, const Integer& modulus, std::size_t spare_bits) {
    POLYMEND_ASSERT(modulus.sign() > 0 && spare_bits > 0);
    Integer reduced = residue % modulus;
    if (reduced.sign() < 0) {
        reduced += modulus;
    }
    // A pair whose size is below modulus/2 is a multiple of a remainder and its cofactor, by Legendre's theorem.
    EuclidSteps euclid(modulus, reduced, true);
    Integer bound = ((modulus - 1) >> spare_bits) + 1;
    Integer best_a;
    Integer best_b;
    for (;; euclid.step()) {
        euclid.skip(least_quotient(modulus, bound));
        Integer a = euclid.current();
        Integer b = euclid.cofactor();
        if (b.bits() > bound.bits()) {
            break;  // the cofactors only grow
        }
        if (a.bits() + b.bits() <= bound.bits() + 1) {
            if (Integer size = abs(euclid.finished() ? b : a * b); size < bound) {
                bound = std::move(size);
                best_a = std::move(a);
                best_b = std::move(b);
            }
        }
        if (euclid.finished()) {
            break;
        }
    }
    return best_b.sign() == 0 ? std::nullopt : std::optional(in_lowest_terms(best_a, best_b));
}

}  // namespace polymend::detail
