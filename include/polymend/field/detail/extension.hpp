#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "polymend/field/field.hpp"
#include "polymend/field/montgomery.hpp"

namespace polymend::detail {

/// GF(p^k) for an odd prime p, where `solve` evaluates when GF(p) has too few points. It is also the arithmetic of a
/// WideField of at most max_elements.
///
/// An element is a polynomial in t of degree below k, with each coefficient in a bit field of one word, so the elements
/// of GF(p) are the integers below p. As an integer, it is those coefficients read in base p.
class Extension {
public:
    using Element = std::uint64_t;
    static constexpr auto kind = FieldKind::extension;

    /// The smallest extension, of degree 2 or more, with at least `elements` elements.
    /// Requires an odd prime below 2^29 and elements ≤ max_elements.
    Extension(std::uint32_t prime, std::uint64_t elements);

    /// The ring in which t^k is this polynomial of k coefficients. Requires k ≥ 2 and p^k ≤ max_elements.
    Extension(std::uint32_t prime, std::span<const std::uint64_t> low_terms);

    static constexpr std::uint64_t max_elements = 1U << 29;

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

    /// A sum of products, by Kronecker's substitution at t = 2^bits and at its negative. Their sum and difference are
    /// the even and the odd coefficients, which so have two bit fields each to grow in.
    struct Products {
        Wide<Element> plus, minus;
    };

    /// How many products one sum holds. From 3^17 on it is none, and only half of b may go into each sum.
    [[nodiscard]] std::size_t capacity() const { return capacity_; }

    void add_product(Products& sum, Element a, Element b) const {
        increase(sum.plus, multiply_wide(a, b));
        increase(sum.minus, multiply_signed(2 * (a & even_) - a, 2 * (b & even_) - b));
    }
    [[nodiscard]] Element reduce(const Products& sum) const;

    /// How many multiples by elements of GF(p) can be added to an element as plain words. It may be none.
    [[nodiscard]] std::size_t plain_capacity() const { return plain_capacity_; }

    /// Of such a sum, by Barrett's method on every other coefficient at once.
    [[nodiscard]] Element reduce_plain(Element sum) const {
        const auto quotients = [&](Element mask) {
            const auto product = multiply_wide(sum & mask, reciprocal_ >> (64 - bits_));
            return (product.low >> bits_ | product.high << (64 - bits_)) & mask;
        };
        return normalize(sum - (quotients(even_) | quotients(~even_)) * prime_);
    }

#if POLYMEND_FAST
    [[nodiscard]] const Montgomery32& prime_field() const { return prime_field_; }
#endif

private:
    /// Sets all that follows from the prime and the degree.
    void lay_out();

    /// Of words in two's complement.
    static Wide<Element> multiply_signed(Element a, Element b) {
#ifdef __SIZEOF_INT128__
        const __int128_t product = __int128_t{static_cast<std::int64_t>(a)} * static_cast<std::int64_t>(b);
        return {static_cast<Element>(product), static_cast<Element>(product >> 64)};
#else
        const auto product = multiply_wide(a, b);
        return {product.low, product.high - (a >> 63) * b - (b >> 63) * a};
#endif
    }

    static void increase(Wide<Element>& sum, Wide<Element> term) {
#ifdef __SIZEOF_INT128__
        const auto total = (__uint128_t{sum.high} << 64 | sum.low) + (__uint128_t{term.high} << 64 | term.low);
        sum = {static_cast<Element>(total), static_cast<Element>(total >> 64)};
#else
        sum.low += term.low;
        sum.high += term.high + (sum.low < term.low ? 1 : 0);
#endif
    }

    /// Subtracts p from each coefficient that has reached it. Adding 2^(bits − 1) − p moves those into the top bit.
    [[nodiscard]] Element normalize(Element a) const {
        const Element reached = (a + ones_ * ((Element{1} << (bits_ - 1)) - prime_)) >> (bits_ - 1) & ones_;
        return a - reached * prime_;
    }

    /// A degree that is known to the compiler keeps the coefficients in registers. 0 stands for any.
    template <unsigned Degree>
    [[nodiscard]] Element reduce_sum(const Products& sum) const;
    template <unsigned Degree>
    [[nodiscard]] Element fold(std::uint64_t* product) const;

    [[nodiscard]] Element raise(Element base, std::uint64_t exponent) const;
    [[nodiscard]] bool is_field() const;

    std::uint32_t prime_;
    unsigned bits_ = 0;  // for each coefficient: its share of the word, which is more than p takes
    unsigned degree_ = 1;
    std::uint64_t max_integer_;
    std::uint64_t reciprocal_;  // ⌊2^64/p⌋
    std::size_t capacity_ = 0;
    std::size_t plain_capacity_ = 0;
    Element even_ = 0;                                 // the bit fields of the even powers of t
    Element ones_ = 0;                                 // 1 in every bit field
    std::array<std::uint32_t, max_degree> modulus_{};  // t^k, as a polynomial of lower degree
    unsigned modulus_terms_ = 0;
#if POLYMEND_FAST
    Montgomery32 prime_field_ = *Montgomery32::make(prime_);
#endif
};

}  // namespace polymend::detail
