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
        if (states[node] == State::needed) {
            place(static_cast<Node>(node));
        }
    }
    std::ranges::for_each(outputs, place);
    return order;
}

/// Gives each node a slot, from its step to its last use. What the body reads from the prologue keeps its slot.
class SlotAllocator {
public:
    SlotAllocator(const Tape& tape, std::span<const Node> order)
        : tape_(tape), slots_(tape.steps.size()), last_readers_(tape.steps.size()) {
        for (const Node node : order) {
            last_readers_[node] = node;
            tape.for_each_operand(tape.steps[node], [&](Node operand) { last_readers_[operand] = node; });
        }
        // Each reader heads a list of the nodes that it is the last to read.
        first_freed_.assign(tape.steps.size(), no_node);
        next_freed_.resize(tape.steps.size());
        for (const Node node : order) {
            if (const Node reader = last_readers_[node]; tape.steps[reader].varies == tape.steps[node].varies) {
                next_freed_[node] = std::exchange(first_freed_[reader], node);
            }
        }
    }

    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] std::uint32_t slot(Node node) const { return slots_[node]; }

    /// Call it for the nodes in their order. A slot that is `kept` is never used again.
    template <class IsKept>
    Program::Instruction translate(Node node, const IsKept& is_kept) {
        if (free_.empty()) {
            free_.push_back(count_++);
        }
        slots_[node] = free_.back();
        free_.pop_back();
        for (Node freed = first_freed_[node]; freed != no_node; freed = next_freed_[freed]) {
            if (!is_kept(freed)) {
                free_.push_back(slots_[freed]);
            }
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
    std::vector<Node> last_readers_;
    std::vector<Node> first_freed_;
    std::vector<Node> next_freed_;
    std::vector<std::uint32_t> free_;
    std::uint32_t count_ = Program::alive + 1;
};

/// Copies the runs of operands that the program reads, as slots, and points its steps to the copies.
void gather_operands(Program& program, const Tape& tape, const SlotAllocator& allocator) {
    const auto for_each_run = [&](const auto& visit) {
        for (auto* const instructions : {&program.prologue, &program.body}) {
            for (auto& [step, target] : *instructions) {
                if (step.op == Op::subtract_products) {
                    visit(step.b, step.count);
                    visit(step.c, step.count);
                }
            }
        }
    };
    std::vector<std::uint32_t> places(tape.operands.size());  // at first, the longest run that starts there
    for_each_run([&](std::uint32_t first, std::uint32_t count) { places[first] = std::max(places[first], count); });
    for (std::size_t i = 0, end = 0; i < places.size(); ++i) {
        end = std::max(end, i + places[i]);
        places[i] = static_cast<std::uint32_t>(program.operands.size());
        if (i < end) {
            program.operands.push_back(allocator.slot(tape.operands[i]));
        }
    }
    for_each_run([&](std::uint32_t& first, std::uint32_t) { first = places[first]; });
}

}  // namespace

Program compile(const Tape& tape, std::span<const Node> outputs, std::size_t lazy) {
    std::vector<Node> order = schedule(tape, outputs, lazy);
    std::ranges::stable_partition(order, [&](Node node) { return !tape.steps[node].varies; });

    std::vector<std::pair<Node, std::uint32_t>> numbered;
    numbered.reserve(outputs.size());
    std::vector<bool> is_output(tape.steps.size());
    for (const Node node : outputs) {
        numbered.emplace_back(node, static_cast<std::uint32_t>(numbered.size()));
        is_output[node] = true;
    }
    std::ranges::sort(numbered);

    Program program;
    SlotAllocator allocator(tape, order);
    const auto is_constant_output = [&](Node node) { return is_output[node] && !tape.steps[node].varies; };
    for (const Node node : order) {
        const Step& step = tape.steps[node];
        (step.varies ? program.body : program.prologue).push_back(allocator.translate(node, is_constant_output));
        if (step.varies) {
            program.cost += step.op == Op::invert ? inversion_cost : reduction_cost + step.count;
        }
        if (is_output[node]) {
            for (const auto& [same, number] :
                 std::ranges::equal_range(numbered, node, {}, [](auto p) { return p.first; })) {
                program.body.push_back({{Op::output, true, allocator.slot(node), number}, Program::alive});
            }
        }
    }
    program.slots = allocator.count();
    program.cost += outputs.size();
    gather_operands(program, tape, allocator);
    return program;
}

}  // namespace polymend::detail
