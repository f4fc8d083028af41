// What the steps of one recovery share.
#pragma once

#include <cstddef>

#include "recover/course.hpp"
#include "recover/history.hpp"
#include "recover/problem.hpp"

namespace polymend::detail {

struct Inquiry {
    /// The arguments that are references must outlive it.
    Inquiry(const Problem& its_problem, const ParametricOptions& its_options, Source its_source, bool over_rationals,
            Shortcuts& shortcuts, ParametricAnswer& its_report, Workspace& its_work);

    /// Whether evaluations can be wrong, other than those that are corrupted on purpose.
    [[nodiscard]] bool may_err() const { return problem.is_box() || options.relay; }
    /// Points come at the price of one in batches of this many.
    [[nodiscard]] std::size_t granule() const { return problem.is_box() ? 1 : 16; }
    [[nodiscard]] std::size_t points_left() const { return options.max_points - report.points; }
    bool take(Shortcut shortcut) { return course.shortcuts().take(shortcut); }
    /// What a failed attempt named as wrong may be right. A box's history will tell, and a system's names are dropped.
    void take_back_names(std::size_t kept) {
        report.wrong_points.resize(problem.is_box() ? report.wrong_points.size() : kept);
    }

    /// The share of faults that the replies so far suggest: a third before there are any, and never more.
    [[nodiscard]] double fault_rate() const;
    /// By how many the replies that agree with a fit must lead on its line. It need only make a false line rare, since
    /// that costs an attempt and never gives an answer. 0 if there are no faults to fear.
    [[nodiscard]] std::size_t line_lead() const;
    /// The points after which a line is given up as noise.
    [[nodiscard]] std::size_t patience() const;

    const Problem& problem;
    const ParametricOptions& options;
    Source source;
    bool is_rational;
    ParametricAnswer& report;
    Workspace& work;
    Random random;
    Course course;
    History history;

    std::size_t corruptions_left;
    std::size_t faults_seen = 0;   ///< in all attempts, without the simulated ones
    std::size_t longest_line = 0;  ///< the most points that a line has taken
};

}  // namespace polymend::detail
