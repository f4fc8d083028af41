#include "poly/gcd_kernels.hpp"

#include "field/simd/lanes.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail {

template <KernelSet Set, class F>
POLYMEND_FLATTEN void GcdKernels<Set, F>::combine(const F& field, E* a, const E* b, const E* c, std::size_t size,
                                                  const std::array<E, 3>& factors) {
    if constexpr (is_wide<F>) {
        for (std::size_t i = 0; i < size; ++i) {
            const E terms[] = {a[i], b[i], c[i]};
            a[i] = strided_dot(field, terms, 1, factors.data(), 1, 3);
        }
    } else {
        using L = simd::Lanes<F>;
        const L lanes(field);
        const E* const operands[] = {a, b, c};
        const typename L::Vector scales[] = {L::broadcast(factors[0]), L::broadcast(factors[1]),
                                             L::broadcast(factors[2])};
        const bool lazy = lanes.burst() >= 3;
        simd::sweep<L>(size, [&](std::size_t i, auto part) {
            typename L::Sum sum{};
            simd::unroll<3>([&](std::size_t k) {
                lanes.add_product(sum, lanes.load(operands[k] + i, part), scales[k]);
                if (k == 2 || !lazy) {
                    lanes.carry(sum);
                }
            });
            lanes.store(a + i, lanes.reduce(sum), part);
        });
    }
}

#define INSTANTIATE(F) template struct GcdKernels<this_set, F>;
POLYMEND_INSTANTIATE_KERNELS(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
POLYMEND_END_KERNELS
