#pragma once

#include "linear/sparse/triangle.hpp"
#include "parametric/formulas.hpp"
#include "polymend/parametric/system.hpp"

namespace polymend::detail {

enum class RightSide : std::uint8_t { given, identity, none };

/// A user's system, with its entries on a tape.
struct Model {
    /// Throws Stop if it is past the limits, or if A is not square and b is not given.
    Model(const Ground& domain, const ParametricSystem& system, RightSide right);

    [[nodiscard]] std::size_t right_sides() const { return matrix.columns - matrix.unknowns; }

    Formulas formulas;
    SparseSystem matrix;  ///< the cells of each row ascend
    std::size_t variables = 0;
    /// Once the denominators of each row are cleared: of any row, and by Hadamard's bound of any minor of [A | b].
    Extent row_extent;
    Extent minor_extent;
    std::uint64_t fingerprint = 0;
};

}  // namespace polymend::detail
