// The one path of `solve`, `reduce`, `inverse` and `determinant`: load a job, compute it, report it.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>

#include "box/saved_probes.hpp"
#include "commands/problem.hpp"
#include "formats/parametric.hpp"
#include "reports/fractions.hpp"

namespace polymend::tool {

enum class Goal : std::uint8_t { solve, reduce, inverse, determinant };
inline constexpr std::array<std::string_view, 4> goal_names = {"solve", "reduce", "inverse", "determinant"};

inline constexpr std::array job_options = {
    Option{"--only", "NAMES", "the unknowns wanted, with commas between them (default: all)"},
    Option{"--only-file", "FILE", "the same from a file, one to a line"},
    Option{"--set", "NAME=VALUE", "give a variable a value, and so remove it; may be repeated", true},
    Option{"--field", "F", "QQ or a finite field, in place of the one that the system file names"},
    Option{"--errors", "E", "how many wrong evaluations the first attempt allows for (default 0)"},
    Option{"--max-points", "L", "give up after L evaluations (default 2^24)"},
    option::corrupt,
    option::save,
    option::seed,
    option::kernels,
    option::threads,
};
/// For the commands that have no unknowns to choose from.
inline constexpr std::span<const Option> matrix_job_options = std::span(job_options).subspan(2);

/// All that the library's call needs. A caller may change `options`, and attach a relay, before `compute`.
struct Job {
    Goal goal = Goal::solve;
    NamedDomain domain;
    ParametricSystem system;
    ParametricOptions options;
    Legend legend;
    std::vector<std::string> warnings;
    /// For the position of an entry that the library refuses. The text must outlive the job.
    const Text* text = nullptr;
    std::vector<Suspect> suspects;
    /// The offset of each equation in the text, if it is written as equations.
    std::vector<std::uint32_t> equation_places = {};
};

/// Reads `text` with the options above.
Job load_job(Goal goal, const Text& text, const Arguments& arguments);

/// The file of --save, or null. One of another goal, text, field, --only or --set is refused.
std::unique_ptr<SavedProbes> open_saved_probes(const Job& job, const Arguments& arguments);

/// `resumed_rows`, unless `saved` is null.
Addendum resumed_rows(const SavedProbes* saved);

/// The library's call for the goal. An error that means "no answer" becomes a failed answer, and others are thrown.
ParametricAnswer compute(const Job& job, Executor* executor);

/// The whole command.
void run_job(Goal goal, const Arguments& arguments, Output& out);

}  // namespace polymend::tool
