#pragma once

#include "parametric/task.hpp"

namespace polymend::detail {

/// Records the elimination for the task's goal. Lists the answer's fractions, and returns the node of each.
/// Throws Stop if the system is singular or inconsistent.
std::vector<Node> record_elimination(const Task& task, Recorder& recorder);

}  // namespace polymend::detail
