#pragma once

#include <array>
#include <bit>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "polymend/config.hpp"
#include "polymend/core/detail/wide.hpp"
#include "polymend/core/result.hpp"

#if POLYMEND_HOSTED
#include <string>
#endif

namespace polymend {

/// An integer in [0, 2^576): a modulus or an element of a wide field, as people write it.
struct WideInteger {
    constexpr WideInteger(std::uint64_t word = 0) : limbs{word} {}

    /// From decimal digits, or hexadecimal ones after 0x. Fails with `invalid_argument` or `element_out_of_range`.
    static constexpr Result<WideInteger> parse(std::string_view text);

#if POLYMEND_HOSTED
    [[nodiscard]] std::string decimal() const;
#endif

    friend constexpr bool operator==(const WideInteger&, const WideInteger&) = default;
    friend constexpr std::strong_ordering operator<=>(const WideInteger& a, const WideInteger& b) {
        std::size_t i = a.limbs.size() - 1;
        while (i > 0 && a.limbs[i] == b.limbs[i]) {
            --i;
        }
        return a.limbs[i] <=> b.limbs[i];
    }

    std::array<std::uint64_t, 9> limbs;  ///< the lowest first
};

namespace detail {

/// x = x·factor + addend. Returns the limb that does not fit.
constexpr std::uint64_t append_digit(WideInteger& x, std::uint64_t factor, std::uint64_t addend) {
    for (std::uint64_t& limb : x.limbs) {
        const auto product = multiply_wide(limb, factor);
        limb = product.low + addend;
        addend = product.high + (limb < addend ? 1 : 0);
    }
    return addend;
}

/// x = ⌊x/divisor⌋. Returns the remainder.
constexpr std::uint64_t remove_digit(WideInteger& x, const Divisor& divisor) {
    std::uint64_t remainder = 0;
    for (std::size_t i = x.limbs.size(); i-- > 0;) {
        if (x.limbs[i] != 0 || remainder != 0) {
            const auto step = divisor.divide({x.limbs[i], remainder});
            x.limbs[i] = step.quotient;
            remainder = step.remainder;
        }
    }
    return remainder;
}

constexpr unsigned bit_length(const WideInteger& x) {
    unsigned length = 0;
    for (unsigned i = 0; i < x.limbs.size(); ++i) {
        length = x.limbs[i] != 0 ? 64 * i + static_cast<unsigned>(std::bit_width(x.limbs[i])) : length;
    }
    return length;
}

}  // namespace detail

constexpr Result<WideInteger> WideInteger::parse(std::string_view text) {
    const bool is_hexadecimal = text.size() >= 2 && text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    text.remove_prefix(is_hexadecimal ? 2 : 0);
    const int base = is_hexadecimal ? 16 : 10;
    WideInteger value;
    bool fits = true;
    for (const char letter : text) {
        const int lower = letter | 0x20;
        const int digit = letter >= '0' && letter <= '9' ? letter - '0' : (lower >= 'a' ? lower - 'a' + 10 : base);
        if (digit >= base) {
            return Error{Cause::invalid_argument};
        }
        fits = fits && detail::append_digit(value, static_cast<unsigned>(base), static_cast<unsigned>(digit)) == 0;
    }
    if (text.empty() || !fits) {
        return Error{fits ? Cause::invalid_argument : Cause::element_out_of_range};
    }
    return value;
}

}  // namespace polymend
