#include "wide_query.hpp"

#include <algorithm>
#include <span>
#include <variant>

#include "failure.hpp"
#include "polymend/poly/polynomial.hpp"

namespace polymend::python {
namespace {

template <Field F>
poly::Polynomial<F> as_elements(const F& field, const std::vector<WideInteger>& integers) {
    poly::Polynomial<F> elements(integers.size());
    std::ranges::transform(integers, elements.begin(), [&](const WideInteger& c) { return *field.from_integer(c); });
    return elements;
}

template <Field F>
Terms as_terms(const F& field, const poly::Polynomial<F>& polynomial, std::size_t variables) {
    Terms terms;
    for (auto degree = static_cast<std::uint32_t>(polynomial.size()); degree-- > 0;) {
        if (polynomial[degree] != Element<F>{}) {
            terms.coefficients.push_back(field.to_integer(polynomial[degree]).decimal());
            terms.exponents.insert(terms.exponents.end(), variables, degree);
        }
    }
    return terms;
}

/// Adds each function in its own lowest terms.
template <Field F>
void add_fractions(ParametricAnswer& answer, const F& field, const WideAnswer& found, std::size_t variables) {
    const auto denominator = as_elements(field, found.denominator);
    for (std::size_t row = 0; row < found.numerators.size(); ++row) {
        const auto numerator = as_elements(field, found.numerators[row]);
        const auto common = tool::unwrap(poly::gcd<F>(field, numerator, denominator));
        const auto cancelled = [&](const poly::Polynomial<F>& multiple) {
            return as_terms(field, tool::unwrap(poly::divide<F>(field, multiple, common)).quotient, variables);
        };
        answer.fractions.push_back({row, 0, std::nullopt, cancelled(numerator), row});
        answer.denominators.push_back(cancelled(denominator));
    }
}

/// Makes the values of one evaluation random, and the first of them wrong.
template <Field F>
void spoil(const F& field, std::span<WideInteger> values, Random& random) {
    const WideInteger right = values.front();
    do {
        std::ranges::generate(values, [&] { return field.to_integer(random_element(field, random)); });
    } while (values.front() == right);
}

}  // namespace

Result<ParametricAnswer> query_wide(const AnyWideField& field, std::size_t variables, std::size_t outputs,
                                    const WideBlackBox& box, const ParametricOptions& options, Executor* executor) {
    std::size_t faults = options.corrupt;
    Random random(~options.seed);
    const WideBlackBox faulty = [&](std::span<const WideInteger> points, WideEvaluations& replies) {
        const Result<void> asked = box(points, replies);
        for (std::size_t l = 0; l < replies.points.size() && faults > 0; ++l, --faults) {
            const auto values = std::span(replies.entries).subspan(l * outputs, outputs);
            std::visit([&](const auto& own) { spoil(own, values, random); }, field);
        }
        return asked;
    };
    // `max_errors` is no bound here but a first guess, and this search needs none.
    const auto degree = variables == 0 ? std::optional<std::size_t>(0) : std::nullopt;
    const QueryOptions wanted = {degree,      degree, std::nullopt, options.max_points, options.max_chance_wrong,
                                 options.seed};
    const auto found = query(field, {.unknowns = outputs}, faulty, wanted, executor);
    if (!found) {
        return found.error();
    }
    ParametricAnswer answer;
    answer.points = found->points;
    answer.entries = outputs;
    if (found->status != Status::solved) {  // only the end of the points stops a search without bounds
        answer.cause = Cause::out_of_points;
        return answer;
    }
    answer.status = Status::solved;
    answer.finished_entries = outputs;
    answer.chance_wrong = found->chance_wrong;
    answer.thin_evidence = found->thin_evidence;
    for (const WideInteger& point : found->wrong_points) {
        answer.wrong_points.emplace_back(variables, point.limbs[0]);
    }
    std::visit([&](const auto& own) { add_fractions(answer, own, *found, variables); }, field);
    return answer;
}

}  // namespace polymend::python
