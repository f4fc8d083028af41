// The owning calls on a system A(x) y = b(x). Coefficients are ordinary integers below the field's size.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "polymend/reconstruct/answer.hpp"
#include "polymend/reconstruct/counts.hpp"
#include "polymend/solve/options.hpp"

namespace polymend {

/// m equations in n unknowns.
template <class Integer>
struct BasicSystem {
    std::vector<std::vector<std::vector<Integer>>> a;  ///< row by row
    std::vector<std::vector<Integer>> b;
};
using System = BasicSystem<std::uint64_t>;
using WideSystem = BasicSystem<WideInteger>;

/// Returns the verified solution, or a `failed` answer whose cause is `singular_system` or `inconsistent_system`.
Result<Answer> solve(const AnyField& field, const System& system, const SolveOptions& options = {},
                     Executor* executor = nullptr);
Result<WideAnswer> solve(const AnyWideField& field, const WideSystem& system, const SolveOptions& options = {},
                         Executor* executor = nullptr);

/// The bounds that Cramer's rule gives from the degrees of the entries.
Result<Bounds> degree_bounds(const System& system);
/// A template only so that braces still mean a System.
template <std::same_as<WideSystem> Wide>
Result<Bounds> degree_bounds(const Wide& system);

struct EvaluateOptions {
    /// Take paper_points for this many errors, and one more for each point where A loses rank.
    std::size_t max_errors = 0;
    /// Take exactly this many points instead.
    std::optional<std::size_t> points = std::nullopt;
    /// Return only slice `part`, from 1, of `parts` disjoint slices.
    std::size_t part = 1;
    std::size_t parts = 1;
    bool raw = false;         ///< return (A_l, b_l) and not y_l
    std::size_t corrupt = 0;  ///< as in SolveOptions, within this slice
    std::uint64_t seed = 0;   ///< for `corrupt`; the points do not depend on it
};

/// Evaluates the system at points of the library's choice. Points with no single y_l are `missing_points`.
/// Fails with `field_too_small`, `singular_system` or `inconsistent_system` where those leave too few points.
Result<Evaluations> evaluate(const AnyField& field, const System& system, const EvaluateOptions& options = {},
                             Executor* executor = nullptr);
Result<WideEvaluations> evaluate(const AnyWideField& field, const WideSystem& system,
                                 const EvaluateOptions& options = {}, Executor* executor = nullptr);

/// Reconstructs, then checks A f = g b exactly. The answer is `solved` and verified, or else `failed`.
Result<Answer> reconstruct(const AnyField& field, const System& system, const Evaluations& evaluations,
                           const ReconstructOptions& options, Executor* executor = nullptr);
Result<WideAnswer> reconstruct(const AnyWideField& field, const WideSystem& system, const WideEvaluations& evaluations,
                               const ReconstructOptions& options, Executor* executor = nullptr);

}  // namespace polymend
