#include "polymend/recover/fractions.hpp"

#include <algorithm>

#include "core/share_out.hpp"
#include "core/stop.hpp"
#include "core/table.hpp"
#include "recover/evaluator.hpp"

namespace polymend {
namespace detail {
namespace {

bool arises_in_the_work(Cause cause) {
    return cause == Cause::out_of_points || cause == Cause::out_of_memory || cause == Cause::too_many_errors ||
           cause == Cause::check_failed || cause == Cause::singular_system || cause == Cause::inconsistent_system;
}

Terms in_decimal(const Sparse<Integer>& polynomial) {
    Terms terms{std::vector<std::string>(polynomial.size()), polynomial.exponents};
    std::ranges::transform(polynomial.coefficients, terms.coefficients.begin(), &Integer::decimal);
    return terms;
}

}  // namespace

Result<ParametricAnswer> answer_by(Executor* executor, const std::function<void(ParametricAnswer&, Workspace&)>& fill) {
    ParametricAnswer answer;
    Arena arena(executor);
    const Result<void> filled = until_stopped([&] { fill(answer, arena); });
    if (!filled && !arises_in_the_work(filled.error().cause)) {
        return filled.error();
    }
    answer.status = filled ? Status::solved : Status::failed;
    answer.cause = filled.error().cause;
    if (!filled) {
        answer.bytes_needed = filled.error().needed;
        answer.fractions = {};
        answer.denominators = {};
        answer.free = {};
        answer.verified = answer.thin_evidence = false;
        answer.chance_wrong = 1;
    }
    std::ranges::sort(answer.wrong_points);
    return answer;
}

void write_fractions(const Exact& functions, ParametricAnswer& answer, Workspace& work) {
    constexpr std::size_t operations_per_term = 256;
    Size terms = 0;
    for (const Fraction& fraction : answer.fractions) {
        terms = terms + functions.numerators[fraction.denominator].size();
    }
    affordable<std::string>(terms);
    const std::size_t count = answer.fractions.size();
    answer.denominators.resize(functions.denominators.size());
    share_out(work, count + answer.denominators.size(), terms * operations_per_term, [&](std::size_t k, Workspace&) {
        if (k < count) {
            Fraction& fraction = answer.fractions[k];
            fraction.numerator = in_decimal(functions.numerators[fraction.denominator]);
            fraction.denominator = functions.over[fraction.denominator];
        } else {
            answer.denominators[k - count] = in_decimal(functions.denominators[k - count]);
        }
    });
    answer.entries = answer.finished_entries = count;
}

Result<ParametricAnswer> query_with(Shortcuts& shortcuts, const Ground& domain, std::size_t variables,
                                    std::size_t outputs, const Evaluator& evaluator, const ParametricOptions& options,
                                    Executor* executor) {
    if (outputs == 0 || !evaluator || !options.only.empty()) {
        return Error{Cause::invalid_argument};
    }
    return answer_by(executor, [&](ParametricAnswer& answer, Workspace& work) {
        require_recoverable(domain, variables, options);
        answer.fractions.resize(affordable<Fraction>(outputs));
        for (std::size_t i = 0; i < outputs; ++i) {
            answer.fractions[i].row = answer.fractions[i].denominator = i;
        }
        const Problem problem{variables, outputs, source_of(evaluator)};
        write_fractions(recover(domain, problem, options, shortcuts, answer, work), answer, work);
    });
}

}  // namespace detail

Result<ParametricAnswer> query(const Domain& domain, std::size_t variables, std::size_t outputs,
                               const Evaluator& evaluator, const ParametricOptions& options, Executor* executor) {
    detail::Shortcuts all;
    return detail::query_with(all, domain, variables, outputs, evaluator, options, executor);
}

}  // namespace polymend
