#pragma once

#include "polymend/solve/solve.hpp"

namespace polymend::detail {

/// Whether A f = g b, as polynomials. The rows of `fraction` are f_1, …, f_n and g. Takes satisfies_bytes.
/// It means nothing after a cancellation.
template <Field F>
bool satisfies(const F& field, SystemView<F> system, const Shape& shape, ConstMatrix<F> fraction, Workspace& work);

}  // namespace polymend::detail
