// What is wrong with a system that has no one solution. It is sought only after a route has failed, by eliminations of
// its own, so it is the same on every route and costs other systems nothing.
#pragma once

#include "parametric/task.hpp"

namespace polymend::detail {

/// For a singular system: sets the answer's `rank` and `undetermined`. It takes one elimination.
void find_undetermined(const Task& task);

/// For an inconsistent one: sets `contradiction`. It mostly takes two or three eliminations, and at most log₂ m more.
void find_contradiction(const Task& task);

}  // namespace polymend::detail
