#include "poly/product/transform_kernels.hpp"

#include <bit>
#include <type_traits>
#include <utility>

#include "poly/product/butterfly_lanes.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail {
namespace POLYMEND_SET {

/// One direction of a transform. Its loops copy the lanes, so that their constants stay in registers.
template <class L, bool Forward>
struct Butterflies {
    using E = typename L::E;
    using Vector = typename L::Vector;
    static constexpr std::size_t width = L::width;

    /// The twiddle of node 0, which takes no multiplication.
    struct First {};

    /// By a twiddle for each lane, a prepared one, or the first.
    template <bool Prepared, class Twiddle>
    static Vector times(const L& lanes, Vector x, const Twiddle& twiddle) {
        if constexpr (std::is_same_v<Twiddle, First>) {
            return std::is_same_v<L, CantorLanes> ? Vector{} : x;
        } else if constexpr (Prepared) {
            return lanes.scale(x, twiddle);
        } else {
            return lanes.multiply(x, twiddle);
        }
    }

    /// Backwards in a prime field, the twiddle is the inverse one. Forwards, `Loose` results will only be multiplied.
    template <bool Prepared = true, bool Loose = false, class Twiddle>
    static void butterfly(const L& lanes, Vector& low, Vector& high, const Twiddle& twiddle) {
        constexpr bool loose =
            requires { lanes.loose_add(low, high); } && (Loose || !Forward) && !std::is_same_v<Twiddle, First>;
        if constexpr (std::is_same_v<L, CantorLanes>) {
            high ^= Forward ? Vector{} : low;
            low ^= times<Prepared>(lanes, high, twiddle);
            high ^= Forward ? low : Vector{};
        } else {
            const Vector other = Forward ? times<Prepared>(lanes, high, twiddle) : high;
            if constexpr (loose) {
                high = lanes.loose_subtract(low, other);
                low = Forward ? lanes.loose_add(low, other) : lanes.add(low, other);
            } else {
                high = lanes.subtract(low, other);
                low = lanes.add(low, other);
            }
            high = Forward ? high : times<Prepared>(lanes, high, twiddle);
        }
    }

    [[gnu::noinline]] POLYMEND_FLATTEN static void one_level(const L& shared, E* low, E* high, std::size_t count,
                                                             E twiddle) {
        const L lanes = shared;
        const auto factor = lanes.prepare(twiddle);
        for (std::size_t i = 0; i < count; i += width) {
            Vector x = lanes.load(low + i);
            Vector y = lanes.load(high + i);
            butterfly(lanes, x, y, factor);
            lanes.store(low + i, x);
            lanes.store(high + i, y);
        }
    }

    /// Between `nodes` neighbours of one size, from node `index`, and their grandchildren.
    [[gnu::noinline]] POLYMEND_FLATTEN static void two_levels(const L& shared, E* data, std::size_t size,
                                                              std::size_t index, std::size_t nodes, const E* twiddles) {
        const L lanes = shared;
        const std::size_t quarter = size / 4;
        const auto node = [&](const auto& parent, const auto& left) {
            const auto right = lanes.prepare(twiddles[2 * index + 1]);
            constexpr std::size_t columns = nodes_together<L> >= 4 ? 2 : 1;
            for (std::size_t i = 0; i < quarter; i += columns * width) {
                const auto place = [&](std::size_t k) {
                    return data + k / columns * quarter + i + k % columns * width;
                };
                Vector values[columns][4];
                unroll<4 * columns>([&](std::size_t k) { values[k % columns][k / columns] = lanes.load(place(k)); });
                unroll<2 * columns>([&](std::size_t step) {
                    auto& x = values[step % columns];
                    if ((step < columns) == Forward) {
                        butterfly<true, true>(lanes, x[1], x[3], parent);
                        butterfly(lanes, x[0], x[2], parent);
                    } else {
                        butterfly(lanes, x[0], x[1], left);
                        butterfly(lanes, x[2], x[3], right);
                    }
                });
                unroll<4 * columns>([&](std::size_t k) { lanes.store(place(k), values[k % columns][k / columns]); });
            }
        };
        for (const std::size_t end = index + nodes; index < end; ++index, data += size) {
            index == 0 ? node(First{}, First{})
                       : node(lanes.prepare(twiddles[index]), lanes.prepare(twiddles[2 * index]));
        }
    }

