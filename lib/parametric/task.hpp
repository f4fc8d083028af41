// One public call on a system, as its routes see it.
#pragma once

#include <vector>

#include "parametric/model.hpp"
#include "recover/shortcuts.hpp"

namespace polymend::detail {

enum class Goal : std::uint8_t { solve, reduce, inverse, determinant };

/// A route fills in the answer, or throws Stop.
struct Task {
    Goal goal;
    const Ground& domain;
    const Model& model;
    std::vector<std::size_t> wanted;  ///< the unknowns, in the order of the answer
    const ParametricOptions& options;
    Shortcuts& shortcuts;
    ParametricAnswer& answer;
    Workspace& work;
};

/// The public call for the goal, with these shortcuts.
Result<ParametricAnswer> pursue(Goal goal, const Ground& domain, const ParametricSystem& system,
                                const ParametricOptions& options, Shortcuts& shortcuts, Executor* executor = nullptr);

}  // namespace polymend::detail
