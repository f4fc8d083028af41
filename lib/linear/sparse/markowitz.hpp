// Elimination where the order is free. Each pivot is chosen for little fill, by the product of the other cells in its
// row and in its column (Markowitz, 1957). Once what remains is dense, it is factorised in Crout's order. In both
// phases a cell gathers its products until its row or column is reached, so that each sum is reduced once.
#pragma once

#include "linear/sparse/triangle.hpp"

namespace polymend::detail {

/// It takes any shape and rank. If only a few unknowns are `wanted`, they come last and need no back substitution.
Triangle eliminate_freely(Recorder& recorder, const SparseSystem& system, std::span<const std::size_t> wanted,
                          Workspace& work);

}  // namespace polymend::detail
