// Binary fields in vector registers. Multiplying by a constant is a linear map over GF(2): a bit matrix with GFNI,
// otherwise a table for each nibble. Binary64 multiplies carry-less.
#pragma once

#include <array>
#include <cstdint>
#include <utility>

#include "field/simd/registers.hpp"

#if POLYMEND_VECTOR_BYTES > 0
POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

/// What the binary fields share: sums never overflow.
template <class F, class V>
class BinaryLanes : public Registers<Element<F>, V> {
public:
    using E = Element<F>;
    static constexpr std::size_t tile = 4;

    explicit BinaryLanes(const F& field) : constants_(Constants::of(field)) {}

    static V add(V a, V b) { return a ^ b; }
    static V subtract(V a, V b) { return a ^ b; }
    static constexpr std::size_t burst() { return ~std::size_t{0}; }
    static void carry(auto& /*sum*/) {}

protected:
    decltype(Constants::of(std::declval<const F&>())) constants_;
};

inline U8 low_nibbles(U8 bytes) {
    return bytes & 15;
}
inline U8 high_nibbles(U8 bytes) {
    return as<U8>(as<U16>(bytes) >> 4) & 15;
}

class Binary8Lanes : public BinaryLanes<Binary8, U8> {
public:
    explicit Binary8Lanes(const Binary8& field) : BinaryLanes(field) {}

#if POLYMEND_GFNI
    using Factor = U64;

    /// reduced + low + middle·x^4 + high·x^8
    struct Sum {
        U8 reduced, low, middle, high;
    };

    [[nodiscard]] Factor prepare(E factor) const {
        const auto& tables = constants_.by_nibble;
        return U64{} + (tables[0][factor & 15].bit_matrix ^ tables[1][factor >> 4].bit_matrix);
    }
    static U8 scale(U8 a, Factor factor) { return transform_bytes(a, factor); }

    [[nodiscard]] U8 multiply(U8 a, U8 b) const {
        Sum sum{};
        add_product(sum, a, b);
        return reduce(sum);
    }
    static void add_product(Sum& sum, U8 a, U8 b) {
        sum.low ^= multiply_nibbles(low_nibbles(a), low_nibbles(b));
        sum.middle ^=
            multiply_nibbles(low_nibbles(a), high_nibbles(b)) ^ multiply_nibbles(high_nibbles(a), low_nibbles(b));
        sum.high ^= multiply_nibbles(high_nibbles(a), high_nibbles(b));
    }
    void add_scaled(Sum& sum, U8 a, E factor) const { sum.reduced ^= scale(a, prepare(factor)); }
    [[nodiscard]] U8 reduce(const Sum& sum) const {
        const Factor x4 = U64{} + constants_.by_nibble[1][1].bit_matrix;
        return sum.reduced ^ scale(sum.low, prepare(1)) ^ scale(sum.middle ^ scale(sum.high, x4), x4);
    }
#else
    struct Factor {
        U8 low, high;
    };
    using Sum = U8;

    [[nodiscard]] Factor prepare(E factor) const {
        const auto& first = constants_.by_nibble[0][factor & 15];
        const auto& second = constants_.by_nibble[1][factor >> 4];
        return {repeat_table(&first.low_nibble) ^ repeat_table(&second.low_nibble),
                repeat_table(&first.high_nibble) ^ repeat_table(&second.high_nibble)};
    }
    static U8 scale(U8 a, const Factor& factor) {
        return look_up(factor.low, low_nibbles(a)) ^ look_up(factor.high, high_nibbles(a));
    }

    /// Horner's rule on the bits of b.
    [[nodiscard]] U8 multiply(U8 a, U8 b) const {
        const U8 low = broadcast(static_cast<E>(constants_.low));
        const U8 top = broadcast(static_cast<E>(E{1} << (constants_.degree - 1)));
        const U8 overflow = low ^ (top + top);
        U8 product{};
        for (int bit = 0; bit < constants_.degree; ++bit, b += b) {
            product = (product & top) != 0 ? (product + product) ^ overflow : product + product;
            product = (b & top) != 0 ? product ^ a : product;
        }
        return product;
    }
    void add_product(Sum& sum, U8 a, U8 b) const { sum ^= multiply(a, b); }
    void add_scaled(Sum& sum, U8 a, E factor) const { sum ^= scale(a, prepare(factor)); }
    static U8 reduce(Sum sum) { return sum; }
#endif
};

