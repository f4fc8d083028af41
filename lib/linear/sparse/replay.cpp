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

/// The points of one thread, block by block.
template <Field F>
void replay_blocks(const F& field, const Program& program, const ReplayBlock<F>& all,
                   std::span<std::uint8_t> answered) {
    const Span<F> alive(all.slots + Program::alive * all.width, all.width);
    const auto run = [&](std::span<const Program::Instruction> instructions, const ReplayBlock<F>& block) {
        std::ranges::fill(alive, field.one());
        dispatch<ReplayKernels>(field, [&](auto kernels) { kernels.run(field, instructions, block); });
    };
    run(program.prologue, all);
    if (alive[0] == Element<F>{}) {
        std::ranges::fill(answered, 0);
        return;
    }
    for (std::size_t first = 0; first < answered.size(); first += all.width) {
        const std::size_t count = std::min(all.width, answered.size() - first);
        ReplayBlock<F> block = all;
        block.inputs = all.inputs.column_range(first, count);
        block.outputs = all.outputs.column_range(first, count);
        run(program.body, block);
        for (std::size_t l = 0; l < count; ++l) {
            answered[first + l] = alive[l] != Element<F>{};
        }
    }
}

}  // namespace

template <Field F>
void replay(const F& field, const Program& program, ConstSpan<F> constants, ConstMatrix<F> inputs, Matrix<F> outputs,
            std::span<std::uint8_t> answered, Workspace& work) {
    constexpr std::size_t lanes = max_lanes<F>;
    const std::size_t registers = divide_up(answered.size(), lanes);
    const std::size_t shares = std::min(registers, work.executor() == nullptr ? 1 : work.executor()->threads());
    const std::size_t slot_bytes = std::min(slot_cache_bytes / program.slots, widest_slot_bytes);
    const std::size_t widest = std::max(slot_bytes / sizeof(Element<F>) / lanes, std::size_t{1});
    share_out(work, shares, Size(program.cost) * answered.size(), [&](std::size_t share, Workspace& own) {
        const std::size_t first = registers * share / shares * lanes;
        const std::size_t count = std::min(registers * (share + 1) / shares * lanes, answered.size()) - first;
        const std::size_t width = round_up(divide_up(count, divide_up(count, widest * lanes)), lanes);
        Scratch scratch(own);
        const ReplayBlock<F> block{scratch.matrix<Element<F>>(program.slots, width).data(),
                                   width,
                                   program.operands.data(),
                                   constants.data(),
                                   inputs.column_range(first, count),
                                   outputs.column_range(first, count)};
        replay_blocks(field, program, block, answered.subspan(first, count));
    });
}

#define INSTANTIATE(F) template decltype(replay<F>) replay<F>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
