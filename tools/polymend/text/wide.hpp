#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "polymend/field/wide_integer.hpp"

namespace polymend::tool {

/// A signed integer with room for the square of any field's size. Its arithmetic wraps round.
class Wide {
public:
    constexpr Wide(std::uint32_t value = 0) : parts_{value} {}

    friend constexpr bool operator==(const Wide&, const Wide&) = default;

    friend constexpr Wide operator+(Wide a, const Wide& b) {
        a.add_multiple(b, 1, 0);
        return a;
    }
    friend constexpr Wide operator-(const Wide& a, Wide b) {
        for (std::uint32_t& part : b.parts_) {
            part = ~part;
        }
        return a + b + 1;
    }
    friend constexpr Wide operator*(const Wide& a, const Wide& b) {
        Wide product;
        for (std::size_t i = 0; i < count; ++i) {
            product.add_multiple(a, b.parts_[i], i);
        }
        return product;
    }

    [[nodiscard]] constexpr bool is_negative() const { return parts_.back() >> 31 != 0; }
    [[nodiscard]] constexpr Wide magnitude() const { return is_negative() ? 0 - *this : *this; }

    /// Of the magnitude.
    [[nodiscard]] constexpr unsigned bits() const {
        const Wide positive = magnitude();
        unsigned length = 0;
        for (unsigned i = 0; i < count; ++i) {
            const std::uint32_t part = positive.parts_[i];
            length = part != 0 ? 32 * i + static_cast<unsigned>(std::bit_width(part)) : length;
        }
        return length;
    }

    /// Modulo 2^576.
    [[nodiscard]] constexpr WideInteger low() const {
        WideInteger integer;
        for (std::size_t i = 0; i < integer.limbs.size(); ++i) {
            integer.limbs[i] = parts_[2 * i] | std::uint64_t{parts_[2 * i + 1]} << 32;
        }
        return integer;
    }

private:
    static constexpr std::size_t count = 40;

    constexpr void add_multiple(const Wide& a, std::uint64_t factor, std::size_t shift) {
        std::uint64_t carry = 0;
        for (std::size_t i = shift; factor != 0 && i < count; ++i, carry >>= 32) {
            carry += parts_[i] + a.parts_[i - shift] * factor;
            parts_[i] = static_cast<std::uint32_t>(carry);
        }
    }

    std::array<std::uint32_t, count> parts_;  ///< the lowest first
};

}  // namespace polymend::tool
