// The quasi-linear and subquadratic algorithms behind `multiply` and `matrix_product`, with the same contracts.
#pragma once

#include <cstddef>

#include "field/fields.hpp"
#include "poly/arithmetic.hpp"
#include "poly/methods.hpp"
#include "poly/product/plan.hpp"
#include "poly/product/wide_lifts.hpp"

namespace polymend::detail {

template <Field F>
cutoffs::ProductCosts product_costs(const F& field) {
    constexpr std::size_t bytes = sizeof(Element<F>);
    if constexpr (is_wide<F>) {
        return wide_product_costs(Constants::of(field));
    } else if constexpr (is_extension<F>) {
        cutoffs::ProductCosts costs = cutoffs::extension_product;
        const std::size_t reduction = cutoffs::extension_reduction * field.degree();
        costs.term += field.capacity() > 0 ? reduction / field.capacity() : 2 * reduction;
        return costs;
    } else if constexpr (is_binary<F>) {
        const auto& costs = costs_of(field.kernels());
        return bytes == 1 ? costs.binary8 : (bytes == 2 ? costs.binary16 : costs.binary64);
    } else {
        const auto& costs = costs_of(field.kernels());
        return bytes == 4 ? costs.prime32 : costs.prime64;
    }
}

/// In scalar arithmetic, with each coefficient reduced once: for entries too short to fill a register.
template <Field F>
void tiny_product(const F& field, Polynomials<F> out, ConstPolynomials<F> a, ConstPolynomials<F> b, std::size_t offset);

/// One step of Karatsuba's method; the smaller products go back to `multiply`. Requires two coefficients in each
/// operand, and takes four elements of workspace for each of the shorter one's, in all its steps together.
template <Field F>
void karatsuba_product(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, std::size_t offset,
                       Workspace& work);

/// The cheapest way to transform, within what is free of the workspace. Its cost is `impossible` if there is none.
template <Field F>
TransformPlan best_transforms(const F& field, const ProductShape& shape, const Workspace& work);

/// Requires a possible plan for the shape, and the shape of these matrices and the offset.
template <Field F>
void transform_product(const F& field, Polynomials<F> out, ConstPolynomials<F> a, ConstPolynomials<F> b,
                       const ProductShape& shape, const TransformPlan& plan, Workspace& work);

}  // namespace polymend::detail
