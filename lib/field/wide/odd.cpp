// Makes GF(p^k) for an odd p.
#include <algorithm>
#include <utility>

#include "field/wide/conway.hpp"
#include "field/wide/residues.hpp"
#include "field/wide/tables.hpp"

namespace polymend::detail {
namespace {

/// Room for an unreduced product.
using OddDigits = std::array<std::uint64_t, 2 * most_digits>;

void digits_from_integer(const WideModulus& modulus, std::uint64_t* out, const WideInteger& integer) {
    OddDigits digits;
    WideInteger rest = integer;
    std::generate_n(digits.begin(), modulus.degree, [&] { return remove_digit(rest, modulus.odd.divisor); });
    std::fill_n(digits.begin() + modulus.degree, modulus.degree, 0);
    modulus.kernels->fold(modulus, out, digits.data());
}

WideInteger digits_to_integer(const WideModulus& modulus, const std::uint64_t* a) {
    OddDigits digits;
    modulus.kernels->digits(modulus, digits.data(), a);
    WideInteger integer;
    for (std::size_t i = modulus.degree; i-- > 0;) {
        append_digit(integer, modulus.characteristic, digits[i]);
    }
    return integer;
}

/// A remainder in Euclid's algorithm, which is factor·a modulo M.
struct DigitRemainder {
    std::array<std::uint64_t, most_digits + 1> digits{};
    OddDigits factor{};
    std::size_t length;
    std::size_t factor_length;

