// The general solution, with the unknowns eliminated from left to right.
//
// That order decides which unknowns stay free, and nothing else. So one pass in that order finds them, and the few
// equations that the wanted unknowns need. Those make a square system, with the free unknowns on the right, and it is
// eliminated in the order of least fill.
#pragma once

#include <optional>

#include "linear/sparse/triangle.hpp"

namespace polymend::detail {

struct GeneralSolution {
    std::vector<std::size_t> free;  ///< ascending
    /// For each wanted unknown, ascending: its coefficients of the free unknowns, and then its constant parts, in the
    /// columns of b. A free unknown has none.
    std::vector<SparseRow> rows;
};

/// Nothing if the system is inconsistent. The tape's inputs from `spare_input` on are taken for random weights.
std::optional<GeneralSolution> solve_in_order(Recorder& recorder, const SparseSystem& system,
                                              std::span<const std::size_t> wanted, std::uint32_t spare_input,
                                              Workspace& work);

}  // namespace polymend::detail
