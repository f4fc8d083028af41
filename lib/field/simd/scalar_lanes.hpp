// Lanes of width one: the portable kernels, and the fallback where a kernel set has nothing faster.
#pragma once

#include <cstddef>

#include "field/simd/registers.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

template <class F>
class ScalarLanes {
public:
    using E = Element<F>;
    using Vector = E;
    using Factor = E;
    using Sum = E;
    static constexpr std::size_t width = 1;
    static constexpr std::size_t tile = 1;

    explicit ScalarLanes(const F& field) : field_(field) {}

    static E broadcast(E value) { return value; }
    static E lane(E vector, std::size_t /*index*/) { return vector; }
    static E load(const E* from, Whole = {}) { return *from; }
    static void store(E* to, E vector, Whole = {}) { *to = vector; }

    [[nodiscard]] E add(E a, E b) const { return field_.add(a, b); }
    [[nodiscard]] E subtract(E a, E b) const { return field_.subtract(a, b); }
    [[nodiscard]] E multiply(E a, E b) const { return field_.multiply(a, b); }
    static E prepare(E factor) { return factor; }
    [[nodiscard]] E scale(E a, E factor) const { return multiply(a, factor); }

    static constexpr std::size_t burst() { return ~std::size_t{0}; }
    void add_product(E& sum, E a, E b) const { sum = add(sum, multiply(a, b)); }
    void add_scaled(E& sum, E a, E factor) const { add_product(sum, a, factor); }
    static void carry(E& /*sum*/) {}
    static E reduce(E sum) { return sum; }

protected:
    const F& field_;
};

/// Over a prime field, sums of products stay unreduced in three words.
template <class F, class Word>
class ScalarPrimeLanes : public ScalarLanes<F> {
public:
    using E = Element<F>;
    struct Sum {
        Word low, high, top;
    };

    explicit ScalarPrimeLanes(const F& field) : ScalarLanes<F>(field) {}

    static void add_product(Sum& sum, E a, E b) {
        const auto product = multiply_wide(static_cast<Word>(a), static_cast<Word>(b));
        sum.low += product.low;
        const Word high = product.high + (sum.low < product.low ? 1 : 0);
        sum.high += high;
        sum.top += sum.high < high ? 1 : 0;
    }
    static void add_scaled(Sum& sum, E a, E factor) { add_product(sum, a, factor); }

    static constexpr std::size_t burst() { return std::size_t{1} << 30; }

    /// Leaves top = 0 and high < p. One burst keeps top below p, as `remainder` requires.
    void carry(Sum& sum) const {
        const auto& constants = Constants::of(this->field_);
        if (sum.top != 0 || sum.high >= constants.p) {
            sum.high = constants.remainder({sum.high, sum.top});
            sum.top = 0;
        }
    }
    [[nodiscard]] E reduce(const Sum& sum) const { return E{Constants::of(this->field_).reduce({sum.low, sum.high})}; }
};

/// In an Extension, sums of products stay polynomials over the integers.
class ExtensionLanes : public ScalarLanes<Extension> {
public:
    struct Sum {
        Extension::Products products;
        E reduced;
        E a, b;  ///< the latest factors, for a field in which not even one product fits
    };

    explicit ExtensionLanes(const Extension& field) : ScalarLanes(field) {}

    [[nodiscard]] std::size_t burst() const { return field_.capacity() > 0 ? field_.capacity() : 1; }
    void add_product(Sum& sum, E a, E b) const {
        field_.add_product(sum.products, a, b);
        sum.a = a;
        sum.b = b;
    }
    void add_scaled(Sum& sum, E a, E factor) const { add_product(sum, a, factor); }
    void carry(Sum& sum) const {
        // The copy lets the sum itself stay in registers.
        const E part =
            field_.capacity() > 0 ? field_.reduce(Extension::Products(sum.products)) : multiply(sum.a, sum.b);
        sum = {{}, add(sum.reduced, part), 0, 0};
    }
    static E reduce(const Sum& sum) { return sum.reduced; }
};

/// For `add_scaled` by factors in GF(p), which act on each coefficient alone. Requires plain_capacity() > 0.
class PlainFactorLanes : public ScalarLanes<Extension> {
public:
    explicit PlainFactorLanes(const Extension& field) : ScalarLanes(field) {}

    [[nodiscard]] std::size_t burst() const { return field_.plain_capacity(); }
    static void add_scaled(E& sum, E a, E factor) { sum += a * factor; }
    void carry(E& sum) const { sum = field_.reduce_plain(sum); }
};

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