    void trim() {
        while (length > 0 && digits[length - 1] == 0) {
            --length;
        }
    }
};

/// Euclid's algorithm without fractions, so that it takes one inversion in GF(p).
void invert_digits(const WideModulus& modulus, std::uint64_t* out, const std::uint64_t* a) {
    const std::uint64_t p = modulus.characteristic;
    const std::size_t k = modulus.degree;
    const Divisor& divisor = modulus.odd.divisor;
    DigitRemainder first{{}, {1}, k, 1};
    modulus.kernels->digits(modulus, first.digits.data(), a);
    first.trim();
    DigitRemainder second{{}, {}, k + 1, 0};
    std::copy_n(modulus.odd.low.begin(), k, second.digits.begin());
    second.digits[k] = p - 1;

    DigitRemainder* u = &first;
    for (DigitRemainder* v = &second; u->length > 1; u->trim()) {
        if (u->length < v->length) {
            std::swap(u, v);
        }
        const std::size_t gap = u->length - v->length;
        const std::uint64_t u_lead = u->digits[u->length - 1];
        const std::uint64_t v_lead = v->digits[v->length - 1];
        const auto cancel = [&](auto& x, const auto& y, std::size_t length) {
            for (std::size_t i = 0; i < length; ++i) {
                const std::uint64_t less = i < gap ? 0 : divisor.multiply(y[i - gap], u_lead);
                x[i] = subtract_modulo(divisor.multiply(x[i], v_lead), less, p);
            }
        };
        u->factor_length = std::max(u->factor_length, v->factor_length + gap);
        cancel(u->digits, v->digits, u->length);
        cancel(u->factor, v->factor, u->factor_length);
    }
    const std::uint64_t scale = u->length == 1 ? OddModulus<std::uint64_t>(p).inverse(u->digits[0]) : 0;
    for (std::size_t i = 0; i < u->factor_length; ++i) {
        u->factor[i] = divisor.multiply(u->factor[i], scale);
    }
    modulus.kernels->fold(modulus, out, u->factor.data());
}

/// How many degrees k ≥ 1 have p^k < 2^64.
unsigned degrees_in_word(std::uint64_t prime) {
    unsigned degrees = 0;
    for (std::uint64_t rest = ~std::uint64_t{0}; rest >= prime; rest /= prime) {
        ++degrees;
    }
    return degrees;
}

Result<void> check_extension(const WideModulus& modulus, std::uint64_t prime, std::size_t degree) {
    if (!is_prime(prime)) {
        return Error{Cause::composite_modulus};
    }
    const bool fits = prime > 2 && degree >= 2 && degree <= std::max(degrees_in_word(prime), 8U) &&
                      degree * digit_bytes(prime, degree) <= 8 * std::size_t{modulus.width};
    return Error{fits ? Cause::none : Cause::modulus_out_of_range};
}

void prepare_folds(WideModulus& modulus) {
    WideOdd& odd = modulus.odd;
    const std::uint64_t p = modulus.characteristic;
    const std::size_t k = modulus.degree;
    const std::uint64_t r2 = odd.divisor.divide({0, 1}).remainder;
    odd.word_inverse = OddModulus(static_cast<std::uint32_t>(p)).word_inverse;
    std::array<std::uint64_t, 4> power{};  // R²·t^(k − 1), and then each next power
    power[k - 1] = r2;
    std::fill_n(odd.folds[0].begin(), k, r2);
    for (std::size_t row = 1; row < 4; power = odd.folds[row++]) {
        for (std::size_t i = 0; i < k; ++i) {
            odd.folds[row][i] = (power[k - 1] * odd.low[i] + (i > 0 ? power[i - 1] : 0)) % p;
        }
    }
}

}  // namespace

Result<void> define_extension(WideModulus& modulus, std::uint64_t prime, unsigned degree) {
    if (const auto checked = check_extension(modulus, prime, degree); !checked) {
        return checked;
    }
    if (prime >= 256 || degree > degrees_in_word(prime)) {
        return Error{Cause::modulus_needed};
    }
    std::size_t index = degree - 2;
    for (std::uint64_t earlier = 3; earlier < prime; earlier += 2) {
        index += is_prime(earlier) ? degrees_in_word(earlier) - 1 : 0;
    }
    std::array<std::uint64_t, most_digits + 1> polynomial{};
    for (std::uint64_t i = 0, rest = odd_conway_polynomials[index]; rest != 0; rest /= prime) {
        polynomial[static_cast<std::size_t>(i++)] = rest % prime;
    }
    polynomial[degree] = 1;
    return define_extension(modulus, prime, std::span(polynomial).first(degree + 1));
}

Result<void> define_extension(WideModulus& modulus, std::uint64_t prime, std::span<const std::uint64_t> polynomial) {
    const std::size_t degree = std::max<std::size_t>(polynomial.size(), 1) - 1;
    if (const auto checked = check_extension(modulus, prime, degree); !checked) {
        return checked;
    }
    if (polynomial.back() != 1 || std::ranges::any_of(polynomial, [&](std::uint64_t c) { return c >= prime; })) {
        return Error{Cause::invalid_argument};
    }
    modulus.kind = FieldKind::extension;
    modulus.degree = static_cast<unsigned>(degree);
    modulus.characteristic = prime;
    WideOdd& odd = modulus.odd;
    odd.divisor = Divisor(prime);
    for (unsigned i = 0; i < degree; ++i) {
        odd.low[i] = subtract_modulo<std::uint64_t>(0, polynomial[i], prime);
        odd.low_digits = odd.low[i] != 0 ? i + 1 : odd.low_digits;
        append_digit(modulus.largest, prime, prime - 1);
    }
    modulus.max_word = std::min<WideInteger>(modulus.largest, ~std::uint64_t{0}).limbs[0];
    if (modulus.max_word < Extension::max_elements) {
        const Extension packed(static_cast<std::uint32_t>(prime), std::span(odd.low).first(degree));
        odd.packed = packed.capacity() > 0 ? std::optional(packed) : std::nullopt;
    }
    if (has_folds(modulus)) {
        prepare_folds(modulus);
    }
    modulus.kernels = choose_tables(modulus, [&](auto tables) { return &tables.odd(modulus); });
    modulus.invert = invert_digits;
    modulus.from_integer = digits_from_integer;
    modulus.to_integer = digits_to_integer;
    modulus.one = WideResidues(modulus).of(1);
    return Error{WideResidues(modulus).is_irreducible() ? Cause::none : Cause::reducible_modulus};
}

}  // namespace polymend::detail
