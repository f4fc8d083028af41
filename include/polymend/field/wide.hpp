// The fields that the one-word types do not hold: GF(p) for 2^64 < p < 2^576, GF(2^k) for 64 < k ≤ 576, and GF(p^k) for
// an odd p and k ≥ 2, where p^k < 2^64, or p < 2^64 and k ≤ 8. None of the arithmetic is constant-time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "polymend/field/detail/wide_modulus.hpp"
#include "polymend/field/field.hpp"
#include "polymend/field/wide_integer.hpp"

namespace polymend {

/// A field whose kind and modulus are chosen at run time, and whose elements take so many 64-bit limbs. Use the aliases
/// below. A field that the type does not hold is refused with `modulus_out_of_range`.
///
/// The integer of an element of GF(p^k) has its coefficients as digits in base p. `from_integer` and `to_integer`
/// convert all elements. The members that Field gives in words serve those whose integers are below 2^64, such as
/// points.
template <std::size_t Limbs>
class WideField {
    static_assert(Limbs == detail::narrow_limbs || Limbs == detail::most_limbs);

public:
    /// In the field's own representation.
    struct Element {
        std::array<std::uint64_t, Limbs> limbs;

        friend constexpr bool operator==(const Element& a, const Element& b) {
            std::size_t i = 0;
            while (i < Limbs && a.limbs[i] == b.limbs[i]) {
                ++i;
            }
            return i == Limbs;
        }
    };
    static constexpr auto kind = detail::FieldKind::wide;

    /// GF(p). The test of p is Baillie and Wagstaff's, which no composite is known to pass.
    static Result<WideField> prime(const WideInteger& p, KernelSet kernels = KernelSet::automatic);

    /// GF(2^128) modulo x^128 + x^7 + x^2 + x + 1. Other degrees fail with `modulus_needed`.
    static Result<WideField> binary(unsigned degree, KernelSet kernels = KernelSet::automatic);

    /// Bit i of the modulus is its coefficient of x^i. The leading term may be left out.
    static Result<WideField> binary(unsigned degree, const WideInteger& modulus,
                                    KernelSet kernels = KernelSet::automatic);

    /// GF(p^degree) modulo its Conway polynomial, for p < 256 and p^degree < 2^64. Others fail with `modulus_needed`.
    static Result<WideField> extension(std::uint64_t p, unsigned degree, KernelSet kernels = KernelSet::automatic);

    /// The modulus has its coefficients from degree 0, each below p, and the last is 1.
    static Result<WideField> extension(std::uint64_t p, std::span<const std::uint64_t> modulus,
                                       KernelSet kernels = KernelSet::automatic);

    /// Fails with `element_out_of_range` from q on.
    [[nodiscard]] Result<Element> from_integer(const WideInteger& integer) const {
        return integer > largest() ? Result<Element>(Error{Cause::element_out_of_range}) : convert(integer);
    }
    [[nodiscard]] WideInteger to_integer(const Element& a) const {
        return constants_.to_integer(constants_, a.limbs.data());
    }
    /// q − 1
    [[nodiscard]] const WideInteger& largest() const { return constants_.largest; }
    /// The k of GF(p^k).
    [[nodiscard]] unsigned degree() const { return constants_.degree; }

    [[nodiscard]] Element one() const {
        Element out;
        __builtin_memcpy(&out, constants_.one.data(), sizeof(out));
        return out;
    }
    [[nodiscard]] Element add(const Element& a, const Element& b) const { return once(constants_.kernels->add, a, b); }
    [[nodiscard]] Element subtract(const Element& a, const Element& b) const {
        return once(constants_.kernels->subtract, a, b);
    }
    [[nodiscard]] Element negate(const Element& a) const { return subtract(Element{}, a); }
    [[nodiscard]] Element multiply(const Element& a, const Element& b) const {
        return once(constants_.kernels->multiply, a, b);
    }
    [[nodiscard]] Element inverse(const Element& a) const {
        Element out;
        constants_.invert(constants_, out.limbs.data(), a.limbs.data());
        return out;
    }

    [[nodiscard]] Element element(std::uint64_t integer) const { return convert(integer); }
    /// Requires an integer below 2^64.
    [[nodiscard]] std::uint64_t integer(const Element& a) const {
        POLYMEND_ASSERT(to_integer(a) <= max_integer());
        return to_integer(a).limbs[0];
    }
    /// p and q − 1, or 2^64 − 1 where they are larger.
    [[nodiscard]] std::uint64_t characteristic() const { return constants_.characteristic; }
    [[nodiscard]] std::uint64_t max_integer() const { return constants_.max_word; }
    [[nodiscard]] KernelSet kernels() const { return constants_.set; }

private:
    friend detail::Constants;

    WideField() = default;

    template <class Define>
    static Result<WideField> make(KernelSet kernels, const Define& define);

    [[nodiscard]] Element convert(const WideInteger& integer) const {
        Element out;
        constants_.from_integer(constants_, out.limbs.data(), integer);
        return out;
    }
    [[nodiscard]] Element once(detail::WideKernels::Loop loop, const Element& a, const Element& b) const {
        Element out;
        loop(constants_, out.limbs.data(), a.limbs.data(), b.limbs.data(), 1);
        return out;
    }

    detail::WideModulus constants_{};
};

/// For q ≤ 2^256, but not GF(p^k) with p > 2^32 and k > 4, or with k > 32.
using Wide256 = WideField<detail::narrow_limbs>;
/// For every wide field.
using Wide576 = WideField<detail::most_limbs>;

/// Uniform over the whole field, zero included.
template <std::size_t Limbs>
Element<WideField<Limbs>> random_element(const WideField<Limbs>& field, Random& random);

}  // namespace polymend
