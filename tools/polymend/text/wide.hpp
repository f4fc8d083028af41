#pragma once

#include <compare>
#include <cstdint>

namespace polymend::tool {

/// A signed integer of 128 bits, since 32-bit targets have none. Its arithmetic wraps round.
struct Wide {
    constexpr Wide(std::uint64_t value = 0) : low(value) {}
    constexpr Wide(std::uint64_t upper, std::uint64_t lower) : high(static_cast<std::int64_t>(upper)), low(lower) {}

    friend constexpr auto operator<=>(Wide, Wide) = default;

    friend constexpr Wide operator+(Wide a, Wide b) {
        const std::uint64_t sum = a.low + b.low;
        return {a.high_bits() + b.high_bits() + (sum < a.low ? 1 : 0), sum};
    }
    friend constexpr Wide operator-(Wide a, Wide b) { return a + Wide(~b.high_bits(), ~b.low) + 1; }
    friend constexpr Wide operator*(Wide a, Wide b) {
        Wide product(a.low * b.high_bits(), 0);
        for (std::uint64_t bits = b.low; bits != 0; bits >>= 1, a = a + a) {
            product = product + ((bits & 1) != 0 ? a : 0);
        }
        return product;
    }

    /// The absolute value, rounded.
    [[nodiscard]] constexpr double magnitude() const {
        const Wide positive = high < 0 ? 0 - *this : *this;
        return static_cast<double>(positive.high) * 0x1p64 + static_cast<double>(positive.low);
    }

    std::int64_t high = 0;
    std::uint64_t low;

private:
    [[nodiscard]] constexpr std::uint64_t high_bits() const { return static_cast<std::uint64_t>(high); }
};

}  // namespace polymend::tool
