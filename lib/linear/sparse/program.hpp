// A tape, made ready to be replayed at many points.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "linear/sparse/tape.hpp"
#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"

namespace polymend::detail {

/// Only the steps that some outputs need. They read and write *slots*, which are used again so that they stay in cache.
struct Routine {
    struct Instruction {
        Step step;
        std::uint32_t target;  ///< a slot that the step does not read
    };

    /// The slot that is zero for a point once a zero was inverted there.
    static constexpr std::uint32_t alive = 0;

    std::vector<Instruction> instructions;
    std::vector<std::uint32_t> operands;
    std::size_t slots = alive + 1;
    std::size_t outputs = 0;
    std::size_t cost = 0;  ///< roughly in multiplications
};

struct Program {
    Routine prologue;  ///< what does not depend on the point; its outputs are the body's constants
    Routine body;
};

/// Steps keep their order, but those of the first `lazy` nodes wait until they are needed.
Program compile(Tape tape, std::span<const Node> outputs, std::size_t lazy);

/// Runs the program with one point in each vector lane. `inputs` and `outputs` have a column for each point.
/// `answered` becomes 0 where a zero was inverted, and 1 elsewhere.
template <Field F>
void replay(const F& field, const Program& program, ConstSpan<F> constants, ConstMatrix<F> inputs, Matrix<F> outputs,
            std::span<std::uint8_t> answered, Workspace& work);

}  // namespace polymend::detail
