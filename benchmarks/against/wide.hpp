// What the cases over wide fields share. Each peer's answer is checked against polymend's.
#pragma once

#include "against/kernels.hpp"
#include "support/wide.hpp"

namespace polymend::bench {

using WideArray = Array<Element<Wide256>>;

inline constexpr std::array<std::size_t, 4> wide_lengths = {16, 64, 512, 4096};

struct WideOperands {
    static constexpr std::size_t length = 1024;

    explicit WideOperands(const Wide256& field)
        : a(random_elements(field, length, 1)),
          b(random_elements(field, length, 2)),
          factor(random_elements(field, 1, 3)[0]) {}

    WideArray a;
    WideArray b;
    Element<Wide256> factor;
};

/// Times step(), which adds factor·a to what began as b, and read() returns. An even count of steps cancels in
/// characteristic 2, so one more is checked as well.
template <class Step, class Read>
void measure_wide_axpy(benchmark::State& state, const Wide256& field, const WideOperands& in, const Step& step,
                       const Read& read) {
    measure(state, step);
    const bool right = read() == after_axpy(field, in.a, in.b, in.factor, state.iterations());
    step();
    expect(state, right && read() == after_axpy(field, in.a, in.b, in.factor, state.iterations() + 1));
}

}  // namespace polymend::bench
