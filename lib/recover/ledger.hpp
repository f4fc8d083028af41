// The evaluations that a caller hands in: one for each point, in the order of their arrival. It solves the systems
// among them, and sets repeats and conflicts aside.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "reconstruct/owning.hpp"
#include "reconstruct/rules.hpp"
#include "recover/work_field.hpp"

namespace polymend::detail {

/// For an AnyField or an AnyWideField. Its calls throw Stop.
template <class Any>
class Ledger {
public:
    using Own = IntegerOf<Any>;

    Ledger(const Any& field, std::size_t unknowns, std::size_t equations)
        : field_(field), work_field_(field, 0), values_{unknowns}, systems_{unknowns, equations} {}

    [[nodiscard]] const Any& field() const { return field_; }
    [[nodiscard]] const WorkField& work_field() const { return work_field_; }

    /// Changes nothing if they are refused.
    void add(const EvaluationsOf<Any>& evaluations, Workspace& work);

    /// Marks a point as asked for. Returns false if it was asked for or added before.
    bool claim(const Own& point) { return known_.try_emplace(point).second; }
    [[nodiscard]] std::size_t claimed() const { return known_.size(); }

    [[nodiscard]] std::size_t unknowns() const { return values_.unknowns; }
    /// The points that have a value y_l. A conflict takes its value out, and the later ones move up.
    [[nodiscard]] std::size_t usable() const { return values_.points.size(); }
    /// Those from `first` to `end`, with a row for each.
    [[nodiscard]] MatrixView<const Own> points(std::size_t first, std::size_t end) const {
        return {values_.points.data() + first, end - first, 1};
    }
    [[nodiscard]] MatrixView<const Own> values(std::size_t first, std::size_t end) const {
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
    void classify(AnswerOf<Any>& answer, Workspace& work) const;

private:
    struct Point {
        bool added = false;  ///< or only asked for
        Standing standing = Standing::missing;
        /// Of the first reply, since systems are too large to keep. A repeat that passed for it by chance would be
        /// dropped, and the decoder would still find the first one right or wrong.
        std::uint64_t fingerprint = 0;
    };

    struct Hash {
        std::size_t operator()(const Own& point) const noexcept;
    };

    Point& enter(const Own& point);
    /// Returns whether this is the point's first reply.
    bool record(const Own& point, std::span<const Own> entries);
    void drop_conflicts();

    Any field_;
    WorkField work_field_;
    EvaluationsOf<Any> values_;
    std::vector<std::size_t> arrivals_;  // of each value
    EvaluationsOf<Any> systems_;         // those with no single solution
    std::vector<Verdict> verdicts_;      // of each such system, whatever the answer
    std::size_t added_ = 0;
    std::size_t conflicts_ = 0;
    std::unordered_map<Own, Point, Hash> known_;
};

}  // namespace polymend::detail
