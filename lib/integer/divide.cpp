// Division with remainder: limb by limb (Knuth's Algorithm D), and for long quotients by halves (Burnikel and Ziegler).
#include <bit>

#include "core/assert.hpp"
#include "integer/cutoffs.hpp"
#include "integer/integer.hpp"

namespace polymend::detail {
namespace {

IntegerDivision divide_magnitudes(LimbView a, LimbView b);

IntegerDivision divide_by_one_limb(LimbView a, Limb b) {
    Limbs quotient(a);
    const Limb remainder = divide_by_limb(quotient, Divisor(b));
    return {Integer(std::move(quotient)), Integer::from_word(remainder)};
}

IntegerDivision divide_limb_by_limb(LimbView a, LimbView b) {
    const auto shift = static_cast<std::size_t>(std::countl_zero(b.back()));
    Limbs rest = shifted_up(a, shift);
    Limbs divisor = shifted_up(b, shift);
    divisor.trim();
    const std::size_t length = divisor.size();
    const Divisor leading(divisor[length - 1]);
    Limbs quotient(rest.size() - length);
    for (std::size_t i = quotient.size(); i-- > 0;) {
        const std::span<Limb> window = rest.from(i).first(length + 1);
        const Wide<Limb> top = {window[length - 1], window[length]};
        Limb digit = top.high < leading.normalized ? leading.divide(top).quotient : ~Limb{0};
        // The digit is at most 2 too large, and the window is negative while its highest limb is not zero.
        window[length] -= subtract_multiple(window.data(), divisor, digit);
        for (; window[length] != 0; --digit) {
            add_limbs(window, divisor);
        }
        quotient[i] = digit;
    }
    rest.trim();
    return {Integer(std::move(quotient)), Integer(shifted_down(rest, shift))};
}

/// high·2^(64·length of low) + low
Integer joined(const Integer& high, LimbView low) {
    Limbs both(low, high.limbs().size());
    std::copy(high.limbs().begin(), high.limbs().end(), both.begin() + low.size());
    return Integer(std::move(both));
}

/// Divides without the lowest limbs of both. If more limbs of b remain than the quotient has, that is at most 1 too
/// large.
IntegerDivision divide_leading_limbs(LimbView a, LimbView b, std::size_t dropped) {
    auto [quotient, remainder] = divide_magnitudes(a.subspan(dropped), b.subspan(dropped));
    remainder = joined(remainder, a.first(dropped)) - Integer(multiply_limbs(quotient.limbs(), b.first(dropped)));
    if (remainder.sign() < 0) {
        quotient -= 1;
        remainder += Integer(Limbs(b));
    }
    return {std::move(quotient), std::move(remainder)};
}

/// Finds the quotient's high limbs, and then the `low` lowest.
IntegerDivision divide_in_two_steps(LimbView a, LimbView b, std::size_t low) {
    const auto first = divide_magnitudes(a.subspan(low), b);
    auto second = divide_magnitudes(joined(first.remainder, a.first(low)).limbs(), b);
    second.quotient += first.quotient << (limb_bits * low);
    return second;
}

IntegerDivision divide_magnitudes(LimbView a, LimbView b) {
    if (std::is_lt(compare_limbs(a, b))) {
        return {0, Integer(Limbs(a))};
    }
    if (b.size() == 1) {
        return divide_by_one_limb(a, b[0]);
    }
    const std::size_t quotient_limbs = a.size() - b.size() + 1;
    if (std::min(quotient_limbs, b.size()) < cutoffs::integer_division) {
        return divide_limb_by_limb(a, b);
    }
    if (b.size() > quotient_limbs + 1) {
        return divide_leading_limbs(a, b, b.size() - quotient_limbs - 1);
    }
    return divide_in_two_steps(a, b, quotient_limbs / 2);
}

}  // namespace

IntegerDivision divide_integers(const Integer& a, const Integer& b) {
    POLYMEND_ASSERT(b.sign() != 0);
    IntegerDivision division = divide_magnitudes(a.limbs(), b.limbs());
    if (a.sign() != b.sign()) {
        division.quotient = -std::move(division.quotient);
    }
    if (a.sign() < 0) {
        division.remainder = -std::move(division.remainder);
    }
    return division;
}

Integer operator/(const Integer& a, const Integer& b) {
    return divide_integers(a, b).quotient;
}

Integer operator%(const Integer& a, const Integer& b) {
    return divide_integers(a, b).remainder;
}

}  // namespace polymend::detail
