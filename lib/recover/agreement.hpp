// Holds functions against evaluations.
#pragma once

#include <functional>

#include "polymend/core/workspace.hpp"
#include "recover/quotients.hpp"
#include "recover/work_field.hpp"

namespace polymend::detail {

/// For each column, the functions that do not have their value there. Row i of the values belongs to function rows[i].
/// The coefficients become elements by `convert`.
template <Field F, class C>
std::vector<std::vector<std::size_t>> disagreements(const F& field, const Quotients<Sparse<C>>& functions,
                                                    std::span<const std::size_t> rows,
                                                    const std::function<Element<F>(const C&)>& convert,
                                                    ConstMatrix<F> points, ConstMatrix<F> values, Workspace& work);

/// Whether each reply agrees with all functions. Points and values are ordinary integers, with a row for each reply.
template <class Own>
std::vector<bool> agreement(const WorkField& field, const Exact& functions, MatrixView<const Own> points,
                            MatrixView<const Own> values, Workspace& work);

}  // namespace polymend::detail
