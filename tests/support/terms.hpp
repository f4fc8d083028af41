// Polynomials with decimal coefficients, evaluated term by term.
#pragma once

#include <string_view>

#include "polymend/field/wide.hpp"
#include "polymend/recover/fractions.hpp"

namespace polymend::test {

template <Field F>
Element<F> decimal_value(const F& field, std::string_view digits) {
    if constexpr (detail::is_wide<F>) {
        return *field.from_integer(*WideInteger::parse(digits));
    }
    if (detail::is_binary<F>) {
        return field.element(std::stoull(std::string(digits)));
    }
    const bool is_negative = digits.starts_with('-');
    Element<F> value{};
    for (const char digit : digits.substr(is_negative ? 1 : 0)) {
        value =
            field.add(field.multiply(value, field.element(10)), field.element(static_cast<std::uint64_t>(digit - '0')));
    }
    return is_negative ? field.negate(value) : value;
}

template <Field F>
Element<F> terms_at(const F& field, const Terms& terms, ConstSpan<F> point) {
    Element<F> sum{};
    for (std::size_t k = 0; k < terms.coefficients.size(); ++k) {
        Element<F> term = decimal_value(field, terms.coefficients[k]);
        for (std::size_t j = 0; j < point.size(); ++j) {
            term = field.multiply(term, power(field, point[j], terms.exponents[k * point.size() + j]));
        }
        sum = field.add(sum, term);
    }
    return sum;
}

template <Field F>
Element<F> fraction_at(const F& field, const ParametricAnswer& answer, const polymend::Fraction& fraction,
                       ConstSpan<F> point) {
    return field.multiply(terms_at(field, fraction.numerator, point),
                          field.inverse(terms_at(field, answer.denominators[fraction.denominator], point)));
}

}  // namespace polymend::test
