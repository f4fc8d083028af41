#include "linear/sparse/program.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace polymend::detail {
namespace {

/// An inversion takes three products in each lane, and a share of one in the field.
constexpr std::size_t inversion_cost = 16;
/// Reducing a sum costs about as much as adding this many products to it.
constexpr std::size_t reduction_cost = 3;

/// The nodes that the outputs need, in the order in which they will be computed.
std::vector<Node> schedule(const Tape& tape, std::span<const Node> outputs, std::size_t lazy) {
    enum class State : std::uint8_t { dead, needed, opened, placed };
    std::vector<State> states(tape.steps.size(), State::dead);
    for (const Node output : outputs) {
        states[output] = State::needed;
    }
    for (std::size_t node = states.size(); node-- > lazy;) {
        if (states[node] == State::needed) {
            tape.for_each_operand(tape.steps[node], [&](Node operand) { states[operand] = State::needed; });
        }
    }
    std::vector<Node> order;
    std::vector<Node> stack;
    const auto place = [&](Node root) {
        for (stack.push_back(root); !stack.empty();) {
            const Node node = stack.back();
            if (states[node] < State::opened) {
                states[node] = State::opened;
                tape.for_each_operand(tape.steps[node], [&](Node operand) {
                    if (states[operand] != State::placed) {
                        stack.push_back(operand);
                    }
                });
                continue;
            }
            if (std::exchange(states[node], State::placed) == State::opened) {
                order.push_back(node);
            }
            stack.pop_back();
        }
    };
    for (std::size_t node = lazy; node < states.size(); ++node) {
        if (states[node] == State::needed && tape.steps[node].op != Op::constant) {
            place(static_cast<Node>(node));
        }
    }
    std::ranges::for_each(outputs, place);
    return order;
}

/// Gives each node a slot, from its step to its last use.
class SlotAllocator {
public:
    SlotAllocator(const Tape& tape, std::span<const Node> order)
        : tape_(tape),
          slots_(tape.steps.size()),
          first_freed_(tape.steps.size(), no_node),
          next_freed_(tape.steps.size()) {
        std::vector<Node> last_readers(tape.steps.size());
        for (const Node node : order) {
            last_readers[node] = node;
            tape.for_each_operand(tape.steps[node], [&](Node operand) { last_readers[operand] = node; });
        }
        for (const Node node : order) {
            next_freed_[node] = std::exchange(first_freed_[last_readers[node]], node);
        }
    }

    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] std::uint32_t slot(Node node) const { return slots_[node]; }

    /// Call it for the nodes in their order.
    Routine::Instruction translate(Node node) {
        if (free_.empty()) {
            free_.push_back(count_++);
        }
        slots_[node] = free_.back();
        free_.pop_back();
        for (Node freed = first_freed_[node]; freed != no_node; freed = next_freed_[freed]) {
            free_.push_back(slots_[freed]);
        }
        Step step = tape_.steps[node];
        if (step.op != Op::constant && step.op != Op::input) {
            step.a = slots_[step.a];
            step.b = step.op == Op::subtract_products ? step.b : slots_[step.b];
        }
        return {step, slots_[node]};
    }

private:
    static constexpr Node no_node = std::numeric_limits<Node>::max();

    const Tape& tape_;
    std::vector<std::uint32_t> slots_;
    std::vector<Node> first_freed_;  // each node heads a list of those that it is the last to read
    std::vector<Node> next_freed_;
    std::vector<std::uint32_t> free_;
    std::uint32_t count_ = Routine::alive + 1;
};

/// Copies the runs of operands that the routine reads, as slots, and points its steps to the copies.
void gather_operands(Routine& routine, const Tape& tape, const SlotAllocator& allocator) {
    const auto for_each_run = [&](const auto& visit) {
        for (auto& [step, target] : routine.instructions) {
            if (step.op == Op::subtract_products) {
                visit(step.b, step.count);
                visit(step.c, step.count);
            }
        }
    };
    std::vector<std::uint32_t> places(tape.operands.size());  // at first, the longest run that starts there
    for_each_run([&](std::uint32_t first, std::uint32_t count) { places[first] = std::max(places[first], count); });
    for (std::size_t i = 0, end = 0; i < places.size(); ++i) {
        end = std::max(end, i + places[i]);
        places[i] = static_cast<std::uint32_t>(routine.operands.size());
        if (i < end) {
            routine.operands.push_back(allocator.slot(tape.operands[i]));
        }
    }
    for_each_run([&](std::uint32_t& first, std::uint32_t) { first = places[first]; });
}

Routine routine_for(const Tape& tape, std::span<const Node> outputs, std::size_t lazy) {
    const std::vector<Node> order = schedule(tape, outputs, lazy);
    // Each node heads a list of the outputs that it is.
    const auto no_output = static_cast<std::uint32_t>(outputs.size());
    std::vector<std::uint32_t> first_output(tape.steps.size(), no_output);
    std::vector<std::uint32_t> next_output(outputs.size());
    for (std::uint32_t k = 0; k < no_output; ++k) {
        next_output[k] = std::exchange(first_output[outputs[k]], k);
    }
    Routine routine{{}, {}, 0, outputs.size(), outputs.size()};
    routine.instructions.reserve(order.size() + outputs.size());
    SlotAllocator allocator(tape, order);
    for (const Node node : order) {
        const Step& step = tape.steps[node];
        routine.instructions.push_back(allocator.translate(node));
        routine.cost += step.op == Op::invert ? inversion_cost : reduction_cost + step.count;
        for (std::uint32_t k = first_output[node]; k != no_output; k = next_output[k]) {
            routine.instructions.push_back({{Op::output, true, allocator.slot(node), k}, Routine::alive});
        }
    }
    routine.slots = allocator.count();
    gather_operands(routine, tape, allocator);
    return routine;
}

}  // namespace

Program compile(Tape tape, std::span<const Node> outputs, std::size_t lazy) {
    std::vector<Step> steps = tape.steps;
    for (Node node = 0; node < steps.size(); ++node) {
        tape.steps[node] = steps[node].varies ? steps[node] : Step{Op::constant, false, node};
    }
    Routine body = routine_for(tape, outputs, lazy);
    std::vector<Node> constants;
    for (auto& [step, target] : body.instructions) {
        if (step.op == Op::constant) {
            constants.push_back(std::exchange(step.a, static_cast<std::uint32_t>(constants.size())));
        }
    }
    tape.steps = std::move(steps);
    return {routine_for(tape, constants, lazy), std::move(body)};
}

}  // namespace polymend::detail
