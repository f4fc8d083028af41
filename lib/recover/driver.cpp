#include <algorithm>

#include "recover/evaluator.hpp"
#include "recover/finite.hpp"
#include "recover/rational.hpp"

namespace polymend::detail {

void require_recoverable(const Ground& domain, std::size_t variables, const ParametricOptions& options) {
    if (variables > max_variables) {
        throw Stop(Cause::too_many_variables);
    }
    const bool is_chance = options.max_chance_wrong > 0 && options.max_chance_wrong < 1;
    if (!is_chance || (options.common_denominator && variables > 1)) {
        throw Stop(Cause::invalid_argument);
    }
    if (std::max(options.corrupt, options.max_errors) > options.max_points) {
        throw Stop(Cause::too_many_faults);
    }
    const auto is_large_prime = [](const auto& field) { return field.characteristic() >> 30 != 0; };
    const auto* const field = std::get_if<AnyField>(&domain);
    if (variables > 1 &&
        (field != nullptr ? !std::visit(is_large_prime, *field) : std::holds_alternative<AnyWideField>(domain))) {
        throw Stop(Cause::field_unsuited);
    }
}

Exact recover(const Ground& domain, const Problem& problem, const ParametricOptions& options, Shortcuts& shortcuts,
              ParametricAnswer& report, Workspace& work) {
    const auto* const rationals = std::get_if<Rationals>(&domain);
    Inquiry inquiry(problem, options, relayed_source(domain, problem, options), rationals != nullptr, shortcuts, report,
                    work);
    report.entries = problem.outputs;
    return rationals != nullptr ? recover_rational(inquiry, rationals->kernels) : recover_finite(inquiry, domain);
}

}  // namespace polymend::detail
