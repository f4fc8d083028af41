// The routes of `solve` that take no points, for a square system with no errors to allow for. Each gives f_1, …, f_n
// and g as the rows of `fraction`, in canonical form and still to be checked, or returns false.
#pragma once

#include <optional>

#include "polymend/solve/solve.hpp"

namespace polymend::detail {

/// Takes cramer_bytes.
template <Field F>
bool solve_by_cramer(const F& field, Matrix<F> fraction, SystemView<F> system, const Shape& shape, Workspace& work);

/// `degree` is that of A. Takes series_bytes.
template <Field F>
bool solve_by_series(const F& field, Matrix<F> fraction, SystemView<F> system, const Shape& shape, std::size_t degree,
                     Workspace& work);

/// The end of the call by one of them; or nothing, if evaluation is faster, needs less room, or must decide.
template <Field F>
std::optional<Result<SolutionView<F>>> solve_directly(const F& field, SystemView<F> system, const Shape& shape,
                                                      Workspace& work);

}  // namespace polymend::detail
