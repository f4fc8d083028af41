#pragma once

#include <algorithm>
#include <cstddef>

#include "polymend/core/workspace.hpp"
#include "polymend/reconstruct/counts.hpp"

namespace polymend::detail {

/// The sizes of a system that its cost depends on.
struct Shape {
    std::size_t equations;
    std::size_t length;        ///< of the longest entry
    std::size_t coefficients;  ///< of all entries together
    Bounds bounds;

    [[nodiscard]] constexpr Size entries() const { return equations * (Size(bounds.unknowns) + 1); }

    /// That of up to n of the equations, at most.
    [[nodiscard]] constexpr Shape square() const {
        return {std::min(equations, bounds.unknowns), length, coefficients, bounds};
    }

    /// No minor of [A | b] with up to n rows has a higher degree.
    [[nodiscard]] constexpr std::size_t minor_degree() const {
        return std::max(bounds.numerator_degree, bounds.denominator_degree);
    }

    /// `solve` decodes (det A·y, det A) as n + 1 polynomials, which needs no points for a denominator.
    [[nodiscard]] constexpr std::size_t points_for(std::size_t errors) const {
        return paper_points({(Size(bounds.unknowns) + 1).value, minor_degree(), 0}, errors);
    }
};

}  // namespace polymend::detail
