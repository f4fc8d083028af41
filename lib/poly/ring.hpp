// Polynomials as values, for hosted code.
#pragma once

#include <cstdint>
#include <vector>

#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"

namespace polymend::detail {

/// Coefficients from degree 0, with no trailing zeros.
template <class F>
using Dense = std::vector<Element<F>>;

/// The field, and a workspace that grows, must outlive it.
template <Field F>
class Ring {
public:
    Ring(const F& field, Workspace& work) : field_(field), work_(work) {}

    [[nodiscard]] static Dense<F> of(ConstSpan<F> coefficients);

    [[nodiscard]] Dense<F> scaled(Dense<F> a, Element<F> factor) const;
    [[nodiscard]] Dense<F> product(const Dense<F>& a, const Dense<F>& b) const;
    /// They require b ≠ 0.
    [[nodiscard]] Dense<F> quotient(const Dense<F>& a, const Dense<F>& b) const;
    [[nodiscard]] Dense<F> remainder(const Dense<F>& a, const Dense<F>& b) const;
    /// Monic. Requires that one is not zero.
    [[nodiscard]] Dense<F> common_factor(const Dense<F>& a, const Dense<F>& b) const;
    /// a(origin + slope·x). Requires slope ≠ 0.
    [[nodiscard]] Dense<F> along(Dense<F> a, Element<F> origin, Element<F> slope) const;

    /// The roots of a monic polynomial, in no order, if it has as many as its degree; otherwise fewer.
    /// By Cantor and Zassenhaus's method, which requires an odd field.
    [[nodiscard]] std::vector<Element<F>> roots(const Dense<F>& a) const;

private:
    /// (x + shift)^exponent − subtrahend, modulo a
    [[nodiscard]] Dense<F> power_minus(Element<F> shift, std::uint64_t exponent, const Dense<F>& subtrahend,
                                       const Dense<F>& a) const;

    const F& field_;
    Workspace& work_;
};

/// A random element that is not zero.
template <Field F>
Element<F> random_unit(const F& field, Random& random) {
    return field.element(1 + random.up_to(field.max_integer() - 1));
}

/// A random element of large order: it is no power by any small prime that divides q − 1.
template <Field F>
Element<F> random_ratio(const F& field, Random& random);

/// first, first·ratio, first·ratio², …
template <Field F>
std::vector<Element<F>> progression(const F& field, Element<F> first, Element<F> ratio, std::size_t count);

}  // namespace polymend::detail
