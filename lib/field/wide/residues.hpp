#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "polymend/field/detail/wide_modulus.hpp"

namespace polymend::detail {

/// The 64 bits from `start` on. Those beyond the last limb are zero.
inline std::uint64_t word_at(std::span<const std::uint64_t> limbs, std::size_t start) {
    const auto limb = [&](std::size_t i) { return i < limbs.size() ? limbs[i] : 0; };
    return limb(start / 64) >> start % 64 | limb(start / 64 + 1) << 1 << (63 - start % 64);
}

inline bool bit_of(const WideInteger& x, unsigned i) {
    return (word_at(x.limbs, i) & 1) != 0;
}

/// Single operations modulo a WideModulus that has its kernels, and may not yet be known to give a field.
class WideResidues {
public:
    explicit WideResidues(const WideModulus& modulus) : modulus_(modulus) {}

    [[nodiscard]] WideLimbs of(const WideInteger& integer) const {
        WideLimbs out{};
        modulus_.from_integer(modulus_, out.data(), integer);
        return out;
    }
    [[nodiscard]] WideLimbs add(const WideLimbs& a, const WideLimbs& b) const {
        return apply(modulus_.kernels->add, a, b);
    }
    [[nodiscard]] WideLimbs subtract(const WideLimbs& a, const WideLimbs& b) const {
        return apply(modulus_.kernels->subtract, a, b);
    }
    [[nodiscard]] WideLimbs multiply(const WideLimbs& a, const WideLimbs& b) const {
        return apply(modulus_.kernels->multiply, a, b);
    }

    /// base^⌊exponent/2^skipped⌋
    [[nodiscard]] WideLimbs power(const WideLimbs& base, const WideInteger& exponent, unsigned skipped = 0) const {
        WideLimbs result = modulus_.one;
        for (unsigned bit = bit_length(exponent); bit-- > skipped;) {
            result = multiply(result, result);
            if (bit_of(exponent, bit)) {
                result = multiply(result, base);
            }
        }
        return result;
    }

    /// Rabin's test of a polynomial modulus: t^(p^k) = t, and t^(p^i) − t is a unit for each proper divisor i of k.
    [[nodiscard]] bool is_irreducible() const {
        const WideLimbs t = of(modulus_.characteristic);
        WideLimbs frobenius = t;
        for (unsigned i = 1; i < modulus_.degree; ++i) {
            frobenius = power(frobenius, modulus_.characteristic);
            if (modulus_.degree % i == 0) {
                WideLimbs difference = subtract(frobenius, t);
                modulus_.invert(modulus_, difference.data(), difference.data());
                if (difference == WideLimbs{}) {
                    return false;
                }
            }
        }
        return power(frobenius, modulus_.characteristic) == t;
    }

private:
    [[nodiscard]] WideLimbs apply(WideKernels::Loop loop, const WideLimbs& a, const WideLimbs& b) const {
        WideLimbs out{};
        loop(modulus_, out.data(), a.data(), b.data(), 1);
        return out;
    }

    const WideModulus& modulus_;
};

}  // namespace polymend::detail
