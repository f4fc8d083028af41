#include "parametric/plain_polynomials.hpp"

#include <algorithm>

#include "core/stop.hpp"
#include "polymend/poly/polynomial.hpp"

namespace polymend::detail {
namespace {

enum class Arithmetic : std::uint8_t { product, quotient, remainder, gcd };

template <Field F>
poly::Polynomial<F> calculate(Arithmetic arithmetic, const F& field, ConstSpan<F> a, ConstSpan<F> b) {
    switch (arithmetic) {
        case Arithmetic::product:
            return must(poly::multiply(field, a, b));
        case Arithmetic::quotient:
            return must(poly::divide(field, a, b)).quotient;
        case Arithmetic::remainder:
            return must(poly::divide(field, a, b)).remainder;
        case Arithmetic::gcd:
            break;
    }
    return must(poly::gcd(field, a, b));
}

Coefficients calculate_plainly(Arithmetic arithmetic, const AnyField& any_field, const Coefficients& a,
                               const Coefficients& b) {
    const auto in_field = [&]<Field F>(const F& field) {
        const auto elements = [&](const Coefficients& integers) {
            poly::Polynomial<F> converted(integers.size());
            std::ranges::transform(integers, converted.begin(), [&](std::uint64_t c) { return field.element(c); });
            return converted;
        };
        const poly::Polynomial<F> result = calculate<F>(arithmetic, field, elements(a), elements(b));
        Coefficients integers(result.size());
        std::ranges::transform(result, integers.begin(), [&](Element<F> c) { return field.integer(c); });
        return integers;
    };
    return std::visit(in_field, any_field);
}

}  // namespace

Coefficients plain_product(const AnyField& field, const Coefficients& a, const Coefficients& b) {
    return calculate_plainly(Arithmetic::product, field, a, b);
}

Coefficients plain_quotient(const AnyField& field, const Coefficients& a, const Coefficients& b) {
    return calculate_plainly(Arithmetic::quotient, field, a, b);
}

Coefficients plain_remainder(const AnyField& field, const Coefficients& a, const Coefficients& b) {
    return calculate_plainly(Arithmetic::remainder, field, a, b);
}

Coefficients plain_gcd(const AnyField& field, const Coefficients& a, const Coefficients& b) {
    return calculate_plainly(Arithmetic::gcd, field, a, b);
}

}  // namespace polymend::detail
