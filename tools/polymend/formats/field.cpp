#include "formats/field.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "arithmetic.hpp"
#include "failure.hpp"
#include "formats/field_name.hpp"

namespace polymend::tool {
namespace {

constexpr unsigned widest_bits = 576;

template <class Any>
NamedField checked_field(const FieldName& name, const Result<Any>& field) {
    switch (field.error().cause) {
        case Cause::none:
            break;
        case Cause::composite_modulus:
            name.refuse("its size is neither a prime nor a power of 2, nor a power of an odd prime below 2^64");
        case Cause::modulus_out_of_range:
            name.refuse_size();
        case Cause::modulus_needed:
            name.refuse(concat(field.error().message(), " after a colon, as in GF(3^2):x^2+1 or GF(2^8):0x11b"));
        default:
            name.refuse(field.error().message());
    }
    const WideInteger largest = (name.size - 1).low();
    return {EitherField(*field), "", std::min<WideInteger>(largest, UINT64_MAX).limbs[0], largest};
}

NamedField with_prime_name(NamedField field, const WideInteger& prime) {
    field.name = concat("GF(", prime.decimal(), ")");
    field.characteristic = prime;
    return field;
}

/// x^k + tail is zero.
template <class Integer>
WideInteger tail_of(const NamedField& field) {
    std::vector<Integer> monomial(field.degree + 1);
    monomial.back() = 1;
    return negate(field, value_at(field, monomial, field.characteristic.limbs[0]));
}

std::string hexadecimal_modulus(const NamedField& field) {
    std::vector<std::uint64_t> bits = field.coefficients(field.tail);
    bits.push_back(1);
    bits.resize((bits.size() + 3) / 4 * 4);
    std::string text = "0x";
    for (std::size_t i = bits.size(); i > 0; i -= 4) {
        text += "0123456789abcdef"[8 * bits[i - 1] + 4 * bits[i - 2] + 2 * bits[i - 3] + bits[i - 4]];
    }
    return text;
}

NamedField with_power_name(NamedField field, const FieldName& name, std::uint64_t prime, unsigned degree) {
    field.characteristic = prime;
    field.degree = degree;
    field.has_default_modulus = !name.modulus;
    field.tail = field.is_wide() ? tail_of<WideInteger>(field) : tail_of<std::uint64_t>(field);
    field.name = concat(
        "GF(", prime, "^", degree,
        "):", prime == 2 ? hexadecimal_modulus(field) : concat("x^", degree, "+", field.spell(field.tail, "x", "+")));
    return field;
}

NamedField named_binary_field(const FieldName& name, unsigned degree, KernelSet kernels) {
    if (!name.modulus) {
        return with_power_name(degree <= 64 ? checked_field(name, binary_field(degree, kernels))
                                            : checked_field(name, wide_binary_field(degree, kernels)),
                               name, 2, degree);
    }
    const Wide& pattern = name.modulus->front();
    if (pattern.is_negative() || pattern.bits() != degree + 1) {
        name.refuse(
            concat("the modulus must have degree ", degree, ", with its leading term written, as in GF(2^8):0x11b"));
    }
    return with_power_name(degree <= 64 ? checked_field(name, binary_field(degree, pattern.low().limbs[0], kernels))
                                        : checked_field(name, wide_binary_field(degree, pattern.low(), kernels)),
                           name, 2, degree);
}

NamedField named_odd_field(const FieldName& name, std::uint64_t prime, unsigned degree, KernelSet kernels) {
    if (!name.modulus) {
        return with_power_name(checked_field(name, extension_field(prime, degree, kernels)), name, prime, degree);
    }
    std::vector<std::uint64_t> modulus;
    for (const Wide& coefficient : *name.modulus) {
        if (coefficient.bits() > widest_bits) {
            name.refuse_size();
        }
        WideInteger magnitude = coefficient.magnitude().low();
        const std::uint64_t residue = detail::remove_digit(magnitude, detail::Divisor(prime));
        modulus.push_back(coefficient.is_negative() && residue != 0 ? prime - residue : residue);
    }
    drop_trailing_zeros(modulus);
    if (modulus.size() != degree + 1 || modulus.back() != 1) {
        name.refuse(concat("the modulus must be a monic polynomial of degree ", degree, ", as in GF(3^2):x^2+1"));
    }
    return with_power_name(checked_field(name, extension_field(prime, modulus, kernels)), name, prime, degree);
}

/// The word whose power of this degree is the size, if there is one.
std::optional<std::uint64_t> exact_root(const WideInteger& size, unsigned degree) {
    std::uint64_t root = 0;
    for (unsigned bit = std::min(detail::bit_length(size) / degree + 1, 64U); bit-- > 0;) {
        const std::uint64_t tried = root | std::uint64_t{1} << bit;
        WideInteger power = 1;
        bool fits = true;
        for (unsigned i = 0; fits && i < degree; ++i) {
            fits = detail::append_digit(power, tried, 0) == 0;
        }
        if (fits && power == size) {
            return tried;
        }
        root = fits && power < size ? tried : root;
    }
    return std::nullopt;
}

}  // namespace

EitherField::operator const AnyField&() const {
    if (is_wide()) {
        fail("this needs GF(p) with p < 2^64, or GF(2^k) with k <= 64");
    }
    return std::get<AnyField>(held_);
}

double NamedField::size() const {
    double value = 0;
    for (std::size_t i = largest.limbs.size(); i-- > 0;) {
        value = value * 0x1p64 + static_cast<double>(largest.limbs[i]);
    }
    return value + 1;
}

std::vector<std::uint64_t> NamedField::coefficients(WideInteger element) const {
    std::vector<std::uint64_t> digits(degree);
    const detail::Divisor base(characteristic.limbs[0]);
    for (unsigned i = 0; i < degree; ++i) {
        digits[i] = is_binary() ? element.limbs[i / 64] >> i % 64 & 1 : detail::remove_digit(element, base);
    }
    return digits;
}

std::string NamedField::spell(const WideInteger& element, std::string_view variable, std::string_view plus) const {
    const std::vector<std::uint64_t> digits = coefficients(element);
    constexpr std::size_t number_digits = 20;
    std::string text(degree * (plus.size() + variable.size() + number_digits + std::size("*^576")), ' ');
    char* end = text.data();
    for (unsigned i = degree; i-- > 0;) {
        if (digits[i] == 0) {
            continue;
        }
        end = end == text.data() ? end : std::copy(plus.begin(), plus.end(), end);
        if (digits[i] > 1 || i == 0) {
            end = std::to_chars(end, end + number_digits, digits[i]).ptr;
            end = std::fill_n(end, i == 0 ? 0 : 1, '*');
        }
        end = i == 0 ? end : std::copy(variable.begin(), variable.end(), end);
        if (i > 1) {
            *end++ = '^';
            end = std::to_chars(end, end + 3, i).ptr;
        }
    }
    text.resize(static_cast<std::size_t>(end - text.data()));
    return text;
}

std::string NamedField::doubt_of_modulus() const {
    if (!has_default_modulus || largest < 4) {
        return "";
    }
    return concat(name, is_binary() && is_wide() ? "; Sage and PARI/GP's ffgen may choose another modulus"
                                                 : ", as in Sage; PARI/GP's ffgen chooses another modulus");
}

NamedField parse_field(std::string_view name, KernelSet kernels) {
    const FieldName read = read_field_name(name);
    const unsigned bits = (read.size - 1).bits();
    if (read.size.is_negative() || read.size.bits() < 2) {
        read.refuse("a field has at least 2 elements; its size is a prime, or a power of a prime");
    }
    if (bits > widest_bits) {
        read.refuse_size();
    }
    if (read.size.bits() > bits && (bits > 1 || read.modulus || read.is_power)) {
        return named_binary_field(read, bits, kernels);
    }
    const WideInteger size = read.size.low();
    for (unsigned degree = read.is_even() ? 0 : bits; degree > 1; --degree) {
        if (const auto root = exact_root(size, degree); root && prime_field(*root)) {
            return named_odd_field(read, *root, degree, kernels);
        }
    }
    NamedField field = bits <= 64 ? checked_field(read, prime_field(size.limbs[0], kernels))
                                  : checked_field(read, wide_prime_field(size, kernels));
    if (read.modulus) {
        read.refuse("only GF(2^k) and GF(p^k) take a modulus, and this size is a prime");
    }
    return with_prime_name(std::move(field), size);
}

NamedField name_prime_field(const AnyField& field) {
    const std::uint64_t most = std::visit([](const auto& own) -> std::uint64_t { return own.max_integer(); }, field);
    return with_prime_name({EitherField(field), "", most, most}, most + 1);
}

bool has_even_size(std::string_view name) try { return read_field_name(name).is_even(); } catch (const Failure&) {
    return false;
}

}  // namespace polymend::tool
