#pragma once

#include "core/table.hpp"
#include "linear/sparse/triangle.hpp"

namespace polymend::detail {

/// Some rows and columns of a sparse system. The first `unknowns` of the columns are those of A.
struct DenseSystem {
    std::vector<std::size_t> rows;
    std::vector<std::size_t> columns;
    std::size_t unknowns = 0;
    Table<Node> cells;
};

/// Crout's factorisation, from left to right, which adds its pivots to the triangle. Each row of L and each column of U
/// is one run of operands.
void eliminate_densely(Recorder& recorder, const DenseSystem& system, Triangle& triangle, Workspace& work);

}  // namespace polymend::detail
