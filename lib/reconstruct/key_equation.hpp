#pragma once

#include "polymend/reconstruct/detail/sizes.hpp"
#include "reconstruct/hankel.hpp"

namespace polymend::detail {

/// `least_recurrence` by the given method. The degrees never depend on the method, nor the polynomial if D_1 < D_2.
/// Takes key_equation_bytes<F>(n, N, method).
template <Field F>
Recurrence<F> solve_key_equation(const F& field, Span<F> out, ConstMatrix<F> syndromes, Method method, Workspace& work);

/// `least_recurrence` in time quasi-linear in N. It exists only with POLYMEND_FAST.
template <Field F>
Recurrence<F> fast_recurrence(const F& field, Span<F> out, ConstMatrix<F> syndromes, Workspace& work);

}  // namespace polymend::detail
