#include "poly/product/lift_kernels.hpp"

#include <algorithm>
#include <utility>

#include "field/simd/lanes.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail {
namespace POLYMEND_SET {

/// How many coefficients go through all steps together, in arrays on the stack.
inline constexpr std::size_t lift_chunk = POLYMEND_VECTOR_BYTES > 0 ? 128 : 8;

/// out = Σ rows[t]·weights[t] over t < count ≤ 5. The rows need not be reduced: in a prime field they may be any
/// 31-bit words or up to three 62-bit ones, and in a binary field any words.
template <class F>
[[gnu::noinline]] POLYMEND_FLATTEN void weigh(const F& field, Element<F>* out, const Element<F> (*rows)[lift_chunk],
                                              const Element<F>* weights, std::size_t count, std::size_t size) {
    using L = Lanes<F>;
    const L lanes(field);
    const auto tile = [&]<std::size_t Count>(std::size_t first, auto part) {
        typename L::Sum sums[Count]{};
        const auto term = [&](std::size_t t) {
            unroll<Count>([&](std::size_t k) {
                if constexpr (L::width == 1) {
                    lanes.add_product(sums[k], weights[t], rows[t][first + k]);
                } else {
                    lanes.add_scaled(sums[k], lanes.load(rows[t] + first + k * L::width, part), weights[t]);
                }
                if constexpr (sizeof(Element<F>) == 4) {
                    lanes.carry(sums[k]);
                }
            });
        };
        if constexpr (sizeof(Element<F>) == 4) {
            for (std::size_t t = 0; t < count; ++t) {
                term(t);
            }
        } else {
            accumulate(lanes, sums, count, term);
        }
        unroll<Count>([&](std::size_t k) { lanes.store(out + first + k * L::width, lanes.reduce(sums[k]), part); });
    };
    std::size_t done = 0;
    for (; done + L::tile * L::width <= size; done += L::tile * L::width) {
        tile.template operator()<L::tile>(done, Whole{});
    }
    sweep<L>(size - done, [&](std::size_t i, auto part) { tile.template operator()<1>(done + i, part); });
}

/// Digit I and those after it, from the residues in columns [first, first + size).
template <std::size_t I>
void find_digits(Montgomery32::Element (*digits)[lift_chunk], ConstMatrix<Montgomery32> residues, std::size_t first,
                 std::size_t size, const Garner& garner) {
    using L = Lanes<Montgomery32>;
    const L lanes(garner.primes[I]);
    const auto factors = garner.factors[I];
    sweep<L>(size, [&](std::size_t i, auto part) {
        typename L::Sum sum{};
        lanes.add_scaled(sum, lanes.load(&residues(I, first + i), part), factors[I]);
        // Below 2^31, two products fit on top of a carried sum, and need no carry by themselves.
        unroll<I>([&](std::size_t j) {
            lanes.add_scaled(sum, lanes.load(digits[j] + i), factors[j]);
            if (j > 0 && (j == 2 || j + 1 == I)) {
                lanes.carry(sum);
            }
        });
        lanes.store(digits[I] + i, lanes.reduce(sum));
    });
    if constexpr (I + 1 < max_primes) {
        if (I + 1 < garner.count) {
            find_digits<I + 1>(digits, residues, first, size, garner);
        }
    }
}

}  // namespace POLYMEND_SET

