#include "linear/sparse/replay_kernels.hpp"

#include <algorithm>

#include "field/simd/lanes.hpp"
#include "field/work_fields.hpp"
#include "polymend/field/vector.hpp"
#include "polymend/linear/detail/sizes.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail {
namespace POLYMEND_SET {

/// One step's sum of products, for `Count` registers side by side. `slots` points at the first of them in slot 0.
template <std::size_t Count, class L>
void replay_products(const L& lanes, const Routine::Instruction& instruction, const std::uint32_t* operands,
                     typename L::E* slots, std::size_t width) {
    const Step& step = instruction.step;
    const std::uint32_t* const left = operands + step.b;
    const std::uint32_t* const right = operands + step.c;
    typename L::Sum sums[Count]{};
    accumulate(lanes, sums, step.count, [&](std::size_t k) {
        const auto* const x = slots + left[k] * width;
        const auto* const y = slots + right[k] * width;
        unroll<Count>(
            [&](std::size_t i) { lanes.add_product(sums[i], L::load(x + i * L::width), L::load(y + i * L::width)); });
    });
    const auto* const from = slots + step.a * width;
    auto* const to = slots + instruction.target * width;
    unroll<Count>([&](std::size_t i) {
        L::store(to + i * L::width, lanes.subtract(L::load(from + i * L::width), lanes.reduce(sums[i])));
    });
}

}  // namespace POLYMEND_SET

template <KernelSet Set, class F>
POLYMEND_FLATTEN void ReplayKernels<Set, F>::run(const F& field, std::span<const Routine::Instruction> instructions,
                                                 const ReplayBlock<F>& block) {
    using L = simd::Lanes<F>;
    using Vector = typename L::Vector;
    constexpr std::size_t least_tile = std::min(L::tile, max_lanes<F> / L::width);
    const L lanes(field);
    const std::size_t width = block.width;
    Element<F>* const slots = block.slots;
    const auto slot = [=](std::size_t index) { return slots + index * width; };
    const auto lane_by_lane = [=](std::size_t target, std::size_t a, std::size_t b, const auto& operation) {
        for (std::size_t i = 0; i < width; i += L::width) {
            L::store(slot(target) + i, operation(L::load(slot(a) + i), L::load(slot(b) + i)));
        }
    };
    for (const Routine::Instruction instruction : instructions) {
        const auto& [step, target] = instruction;
        switch (step.op) {
            case Op::constant:
                std::fill_n(slot(target), width, block.constants[step.a]);
                break;
            case Op::input: {
                const ConstSpan<F> points = block.inputs.row(step.a);
                std::fill(std::copy(points.begin(), points.end(), slot(target)), slot(target) + width, points[0]);
                break;
            }
            case Op::output:
                std::copy_n(slot(step.a), block.outputs.columns(), block.outputs.row(step.b).begin());
                break;
            case Op::add:
                lane_by_lane(target, step.a, step.b, [&](Vector a, Vector b) { return lanes.add(a, b); });
                break;
            case Op::subtract:
                lane_by_lane(target, step.a, step.b, [&](Vector a, Vector b) { return lanes.subtract(a, b); });
                break;
            case Op::multiply:
                lane_by_lane(target, step.a, step.b, [&](Vector a, Vector b) { return lanes.multiply(a, b); });
                break;
            case Op::invert:
                lane_by_lane(Routine::alive, step.a, Routine::alive,
                             [](Vector a, Vector alive) { return a == Vector{} ? a : alive; });
                vec::inverse(field, Span<F>(slot(target), width), ConstSpan<F>(slot(step.a), width));
                break;
            case Op::subtract_products: {
                std::size_t i = 0;
                if constexpr (L::tile > least_tile) {
                    for (; i + L::tile * L::width <= width; i += L::tile * L::width) {
                        simd::replay_products<L::tile>(lanes, instruction, block.operands, slots + i, width);
                    }
                }
                for (; i < width; i += least_tile * L::width) {
                    simd::replay_products<least_tile>(lanes, instruction, block.operands, slots + i, width);
                }
                break;
            }
        }
    }
}

#define INSTANTIATE(F) template struct ReplayKernels<this_set, F>;
#if POLYMEND_VECTOR_BYTES == 0
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#elif defined(POLYMEND_KERNELS_AVX2_GFNI)
INSTANTIATE(Binary64)
#else
POLYMEND_FOR_EACH_VECTOR_WORK_FIELD(INSTANTIATE)
#endif
#undef INSTANTIATE

}  // namespace polymend::detail
POLYMEND_END_KERNELS
