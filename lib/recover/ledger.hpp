// The evaluations that a caller hands in: one for each point, in the order of their arrival. It solves the systems
// among them, and sets repeats and conflicts aside.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "polymend/reconstruct/answer.hpp"
#include "reconstruct/rules.hpp"
#include "recover/work_field.hpp"

namespace polymend::detail {

/// Its calls throw Stop.
class Ledger {
public:
    /// The field must outlive it.
    Ledger(const WorkField& field, std::size_t unknowns, std::size_t equations)
        : field_(field), values_{unknowns}, systems_{unknowns, equations} {}

    /// Changes nothing if they are refused.
    void add(const Evaluations& evaluations, Workspace& work);

    /// Marks a point as asked for. Returns false if it was asked for or added before.
    bool claim(std::uint64_t point) { return known_.try_emplace(point).second; }
    [[nodiscard]] std::size_t claimed() const { return known_.size(); }

    [[nodiscard]] std::size_t unknowns() const { return values_.unknowns; }
    /// The points that have a value y_l. A conflict takes its value out, and the later ones move up.
    [[nodiscard]] std::size_t usable() const { return values_.points.size(); }
    /// Those from `first` to `end`, with a row for each.
    [[nodiscard]] MatrixView<const std::uint64_t> points(std::size_t first, std::size_t end) const {
        return {values_.points.data() + first, end - first, 1};
    }
    [[nodiscard]] MatrixView<const std::uint64_t> values(std::size_t first, std::size_t end) const {
        return {values_.entries.data() + first * unknowns(), end - first, unknowns()};
    }

    /// Distinct points added, with a value or without.
    [[nodiscard]] std::size_t added() const { return added_; }
    /// How many other points had been added when this value arrived.
    [[nodiscard]] std::size_t arrival(std::size_t row) const { return arrivals_[row]; }
    /// Points that were set aside because their replies differ.
    [[nodiscard]] std::size_t conflicts() const { return conflicts_; }
    /// Systems that are wrong whatever the answer.
    [[nodiscard]] std::size_t surely_wrong() const { return count_of(verdicts_, Verdict::wrong); }

    /// Fills in `points` and `skipped_points`. Unless the answer failed, `wrong_points` must hold the points of the
    /// values that it does not take, and gets those of the systems that it does not satisfy.
    void classify(Answer& answer, Workspace& work) const;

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

    const WorkField& field_;
    Evaluations values_;
    std::vector<std::size_t> arrivals_;  // of each value
    Evaluations systems_;                // those with no single solution
    std::vector<Verdict> verdicts_;      // of each such system, whatever the answer
    std::size_t added_ = 0;
    std::size_t conflicts_ = 0;
    std::unordered_map<std::uint64_t, Point> known_;
};

}  // namespace polymend::detail
