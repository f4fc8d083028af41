#pragma once

#include "recover/several/survey.hpp"

namespace polymend::detail {

/// Few variables in which the origin must move, so that no denominator's core vanishes there. The prober must give the
/// cores' values.
template <Field F>
VariableSet find_few_shifts(const Prober<F>& prober, const Survey<F>& survey);

}  // namespace polymend::detail
