// Binary fields. An element of GF(2^k) is a bit pattern below 2^k: bit i is the coefficient of x^i.
#pragma once

#include <cstdint>
#include <type_traits>

#include "polymend/field/detail/byte_tables.hpp"
#include "polymend/field/detail/carryless.hpp"
#include "polymend/field/detail/conway.hpp"
#include "polymend/field/detail/word_tables.hpp"
#include "polymend/field/field.hpp"

namespace polymend {

/// GF(2^k) for k from 1 to the bits of Word. Use the aliases below.
/// Binary8 holds its logarithm tables, so a constexpr one lies in flash; the others multiply carry-less.
template <class Word>
class Binary {
public:
    using Element = Word;
    static constexpr auto kind = detail::FieldKind::binary;

    /// With the Conway polynomial as the modulus.
    static constexpr Result<Binary> make(unsigned degree, KernelSet kernels = KernelSet::automatic) {
        return make(degree, degree >= 1 && degree <= 64 ? detail::conway_polynomials[degree - 1] : 0, kernels);
    }

    /// With any irreducible modulus. Its leading term x^k is implied, and may be written where it fits: 0x11b or 0x1b.
    static constexpr Result<Binary> make(unsigned degree, std::uint64_t modulus,
                                         KernelSet kernels = KernelSet::automatic) {
        if (degree < 1 || degree > 8 * sizeof(Word) || modulus >> (degree - 1) > 3) {
            return Error{Cause::modulus_out_of_range};
        }
        const detail::BinaryModulus reduction(static_cast<int>(degree), modulus & ~std::uint64_t{0} >> (64 - degree));
        if (!reduction.is_irreducible()) {
            return Error{Cause::reducible_modulus};
        }
        const auto choice = detail::KernelChoice::make(kernels);
        if (!choice) {
            return choice.error();
        }
        return Binary(reduction, *choice);
    }

    [[nodiscard]] constexpr Element element(std::uint64_t integer) const {
        return static_cast<Word>(integer <= max_integer() ? integer : constants_.multiply(1, integer));
    }
    [[nodiscard]] static constexpr std::uint64_t integer(Element a) { return a; }
    [[nodiscard]] static constexpr Element one() { return 1; }

    [[nodiscard]] static constexpr Element add(Element a, Element b) { return a ^ b; }
    [[nodiscard]] static constexpr Element subtract(Element a, Element b) { return a ^ b; }
    [[nodiscard]] static constexpr Element negate(Element a) { return a; }

    [[nodiscard]] constexpr Element multiply(Element a, Element b) const {
        if constexpr (has_tables) {
            return a == 0 || b == 0 ? 0 : constants_.exponential[constants_.logarithm[a] + constants_.logarithm[b]];
        } else {
#if POLYMEND_SIMD
            if (!std::is_constant_evaluated() && detail::has_carryless_product(kernels())) {
                return static_cast<Word>(constants_.multiply_carryless(a, b));
            }
#endif
            return static_cast<Word>(constants_.multiply(a, b));
        }
    }

    [[nodiscard]] constexpr Element inverse(Element a) const {
        if constexpr (has_tables) {
            return a == 0 ? 0 : constants_.exponential[(1U << degree()) - 1 - constants_.logarithm[a]];
        } else {
            return static_cast<Word>(constants_.inverse(a));
        }
    }

    [[nodiscard]] static constexpr std::uint64_t characteristic() { return 2; }
    [[nodiscard]] constexpr std::uint64_t max_integer() const { return constants_.mask(); }
    [[nodiscard]] KernelSet kernels() const { return kernels_.get(); }

    [[nodiscard]] constexpr unsigned degree() const { return static_cast<unsigned>(constants_.degree); }

    /// The modulus without its leading term.
    [[nodiscard]] constexpr std::uint64_t modulus() const { return constants_.low; }

private:
    friend detail::Constants;
    static constexpr bool has_tables = sizeof(Word) == 1;

    constexpr Binary(const detail::BinaryModulus& modulus, detail::KernelChoice kernels)
        : constants_(modulus), kernels_(kernels) {}

    std::conditional_t<has_tables, detail::ByteTables,
                       std::conditional_t<sizeof(Word) == 2, detail::WordTables, detail::BinaryModulus>>
        constants_;
    detail::KernelChoice kernels_;
};

using Binary8 = Binary<std::uint8_t>;
using Binary16 = Binary<std::uint16_t>;
using Binary64 = Binary<std::uint64_t>;

}  // namespace polymend
