#include "recover/inquiry.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace polymend::detail {
namespace {

/// Faults take over a line about once in n²/2^bits, after n points, and so in few attempts of any size.
constexpr std::size_t line_bits_less = 4;
constexpr std::size_t line_bits_per_caution = 4;

/// A line may take this many times the points that it is expected to, and as many times more for each failure.
constexpr double patience_factor = 8;
constexpr double least_patience = 256;
/// What a box's first line is expected to take, with nothing to go by; and what a relay's faults may add to any.
constexpr double unknown_line = 480;

}  // namespace

Inquiry::Inquiry(const Problem& its_problem, const ParametricOptions& its_options, Source its_source,
                 bool over_rationals, Shortcuts& shortcuts, ParametricAnswer& its_report, Workspace& its_work)
    : problem(its_problem),
      options(its_options),
      source(std::move(its_source)),
      is_rational(over_rationals),
      report(its_report),
      work(its_work),
      random(Random(options.seed).next() ^ problem.fingerprint),
      course(shortcuts, may_err() ? Cause::too_many_errors : Cause::check_failed),
      history(over_rationals),
      corruptions_left(options.corrupt) {}

double Inquiry::fault_rate() const {
    return may_err() ? std::min(static_cast<double>(faults_seen + 1) / static_cast<double>(report.points + 3), 1.0 / 3)
                     : 0;
}

std::size_t Inquiry::line_lead() const {
    if (!may_err()) {
        return 0;
    }
    const std::size_t bits = 2 * static_cast<std::size_t>(std::bit_width(report.points | 16)) - line_bits_less +
                             line_bits_per_caution * course.caution();
    // The small term keeps a quotient that is whole from depending on the last bit of a logarithm.
    return static_cast<std::size_t>(std::ceil(static_cast<double>(bits) / std::log2(1 / fault_rate() - 1) - 1e-6));
}

/// The degrees bound a system's lines. Where replies can be wrong and another prime can be had, earlier lines do too.
std::size_t Inquiry::patience() const {
    const auto errors = static_cast<double>(std::max(options.corrupt, options.max_errors));
    double expected = 2 * (problem.degree_bound + errors) + (may_err() ? unknown_line : 0);
    if (is_rational && may_err() && (longest_line > 0 || problem.is_box())) {
        const double seen = longest_line > 0 ? static_cast<double>(longest_line) : unknown_line + 2 * errors;
        expected = std::min(expected, seen * std::pow(patience_factor, static_cast<double>(course.failures())));
    }
    return static_cast<std::size_t>(std::min(expected * patience_factor + least_patience, 0x1p31));
}

}  // namespace polymend::detail
