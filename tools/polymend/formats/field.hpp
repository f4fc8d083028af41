// Fields as people name them: GF(65537), 65537, GF(2^255-19), GF(256), GF(2^8):0x11b, GF(7^3), GF(3^2):x^2+1.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

#include "polymend/field/any_field.hpp"
#include "polymend/field/any_wide_field.hpp"

namespace polymend::tool {

/// Code that holds elements takes their type as `Integer`: WideInteger over a wide field, and otherwise std::uint64_t.
template <class Integer>
using FieldsOf = std::conditional_t<std::is_same_v<Integer, WideInteger>, AnyWideField, AnyField>;

/// A field of either family. It converts to the one that a call of the library takes with its other arguments.
class EitherField {
public:
    explicit EitherField(const AnyField& field) : held_(field) {}
    explicit EitherField(const AnyWideField& field) : held_(field) {}

    [[nodiscard]] bool is_wide() const { return held_.index() == 1; }

    /// Refuses a wide field.
    operator const AnyField&() const;
    /// Requires a wide field.
    operator const AnyWideField&() const { return std::get<AnyWideField>(held_); }

    template <class Integer>
    [[nodiscard]] const FieldsOf<Integer>& of() const {
        return *this;
    }

private:
    std::variant<AnyField, AnyWideField> held_;
};

/// A field, with the facts that readers and reports need whatever its type.
struct NamedField {
    EitherField any;
    std::string name;                  ///< GF(p) or GF(p^k):MODULUS; equal fields have equal names
    std::uint64_t max_integer = 0;     ///< q − 1, or 2^64 − 1 if that is less
    WideInteger largest = 0;           ///< q − 1
    WideInteger characteristic = 0;    ///< p
    unsigned degree = 0;               ///< k, or 0 for a prime field
    WideInteger tail = 0;              ///< the modulus of GF(p^k) without its leading term, as an element
    bool has_default_modulus = false;  ///< GF(p^k) was named without one

    [[nodiscard]] bool is_wide() const { return any.is_wide(); }
    [[nodiscard]] bool is_binary() const { return degree != 0 && characteristic.limbs[0] == 2; }
    [[nodiscard]] double size() const;

    /// The class of x in GF(p^k).
    [[nodiscard]] std::uint64_t generator() const { return (degree == 1 ? tail : characteristic).limbs[0]; }
    /// The k coefficients of an element of GF(p^k), from the constant term up.
    [[nodiscard]] std::vector<std::uint64_t> coefficients(WideInteger element) const;
    /// The same as a polynomial, with `plus` between its terms. Empty for zero.
    [[nodiscard]] std::string spell(const WideInteger& element, std::string_view variable, std::string_view plus) const;
    /// The name, and who would choose another modulus. Empty if one was given, or there is only one.
    [[nodiscard]] std::string doubt_of_modulus() const;
};

/// A Failure names the cause, and leaves the position to the caller.
NamedField parse_field(std::string_view name, KernelSet kernels = KernelSet::automatic);

/// Requires a prime field.
NamedField name_prime_field(const AnyField& field);

/// Whether `parse_field` would find an even size in the name.
bool has_even_size(std::string_view name);

}  // namespace polymend::tool
