// GF(p^k) for an odd p.
#pragma once

#include "field/wide/column.hpp"
#include "field/wide/loops.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

/// On K digits in four limbs, or with K = 0 on those of the modulus.
template <class Digit, std::size_t K = 0>
class DigitArithmetic {
    static constexpr std::size_t room = K > 0 ? K : (sizeof(Digit) == 1 ? most_digits : 8);

public:
    using Word = std::uint64_t;
    static constexpr bool is_short = K > 0;

    explicit DigitArithmetic(const WideModulus& modulus) : modulus_(modulus), p_(modulus.characteristic) {}

    [[nodiscard]] std::size_t width() const { return K > 0 ? narrow_limbs : modulus_.width; }

    void add(Word* out, const Word* a, const Word* b) const {
        write(out, [&](std::size_t i) { return subtract_modulo(digit(a, i), p_ - digit(b, i), p_); });
    }
    void subtract(Word* out, const Word* a, const Word* b) const {
        write(out, [&](std::size_t i) { return subtract_modulo(digit(a, i), digit(b, i), p_); });
    }
    void multiply(Word* out, const Word* a, const Word* b) const {
        Sum sum;
        clear(sum);
        add_product(sum, a, b);
        reduce(out, sum);
    }

    struct Sum {
        Column columns[2 * room - 1];
    };

    void clear(Sum& sum) const {
        each_column([&](std::size_t c) { sum.columns[c] = {}; });
    }

    void add_product(Sum& sum, const Word* a, const Word* b) const {
        each_column([&](std::size_t c) {
            Column column = sum.columns[c];
            repeat<K>(c < degree() ? 0 : c + 1 - degree(), c < degree() ? c + 1 : degree(),
                      [&](std::size_t j) { add_term(column, digit(a, j), digit(b, c - j)); });
            sum.columns[c] = column;
        });
    }

    void reduce(Word* out, Sum& sum) const {
        repeat<K>(1, degree(), [&](std::size_t step) {
            Column* const lower = sum.columns + (degree() - 1 - step);
            const Word top = remainder(lower[degree()]);
            repeat<K>(0, modulus_.odd.low_digits, [&](std::size_t j) { add_term(lower[j], top, modulus_.odd.low[j]); });
        });
        write(out, [&](std::size_t i) { return remainder(sum.columns[i]); });
    }

    void fold(Word* out, const Word* product) const {
        Sum sum;
        each_column([&](std::size_t c) { sum.columns[c] = {product[c], 0, 0}; });
        reduce(out, sum);
    }

    void digits(Word* out, const Word* a) const {
        repeat<K>(0, degree(), [&](std::size_t i) { out[i] = digit(a, i); });
    }

private:
    [[nodiscard]] std::size_t degree() const { return K > 0 ? K : modulus_.degree; }

    template <class Body>
    void each_column(const Body& body) const {
        repeat<(K > 0 ? 2 * K - 1 : 0)>(0, 2 * degree() - 1, body);
    }

    static Word digit(const Word* a, std::size_t i) {
        Digit value = 0;
        __builtin_memcpy(&value, reinterpret_cast<const char*>(a) + i * sizeof(Digit), sizeof(Digit));
        return value;
    }

    /// Digit i of `out` becomes value(i).
    template <class Value>
    void write(Word* out, const Value& value) const {
        const std::size_t count = width() * sizeof(Word) / sizeof(Digit);
        const auto put = [&](std::size_t i, Digit x) {
            __builtin_memcpy(reinterpret_cast<char*>(out) + i * sizeof(Digit), &x, sizeof(Digit));
        };
        repeat<K>(0, degree(), [&](std::size_t i) { put(i, static_cast<Digit>(value(i))); });
        repeat<0>(degree(), count, [&](std::size_t i) { put(i, 0); });
    }

    static void add_term(Column& column, Word a, Word b) {
        if constexpr (sizeof(Digit) == 1) {
            column.low += a * b;
        } else {
            column.add(a, b);
        }
    }

    [[nodiscard]] Word remainder(const Column& column) const { return column.remainder(p_, modulus_.odd.divisor); }

    const WideModulus& modulus_;
    Word p_;
};

/// A small field, as the word of an Extension. Requires capacity() > 0.
class PackedArithmetic {
public:
    using Word = std::uint64_t;
    static constexpr bool is_short = true;

    explicit PackedArithmetic(const WideModulus& modulus) : field_(*modulus.odd.packed), width_(modulus.width) {}

    [[nodiscard]] std::size_t width() const { return width_; }

    void add(Word* out, const Word* a, const Word* b) const { write(out, field_.add(*a, *b)); }
    void subtract(Word* out, const Word* a, const Word* b) const { write(out, field_.subtract(*a, *b)); }
    void multiply(Word* out, const Word* a, const Word* b) const { write(out, field_.multiply(*a, *b)); }

    struct Sum {
        Extension::Products products;
        std::size_t terms;
        Word reduced;
    };

    static void clear(Sum& sum) { sum = {}; }
    void add_product(Sum& sum, const Word* a, const Word* b) const {
        if (sum.terms == field_.capacity()) {
            sum = {{}, 0, total(sum)};
        }
        field_.add_product(sum.products, *a, *b);
        ++sum.terms;
    }
    void reduce(Word* out, const Sum& sum) const { write(out, total(sum)); }

    void fold(Word* out, const Word* product) const {
        Word copy[2 * Extension::max_degree];
        repeat<0>(0, 2 * field_.degree() - 1, [&](std::size_t i) { copy[i] = product[i]; });
        write(out, field_.reduce(copy));
    }
    void digits(Word* out, const Word* a) const {
        for (unsigned i = 0; i < field_.degree(); ++i) {
            out[i] = field_.coefficient(*a, i);
        }
    }

private:
    /// The copy lets the sum itself stay in registers.
    [[nodiscard]] Word total(const Sum& sum) const {
        return field_.add(sum.reduced, field_.reduce(Extension::Products(sum.products)));
    }

    void write(Word* out, Word word) const {
        repeat<most_limbs>(0, width_ > narrow_limbs ? most_limbs : narrow_limbs,
                           [&](std::size_t i) { out[i] = i == 0 ? word : 0; });
    }

    const Extension& field_;
    std::size_t width_;
};

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