class Binary16Lanes : public BinaryLanes<Binary16, U16> {
public:
    /// low + middle·x^8 + high·x^16
    struct Sum {
        U16 low, middle, high;
    };

    explicit Binary16Lanes(const Binary16& field) : BinaryLanes(field) {}

    [[nodiscard]] U16 multiply(U16 a, U16 b) const {
        Sum sum{};
        add_product(sum, a, b);
        return reduce(sum);
    }

    /// Integer products of every third bit, whose carries stay in the gaps.
    static void add_product(Sum& sum, U16 a, U16 b) {
        const auto comb = [](int phase) { return static_cast<E>(0x9249 << phase % 3); };
        const auto add_phase = [&](int phase) {
            const U16 x[] = {a & comb(0), a & comb(1), a & comb(2)};
            const U16 y[] = {b & comb(phase), b & comb(phase + 2), b & comb(phase + 1)};
            sum.low ^= (x[0] * y[0] ^ x[1] * y[1] ^ x[2] * y[2]) & comb(phase);
            sum.high ^=
                (multiply_high(x[0], y[0]) ^ multiply_high(x[1], y[1]) ^ multiply_high(x[2], y[2])) & comb(phase + 2);
        };
        add_phase(0);
        add_phase(1);
        add_phase(2);
    }

    [[nodiscard]] U16 reduce(const Sum& sum) const {
        return scale(sum.low ^ sum.middle << 8, load_factor(constants_.by_half[0])) ^
               scale(sum.high ^ sum.middle >> 8, load_factor(constants_.by_half[1]));
    }

#if POLYMEND_GFNI
    /// The four 8×8 blocks of the bit matrix, for registers whose words hold eight low bytes, then eight high bytes.
    struct Factor {
        U64 straight;  ///< low to low, high to high
        U64 crossed;   ///< high to low, low to high
    };

    static Factor load_factor(const WordTables::Multiplier& map) {
        return {as<U64>(repeat_table(&map.bit_matrices[0])), as<U64>(repeat_table(&map.bit_matrices[1]))};
    }

    [[nodiscard]] Factor prepare(E factor) const {
        constexpr U16 powers = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
        const U8 columns = as<U8>(reduce({powers * factor, U16{}, multiply_high(powers, broadcast(factor))}));
        // Each word collects one block's columns, last first; the instruction itself then transposes them.
        const auto blocks = [&]<std::size_t Crossed, std::size_t... I>(std::index_sequence<I...>) {
            const U8 collected = __builtin_shufflevector(columns, columns,
                                                         (16 * (I / 8 % 2 ^ Crossed) + 2 * (7 - I % 8) + I / 8 % 2)...);
            return as<U64>(transform_bytes(as<U8>(U64{} + 0x0102040810204080), as<U64>(collected)));
        };
        constexpr auto bytes = std::make_index_sequence<sizeof(U8)>{};
        return {blocks.operator()<0>(bytes), blocks.operator()<1>(bytes)};
    }

    /// Unreduced, a byte times the factor is three bytes, whose matrices have windows of the reversed factor as rows.
    static void add_scaled(Sum& sum, U16 a, E factor) {
        const U64 swapped = U64{} + (std::uint64_t{__builtin_bswap16(factor)} << 8);
        const U64 reversed = as<U64>(transform_bytes(as<U8>(swapped), U64{} + 0x8040201008040201));
        const auto part = [&](std::uint8_t byte) {
            return as<U16>(transform_bytes(as<U8>(a), bit_windows(reversed, byte)));
        };
        sum.low ^= part(2);
        sum.middle ^= part(1);
        sum.high ^= part(0);
    }

    static U16 scale(U16 a, const Factor& factor) {
        using Order = std::array<std::uint8_t, 16>;
        static constexpr Order high_first = {1, 3, 5, 7, 9, 11, 13, 15, 0, 2, 4, 6, 8, 10, 12, 14};
        static constexpr Order interleaved = {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15};
        const U8 order = repeat_table(&high_first);
        const U8 from_low = transform_bytes(look_up(as<U8>(a), order ^ 1), factor.straight);
        const U8 from_high = transform_bytes(look_up(as<U8>(a), order), factor.crossed);
        return as<U16>(look_up(from_low ^ from_high, repeat_table(&interleaved)));
    }
#else
    /// For each nibble of the other operand, the low and the high bytes of its sixteen products.
    struct Factor {
        U8 low[4], high[4];
    };

