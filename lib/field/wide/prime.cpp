// Makes a wide prime field, and tests its modulus.
#include <algorithm>
#include <utility>

#include "field/wide/prime_inverse.hpp"
#include "field/wide/residues.hpp"
#include "field/wide/tables.hpp"

namespace polymend::detail {
namespace {

void residue_from_integer(const WideModulus& modulus, std::uint64_t* out, const WideInteger& integer) {
    modulus.kernels->multiply(modulus, out, integer.limbs.data(), modulus.prime.r2.data(), 1);
}

WideInteger residue_to_integer(const WideModulus& modulus, const std::uint64_t* a) {
    WideInteger integer = 1;
    modulus.kernels->multiply(modulus, integer.limbs.data(), integer.limbs.data(), a, 1);
    return integer;
}

/// The Jacobi symbol (a/n), for an odd n.
int jacobi_symbol(std::uint32_t a, WideInteger n) {
    int sign = 1;
    while (a != 0) {
        const std::uint64_t low = n.limbs[0] % 8;
        for (; a % 2 == 0; a /= 2) {
            sign = low == 3 || low == 5 ? -sign : sign;
        }
        sign = a % 4 == 3 && low % 4 == 3 ? -sign : sign;
        const auto remainder = static_cast<std::uint32_t>(remove_digit(n, Divisor(a)));
        n = std::exchange(a, remainder);
    }
    return n == 1 ? sign : 0;
}

/// The length of the run of equal bits from bit 1 on, plus one: the twos in n − 1 for zeros, and in n + 1 for ones.
unsigned twos_beside(const WideInteger& n, bool ones) {
    unsigned twos = 1;
    while (bit_of(n, twos) == ones) {
        ++twos;
    }
    return twos;
}

bool is_strong_probable_prime(const WideModulus& modulus, const WideInteger& n) {
    const WideResidues ring(modulus);
    const unsigned twos = twos_beside(n, false);
    const WideLimbs minus_one = ring.subtract({}, modulus.one);
    WideLimbs x = ring.power(ring.of(2), n, twos);
    bool passes = x == modulus.one;
    for (unsigned i = 0; i < twos && !passes; ++i, x = ring.multiply(x, x)) {
        passes = x == minus_one;
    }
    return passes;
}

/// The extra strong test, on the Lucas sequence V with Q = 1 and the least P ≥ 3 for which P² − 4 is no square.
/// Only a square n has no such P, and a prime would need tens of thousands of conditions on its 576 bits to lack one
/// here.
bool is_lucas_probable_prime(const WideModulus& modulus, const WideInteger& n) {
    constexpr std::uint32_t most_parameter = 0xffff;
    std::uint32_t parameter = 3;
    for (int symbol = 0; (symbol = jacobi_symbol(parameter * parameter - 4, n)) != -1; ++parameter) {
        if (symbol == 0 || parameter == most_parameter) {
            return false;
        }
    }
    const WideResidues ring(modulus);
    const WideLimbs two = ring.of(2);
    const WideLimbs first = ring.of(parameter);
    const auto doubled = [&](const WideLimbs& v) { return ring.subtract(ring.multiply(v, v), two); };

    // n + 1 = d·2^twos, where d has the bits of n from `twos` on, with the lowest set.
    const unsigned twos = twos_beside(n, true);
    std::array v = {two, first};  // V_j and V_(j+1)
    for (unsigned bit = bit_length(n) + 1; bit-- > twos;) {
        const std::size_t squared = bit == twos || bit_of(n, bit) ? 1 : 0;
        v[1 - squared] = ring.subtract(ring.multiply(v[0], v[1]), first);
        v[squared] = doubled(v[squared]);
    }
    const bool u_vanishes = ring.add(v[1], v[1]) == ring.multiply(first, v[0]);
    bool passes = u_vanishes && (v[0] == two || v[0] == ring.subtract({}, two));
    for (unsigned i = 1; i < twos && !passes; ++i, v[0] = doubled(v[0])) {
        passes = v[0] == WideLimbs{};
    }
    return passes;
}

}  // namespace

Result<void> define_prime(WideModulus& modulus, const WideInteger& prime) {
    const unsigned bits = bit_length(prime);
    if (bits <= 64 || bits > 64 * modulus.width) {
        return Error{Cause::modulus_out_of_range};
    }
    if (prime.limbs[0] % 2 == 0) {
        return Error{Cause::composite_modulus};
    }
    modulus.kind = FieldKind::prime;
    // The loops for a number of limbs serve one width.
    modulus.limbs = std::max<unsigned>((bits + 63) / 64, modulus.width > narrow_limbs ? narrow_limbs + 1 : 0);
    modulus.degree = 1;
    modulus.characteristic = modulus.max_word = ~std::uint64_t{0};
    modulus.largest = prime;
    --modulus.largest.limbs[0];
    modulus.prime.p = prime.limbs;
    modulus.prime.bits = bits;
    modulus.prime.minus_inverse = -OddModulus<std::uint64_t>(prime.limbs[0]).word_inverse;
    modulus.prime.reciprocal =
        Divisor(word_at(prime.limbs, bits - 63) + 1).divide({0, std::uint64_t{1} << 62}).quotient;
    modulus.kernels = choose_tables(modulus, [&](auto tables) { return &tables.prime(modulus); });
    modulus.invert = invert_modulo_prime;
    modulus.from_integer = residue_from_integer;
    modulus.to_integer = residue_to_integer;

    WideLimbs& power = modulus.prime.r2 = {1};
    for (unsigned doublings = 0; doublings < 128 * modulus.limbs; ++doublings) {
        modulus.one = doublings == 64 * modulus.limbs ? power : modulus.one;
        modulus.kernels->add(modulus, power.data(), power.data(), power.data(), 1);
    }
    const bool passes = is_strong_probable_prime(modulus, prime) && is_lucas_probable_prime(modulus, prime);
    return Error{passes ? Cause::none : Cause::composite_modulus};
}

}  // namespace polymend::detail
