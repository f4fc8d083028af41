// The replies of a black box: one for each point, in the order of their arrival.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "polymend/reconstruct/answer.hpp"
#include "reconstruct/rules.hpp"

namespace polymend::detail {

class Replies {
public:
    Replies(const AnyField& field, std::size_t unknowns, std::size_t equations)
        : field_(field), values_{unknowns}, systems_{unknowns, equations} {}

    /// Solves the systems among them. Changes nothing if it fails.
    Result<void> add(const Evaluations& evaluations, Executor* executor);

    /// Marks a point as asked for. Returns false if it was asked for or added before.
    bool claim(std::uint64_t point) { return known_.try_emplace(point).second; }
    [[nodiscard]] std::size_t claimed() const { return known_.size(); }

    /// The value y_l of each point that has one. A conflict takes its value out, and the later ones move up.
    [[nodiscard]] const Evaluations& values() const { return values_; }
    [[nodiscard]] std::size_t usable() const { return values_.points.size(); }
    /// Distinct points added, with a value or without.
    [[nodiscard]] std::size_t points() const { return points_; }
    /// How many other points had been added when this value arrived.
    [[nodiscard]] std::size_t arrival(std::size_t row) const { return arrivals_[row]; }
    /// Points that were set aside because their replies differ.
    [[nodiscard]] std::size_t conflicts() const { return conflicts_; }

    /// `reconstruct` on the first `count` values, for any number of errors.
    Result<Answer> decode(std::size_t count, const ReconstructOptions& bounds, Executor* executor) const;

    /// Whether f/g takes each value from row `first` on.
    Result<std::vector<bool>> agreement(const Answer& answer, std::size_t first, Executor* executor) const;

    /// Fills in `points` and `skipped_points`. Unless the answer failed, `wrong_points` must hold the points of the
    /// values that it does not take, and gets those of the systems that it does not satisfy.
    Result<void> classify(Answer& answer, Executor* executor) const;

private:
    struct Point {
        bool added = false;  ///< or only asked for
        Standing standing = Standing::missing;
        /// Of the first reply, since systems are too large to keep. A repeat that passed for it by chance would be
        /// dropped, and the decoder would still find the first one right or wrong.
        std::uint64_t fingerprint = 0;
    };

    Point& enter(std::uint64_t point);
    /// Returns whether this is the point's first reply.
    bool record(std::uint64_t point, std::span<const std::uint64_t> entries);
    void drop_conflicts();

    AnyField field_;
    Evaluations values_;
    std::vector<std::size_t> arrivals_;  // of each value
    Evaluations systems_;                // those with no single solution
    std::vector<Verdict> verdicts_;      // of each such system, whatever the answer
    std::size_t points_ = 0;
    std::size_t conflicts_ = 0;
    std::unordered_map<std::uint64_t, Point> known_;
};

}  // namespace polymend::detail