    /// AVX2 moves lanes cheaply only within each half of a register, or as whole halves. So the first two descendants
    /// go to the two halves, and theirs stay there.
    static constexpr std::size_t halves = sizeof(Vector) == 32 ? 2 : 1;
    static constexpr std::size_t span = width / halves;

    /// From Period/2 descendants in the lanes of two registers to Period, or backwards.
    template <std::size_t Period>
    static void shuffle(Vector& low, Vector& high) {
        constexpr auto source = [](std::size_t side, std::size_t lane) {
            const std::size_t half = lane / span;
            const std::size_t i = lane % span;
            if (Period == halves) {
                return half * width + side * span + i;
            }
            return half * span +
                   (Forward ? i % 2 * width + (side * span + i) / 2 : 2 * i / span * width + (2 * i + side) % span);
        };
        const Vector x = low;
        const Vector y = high;
        [&]<std::size_t... I>(std::index_sequence<I...>) {
            low = __builtin_shufflevector(x, y, source(0, I)...);
            high = __builtin_shufflevector(x, y, source(1, I)...);
        }(std::make_index_sequence<width>{});
    }

    /// In each lane, the twiddle of its descendant.
    template <std::size_t Period>
    static Vector spread(const E* from) {
        const Vector all = L::template load_repeated<Period>(from);
        if constexpr (halves == 1 || Period == width) {
            return all;
        } else {
            return [&]<std::size_t... I>(std::index_sequence<I...>) {
                return __builtin_shufflevector(all, all, (I / span * (span + Period / 2) + I % (Period / 2))...);
            }(std::make_index_sequence<width>{});
        }
    }

    /// The levels within Count nodes of two registers each. After each shuffle, twice as many descendants take turns
    /// in the lanes, so that the two halves of each still face each other. The leaves stay in that order.
    template <std::size_t Count, std::size_t Level = 0>
    static void within_registers(const L& lanes, Vector (&x)[2 * Count], std::size_t index, const E* twiddles) {
        constexpr std::size_t period = Forward ? std::size_t{1} << Level : width >> Level;
        unroll<Count>([&](std::size_t k) {
            Vector& low = x[2 * k];
            Vector& high = x[2 * k + 1];
            if constexpr (period == 1) {
                butterfly<false>(lanes, low, high, L::broadcast(twiddles[index + k]));
            } else {
                if constexpr (Forward) {
                    shuffle<period>(low, high);
                }
                butterfly<false>(lanes, low, high, spread<period>(twiddles + (index + k) * period));
                if constexpr (!Forward) {
                    shuffle<period>(low, high);
                }
            }
        });
        if constexpr (std::size_t{1} << Level < width) {
            within_registers<Count, Level + 1>(lanes, x, index, twiddles);
        }
    }

    /// Between nodes of two registers and their leaves. Several at once hide the latency of each level.
    template <std::size_t Count>
    [[gnu::noinline]] POLYMEND_FLATTEN static void last_levels(const L& shared, E* data, std::size_t index,
                                                               std::size_t nodes, const E* twiddles) {
        if constexpr (Count > 1) {
            if (nodes % Count != 0) {
                return last_levels<Count / 2>(shared, data, index, nodes, twiddles);
            }
        }
        const L lanes = shared;
        for (const std::size_t end = index + nodes; index < end; index += Count, data += 2 * Count * width) {
            Vector x[2 * Count];
            unroll<2 * Count>([&](std::size_t k) { x[k] = lanes.load(data + k * width); });
            within_registers<Count>(lanes, x, index, twiddles);
            unroll<2 * Count>([&](std::size_t k) { lanes.store(data + k * width, x[k]); });
        }
    }

