#pragma once

#include "polymend/parametric/system.hpp"
#include "recover/ground.hpp"
#include "recover/shortcuts.hpp"

namespace polymend::detail {

/// `solve` by the dense solver, with Cramer's bounds on the degrees. Returns false, and leaves the answer as it was, if
/// the system has no `dense_form` or its degrees outgrow the memory. Otherwise it fills in the answer, or throws Stop.
bool take_dense_route(const Ground& domain, const ParametricSystem& system, const ParametricOptions& options,
                      Shortcuts& shortcuts, ParametricAnswer& answer, Workspace& work);

}  // namespace polymend::detail
