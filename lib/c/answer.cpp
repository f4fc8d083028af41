#include "c/answer.hpp"

#include <algorithm>

#include "field/fields.hpp"
#include "poly/arithmetic.hpp"

namespace polymend::detail {
namespace {

/// Writes the points that have this verdict, ascending, and moves `next` past them.
polymend_integers list_points(std::uint64_t*& next, std::span<const std::uint64_t> points,
                              std::span<const Verdict> verdicts, Verdict verdict) {
    std::uint64_t* const first = next;
    for (std::size_t l = 0; l < verdicts.size(); ++l) {
        if (verdicts[l] == verdict) {
            *next++ = points[l];
        }
    }
    // Unlike std::sort, a heap sort does not recurse.
    std::make_heap(first, next);
    std::sort_heap(first, next);
    return {first, static_cast<std::size_t>(next - first)};
}

}  // namespace

template <Field F>
Result<void> publish(polymend_answer& out, const F& field, const AnswerView<F>& answer, std::size_t unknowns,
                     std::span<const std::uint64_t> points, Workspace& work) {
    const std::size_t coefficients = answer.numerators.rows() * answer.numerators.columns() + answer.denominator.size();
    const auto right = static_cast<std::size_t>(std::ranges::count(answer.verdicts, Verdict::right));
    const std::size_t named = answer.verdicts.size() - right;
    if (const auto room = require(work, published_bytes(unknowns, coefficients, named)); !room) {
        return with_overhead(room.error(), work.mark());
    }
    const auto numerators = Scratch::keep<polymend_integers>(work, unknowns);
    std::uint64_t* next = Scratch::keep<std::uint64_t>(work, coefficients + named).data();
    const auto list_coefficients = [&](ConstSpan<F> polynomial) {
        const polymend_integers list{next, trimmed(polynomial).size()};
        for (const Element<F> coefficient : polynomial.first(list.size)) {
            *next++ = field.integer(coefficient);
        }
        return list;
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
           .wrong_points = failed ? polymend_integers{} : list_points(next, points, answer.verdicts, Verdict::wrong),
           .skipped_points = list_points(next, points, answer.verdicts, Verdict::skipped),
           .points = points.size(),
           .extension_degree = 1};
    return {};
}

#define INSTANTIATE(F)                                                                           \
    template Result<void> publish(polymend_answer&, const F&, const AnswerView<F>&, std::size_t, \
                                  std::span<const std::uint64_t>, Workspace&);
POLYMEND_FOR_EACH_WORD_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
