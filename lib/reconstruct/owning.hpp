// Between the raw layer and the owning calls.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "core/scratch.hpp"
#include "field/integers.hpp"
#include "poly/arithmetic.hpp"
#include "polymend/reconstruct/answer.hpp"
#include "polymend/reconstruct/reconstruct.hpp"

namespace polymend::detail {

template <class F>
using EvaluationsOf = BasicEvaluations<IntegerOf<F>>;
template <class F>
using AnswerOf = BasicAnswer<IntegerOf<F>>;

template <class Any>
IntegerOf<Any> max_integer(const Any& field) {
    return std::visit([](const auto& concrete) { return largest_integer(concrete); }, field);
}

template <class Integer>
bool all_at_most(std::type_identity_t<std::span<const Integer>> integers, const Integer& limit) {
    return std::ranges::all_of(integers, [&](const Integer& integer) { return integer <= limit; });
}

/// Checks that the evaluations have their own shape, and lie in the field.
template <class Any>
Result<void> check_evaluations(const Any& field, const EvaluationsOf<Any>& evaluations);

/// The rows f_1, …, f_n and g, padded with zeros.
template <Field F>
Matrix<F> to_fraction(const F& field, const AnswerOf<F>& answer, Scratch& scratch) {
    const std::size_t n = answer.numerators.size();
    std::size_t length = answer.denominator.size();
    for (const auto& numerator : answer.numerators) {
        length = std::max(length, numerator.size());
    }
    const Matrix<F> fraction(scratch.zeros<Element<F>>((n + 1) * length).data(), n + 1, length);
    for (std::size_t i = 0; i <= n; ++i) {
        std::ranges::transform(i < n ? answer.numerators[i] : answer.denominator, fraction.row(i).begin(),
                               [&](const auto& c) { return to_element(field, c); });
    }
    return fraction;
}

template <Field F>
std::vector<IntegerOf<F>> to_coefficients(const F& field, ConstSpan<F> polynomial) {
    std::vector<IntegerOf<F>> coefficients(trimmed(polynomial).size());
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
        coefficients[k] = to_integer(field, polynomial[k]);
    }
    return coefficients;
}

/// `points` has the integer for each verdict.
template <Field F, class Points>
AnswerOf<F> to_answer(const F& field, const AnswerView<F>& view, const Points& points) {
    AnswerOf<F> answer;
    answer.status = view.status;
    answer.cause = view.cause;
    answer.certain_up_to = view.certain_up_to;
    for (std::size_t i = 0; i < view.numerators.rows(); ++i) {
        answer.numerators.push_back(to_coefficients(field, view.numerators.row(i)));
    }
    answer.denominator = to_coefficients(field, view.denominator);
    answer.points = points.size();
    for (std::size_t l = 0; l < view.verdicts.size(); ++l) {
        if (view.verdicts[l] == Verdict::skipped) {
            answer.skipped_points.push_back(points[l]);
        } else if (view.verdicts[l] == Verdict::wrong && view.status != Status::failed) {
            answer.wrong_points.push_back(points[l]);
        }
    }
    std::ranges::sort(answer.skipped_points);
    std::ranges::sort(answer.wrong_points);
    return answer;
}

}  // namespace polymend::detail
