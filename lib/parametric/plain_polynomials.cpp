#include "parametric/plain_polynomials.hpp"

#include <algorithm>

#include "core/stop.hpp"
#include "polymend/poly/polynomial.hpp"
#include "reconstruct/owning.hpp"

namespace polymend::detail {
namespace {

template <Field F>
poly::Polynomial<F> in_elements(Plain arithmetic, const F& field, ConstSpan<F> a, ConstSpan<F> b) {
    switch (arithmetic) {
        case Plain::product:
            return must(poly::multiply(field, a, b));
        case Plain::quotient:
            return must(poly::divide(field, a, b)).quotient;
        case Plain::remainder:
            return must(poly::divide(field, a, b)).remainder;
        case Plain::gcd:
            break;
    }
    return must(poly::gcd(field, a, b));
}

}  // namespace

template <class Any>
PlainPolynomial<Any> calculate(Plain result, const Any& field, const PlainPolynomial<Any>& a,
                               const PlainPolynomial<Any>& b) {
    const auto in_field = [&]<Field F>(const F& own) {
        const auto elements = [&](const PlainPolynomial<Any>& integers) {
            poly::Polynomial<F> converted(integers.size());
            std::ranges::transform(integers, converted.begin(), [&](const auto& c) { return to_element(own, c); });
            return converted;
        };
        return to_coefficients(own, in_elements<F>(result, own, elements(a), elements(b)));
    };
    return std::visit(in_field, field);
}

template decltype(calculate<AnyField>) calculate<AnyField>;
template decltype(calculate<AnyWideField>) calculate<AnyWideField>;

}  // namespace polymend::detail
