// Simulated faults of whole ranks.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "arguments/arguments.hpp"
#include "polymend/core/random.hpp"

namespace polymend::tool::mpi {

enum class Fault : std::uint8_t { random, offset, missing, malformed, sporadic };

/// The fault of this rank, if it has one.
class Simulator {
public:
    /// No fault.
    Simulator() = default;
    /// Reads --corrupt-rank, --fault and --seed.
    explicit Simulator(const Arguments& arguments);

    [[nodiscard]] bool has(Fault fault) const { return fault_ == fault; }
    /// Changes the values at one point, if the fault is `random` or `offset`; at every eighth, if `sporadic`.
    void spoil(std::span<std::uint64_t> values, std::uint64_t max_integer);

private:
    std::optional<Fault> fault_;
    Random random_{0};
    std::size_t points_ = 0;
};

}  // namespace polymend::tool::mpi
