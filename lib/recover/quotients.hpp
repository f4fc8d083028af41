// Rational functions, as the steps of a recovery hand them on.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <set>
#include <span>
#include <vector>

#include "integer/integer.hpp"

namespace polymend::detail {

/// An exponent for each variable.
using Monomial = std::span<const std::uint32_t>;

inline std::strong_ordering compare_monomials(Monomial a, Monomial b) {
    return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end());
}

/// Terms with non-zero coefficients of the type C, in descending lexicographic order.
template <class C>
struct Sparse {
    std::size_t variables = 0;
    std::vector<std::uint32_t> exponents = {};
    std::vector<C> coefficients = {};

    [[nodiscard]] std::size_t size() const { return coefficients.size(); }
    [[nodiscard]] Monomial monomial(std::size_t term) const { return {exponents.data() + term * variables, variables}; }

    void append(Monomial monomial, C coefficient) {
        exponents.insert(exponents.end(), monomial.begin(), monomial.end());
        coefficients.push_back(std::move(coefficient));
    }

    /// The same monomials, with convert(coefficient) for each.
    template <class Convert>
    [[nodiscard]] auto map(const Convert& convert) const {
        Sparse<decltype(convert(coefficients[0]))> mapped{variables, exponents};
        mapped.coefficients.reserve(size());
        std::ranges::transform(coefficients, std::back_inserter(mapped.coefficients), convert);
        return mapped;
    }

    auto operator<=>(const Sparse&) const = default;
};

/// Function i is numerators[i]/denominators[over[i]], for polynomials of the type P.
template <class P>
struct Quotients {
    std::vector<P> numerators = {};
    std::vector<std::size_t> over = {};
    std::vector<P> denominators = {};

    [[nodiscard]] const P& denominator_of(std::size_t function) const { return denominators[over[function]]; }

    /// The numerators, and then the denominators.
    [[nodiscard]] std::vector<const P*> polynomials() const {
        std::vector<const P*> all;
        for (const auto* const list : {&numerators, &denominators}) {
            std::ranges::transform(*list, std::back_inserter(all), [](const P& polynomial) { return &polynomial; });
        }
        return all;
    }

    /// The same, with convert(polynomial) for each.
    template <class Convert>
    [[nodiscard]] auto map(const Convert& convert) const {
        Quotients<decltype(convert(numerators[0]))> mapped{.over = over};
        std::ranges::transform(numerators, std::back_inserter(mapped.numerators), convert);
        std::ranges::transform(denominators, std::back_inserter(mapped.denominators), convert);
        return mapped;
    }

    bool operator==(const Quotients&) const = default;
};

/// Functions over one work field, with their coefficients as integers. Each denominator's first one is 1.
using Image = Quotients<Sparse<std::uint64_t>>;

/// Functions over the user's domain.
using Exact = Quotients<Sparse<Integer>>;

/// Gives equal values one place in a list.
template <class T, class Less = std::less<>>
class Interner {
public:
    explicit Interner(std::vector<T>& list) : list_(list), places_(ByValue{list}) {}

    template <class Value>
    std::size_t place(Value&& value) {
        if (const auto found = places_.find(Sought{value}); found != places_.end()) {
            return *found;
        }
        list_.push_back(std::forward<Value>(value));
        return *places_.insert(list_.size() - 1).first;
    }

private:
    struct Sought {
        const T& value;
    };
    struct ByValue {
        using is_transparent = void;

        bool operator()(const auto& a, const auto& b) const { return Less()(value_of(a), value_of(b)); }
        [[nodiscard]] const T& value_of(std::size_t place) const { return list[place]; }
        static const T& value_of(Sought sought) { return sought.value; }

        const std::vector<T>& list;
    };

    std::vector<T>& list_;
    std::set<std::size_t, ByValue> places_;
};

}  // namespace polymend::detail
