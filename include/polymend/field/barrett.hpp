#pragma once

#include <cstdint>

#include "polymend/field/detail/modular.hpp"
#include "polymend/field/field.hpp"

namespace polymend {
namespace detail {

struct BarrettConstants : Divisor {
    constexpr explicit BarrettConstants(std::uint64_t modulus)
        : Divisor(modulus),
          p(modulus),
          odd(modulus | 1),
          two_to_104(multiply(remainder({0, 1}), std::uint64_t{1} << 40)) {}

    /// Returns x mod p. Requires x.high < p.
    [[nodiscard]] constexpr std::uint64_t remainder(Wide<std::uint64_t> x) const { return divide(x).remainder; }

    /// The element that a sum of products stands for, which here is its plain remainder.
    [[nodiscard]] constexpr std::uint64_t reduce(Wide<std::uint64_t> x) const { return remainder(x); }

    std::uint64_t p;
    OddModulus<std::uint64_t> odd;  ///< for inverses; GF(2) needs none
    std::uint64_t two_to_104;       ///< mod p
};

}  // namespace detail

/// GF(p) for any prime below 2^64, 2 included. Elements are the integers in [0, p) themselves, so data needs no
/// conversion; a product costs a little more than in Montgomery form.
class Barrett {
public:
    using Element = std::uint64_t;
    static constexpr auto kind = detail::FieldKind::prime;

    static constexpr Result<Barrett> make(std::uint64_t prime, KernelSet kernels = KernelSet::automatic) {
        if (!detail::is_prime(prime)) {
            return Error{Cause::composite_modulus};
        }
        const auto choice = detail::KernelChoice::make(kernels);
        if (!choice) {
            return choice.error();
        }
        return Barrett(prime, *choice);
    }

    [[nodiscard]] constexpr Element element(std::uint64_t integer) const { return constants_.remainder({integer, 0}); }
    [[nodiscard]] static constexpr std::uint64_t integer(Element a) { return a; }
    [[nodiscard]] static constexpr Element one() { return 1; }

    [[nodiscard]] constexpr Element add(Element a, Element b) const { return subtract(a, constants_.p - b); }
    [[nodiscard]] constexpr Element subtract(Element a, Element b) const {
        return detail::subtract_modulo(a, b, constants_.p);
    }
    [[nodiscard]] constexpr Element negate(Element a) const { return subtract(0, a); }
    [[nodiscard]] constexpr Element multiply(Element a, Element b) const { return constants_.multiply(a, b); }
    [[nodiscard]] constexpr Element inverse(Element a) const { return a < 2 ? a : constants_.odd.inverse(a); }

    [[nodiscard]] constexpr std::uint64_t characteristic() const { return constants_.p; }
    [[nodiscard]] constexpr std::uint64_t max_integer() const { return constants_.p - 1; }
    [[nodiscard]] KernelSet kernels() const { return kernels_.get(); }

private:
    friend detail::Constants;

    constexpr Barrett(std::uint64_t prime, detail::KernelChoice kernels) : constants_(prime), kernels_(kernels) {}

    detail::BarrettConstants constants_;
    detail::KernelChoice kernels_;
#if POLYMEND_FAST
    detail::TwoAdicRoots<std::uint64_t> roots_{constants_.p, 1};
#endif
};

}  // namespace polymend
