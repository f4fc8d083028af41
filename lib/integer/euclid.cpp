#include "integer/euclid.hpp"

#include <bit>
#include <numeric>

#include "core/assert.hpp"

namespace polymend::detail {
namespace {

/// A remainder of the pair (a, b), as ±(a·of_a − b·of_b).
struct RemainderFactors {
    Limb of_a;
    Limb of_b;
};

/// Where some steps lead. After an even number, `previous` has the sign + and `current` the sign −.
struct LehmerSteps {
    RemainderFactors previous = {1, 0};
    RemainderFactors current = {0, 1};
    std::size_t count = 0;
};

/// The steps with quotients below the limit that the leading limbs of a ≥ b > 0 prove, by Collins's condition.
LehmerSteps steps_on_leading_limbs(LimbView a, LimbView b, Limb limit) {
    const bool exact = a.size() == 1;
    const int shift = std::countl_zero(a.back());
    const auto leading = [&](LimbView x) {
        const auto limb = [&](std::size_t back) { return a.size() - back < x.size() ? x[a.size() - back] : 0; };
        return exact ? x[0] : limb(1) << shift | limb(2) >> 1 >> (63 - shift);
    };
    LehmerSteps steps;
    for (Limb previous = leading(a), current = leading(b); current != 0; ++steps.count) {
        const Limb quotient = previous / current;
        const Limb next = previous % current;
        const RemainderFactors factors = {steps.previous.of_a + quotient * steps.current.of_a,
                                          steps.previous.of_b + quotient * steps.current.of_b};
        const bool proved = exact || (next >= factors.of_b && current - next >= factors.of_b + steps.current.of_b);
        if (!proved || quotient >= limit) {
            break;
        }
        previous = std::exchange(current, next);
        steps.previous = std::exchange(steps.current, factors);
    }
    return steps;
}

/// The limbs of x·u + y·v, the lowest first, from those of x and y.
struct LimbCombination {
    Limb u;
    Limb v;
    Limb carry_of_x = 0;
    Limb carry_of_y = 0;

    Limb next(Limb x, Limb y) {
        const auto first = multiply_add(x, u, 0, carry_of_x);
        const auto second = multiply_add(y, v, first.low, carry_of_y);
        carry_of_x = first.high;
        carry_of_y = second.high;
        return second.low;
    }
};

/// Replaces x and y by x·u − y·v and y·u' − x·v', which must be natural numbers no longer than x and y.
/// Each subtracted number enters as its complement plus 1.
void cross_subtract(Limbs& x, Limbs& y, Limb u, Limb v, Limb other_u, Limb other_v) {
    LimbCombination first = {u, v, 0, v};
    LimbCombination second = {other_u, other_v, 0, other_v};
    for (Limb *a = x.begin(), *b = y.begin(), *const end = x.end(); a != end; ++a, ++b) {
        const Limb next_a = first.next(*a, ~*b);
        *b = second.next(*b, ~*a);
        *a = next_a;
    }
}

void advance_remainders(Limbs& a, Limbs& b, const LehmerSteps& steps) {
    const auto [previous, current, count] = steps;
    b.resize(a.size());
    if (count % 2 == 0) {
        cross_subtract(a, b, previous.of_a, previous.of_b, current.of_b, current.of_a);
    } else {
        cross_subtract(a, b, current.of_a, current.of_b, previous.of_b, previous.of_a);
        a.swap(b);
    }
    a.trim();
    b.trim();
}

/// Requires x ≤ y.
void advance_cofactors(Limbs& x, Limbs& y, const LehmerSteps& steps) {
    LimbCombination first = {steps.previous.of_a, steps.previous.of_b};
    LimbCombination second = {steps.current.of_a, steps.current.of_b};
    y.resize(y.size() + 2);
    x.resize(y.size());
    for (Limb *a = x.begin(), *b = y.begin(), *const end = x.end(); a != end; ++a, ++b) {
        const Limb next_a = first.next(*a, *b);
        *b = second.next(*a, *b);
        *a = next_a;
    }
    x.trim();
    y.trim();
}

}  // namespace

EuclidSteps::EuclidSteps(const Integer& a, const Integer& b, bool with_cofactors)
    : remainders_{Limbs(a.limbs()), Limbs(b.limbs())}, cofactors_{{}, Limbs(Integer(with_cofactors ? 1 : 0).limbs())} {
    POLYMEND_ASSERT(a >= b && b.sign() >= 0);
}

void EuclidSteps::step() {
    const auto [quotient, remainder] = divide_integers(previous(), current());
    remainders_.previous = std::exchange(remainders_.current, Limbs(remainder.limbs()));
    const Integer next = Integer(cofactors_.previous) + quotient * Integer(cofactors_.current);
    cofactors_.previous = std::exchange(cofactors_.current, Limbs(next.limbs()));
    odd_steps_ = !odd_steps_;
}

void EuclidSteps::skip(Limb limit) {
    while (!finished()) {
        const LehmerSteps steps = steps_on_leading_limbs(remainders_.previous, remainders_.current, limit);
        if (steps.count == 0) {
            return;
        }
        advance_remainders(remainders_.previous, remainders_.current, steps);
        advance_cofactors(cofactors_.previous, cofactors_.current, steps);
        odd_steps_ = odd_steps_ != (steps.count % 2 == 1);
    }
}

Integer gcd(Integer a, Integer b) {
    a = abs(std::move(a));
    b = abs(std::move(b));
    if (a < b) {
        std::swap(a, b);
    }
    if (b.limbs().size() == 1) {
        return Integer::from_word(std::gcd(b.limbs()[0], a.residue(b.limbs()[0])));
    }
    EuclidSteps euclid(a, b, false);
    for (euclid.skip(~Limb{0}); !euclid.finished(); euclid.skip(~Limb{0})) {
        euclid.step();
    }
    return euclid.previous();
}

}  // namespace polymend::detail
