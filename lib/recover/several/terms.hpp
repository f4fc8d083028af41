// Sparse polynomials over a field. All of it is merging, since a product by a monomial keeps the order of the terms.
#pragma once

#include <vector>

#include "poly/ring.hpp"
#include "recover/quotients.hpp"

namespace polymend::detail {

template <class F>
using TermsOver = Sparse<Element<F>>;

template <Field F>
class TermArithmetic {
public:
    using E = Element<F>;

    TermArithmetic(const F& field, std::size_t variables) : field_(field), variables_(variables) {}

    [[nodiscard]] TermsOver<F> scaled(TermsOver<F> a, E factor) const;
    [[nodiscard]] TermsOver<F> sum(const TermsOver<F>& a, const TermsOver<F>& b) const;
    [[nodiscard]] TermsOver<F> sum(std::vector<TermsOver<F>> summands) const;
    /// a·factor(x), for one of the variables
    [[nodiscard]] TermsOver<F> product(const TermsOver<F>& a, std::size_t variable, const Dense<F>& factor) const;
    /// Σ direction[j]·∂a/∂x_j
    [[nodiscard]] TermsOver<F> derivative(const TermsOver<F>& a, ConstSpan<F> direction) const;

private:
    const F& field_;
    std::size_t variables_;
};

/// Multiplies by a power of one variable.
template <class C>
void raise_terms(Sparse<C>& a, std::size_t variable, std::uint32_t power) {
    for (std::size_t term = 0; term < a.size(); ++term) {
        a.exponents[term * a.variables + variable] += power;
    }
}

}  // namespace polymend::detail
