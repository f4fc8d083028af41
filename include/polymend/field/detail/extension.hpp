#pragma once

#include <array>
#include <cstdint>

#include "polymend/field/field.hpp"
#include "polymend/field/montgomery.hpp"

namespace polymend::detail {

/// GF(p^k) for an odd prime p, where `solve` evaluates when GF(p) has too few points.
///
/// An element is a polynomial in t of degree below k, with each coefficient in a bit field of one word, so the elements
/// of GF(p) are the integers below p. As an integer, it is those coefficients read in base p.
class Extension {
public:
    using Element = std::uint64_t;
    static constexpr auto kind = FieldKind::extension;

    /// The smallest extension, of degree 2 or more, with at least `elements` elements.
    /// Requires an odd prime below 2^29 and elements ≤ 2^29.
    Extension(std::uint32_t prime, std::uint64_t elements);

    [[nodiscard]] Element element(std::uint64_t integer) const;
    [[nodiscard]] std::uint64_t integer(Element a) const;
    [[nodiscard]] static Element one() { return 1; }

    [[nodiscard]] Element add(Element a, Element b) const { return normalize(a + b); }
    [[nodiscard]] Element subtract(Element a, Element b) const { return normalize(a + (ones_ * prime_ - b)); }
    [[nodiscard]] Element negate(Element a) const { return subtract(0, a); }
    [[nodiscard]] Element multiply(Element a, Element b) const;
    [[nodiscard]] Element inverse(Element a) const { return a == 0 ? 0 : raise(a, max_integer_ - 1); }

    [[nodiscard]] std::uint64_t characteristic() const { return prime_; }
    [[nodiscard]] std::uint64_t max_integer() const { return max_integer_; }
    [[nodiscard]] static KernelSet kernels() { return KernelSet::portable; }

    [[nodiscard]] unsigned degree() const { return degree_; }

    static constexpr unsigned max_degree = 19;  // 3^19 > 2^29

    /// Of t^i.
    [[nodiscard]] std::uint64_t coefficient(Element a, unsigned i) const {
        return a >> (i * bits_) & ((Element{1} << bits_) - 1);
    }

    /// The element with these 2k − 1 coefficients, each below 2^63, which it overwrites.
    [[nodiscard]] Element reduce(std::uint64_t* product) const;

#if POLYMEND_FAST
    [[nodiscard]] const Montgomery32& prime_field() const { return prime_field_; }
#endif

private:
    /// Subtracts p from each coefficient that has reached it. Adding 2^(bits − 1) − p moves those into the top bit.
    [[nodiscard]] Element normalize(Element a) const {
        const Element reached = (a + ones_ * ((Element{1} << (bits_ - 1)) - prime_)) >> (bits_ - 1) & ones_;
        return a - reached * prime_;
    }
    [[nodiscard]] Element raise(Element base, std::uint64_t exponent) const;
    [[nodiscard]] bool is_field() const;

    std::uint32_t prime_;
    unsigned bits_;  // for each coefficient: those of p, and one spare
    unsigned degree_ = 1;
    std::uint64_t max_integer_;
    Element ones_ = 1;                                 // 1 in every bit field
    std::array<std::uint32_t, max_degree> modulus_{};  // t^k, as a polynomial of lower degree
    unsigned modulus_terms_ = 0;
#if POLYMEND_FAST
    Montgomery32 prime_field_ = *Montgomery32::make(prime_);
#endif
};

}  // namespace polymend::detail
