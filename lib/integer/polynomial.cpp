#include "integer/polynomial.hpp"

#include <algorithm>

namespace polymend::detail {

IntegerPolynomial polynomial_sum(IntegerPolynomial a, const IntegerPolynomial& b) {
    a.resize(std::max(a.size(), b.size()));
    for (std::size_t k = 0; k < b.size(); ++k) {
        a[k] += b[k];
    }
    while (!a.empty() && a.back().sign() == 0) {
        a.pop_back();
    }
    return a;
}

IntegerPolynomial polynomial_product(const IntegerPolynomial& a, const IntegerPolynomial& b) {
    IntegerPolynomial product(a.empty() || b.empty() ? 0 : a.size() + b.size() - 1);
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t j = 0; j < b.size() && a[i].sign() != 0; ++j) {
            Integer& sum = product[i + j];
            sum = sum.sign() == 0 ? a[i] * b[j] : std::move(sum) + a[i] * b[j];
        }
    }
    return product;
}

std::optional<IntegerPolynomial> exact_quotient(IntegerPolynomial a, const IntegerPolynomial& b) {
    if (a.size() < b.size()) {
        return std::nullopt;
    }
    IntegerPolynomial quotient(a.size() - b.size() + 1);
    for (std::size_t k = quotient.size(); k-- > 0; a.pop_back()) {
        auto [digit, remainder] =
            b.back() == 1 ? IntegerDivision{std::move(a.back()), 0} : divide_integers(a.back(), b.back());
        if (remainder.sign() != 0) {
            return std::nullopt;
        }
        for (std::size_t j = 0; j + 1 < b.size() && digit.sign() != 0; ++j) {
            a[k + j] -= digit * b[j];
        }
        quotient[k] = std::move(digit);
    }
    const bool is_exact = std::ranges::all_of(a, [](const Integer& c) { return c.sign() == 0; });
    return is_exact ? std::optional(std::move(quotient)) : std::nullopt;
}

Integer remove_content(IntegerPolynomial& a) {
    Integer content = abs(a.back());
    for (std::size_t k = 0; k + 1 < a.size() && content != 1; ++k) {
        content = gcd(std::move(content), a[k]);
    }
    content *= a.back().sign();
    for (std::size_t k = 0; k < a.size() && content != 1; ++k) {
        a[k] = a[k] / content;
    }
    return content;
}

}  // namespace polymend::detail
