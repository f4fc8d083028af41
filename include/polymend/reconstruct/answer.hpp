// The owning form of a reconstruction: ordinary integers in, vectors out. Integers must be below the field's size.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "polymend/core/executor.hpp"
#include "polymend/core/result.hpp"
#include "polymend/field/any_field.hpp"
#include "polymend/field/any_wide_field.hpp"
#include "polymend/reconstruct/options.hpp"

namespace polymend {

/// A polynomial's coefficients, from degree 0. Results have no trailing zero, so the zero polynomial is empty.
using Coefficients = std::vector<std::uint64_t>;

/// Evaluations in any order. Identical repeats count once; conflicting repeats set their point aside.
template <class Integer>
struct BasicEvaluations {
    std::size_t unknowns = 1;
    /// 0 if each point has the n values y_l. Otherwise m, and each point has A_l row by row, then b_l.
    std::size_t equations = 0;
    std::vector<Integer> points = {};
    std::vector<Integer> entries = {};  ///< point after point
    /// Points that gave nothing usable. They are reported as skipped, unless `points` also has them.
    std::vector<Integer> missing_points = {};

    [[nodiscard]] std::size_t entries_per_point() const {
        return equations == 0 ? unknowns : equations * (unknowns + 1);
    }
};

/// y = f/g with g monic and gcd(f, g) = 1. A `failed` answer has only its cause, `points` and `skipped_points`.
template <class Integer>
struct BasicAnswer {
    Status status = Status::failed;
    Cause cause = Cause::none;  ///< why the status is not `solved`
    bool verified = false;      ///< A f = g b was checked exactly
    /// No other solution within the degree bounds disagrees with this many evaluations, or fewer.
    std::size_t certain_up_to = 0;
    std::vector<std::vector<Integer>> numerators;
    std::vector<Integer> denominator;
    std::vector<Integer> wrong_points;    ///< ascending
    std::vector<Integer> skipped_points;  ///< set aside and not known to be wrong; ascending
    std::size_t points = 0;               ///< distinct points, wrong and skipped ones included
    /// 1, or k if `solve` had to take its points in the extension of degree k of a small field.
    unsigned extension_degree = 1;
};

using Evaluations = BasicEvaluations<std::uint64_t>;
using Answer = BasicAnswer<std::uint64_t>;
using WideEvaluations = BasicEvaluations<WideInteger>;
using WideAnswer = BasicAnswer<WideInteger>;

/// Recovers f/g from evaluations of which some may be wrong, and names those.
Result<Answer> reconstruct(const AnyField& field, const Evaluations& evaluations, const ReconstructOptions& options,
                           Executor* executor = nullptr);
Result<WideAnswer> reconstruct(const AnyWideField& field, const WideEvaluations& evaluations,
                               const ReconstructOptions& options, Executor* executor = nullptr);

}  // namespace polymend
