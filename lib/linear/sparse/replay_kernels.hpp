#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "field/dispatch.hpp"
#include "linear/sparse/program.hpp"

namespace polymend::detail {

/// What a routine works on, for one block of points.
template <class F>
struct ReplayBlock {
    Element<F>* slots;
    std::size_t width;  ///< elements in a slot: a multiple of max_lanes<F>, and at least the points
    const std::uint32_t* operands;
    const Element<F>* constants;
    ConstMatrix<F> inputs;
    Matrix<F> outputs;
};

template <KernelSet Set, class F>
struct ReplayKernels {
    static void run(const F& field, std::span<const Routine::Instruction> instructions, const ReplayBlock<F>& block);
};

}  // namespace polymend::detail
