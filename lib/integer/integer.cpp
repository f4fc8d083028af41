#include "integer/integer.hpp"

#include <bit>

#include "core/assert.hpp"

namespace polymend::detail {
namespace {

Limb residue_by_division(LimbView x, const Divisor& modulus) {
    Limb remainder = 0;
    for (std::size_t i = x.size(); i-- > 0;) {
        remainder = modulus.divide({x[i], remainder}).remainder;
    }
    return remainder;
}

/// Horner's rule on a sum of two limbs, which is reduced only at the end. Requires 1 < modulus ≤ 2^63.
Limb residue_by_folding(LimbView x, const Divisor& modulus) {
    const Limb radix = modulus.divide({0, 1}).remainder;
    const Limb radix_squared = modulus.divide({0, radix}).remainder;
    Wide<Limb> sum = {0, 0};
    for (std::size_t i = x.size(); i-- > 0;) {
        const auto low = multiply_add(sum.low, radix, x[i], 0);
        sum = multiply_add(sum.high, radix_squared, low.low, 0);
        sum.high += low.high;
    }
    return residue_by_division(std::array{sum.low, sum.high}, modulus);
}

}  // namespace

Integer::Integer(std::int64_t value) : magnitude_(value != 0 ? 1 : 0), negative_(value < 0) {
    magnitude_[0] = value < 0 ? -static_cast<Limb>(value) : static_cast<Limb>(value);
}

Integer::Integer(Limbs magnitude, bool negative) : magnitude_(std::move(magnitude)) {
    magnitude_.trim();
    negative_ = negative && !magnitude_.empty();
}

Integer Integer::from_word(std::uint64_t word) {
    return Integer(Limbs(LimbView(&word, 1)));
}

std::size_t Integer::bits() const {
    return magnitude_.empty() ? 0 : limb_bits * magnitude_.size() - std::countl_zero(limbs().back());
}

std::uint64_t Integer::residue(std::uint64_t modulus) const {
    POLYMEND_ASSERT(modulus > 0);
    constexpr std::size_t shortest_folded = 8;
    Limb remainder = 0;
    if (magnitude_.size() == 1) {
        remainder = magnitude_[0] % modulus;
    } else if (magnitude_.size() >= shortest_folded && modulus > 1 && modulus <= Limb{1} << 63) {
        remainder = residue_by_folding(magnitude_, Divisor(modulus));
    } else if (!magnitude_.empty()) {
        remainder = residue_by_division(magnitude_, Divisor(modulus));
    }
    return negative_ && remainder != 0 ? modulus - remainder : remainder;
}

Integer& Integer::add(LimbView magnitude, bool negative) {
    if (negative == negative_) {
        magnitude_.resize(std::max(magnitude_.size(), magnitude.size()));
        if (add_limbs(magnitude_, magnitude) != 0) {
            magnitude_.resize(magnitude_.size() + 1);
            magnitude_[magnitude_.size() - 1] = 1;
        }
        return *this;
    }
    if (std::is_gteq(compare_limbs(magnitude_, magnitude))) {
        subtract_limbs(magnitude_, magnitude);
        return *this = Integer(std::move(magnitude_), negative_);
    }
    Limbs difference(magnitude);
    subtract_limbs(difference, magnitude_);
    return *this = Integer(std::move(difference), negative);
}

Integer operator*(const Integer& a, const Integer& b) {
    return Integer(multiply_limbs(a.magnitude_, b.magnitude_), a.negative_ != b.negative_);
}

Integer operator<<(const Integer& x, std::size_t bits) {
    return Integer(shifted_up(x.magnitude_, bits), x.negative_);
}

Integer operator>>(const Integer& x, std::size_t bits) {
    return Integer(shifted_down(x.magnitude_, bits), x.negative_);
}

std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    if (a.sign() != b.sign()) {
        return a.sign() <=> b.sign();
    }
    return a.negative_ ? compare_limbs(b.magnitude_, a.magnitude_) : compare_limbs(a.magnitude_, b.magnitude_);
}

Integer abs(Integer x) {
    return x.sign() < 0 ? -std::move(x) : std::move(x);
}

}  // namespace polymend::detail
