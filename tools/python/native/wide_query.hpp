#pragma once

#include <cstddef>

#include "polymend/recover/fractions.hpp"
#include "polymend/solve/black_box.hpp"

namespace polymend::python {

/// `query` over a wide field, in at most one variable, with the options and the answer that it has over a Domain.
Result<ParametricAnswer> query_wide(const AnyWideField& field, std::size_t variables, std::size_t outputs,
                                    const WideBlackBox& box, const ParametricOptions& options, Executor* executor);

}  // namespace polymend::python
