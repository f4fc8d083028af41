// The rules that all decoders share, so that they say the same of the same evaluations.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "polymend/reconstruct/reconstruct.hpp"

namespace polymend::detail {

/// Holds the nearest solution against the error bound. Without a bound, the errors found stand in for it.
constexpr Status status_of(std::size_t errors, std::size_t certain_up_to, std::optional<std::size_t> max_errors) {
    if (errors > max_errors.value_or(certain_up_to)) {
        return Status::failed;
    }
    return max_errors.value_or(errors) <= certain_up_to ? Status::solved : Status::ambiguous;
}

/// The cause that goes with a result of status_of.
constexpr Cause cause_of(Status status) {
    return status == Status::solved      ? Cause::none
           : status == Status::ambiguous ? Cause::not_unique
                                         : Cause::too_many_errors;
}

/// A system of full rank gives a value, or is wrong whatever the answer. One of lower rank is set aside.
constexpr Verdict verdict_of(Outcome outcome, std::size_t unknowns) {
    return outcome.rank < unknowns ? Verdict::skipped : outcome.consistent ? Verdict::right : Verdict::wrong;
}

constexpr std::size_t count_of(std::span<const Verdict> verdicts, Verdict verdict) {
    return static_cast<std::size_t>(std::ranges::count(verdicts, verdict));
}

/// What the evaluations given for one point come to.
enum class Standing : std::uint8_t { missing, given, conflicting };

/// The standing after one more evaluation. Identical repeats count once, and conflicting ones set their point aside, so
/// the order in which they come does not matter.
constexpr Standing after_evaluation(Standing before, bool same_as_first) {
    return before == Standing::missing ? Standing::given : same_as_first ? before : Standing::conflicting;
}

/// Whether A_l f(α_l) = g(α_l) b_l, where `column` holds the f_i(α_l) and then g(α_l). entry(e) gives A_l row by row
/// and then b_l; or, with no equations, a value y_l, which stands for the system with A_l = I.
template <Field F, class Entry>
bool holds_at(const F& field, std::size_t equations, const Entry& entry, ConstMatrix<F> column) {
    const std::size_t n = column.rows() - 1;
    const auto row_times_f = [&](std::size_t i) {
        Element<F> sum{};
        for (std::size_t j = 0; j < n; ++j) {
            sum = field.add(sum, field.multiply(entry(i * n + j), column(j, 0)));
        }
        return sum;
    };
    for (std::size_t i = 0; i < (equations == 0 ? n : equations); ++i) {
        if ((equations == 0 ? column(i, 0) : row_times_f(i)) !=
            field.multiply(column(n, 0), entry(equations * n + i))) {
            return false;
        }
    }
    return true;
}

}  // namespace polymend::detail
