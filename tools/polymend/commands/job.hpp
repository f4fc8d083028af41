// The one path of `solve`, `reduce`, `inverse` and `determinant`: load a job, compute it, report it.
#pragma once

#include <cstdint>

#include "commands/problem.hpp"
#include "polymend/parametric/system.hpp"
#include "reports/legend.hpp"

namespace polymend::tool {

enum class Goal : std::uint8_t { solve, reduce, inverse, determinant };

/// All that the library's call needs. A caller may change `options`, and attach a relay, before `compute`.
struct Job {
    Goal goal = Goal::solve;
    NamedDomain domain;
    ParametricSystem system;
    ParametricOptions options;
    Legend legend;
};

/// Reads `text` with --field, --kernels, --only, --only-file, --set, --errors, --corrupt, --seed and --max-points.
/// Every fault that has a position is refused here, so the job outlives the text.
Job load_job(Goal goal, const Text& text, const Arguments& arguments);

/// The library's call for the goal. An error that means "no answer" becomes a failed answer, and others are thrown.
ParametricAnswer compute(const Job& job, Executor* executor);

/// The message for an answer that is not solved.
std::string why_unsolved(const Job& job, const ParametricAnswer& answer);

/// The whole command: the three steps, or the dense route for what that takes.
void run_job(Goal goal, const Arguments& arguments, Output& out);

}  // namespace polymend::tool
