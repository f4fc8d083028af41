// A matrix of integers, factorised once modulo a prime, so that each further right side costs a substitution.
#pragma once

#include <functional>

#include "parametric/integer_matrix.hpp"
#include "polymend/core/workspace.hpp"
#include "polymend/field/kernel_set.hpp"

namespace polymend::detail {

struct ModularFactors {
    /// Sets x so that A x = b, if there is such an x. Both are residues. Each caller keeps its own `room`, at first
    /// empty.
    using Solve = std::function<void(std::span<std::uint64_t> x, std::span<const std::uint64_t> b,
                                     std::vector<std::uint64_t>& room)>;

    std::uint64_t prime = 0;
    Solve solve = nullptr;          ///< missing unless the columns are independent
    std::uint64_t determinant = 0;  ///< of a square matrix
    bool fills_in = true;           ///< whether factorising cost much more than a substitution does
};

/// Requires an odd prime below 2^63, and at least as many rows as columns.
ModularFactors factorise_modulo(const IntegerMatrix& matrix, std::uint64_t prime, KernelSet kernels, Workspace& work);

}  // namespace polymend::detail
