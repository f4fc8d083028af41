// Finds degree bounds under which values can be decoded.
//
// If R_i interpolates component i on U points with the vanishing polynomial M, the power sums s_ij are the coefficients
// of R_i/M in 1/x. R_i and M are kept, so that more points cost only one step of Newton's interpolation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "polymend/reconstruct/answer.hpp"

namespace polymend::detail {

class SplitSearch {
public:
    /// More components are mixed into this many random combinations.
    static constexpr std::size_t max_sequences = 8;

    /// How many values the last search took.
    [[nodiscard]] std::size_t points() const { return points_; }

    /// Bounds under which the first `count` values have a solution that chance does not explain, if there are any.
    /// Requires distinct points, count ≥ max(points(), 1), and that the earlier values are unchanged.
    Result<std::optional<ReconstructOptions>> find(const AnyField& field, const Evaluations& values, std::size_t count,
                                                   std::uint64_t seed, Executor* executor);

private:
    std::size_t points_ = 0;
    std::vector<std::uint64_t> polynomials_;  // each R_i, then M, with points_ + 1 coefficients each
};

}  // namespace polymend::detail
