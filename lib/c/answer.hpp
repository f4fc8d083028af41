// From an AnswerView to a polymend_answer or its wide twin, whose integers follow it in the workspace.
#pragma once

#include <algorithm>

#include "c/call.hpp"
#include "poly/arithmetic.hpp"
#include "polymend/reconstruct/reconstruct.hpp"

namespace polymend::detail {

template <Field F>
using CAnswerOf = std::conditional_t<is_wide<F>, polymend_wide_answer, polymend_answer>;

/// For `publish`, where f and g have this many coefficients in all, and this many points are wrong or skipped.
template <Field F>
constexpr Size published_bytes(Size unknowns, Size coefficients, Size named_points) {
    return bytes_for<ListOf<F>>(unknowns) + bytes_for<IntegerOf<F>>(coefficients + named_points);
}

/// Writes the points that have this verdict, ascending, and moves `next` past them.
template <class Integer, class Points>
auto list_points(Integer*& next, const Points& points, std::span<const Verdict> verdicts, Verdict verdict) {
    Integer* const first = next;
    for (std::size_t l = 0; l < verdicts.size(); ++l) {
        if (verdicts[l] == verdict) {
            *next++ = integer_at(points, l);
        }
    }
    // Unlike std::sort, a heap sort does not recurse.
    std::make_heap(first, next);
    std::sort_heap(first, next);
    return as_list(std::span(first, next), width_of(points));
}

/// `points` lists the integer of each verdict's point. Sets all of `out` but what only `solve` knows.
template <Field F, class Points>
Result<void> publish(CAnswerOf<F>& out, const F& field, const AnswerView<F>& answer, std::size_t unknowns,
                     const Points& points, Workspace& work) {
    const std::size_t coefficients = answer.numerators.rows() * answer.numerators.columns() + answer.denominator.size();
    const auto right = static_cast<std::size_t>(std::ranges::count(answer.verdicts, Verdict::right));
    const std::size_t named = answer.verdicts.size() - right;
    if (const auto room = require(work, published_bytes<F>(unknowns, coefficients, named)); !room) {
        return with_overhead(room.error(), work.mark());
    }
    const auto numerators = Scratch::keep<ListOf<F>>(work, unknowns);
    IntegerOf<F>* next = Scratch::keep<IntegerOf<F>>(work, coefficients + named).data();
    const auto list_coefficients = [&](ConstSpan<F> polynomial) {
        const std::span integers(next, trimmed(polynomial).size());
        for (const Element<F>& coefficient : polynomial.first(integers.size())) {
            *next++ = to_integer(field, coefficient);
        }
        return as_list(integers, element_size(field));
    };
    const bool failed = answer.status == Status::failed;
    for (std::size_t i = 0; i < unknowns; ++i) {
        numerators[i] = list_coefficients(failed ? ConstSpan<F>() : answer.numerators.row(i));
    }
    out = {.status = static_cast<polymend_status>(answer.status),
           .cause = static_cast<polymend_cause>(answer.cause),
           .verified = false,
           .certain_up_to = answer.certain_up_to,
           .numerators = numerators.data(),
           .denominator = list_coefficients(answer.denominator),
           .wrong_points = failed ? ListOf<F>{} : list_points(next, points, answer.verdicts, Verdict::wrong),
           .skipped_points = list_points(next, points, answer.verdicts, Verdict::skipped),
           .points = points.size,
           .extension_degree = 1};
    return {};
}

}  // namespace polymend::detail
