// Prime fields in Montgomery form: the element a is stored as a·R mod p, where R is 2^32 or 2^64.
#pragma once

#include <cstdint>
#include <limits>

#include "polymend/field/detail/modular.hpp"
#include "polymend/field/field.hpp"

namespace polymend {
namespace detail {

template <class Word>
struct MontgomeryConstants : OddModulus<Word> {
    constexpr explicit MontgomeryConstants(Word modulus) : OddModulus<Word>(modulus) {
        const Divisor divisor(modulus);
        r1 = static_cast<Word>(-modulus) % modulus;
        r2 = static_cast<Word>(divisor.multiply(r1, r1));
        r3 = static_cast<Word>(divisor.multiply(r2, r1));
        if constexpr (word_bits<Word> == 32) {
            const std::uint64_t room = ~std::uint64_t{0} - std::uint64_t{0xffffffff} * (std::uint64_t{r1} + 1);
            const std::uint64_t terms = room / (std::uint64_t{modulus - 1} * (modulus - 1));
            lazy_terms = static_cast<Word>(terms < (1U << 30) ? terms : 1U << 30);
        } else {
            two_to_104 = divisor.multiply(r1, Word{1} << 40);
        }
    }

    /// Returns x mod p. Requires x.high < p.
    [[nodiscard]] constexpr Word remainder(Wide<Word> x) const {
        return this->reduce(multiply_wide(this->reduce(x), r2));
    }

    Word r1 = 0;          ///< R mod p
    Word r2 = 0;          ///< R^2 mod p
    Word r3 = 0;          ///< R^3 mod p
    Word lazy_terms = 0;  ///< for 32 bits: how many products fit in 64 bits on top of (R − 1)(r1 + 1); at least 1
    Word two_to_104 = 0;  ///< for 64 bits: 2^104 mod p
};

}  // namespace detail

/// GF(p) for an odd prime p that fits in Word. Use the aliases below.
template <class Word>
class Montgomery {
public:
    /// Not an integer type, so that the Montgomery form is never mistaken for the value.
    enum class Element : Word {};
    static constexpr auto kind = detail::FieldKind::prime;

    static constexpr Result<Montgomery> make(std::uint64_t prime, KernelSet kernels = KernelSet::automatic) {
        if (!detail::is_prime(prime)) {
            return Error{Cause::composite_modulus};
        }
        if (prime == 2 || prime > std::numeric_limits<Word>::max()) {
            return Error{Cause::modulus_out_of_range};
        }
        const auto choice = detail::KernelChoice::make(kernels);
        if (!choice) {
            return choice.error();
        }
        return Montgomery(static_cast<Word>(prime), *choice);
    }

    [[nodiscard]] constexpr Element element(std::uint64_t integer) const {
        const Element low = multiply(Element{static_cast<Word>(integer)}, Element{constants_.r2});
        if (integer <= std::numeric_limits<Word>::max()) {
            return low;
        }
        return add(low, multiply(Element{static_cast<Word>(integer >> 32)}, Element{constants_.r3}));
    }
    [[nodiscard]] constexpr std::uint64_t integer(Element a) const { return constants_.reduce({word(a), 0}); }
    [[nodiscard]] constexpr Element one() const { return Element{constants_.r1}; }

    [[nodiscard]] constexpr Element add(Element a, Element b) const {
        return Element{detail::subtract_modulo<Word>(word(a), constants_.p - word(b), constants_.p)};
    }
    [[nodiscard]] constexpr Element subtract(Element a, Element b) const {
        return Element{detail::subtract_modulo(word(a), word(b), constants_.p)};
    }
    [[nodiscard]] constexpr Element negate(Element a) const { return subtract(Element{}, a); }
    [[nodiscard]] constexpr Element multiply(Element a, Element b) const {
        return Element{constants_.reduce(detail::multiply_wide(word(a), word(b)))};
    }
    [[nodiscard]] constexpr Element inverse(Element a) const {
        return a == Element{} ? a : multiply(Element{constants_.inverse(word(a))}, Element{constants_.r3});
    }

    [[nodiscard]] constexpr std::uint64_t characteristic() const { return constants_.p; }
    [[nodiscard]] constexpr std::uint64_t max_integer() const { return constants_.p - 1; }
    [[nodiscard]] KernelSet kernels() const { return kernels_.get(); }

private:
    friend detail::Constants;

    constexpr Montgomery(Word prime, detail::KernelChoice kernels) : constants_(prime), kernels_(kernels) {}
    static constexpr Word word(Element a) { return static_cast<Word>(a); }

    detail::MontgomeryConstants<Word> constants_;
    detail::KernelChoice kernels_;
#if POLYMEND_FAST
    detail::TwoAdicRoots<Word> roots_{constants_.p, constants_.r1};
#endif
};

using Montgomery32 = Montgomery<std::uint32_t>;
using Montgomery64 = Montgomery<std::uint64_t>;

}  // namespace polymend
