#pragma once

#include <cstdint>
#include <unordered_set>

#include "polymend/core/random.hpp"
#include "recover/shortcuts.hpp"

namespace polymend::detail {

/// Gives primes, and none of them twice.
class Primes {
public:
    explicit Primes(std::uint64_t seed) : random_(seed) {}

    /// The next of a fixed list just below 2^30, where vector lanes are fastest. Those with the longest transforms
    /// come first.
    std::uint64_t narrow();
    /// A random one of 63 bits, with long transforms.
    std::uint64_t wide();
    /// Any one of 63 bits, each with the same chance.
    std::uint64_t fresh();

    /// The chance that a fresh prime divides a given integer, for each bit of that: there are 10^17 of them.
    static constexpr double chance_per_bit = 1e-17 / 62;

private:
    bool take(std::uint64_t candidate);

    Random random_;
    std::unordered_set<std::uint64_t> taken_;
    unsigned twos_ = Shortcuts::narrow_twos;  // the narrow candidates are 2^30 + 1 − multiple·2^twos
    std::uint64_t multiple_ = 0;
};

}  // namespace polymend::detail
