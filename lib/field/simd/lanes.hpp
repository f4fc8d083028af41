// Lanes<F> is the arithmetic of F on `width` elements at once, in this translation unit's kernel set.
// Kernels are written once against it:
//
//     Vector                          a register; == and ?: work lane by lane, and Vector{} is zero
//     load, store, broadcast, lane    with Whole{} or, if width > 1, a lane count from 1 to width − 1
//     add, subtract, multiply         lane by lane
//     Factor, prepare, scale          by one constant, prepared once
//     Sum, add_product, add_scaled    an unreduced sum of products, from Sum{}
//     burst, carry, reduce            `carry` is due after at most burst() terms, and before `reduce`
//     tile                            how many sums to keep in registers at once
#pragma once

#include <cstddef>

#include "field/simd/binary_lanes.hpp"
#include "field/simd/prime32_lanes.hpp"
#include "field/simd/prime64_lanes.hpp"
#include "field/simd/scalar_lanes.hpp"
#include "field/wide/vectors.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

template <class F>
auto choose_lanes(const F& field) {
    return ScalarLanes<F>(field);
}

ExtensionLanes choose_lanes(const Extension&);

#if POLYMEND_VECTOR_BYTES > 0
Prime32Lanes choose_lanes(const Montgomery32&);
Binary8Lanes choose_lanes(const Binary8&);
Binary16Lanes choose_lanes(const Binary16&);
Binary64Lanes choose_lanes(const Binary64&);
#else
ScalarPrimeLanes<Montgomery32, std::uint32_t> choose_lanes(const Montgomery32&);
#endif

// Two lanes of 32-bit multiplications are slower than one 64-bit multiplier.
#if POLYMEND_VECTOR_BYTES >= 32
Prime64Lanes<Montgomery64> choose_lanes(const Montgomery64&);
Prime64Lanes<Barrett> choose_lanes(const Barrett&);
#else
ScalarPrimeLanes<Montgomery64, std::uint64_t> choose_lanes(const Montgomery64&);
ScalarPrimeLanes<Barrett, std::uint64_t> choose_lanes(const Barrett&);
#endif

template <class F>
using Lanes = decltype(choose_lanes(std::declval<const F&>()));

/// Calls body(offset, lanes) for each register of an array, where `lanes` is Whole{} or the count in the tail.
template <class L, class Body>
void sweep(std::size_t size, const Body& body) {
    std::size_t offset = 0;
    for (; offset + L::width <= size; offset += L::width) {
        body(offset, Whole{});
    }
    if constexpr (L::width > 1) {
        if (offset < size) {
            body(offset, size - offset);
        }
    }
}

/// Calls body(0), …, body(N − 1) with no loop, so that arrays indexed by it stay in registers.
template <std::size_t N, class Body>
void unroll(const Body& body) {
    [&]<std::size_t... I>(std::index_sequence<I...>) { (body(I), ...); }(std::make_index_sequence<N>{});
}

/// Calls term(k) for k < count, each adding at most one product to each sum, and carries when it is due.
template <class L, std::size_t N, class Term>
void accumulate(const L& lanes, typename L::Sum (&sums)[N], std::size_t count, const Term& term) {
    for (std::size_t k = 0; k < count;) {
        const std::size_t end = count - k > lanes.burst() ? k + lanes.burst() : count;
        do {
            term(k);
        } while (++k < end);
        unroll<N>([&](std::size_t i) { lanes.carry(sums[i]); });
    }
}

/// The sum of all lanes.
template <class L>
typename L::E total(const L& lanes, typename L::Vector vector) {
#if POLYMEND_VECTOR_BYTES > 0
    if constexpr (L::width > 1) {
        vector = combine_lanes(vector, [&](auto a, auto b) { return lanes.add(a, b); });
    }
#endif
    return lanes.lane(vector, 0);
}

/// Whether any lane is not zero.
template <class L>
bool any_lane(typename L::Vector vector) {
#if POLYMEND_VECTOR_BYTES > 0
    if constexpr (L::width > 1) {
        vector = combine_lanes(vector, [](auto a, auto b) { return a | b; });
    }
#endif
    return L::lane(vector, 0) != typename L::E{};
}

/// The inverse of each lane, for one inversion. Requires no zero lane.
template <class F>
typename Lanes<F>::Vector invert_lanes(const F& field, typename Lanes<F>::Vector vector) {
    using L = Lanes<F>;
    const L lanes(field);
    auto others = lanes.broadcast(field.one());  // in each lane, the product of all other lanes
#if POLYMEND_VECTOR_BYTES > 0
    if constexpr (L::width > 1) {
        vector = combine_lanes(vector, [&](auto own, auto partner) {
            others = lanes.multiply(others, partner);
            return lanes.multiply(own, partner);
        });
    }
#endif
    return lanes.multiply(others, lanes.broadcast(field.inverse(lanes.lane(vector, 0))));
}

/// Σ a[i]·b[i]
template <class L>
typename L::E dot(const L& lanes, const typename L::E* a, const typename L::E* b, std::size_t size) {
    // Two sums hide the latency of each other's additions.
    typename L::Sum sums[2]{};
    const auto term = [&](std::size_t sum, std::size_t offset, auto part) {
        lanes.add_product(sums[sum], lanes.load(a + offset, part), lanes.load(b + offset, part));
    };
    const std::size_t pairs = size / (2 * L::width);
    accumulate(lanes, sums, pairs, [&](std::size_t k) {
        term(0, 2 * k * L::width, Whole{});
        term(1, (2 * k + 1) * L::width, Whole{});
    });
    const std::size_t done = 2 * pairs * L::width;
    sweep<L>(size - done, [&](std::size_t offset, auto part) {
        term(0, done + offset, part);
        lanes.carry(sums[0]);
    });
    const auto first = lanes.reduce(sums[0]);
    return total(lanes, pairs == 0 ? first : lanes.add(first, lanes.reduce(sums[1])));
}

/// out −= factor·a. A modular subtraction is cheaper than an addition.
template <class L>
void subtract_scaled(const L& lanes, typename L::E* out, const typename L::E* a, typename L::E factor,
                     std::size_t size) {
    const auto prepared = lanes.prepare(factor);
    if constexpr (requires { &L::scale_pair; }) {
        for (constexpr std::size_t step = 2 * L::width; size >= step; size -= step, a += step, out += step) {
            typename L::Vector pair[] = {L::load(a), L::load(a + L::width)};
            L::scale_pair(pair, prepared);
            L::store(out, lanes.subtract(L::load(out), pair[0]));
            L::store(out + L::width, lanes.subtract(L::load(out + L::width), pair[1]));
        }
    }
    sweep<L>(size, [&](std::size_t i, auto part) {
        const auto product = lanes.scale(lanes.load(a + i, part), prepared);
        lanes.store(out + i, lanes.subtract(lanes.load(out + i, part), product), part);
    });
}

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
