#pragma once

#include <cstddef>
#include <span>

#include "field/dispatch.hpp"
#include "polymend/linear/elimination.hpp"

namespace polymend::detail {

/// The inner loops of the linear layer, for one kernel set.
template <KernelSet Set, class F>
struct LinearKernels {
    using E = Element<F>;

    /// Σ a[i]·b[i]. Both arrays must be readable, and `a` zero, up to the end of the last register.
    static E padded_dot(const F& field, const E* a, const E* b, std::size_t size);

    /// out[shift + i] −= factor·a[i]. `a` must have a register of zeros on each side, and `out` room for them.
    /// It touches `out` only in the registers that padded_dot reads, so loads are served from recent stores.
    static void padded_subtract(const F& field, E* out, std::size_t shift, const E* a, std::size_t size, E factor);

    /// out = matrix·vector. `out` must not overlap them.
    static void multiply_vector(const F& field, E* out, ConstMatrix<F> matrix, const E* vector);

    /// As polymend::eliminate, for m ≥ n, but only for the systems of full rank: the others just get determinant
    /// zero. `registers` holds max_lanes<F> elements for each entry of a system.
    static void eliminate(const F& field, Matrix<F> solutions, E* determinants, Outcome* outcomes,
                          const SystemBatch<F>& systems, E* registers);
};

}  // namespace polymend::detail
