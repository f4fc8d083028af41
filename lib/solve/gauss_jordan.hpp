#pragma once

#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"

namespace polymend::detail {

/// Turns the B of [A | B] into A⁻¹B, for a square A, almost wholly by matrix products. A is used up.
/// Returns false if A is singular, or after a cancellation. Takes gauss_jordan_bytes.
template <Field F>
bool divide_by_left_block(const F& field, Matrix<F> augmented, Workspace& work);

}  // namespace polymend::detail