template <KernelSet Set, class F>
POLYMEND_FLATTEN void ResidueKernels<Set, F>::split(const Montgomery32& prime, Montgomery32::Element* out,
                                                    ConstSpan<F> in) {
    using Half = Montgomery32::Element;
    using L = simd::Lanes<Montgomery32>;
    const L lanes(prime);
    if constexpr (sizeof(Element<F>) == 4) {
        // Four times any of the primes exceeds a word.
        const std::uint32_t p = Constants::of(prime).p;
        const auto lower = [](auto x, std::uint32_t step) { return x - step < x ? x - step : x; };
        simd::sweep<L>(in.size(), [&](std::size_t i, [[maybe_unused]] auto part) {
            if constexpr (L::width == 1) {
                out[i] = Half{lower(lower(static_cast<std::uint32_t>(in[i]), 2 * p), p)};
            } else {
                lanes.store(out + i, lower(lower(lanes.load(&in[i], part), 2 * p), p));
            }
        });
    } else {
        // Each word is taken for a sum of products, and reduced as one.
        const auto reduce = [&](Half* target, const Element<F>* words) {
#if POLYMEND_VECTOR_BYTES > 0
            using Words = simd::Registers<Element<F>, simd::U64>;
            typename L::Sum sum{Words::load(words), Words::load(words + Words::width)};
            lanes.carry(sum);
            const simd::U32 mixed = lanes.reduce(sum);
            [&]<std::size_t... I>(std::index_sequence<I...>) {
                lanes.store(target, __builtin_shufflevector(mixed, mixed, (2 * I)..., (2 * I + 1)...));
            }(std::make_index_sequence<Words::width>{});
#else
            const auto word = static_cast<std::uint64_t>(*words);
            typename L::Sum sum{static_cast<std::uint32_t>(word), static_cast<std::uint32_t>(word >> 32), 0};
            lanes.carry(sum);
            *target = lanes.reduce(sum);
#endif
        };
        const std::size_t whole = in.size() - in.size() % L::width;
        for (std::size_t i = 0; i < whole; i += L::width) {
            reduce(out + i, &in[i]);
        }
        if (whole < in.size()) {
            Element<F> tail[L::width]{};
            std::copy(in.data() + whole, in.data() + in.size(), tail);
            reduce(out + whole, tail);
        }
    }
}

template <KernelSet Set, class F>
POLYMEND_FLATTEN void ResidueKernels<Set, F>::combine(const F& field, Span<F> out, ConstMatrix<Montgomery32> residues,
                                                      const Garner& garner, const Element<F>* weights) {
    alignas(64) Montgomery32::Element digits[max_primes][simd::lift_chunk];
    for (std::size_t first = 0; first < out.size(); first += simd::lift_chunk) {
        const std::size_t size = std::min(simd::lift_chunk, out.size() - first);
        simd::find_digits<0>(digits, residues, first, size, garner);
        if constexpr (sizeof(Element<F>) == 4) {
            simd::weigh(field, &out[first], digits, weights, garner.count, size);
        } else {
            // Two digits fit in a word.
            alignas(64) Element<F> pairs[3][simd::lift_chunk];
            for (std::size_t t = 0; t < garner.count; t += 2) {
                const std::size_t next = std::min(t + 1, garner.count - 1);
                const std::uint32_t radix = next > t ? Constants::of(garner.primes[t]).p : 0;
                for (std::size_t i = 0; i < size; ++i) {
                    pairs[t / 2][i] = Element<F>{static_cast<std::uint32_t>(digits[t][i]) +
                                                 std::uint64_t{radix} * static_cast<std::uint32_t>(digits[next][i])};
                }
            }
            const Element<F> even_weights[] = {weights[0], weights[2], weights[4]};
            simd::weigh(field, &out[first], pairs, even_weights, (garner.count + 1) / 2, size);
        }
    }
}

template <KernelSet Set, class F>
void CarrylessKernels<Set, F>::reduce(const Binary64& wide, Span<F> out, const std::uint64_t* in, std::size_t slots) {
    constexpr std::uint64_t x32 = std::uint64_t{1} << 32;
    const std::uint64_t weights[] = {1, x32, slots > 1 ? wide.multiply(x32, x32) : 0};
    alignas(64) std::uint64_t words[3][simd::lift_chunk];
    for (std::size_t first = 0; first < out.size(); first += simd::lift_chunk) {
        const std::size_t size = std::min(simd::lift_chunk, out.size() - first);
        for (std::size_t t = 0; t < slots; ++t) {
            for (std::size_t i = 0; i < size; ++i) {
                words[t][i] = in[(first + i) * slots + t];
            }
        }
        simd::weigh(wide, words[0], words, weights, slots, size);
        Element<F>* const target = &out[first];
        for (std::size_t i = 0; i < size; ++i) {
            target[i] = static_cast<Element<F>>(words[0][i]);
        }
    }
}

#ifndef POLYMEND_KERNELS_AVX2_GFNI
template struct ResidueKernels<this_set, Montgomery32>;
template struct ResidueKernels<this_set, Montgomery64>;
template struct ResidueKernels<this_set, Barrett>;
#endif
template struct CarrylessKernels<this_set, Binary8>;
template struct CarrylessKernels<this_set, Binary16>;
template struct CarrylessKernels<this_set, Binary64>;

}  // namespace polymend::detail
POLYMEND_END_KERNELS
