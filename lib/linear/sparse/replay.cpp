#include <algorithm>

#include "core/share_out.hpp"
#include "core/table.hpp"
#include "field/work_fields.hpp"
#include "linear/sparse/replay_kernels.hpp"
#include "polymend/linear/detail/sizes.hpp"

namespace polymend::detail {
namespace {

/// Wide slots spread the cost of an instruction, and of an inversion, over more points; but they should stay in cache.
constexpr std::size_t slot_cache_bytes = std::size_t{1} << 20;
constexpr std::size_t widest_slot_bytes = 1024;

/// On one thread, block by block.
template <Field F>
void run_routine(const F& field, const Routine& routine, ConstSpan<F> constants, ConstMatrix<F> inputs,
                 Matrix<F> outputs, std::span<std::uint8_t> answered, Workspace& work) {
    constexpr std::size_t lanes = max_lanes<F>;
    const std::size_t slot_bytes = std::min(slot_cache_bytes / routine.slots, widest_slot_bytes);
    const std::size_t widest = std::max(slot_bytes / sizeof(Element<F>) / lanes, std::size_t{1}) * lanes;
    const std::size_t width = round_up(divide_up(answered.size(), divide_up(answered.size(), widest)), lanes);
    Scratch scratch(work);
    const auto slots = scratch.matrix<Element<F>>(routine.slots, width);
    for (std::size_t first = 0; first < answered.size(); first += width) {
        const std::size_t count = std::min(width, answered.size() - first);
        const ReplayBlock<F> block{slots.data(),
                                   width,
                                   routine.operands.data(),
                                   constants.data(),
                                   inputs.column_range(first, count),
                                   outputs.column_range(first, count)};
        std::ranges::fill(slots.row(Routine::alive), field.one());
        dispatch<ReplayKernels>(field, [&](auto kernels) { kernels.run(field, routine.instructions, block); });
        for (std::size_t l = 0; l < count; ++l) {
            answered[first + l] = slots(Routine::alive, l) != Element<F>{};
        }
    }
}

}  // namespace

template <Field F>
void replay(const F& field, const Program& program, ConstSpan<F> constants, ConstMatrix<F> inputs, Matrix<F> outputs,
            std::span<std::uint8_t> answered, Workspace& work) {
    Scratch scratch(work);
    const Span<F> derived = scratch.take<Element<F>>(program.prologue.outputs);
    std::uint8_t is_defined = 0;
    run_routine(field, program.prologue, constants, {}, {derived.data(), derived.size(), 1}, {&is_defined, 1}, work);
    if (is_defined == 0) {
        std::ranges::fill(answered, 0);
        return;
    }
    constexpr std::size_t lanes = max_lanes<F>;
    const std::size_t registers = divide_up(answered.size(), lanes);
    const std::size_t shares = std::min(registers, work.executor() == nullptr ? 1 : work.executor()->threads());
    share_out(work, shares, Size(program.body.cost) * answered.size(), [&](std::size_t share, Workspace& own) {
        const std::size_t first = registers * share / shares * lanes;
        const std::size_t count = std::min(registers * (share + 1) / shares * lanes, answered.size()) - first;
        run_routine(field, program.body, derived, inputs.column_range(first, count), outputs.column_range(first, count),
                    answered.subspan(first, count), own);
    });
}

#define INSTANTIATE(F) template decltype(replay<F>) replay<F>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
