#include "integer/limbs.hpp"

#include "core/assert.hpp"

namespace polymend::detail {

void Limbs::grow(std::size_t size) {
    const std::size_t capacity = std::max(size + 1, capacity_ + capacity_ / 2);
    std::unique_ptr<Limb[]> larger(new Limb[capacity]);
    std::copy(begin(), end(), larger.get());
    heap_ = std::move(larger);
    capacity_ = capacity;
}

std::strong_ordering compare_limbs(LimbView a, LimbView b) {
    if (a.size() != b.size()) {
        return a.size() <=> b.size();
    }
    return std::lexicographical_compare_three_way(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

Limb add_limbs(std::span<Limb> x, LimbView y) {
    POLYMEND_ASSERT(y.size() <= x.size());
    Limb carry = 0;
    for (std::size_t i = 0; i < y.size(); ++i) {
        const Limb sum = x[i] + y[i];
        const Limb total = sum + carry;
        carry = static_cast<Limb>(sum < y[i]) + static_cast<Limb>(total < sum);
        x[i] = total;
    }
    for (std::size_t i = y.size(); carry != 0 && i < x.size(); ++i) {
        carry = ++x[i] == 0 ? 1 : 0;
    }
    return carry;
}

Limb subtract_limbs(std::span<Limb> x, LimbView y) {
    POLYMEND_ASSERT(y.size() <= x.size());
    Limb borrow = 0;
    for (std::size_t i = 0; i < y.size(); ++i) {
        const Limb difference = x[i] - y[i];
        const Limb total = difference - borrow;
        borrow = static_cast<Limb>(difference > x[i]) + static_cast<Limb>(total > difference);
        x[i] = total;
    }
    for (std::size_t i = y.size(); borrow != 0 && i < x.size(); ++i) {
        borrow = x[i]-- == 0 ? 1 : 0;
    }
    return borrow;
}

Limb add_multiple(Limb* x, LimbView y, Limb factor) {
    Limb carry = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < y.size(); ++i) {
        const auto sum = multiply_add(y[i], factor, x[i], carry);
        x[i] = sum.low;
        carry = sum.high;
    }
    return carry;
}

Limb subtract_multiple(Limb* x, LimbView y, Limb factor) {
    Limb borrow = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < y.size(); ++i) {
        // x − z is the complement of z + the complement of x.
        const auto sum = multiply_add(y[i], factor, ~x[i], borrow);
        x[i] = ~sum.low;
        borrow = sum.high;
    }
    return borrow;
}

Limb scale_limbs(std::span<Limb> x, Limb factor, Limb term) {
    for (Limb& limb : x) {
        const auto sum = multiply_add(limb, factor, 0, term);
        limb = sum.low;
        term = sum.high;
    }
    return term;
}

Limb divide_by_limb(std::span<Limb> x, const Divisor& divisor) {
    const Divisor kept = divisor;  // a copy cannot overlap x, and so stays in registers
    Limb remainder = 0;
    for (std::size_t i = x.size(); i-- > 0;) {
        const auto division = kept.divide({x[i], remainder});
        x[i] = division.quotient;
        remainder = division.remainder;
    }
    return remainder;
}

Limbs shifted_up(LimbView x, std::size_t bits) {
    const std::size_t shift = bits % limb_bits;
    Limbs result(x.size() + bits / limb_bits + 1);
    Limb* const out = result.begin() + bits / limb_bits;
    for (std::size_t i = 0; i < x.size(); ++i) {
        out[i] |= x[i] << shift;
        out[i + 1] = x[i] >> 1 >> (limb_bits - 1 - shift);
    }
    return result;
}

Limbs shifted_down(LimbView x, std::size_t bits) {
    const std::size_t shift = bits % limb_bits;
    x = x.subspan(std::min(bits / limb_bits, x.size()));
    Limbs result(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
        const Limb above = i + 1 < x.size() ? x[i + 1] : 0;
        result[i] = x[i] >> shift | above << 1 << (limb_bits - 1 - shift);
    }
    return result;
}

}  // namespace polymend::detail