    /// Depth first, until the nodes fit in the innermost cache together; from there, level by level.
    static void subtrees(const L& lanes, E* data, std::size_t size, std::size_t index, std::size_t nodes,
                         const E* twiddles) {
        if (nodes > 1 && nodes * size * sizeof(E) > 16384) {
            const std::size_t half = nodes / 2;
            subtrees(lanes, data, size, index, half, twiddles);
            return subtrees(lanes, data + half * size, size, index + half, nodes - half, twiddles);
        }
        if (size == 2 * width) {
            return last_levels<nodes_together<L>>(lanes, data, index, nodes, twiddles);
        }
        const std::size_t parts = std::countr_zero(size / (2 * width)) % 2 == 1 ? 2 : 4;
        const auto top = [&] {
            if (parts == 4) {
                return two_levels(lanes, data, size, index, nodes, twiddles);
            }
            for (std::size_t k = 0; k < nodes; ++k) {
                one_level(lanes, data + k * size, data + k * size + size / 2, size / 2, twiddles[index + k]);
            }
        };
        if constexpr (Forward) {
            top();
        }
        subtrees(lanes, data, size / parts, parts * index, parts * nodes, twiddles);
        if constexpr (!Forward) {
            top();
        }
    }
};

}  // namespace POLYMEND_SET

template <KernelSet Set, class F>
std::size_t TransformKernels<Set, F>::lanes() {
    return simd::Lanes<F>::width;
}

template <KernelSet Set, class F>
void TransformKernels<Set, F>::butterflies(const F& field, bool forward, E* low, E* high, std::size_t count,
                                           E twiddle) {
    simd::with_butterfly_lanes(field, [&]<class L>(const L& lanes) {
        forward ? simd::Butterflies<L, true>::one_level(lanes, low, high, count, twiddle)
                : simd::Butterflies<L, false>::one_level(lanes, low, high, count, twiddle);
    });
}

template <KernelSet Set, class F>
void TransformKernels<Set, F>::subtrees(const F& field, bool forward, E* data, std::size_t size, std::size_t index,
                                        std::size_t nodes, const E* twiddles) {
    simd::with_butterfly_lanes(field, [&]<class L>(const L& lanes) {
        forward ? simd::Butterflies<L, true>::subtrees(lanes, data, size, index, nodes, twiddles)
                : simd::Butterflies<L, false>::subtrees(lanes, data, size, index, nodes, twiddles);
    });
}

template <KernelSet Set, class F>
POLYMEND_FLATTEN void TransformKernels<Set, F>::sum_products(const F& field, E* out, const E* a, const E* b,
                                                             std::size_t count, std::size_t terms, std::size_t stride) {
    if (terms == 1) {
        return simd::with_butterfly_lanes(field, [&]<class L>(const L& lanes) {
            for (std::size_t i = 0; i < count; i += L::width) {
                lanes.store(out + i, lanes.multiply(lanes.load(a + i), lanes.load(b + i)));
            }
        });
    }
    using L = simd::Lanes<F>;
    const L lanes(field);
    for (std::size_t i = 0; i < count; i += 2 * L::width) {
        typename L::Sum sums[2]{};
        simd::accumulate(lanes, sums, terms, [&](std::size_t t) {
            simd::unroll<2>([&](std::size_t k) {
                const std::size_t place = t * stride + i + k * L::width;
                lanes.add_product(sums[k], lanes.load(a + place), lanes.load(b + place));
            });
        });
        simd::unroll<2>([&](std::size_t k) { lanes.store(out + i + k * L::width, lanes.reduce(sums[k])); });
    }
}

#define INSTANTIATE(F) template struct TransformKernels<this_set, F>;
#ifdef POLYMEND_KERNELS_AVX2_GFNI
INSTANTIATE(Binary64)
#else
POLYMEND_FOR_EACH_TRANSFORM_FIELD(INSTANTIATE)
#endif
#undef INSTANTIATE

}  // namespace polymend::detail
POLYMEND_END_KERNELS
