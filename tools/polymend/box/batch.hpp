// Parts of a batch of probes, for relays that evaluate only some of its points.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "polymend/recover/fractions.hpp"

namespace polymend::tool {

/// q − 1.
std::uint64_t max_integer(const AnyField& field);

/// The memory behind a batch.
class OwnedBatch {
public:
    /// `points` holds `rows` points, one after the other.
    OwnedBatch(std::vector<std::uint64_t> points, std::size_t rows, std::size_t outputs);

    [[nodiscard]] Probes over(const AnyField& field);

private:
    std::size_t rows_;
    std::size_t outputs_;
    std::vector<std::uint64_t> points_;
    std::vector<std::uint64_t> values_;
    std::unique_ptr<bool[]> answered_;
};

/// The points of these rows, one after the other.
std::vector<std::uint64_t> points_of(const Probes& probes, std::span<const std::size_t> rows);

/// Fills in these rows of the batch, by one call of the evaluator; by none if there are no rows.
Result<void> evaluate_rows(const Probes& probes, std::span<const std::size_t> rows, const Evaluator& evaluator);

}  // namespace polymend::tool
