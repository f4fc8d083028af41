// Makes a wide binary field.
#include <algorithm>
#include <bit>
#include <utility>

#include "field/wide/residues.hpp"
#include "field/wide/tables.hpp"
#include "polymend/field/detail/carryless.hpp"

namespace polymend::detail {
namespace {

void bits_from_integer(const WideModulus& modulus, std::uint64_t* out, const WideInteger& integer) {
    std::copy_n(integer.limbs.begin(), modulus.width, out);
}

WideInteger bits_to_integer(const WideModulus& modulus, const std::uint64_t* a) {
    WideInteger integer;
    std::copy_n(a, modulus.width, integer.limbs.begin());
    return integer;
}

/// A remainder in Euclid's algorithm, which is factor·a modulo M.
struct BitRemainder {
    using Bits = std::array<std::uint64_t, most_limbs + 1>;

    Bits bits{};
    Bits factor{};
    unsigned length = 0;

    void measure(std::size_t top) {
        while (top > 0 && bits[top] == 0) {
            --top;
        }
        length = static_cast<unsigned>(64 * top + std::bit_width(bits[top]));
    }
};

/// out += x·t^gap, up to limb `top`.
void add_shifted_bits(BitRemainder::Bits& out, const BitRemainder::Bits& x, unsigned gap, std::size_t top) {
    std::uint64_t below = 0;
    for (std::size_t i = gap / 64; i <= top; ++i) {
        out[i] ^= x[i - gap / 64] << gap % 64 | below >> 1 >> (63 - gap % 64);
        below = x[i - gap / 64];
    }
}

void invert_bits(const WideModulus& modulus, std::uint64_t* out, const std::uint64_t* a) {
    const std::size_t limbs = modulus.limbs;
    BitRemainder first;
    BitRemainder second;
    std::copy_n(a, limbs, first.bits.begin());
    first.factor[0] = 1;
    first.measure(limbs);
    for (std::size_t i = 0; i < limbs; ++i) {
        second.bits[i] = word_at(modulus.binary.low, 64 * i + modulus.binary.shift);
    }
    second.bits[modulus.degree / 64] |= std::uint64_t{1} << modulus.degree % 64;
    second.measure(limbs);

    BitRemainder* u = &first;
    for (BitRemainder* v = &second; u->length > 1;) {
        if (u->length < v->length) {
            std::swap(u, v);
        }
        const std::size_t top = (u->length - 1) / 64;
        add_shifted_bits(u->bits, v->bits, u->length - v->length, top);
        add_shifted_bits(u->factor, v->factor, u->length - v->length, limbs - 1);
        u->measure(top);
    }
    for (std::size_t i = 0; i < modulus.width; ++i) {
        out[i] = u->length == 1 ? u->factor[i] : 0;
    }
}

bool holds_binary_degree(const WideModulus& modulus, unsigned degree) {
    return degree > 64 && degree <= 64 * modulus.width;
}

}  // namespace

Result<void> define_binary(WideModulus& modulus, unsigned degree) {
    if (degree == 128) {
        return define_binary(modulus, degree, 0x87);
    }
    return Error{holds_binary_degree(modulus, degree) ? Cause::modulus_needed : Cause::modulus_out_of_range};
}

Result<void> define_binary(WideModulus& modulus, unsigned degree, const WideInteger& polynomial) {
    if (!holds_binary_degree(modulus, degree) || bit_length(polynomial) > degree + 1) {
        return Error{Cause::modulus_out_of_range};
    }
    modulus.kind = FieldKind::binary;
    modulus.limbs = (degree + 63) / 64;
    modulus.degree = degree;
    modulus.characteristic = 2;
    modulus.max_word = ~std::uint64_t{0};
    modulus.one = {1};

    WideBinary& binary = modulus.binary;
    binary.shift = 64 * modulus.limbs - degree;
    WideInteger shifted = polynomial;
    append_digit(shifted, std::uint64_t{1} << binary.shift, 0);
    for (unsigned i = 0; i < modulus.limbs; ++i) {
        modulus.largest.limbs[i] = ~std::uint64_t{0} >> (i + 1 == modulus.limbs ? binary.shift : 0);
        binary.low[i] = shifted.limbs[i];
        binary.low_limbs = binary.low[i] != 0 ? i + 1 : binary.low_limbs;
    }
    binary.reciprocal = BinaryModulus(64, binary.low[modulus.limbs - 1]).reciprocal;
    modulus.kernels = choose_tables(modulus, [&](auto tables) { return &tables.binary(modulus); });
    modulus.invert = invert_bits;
    modulus.from_integer = bits_from_integer;
    modulus.to_integer = bits_to_integer;
    return Error{WideResidues(modulus).is_irreducible() ? Cause::none : Cause::reducible_modulus};
}

}  // namespace polymend::detail
