#include "polymend/parametric/system.hpp"

#include <algorithm>

#include "core/table.hpp"
#include "parametric/dense_route.hpp"
#include "parametric/diagnosis.hpp"
#include "parametric/sparse_route.hpp"
#include "recover/problem.hpp"

namespace polymend {
namespace detail {
namespace {

RightSide right_side_for(Goal goal) {
    return goal == Goal::inverse ? RightSide::identity : goal == Goal::determinant ? RightSide::none : RightSide::given;
}

std::vector<std::size_t> wanted_unknowns(Goal goal, const Model& model, const ParametricOptions& options) {
    const std::size_t unknowns = model.matrix.unknowns;
    if (options.only.empty()) {
        return all_indices(goal == Goal::determinant ? 0 : unknowns);
    }
    if (goal == Goal::inverse || goal == Goal::determinant || std::ranges::max(options.only) >= unknowns) {
        throw Stop(Cause::invalid_argument);
    }
    return options.only;
}

Result<ParametricAnswer> pursue_freely(Goal goal, const Ground& domain, const ParametricSystem& system,
                                       const ParametricOptions& options, Executor* executor) {
    Shortcuts all;
    return pursue(goal, domain, system, options, all, executor);
}

}  // namespace

Result<ParametricAnswer> pursue(Goal goal, const Ground& domain, const ParametricSystem& system,
                                const ParametricOptions& options, Shortcuts& shortcuts, Executor* executor) {
    return answer_by(executor, [&](ParametricAnswer& answer, Workspace& work) {
        const auto on_a_tape = [&](void (*job)(const Task&)) {
            const Model model(domain, system, right_side_for(goal));
            const Task task{goal,    domain,    model,  wanted_unknowns(goal, model, options),
                            options, shortcuts, answer, work};
            require_recoverable(domain, model.variables, options);
            job(task);
        };
        const Result<void> done = until_stopped([&] {
            if (goal != Goal::solve || !take_dense_route(domain, system, options, shortcuts, answer, work)) {
                on_a_tape(take_sparse_route);
            }
        });
        if (const Cause cause = done.error().cause;
            cause == Cause::singular_system || cause == Cause::inconsistent_system) {
            // The verdict stands if the search for its reason passes a limit.
            const Result<void> sought = until_stopped(
                [&] { on_a_tape(cause == Cause::singular_system ? find_undetermined : find_contradiction); });
            if (sought.error().cause == Cause::cancelled) {
                must(sought);
            }
        }
        must(done);
    });
}

}  // namespace detail

#define DEFINE_CALL(GOAL, TYPE, NAME)                                                                                 \
    Result<ParametricAnswer> GOAL(const TYPE& NAME, const ParametricSystem& system, const ParametricOptions& options, \
                                  Executor* executor) {                                                               \
        return detail::pursue_freely(detail::Goal::GOAL, NAME, system, options, executor);                            \
    }
#define DEFINE_CALLS(GOAL)                 \
    DEFINE_CALL(GOAL, Domain, domain)      \
    template <class>                       \
    DEFINE_CALL(GOAL, AnyWideField, field) \
    template decltype(GOAL<void>) GOAL<void>;
DEFINE_CALLS(solve)
DEFINE_CALLS(reduce)
DEFINE_CALLS(inverse)
DEFINE_CALLS(determinant)
#undef DEFINE_CALLS
#undef DEFINE_CALL

}  // namespace polymend
