// Seeded inputs for the benchmarks, and the check that goes with each timing.
#pragma once

#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

#include "polymend/core/workspace.hpp"
#include "polymend/field/any_field.hpp"

namespace polymend::bench {

inline constexpr std::uint64_t p31 = 2013265921;
inline constexpr std::uint64_t m31 = (std::uint64_t{1} << 31) - 1;
inline constexpr std::uint64_t p50 = (std::uint64_t{63} << 44) + 1;  ///< FLINT's first transform prime
inline constexpr std::uint64_t p60 = (std::uint64_t{49} << 54) + 1;  ///< NTL's
inline constexpr std::uint64_t p61 = (std::uint64_t{1} << 61) - 1;

/// Starts arrays on a cache line, for us and for the peers, so that timings do not depend on the heap's luck.
template <class T>
struct CacheAligned {
    using value_type = T;

    CacheAligned() = default;
    template <class Other>
    CacheAligned(CacheAligned<Other> /*other*/) {}

    T* allocate(std::size_t count) { return static_cast<T*>(operator new(count * sizeof(T), std::align_val_t{64})); }
    void deallocate(T* array, std::size_t /*count*/) { operator delete(array, std::align_val_t{64}); }
    bool operator==(const CacheAligned&) const = default;
};

template <class T>
using Array = std::vector<T, CacheAligned<T>>;

/// Uniform over the field. The same seed gives the same integers in every type that holds the field.
template <Field F>
Array<Element<F>> random_elements(const F& field, std::size_t count, std::uint64_t seed) {
    Random random(seed);
    Array<Element<F>> elements(count);
    for (auto& element : elements) {
        element = random_element(field, random);
    }
    return elements;
}

template <Field F>
Array<std::uint64_t> integers(const F& field, ConstSpan<F> elements) {
    Array<std::uint64_t> result;
    for (const auto element : elements) {
        result.push_back(field.integer(element));
    }
    return result;
}

/// b + times·factor·a, in single operations.
template <Field F>
Array<Element<F>> after_axpy(const F& field, ConstSpan<F> a, Array<Element<F>> b, Element<F> factor,
                             benchmark::IterationCount times) {
    factor = field.multiply(factor, field.element(static_cast<std::uint64_t>(times) % field.characteristic()));
    for (std::size_t i = 0; i < b.size(); ++i) {
        b[i] = field.add(b[i], field.multiply(factor, a[i]));
    }
    return b;
}

/// A workspace with its memory.
class Memory {
public:
    explicit Memory(detail::Size bytes, Executor* executor = nullptr) : bytes_(bytes.value), work_(bytes_, executor) {}

    operator Workspace&() { return work_; }
    Workspace* operator->() { return &work_; }

private:
    std::vector<std::byte> bytes_;
    Workspace work_;
};

/// Times `step`.
template <class Step>
void measure(benchmark::State& state, const Step& step) {
    for ([[maybe_unused]] const auto iteration : state) {
        step();
        benchmark::ClobberMemory();
    }
}

/// Voids the timing if the answer was wrong.
inline void expect(benchmark::State& state, bool right) {
    if (!right) {
        state.SkipWithError("wrong answer");
    }
}

}  // namespace polymend::bench
