#pragma once

#include "parametric/task.hpp"

namespace polymend::detail {

/// For a system over the rationals with no variable: clears its denominators, and lifts its solutions from one prime.
/// Returns false, with the answer untouched, if that does not apply or does not pay, or if there is not just one
/// solution.
bool take_integer_route(const Task& task);

}  // namespace polymend::detail
