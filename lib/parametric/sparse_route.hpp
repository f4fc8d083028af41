#pragma once

#include "parametric/task.hpp"

namespace polymend::detail {

/// The route that takes every system: it makes an evaluator of it, and hands that to the driver.
void take_sparse_route(const Task& task);

}  // namespace polymend::detail
