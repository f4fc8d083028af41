// The replies of a black box: one for each point, in the order of their arrival.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "polymend/reconstruct/answer.hpp"

namespace polymend::detail {

class Replies {
public:
    Replies(const AnyField& field, std::size_t unknowns, std::size_t equations)
        : field_(field), values_{unknowns}, systems_{unknowns, equations} {}

    /// Solves the systems among them. Changes nothing if it fails.
    Result<void> add(const Evaluations& evaluations, Executor* executor);

    /// Marks a point as asked for. Returns false if it was asked for or added before.
    bool claim(std::uint64_t point) { return rows_.try_emplace(point, awaited).second; }
    [[nodiscard]] std::size_t claimed() const { return rows_.size(); }

    /// The first value y_l of each point that has one.
    [[nodiscard]] const Evaluations& values() const { return values_; }
    [[nodiscard]] std::size_t usable() const { return values_.points.size(); }
    /// Distinct points added, with a value or without.
    [[nodiscard]] std::size_t points() const { return points_; }
    /// How many other points had been added when this value arrived.
    [[nodiscard]] std::size_t arrival(std::size_t row) const { return arrivals_[row]; }
    /// Points whose repeats gave different values.
    [[nodiscard]] std::size_t conflicts() const { return conflicts_.size(); }

    /// `reconstruct` on the first `count` values, for any number of errors.
    Result<Answer> decode(std::size_t count, const ReconstructOptions& bounds, Executor* executor) const;

    /// Whether f/g takes each value from row `first` on.
    Result<std::vector<bool>> agreement(const Answer& answer, std::size_t first, Executor* executor) const;

    /// Fills in `points` and `skipped_points`. Unless the answer failed, `wrong_points` must hold the points of the
    /// values that it does not take, and gets those of the systems that it does not satisfy.
    Result<void> classify(Answer& answer, Executor* executor) const;

private:
    // What rows_ holds for a point that has no row in values_.
    static constexpr std::size_t awaited = SIZE_MAX;
    static constexpr std::size_t missing = SIZE_MAX - 1;
    static constexpr std::size_t unsolvable = SIZE_MAX - 2;

    void add_value(std::uint64_t point, std::span<const std::uint64_t> value);
    /// Returns false if the point has as good a reply already.
    bool record(std::uint64_t point, std::size_t row);

    AnyField field_;
    Evaluations values_;            // its missing_points may have got a reply since
    Evaluations systems_;           // those with no single solution
    std::size_t inconsistent_ = 0;  // systems of full rank among them, which are wrong whatever the answer
    std::size_t points_ = 0;
    std::vector<std::size_t> arrivals_;
    std::unordered_map<std::uint64_t, std::size_t> rows_;
    std::unordered_set<std::uint64_t> conflicts_;
};

}  // namespace polymend::detail
