// A tape is a computation without branches, written down: each step makes one value, its *node*, from earlier ones.
// It knows no field. Constants and inputs are numbered, and whoever runs the tape gives their values.
#pragma once

#include <cstdint>
#include <vector>

namespace polymend::detail {

using Node = std::uint32_t;

/// The first two steps of every tape load the constants of the same numbers.
inline constexpr Node zero_node = 0;
inline constexpr Node one_node = 1;

enum class Op : std::uint8_t {
    constant,           ///< constant number a
    input,              ///< input number a
    add,                ///< a + b
    subtract,           ///< a − b
    multiply,           ///< a·b
    invert,             ///< 1/a
    subtract_products,  ///< a − Σ operands[b + k]·operands[c + k] over k < count
    output,             ///< only in a Routine: output number b becomes a
};

struct Step {
    Op op = Op::constant;
    bool varies = false;  ///< whether it depends on an input
    std::uint32_t a = 0;
    std::uint32_t b = 0;
    std::uint32_t c = 0;
    std::uint32_t count = 0;
};

struct Tape {
    std::vector<Step> steps = {{Op::constant, false, zero_node}, {Op::constant, false, one_node}};
    /// Steps may share runs of these, so a dense elimination of n unknowns takes n² and not n³.
    std::vector<Node> operands = {};

    /// Calls visit(node) for each node that the step reads.
    template <class Visit>
    void for_each_operand(const Step& step, const Visit& visit) const {
        if (step.op == Op::constant || step.op == Op::input) {
            return;
        }
        visit(step.a);
        if (step.op == Op::add || step.op == Op::subtract || step.op == Op::multiply) {
            visit(step.b);
        }
        for (std::uint32_t k = 0; k < step.count; ++k) {
            visit(operands[step.b + k]);
            visit(operands[step.c + k]);
        }
    }
};

}  // namespace polymend::detail