    static Factor load_factor(const WordTables::Multiplier& map) {
        Factor tables{};
        for (std::size_t nibble = 0; nibble < 4; ++nibble) {
            tables.low[nibble] = repeat_table(&map.by_nibble[0][nibble]);
            tables.high[nibble] = repeat_table(&map.by_nibble[1][nibble]);
        }
        return tables;
    }

    static void add_scaled(Sum& sum, U16 a, E factor) { add_product(sum, a, broadcast(factor)); }

    [[nodiscard]] Factor prepare(E factor) const {
        static constexpr std::array<std::uint8_t, 16> nibbles = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
        Factor tables{};
        std::uint64_t column = factor;
        for (std::size_t j = 0; j < 16; ++j, column = constants_.times_x(column)) {
            const auto bit = static_cast<std::uint8_t>(1U << j % 4);
            const U8 has_bit = as<U8>((repeat_table(&nibbles) & bit) != 0);
            tables.low[j / 4] ^= has_bit & static_cast<std::uint8_t>(column);
            tables.high[j / 4] ^= has_bit & static_cast<std::uint8_t>(column >> 8);
        }
        return tables;
    }

    static U16 scale(U16 a, const Factor& factor) {
        U8 low{};
        U8 high{};
        for (int nibble = 0; nibble < 4; ++nibble) {
            const U8 index = as<U8>(a >> (4 * nibble) & 15);
            low ^= look_up(factor.low[nibble], index);
            high ^= look_up(factor.high[nibble], index);
        }
        return as<U16>(low) ^ as<U16>(high) << 8;
    }

    /// Two registers for little more than the price of one: their low bytes fill one register, and their high another.
    static void scale_pair(U16 (&pair)[2], const Factor& factor) {
        static constexpr std::array<std::uint8_t, 16> apart = {0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15};
        const U8 a = look_up(as<U8>(pair[0]), repeat_table(&apart));
        const U8 b = look_up(as<U8>(pair[1]), repeat_table(&apart));
        const U8 lows = interleave<false, 8>(a, b);
        const U8 highs = interleave<true, 8>(a, b);
        const auto bytes = [&](const U8(&tables)[4]) {
            return look_up(tables[0], low_nibbles(lows)) ^ look_up(tables[1], high_nibbles(lows)) ^
                   look_up(tables[2], low_nibbles(highs)) ^ look_up(tables[3], high_nibbles(highs));
        };
        pair[0] = as<U16>(interleave<false, 1>(bytes(factor.low), bytes(factor.high)));
        pair[1] = as<U16>(interleave<true, 1>(bytes(factor.low), bytes(factor.high)));
    }
#endif
};

class Binary64Lanes : public BinaryLanes<Binary64, CarrylessWords> {
public:
    using Factor = Vector;

    /// The 128-bit products of the even and of the odd lanes, times x^shift.
    struct Sum {
        Vector even, odd;
    };

    explicit Binary64Lanes(const Binary64& field)
        : BinaryLanes(field),
          shift_(constants_.shift),
          barrett_(first_words(broadcast(constants_.reciprocal), broadcast(constants_.normalized))) {}

    [[nodiscard]] Vector multiply(Vector a, Vector b) const {
        Sum sum{};
        add_product(sum, a, b);
        return reduce(sum);
    }
    static Factor prepare(E factor) { return broadcast(factor); }
    [[nodiscard]] Vector scale(Vector a, Factor factor) const { return multiply(a, factor); }

    void add_product(Sum& sum, Vector a, Vector b) const {
        sum.even ^= carryless<0, 0>(a, b << shift_);
        sum.odd ^= carryless<1, 1>(a, b << shift_);
    }
    void add_scaled(Sum& sum, Vector a, E factor) const { add_product(sum, a, broadcast(factor)); }
    [[nodiscard]] Vector reduce(const Sum& sum) const {
        return first_words(remainder(sum.even), remainder(sum.odd)) >> shift_;
    }

private:
    /// Barrett's method: the quotient forms in the second word of each pair, and the remainder in the first.
    [[nodiscard]] Vector remainder(Vector product) const {
        return product ^ carryless<1, 1>(product ^ carryless<1, 0>(product, barrett_), barrett_);
    }

    int shift_;
    Vector barrett_;
};

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
#endif
