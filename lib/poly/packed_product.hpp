#pragma once

#include <cstddef>

#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"

namespace polymend::detail {

/// `matrix_product` for polynomial matrices that are packed with one entry in each row of a Matrix, row by row.
/// `a` has `inner` columns of polynomials, and `b` has `inner` rows.
template <Field F>
void packed_product(const F& field, Matrix<F> out, ConstMatrix<F> a, ConstMatrix<F> b, std::size_t inner,
                    std::size_t offset, Workspace& work);

}  // namespace polymend::detail
