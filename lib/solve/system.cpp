#include "polymend/solve/system.hpp"

#include <array>

#include "core/arena.hpp"
#include "core/scratch.hpp"
#include "reconstruct/owning.hpp"
#include "solve/check.hpp"
#include "solve/converted_system.hpp"
#include "solve/sampling.hpp"
#include "solve/shape.hpp"

namespace polymend {
namespace {

using detail::AnswerOf;
using detail::Shape;
using detail::SystemOf;

template <class Integer>
Result<Shape> measure(const BasicSystem<Integer>& system) {
    const std::size_t m = system.a.size();
    const std::size_t n = m == 0 ? 0 : system.a[0].size();
    if (n == 0 || system.b.size() != m ||
        std::ranges::any_of(system.a, [&](const auto& row) { return row.size() != n; })) {
        return Error{Cause::size_mismatch};
    }
    const auto length = [&](std::size_t i, std::size_t j) {
        return detail::trimmed(std::span(j < n ? system.a[i][j] : system.b[i])).size();
    };
    return detail::measure(m, n, detail::Lengths(length));
}

Result<Bounds> bounds_of(const Result<Shape>& shape) {
    return shape ? Result<Bounds>(shape->bounds) : shape.error();
}

template <Field F>
Result<AnswerOf<F>> solve_converted(const F& field, SystemView<F> system, const SolveOptions& options,
                                    Workspace& work) {
    const auto view = solve(field, system, options, work);
    if (!view) {
        return view.error();
    }
    auto answer = detail::to_answer(field, *view, view->points);
    answer.verified = view->status == Status::solved;
    answer.extension_degree = view->extension_degree;
    return answer;
}

/// Returns `none` if the answer is the system's one solution, and otherwise why it is not.
template <Field F>
Result<Cause> verify(const F& field, SystemView<F> system, const Shape& shape, const AnswerOf<F>& answer,
                     Workspace& work) {
    constexpr std::size_t probes = 2;
    const std::size_t n = shape.bounds.unknowns;
    detail::Scratch scratch(work);
    const bool holds = detail::satisfies(field, system, shape, detail::to_fraction(field, answer, scratch), work);
    if (detail::cancelled(work)) {
        return Error{Cause::cancelled};
    }
    if (!holds) {
        return Cause::check_failed;
    }

    // It is the only solution if A has full rank anywhere. Where two points do not show that, solving does.
    std::array<Element<F>, probes> points{};
    detail::choose_points(field, Span<F>(points), 1);
    std::vector<std::size_t> independent(n);
    const Cause rank = detail::find_full_rank(field, independent, system, shape, ConstSpan<F>(points), work);
    if (rank != Cause::too_few_points) {
        return rank == Cause::cancelled ? Result<Cause>(Error{rank}) : rank;
    }
    const auto solved = solve_converted(field, system, {}, work);
    return solved ? Result<Cause>(solved->cause) : solved.error();
}

/// Returns call(concrete field, system view, shape, workspace).
template <class Any, class Call>
Result<AnswerOf<Any>> with_system(const Any& field, const SystemOf<Any>& system, Executor* executor, const Call& call) {
    const auto shape = detail::check_system(field, system);
    if (!shape) {
        return shape.error();
    }
    return detail::with_arena(executor, [&](Workspace& work) {
        return std::visit(
            [&](const auto& concrete) {
                return call(concrete, detail::ConvertedSystem(concrete, system, *shape).view(), *shape, work);
            },
            field);
    });
}

template <class Any>
Result<AnswerOf<Any>> solve_in(const Any& field, const SystemOf<Any>& system, const SolveOptions& options,
                               Executor* executor) {
    return with_system(field, system, executor,
                       [&](const auto& concrete, auto view, const Shape& /*shape*/, Workspace& work) {
                           return solve_converted(concrete, view, options, work);
                       });
}

template <class Any>
Result<AnswerOf<Any>> reconstruct_verified(const Any& field, const SystemOf<Any>& system,
                                           const detail::EvaluationsOf<Any>& evaluations,
                                           const ReconstructOptions& options, Executor* executor) {
    return with_system(
        field, system, executor,
        [&](const auto& concrete, auto view, const Shape& shape, Workspace& work) -> Result<AnswerOf<Any>> {
            if (evaluations.unknowns != shape.bounds.unknowns) {
                return Error{Cause::size_mismatch};
            }
            // The exact check replaces certainty, so any candidate within the error bound is worth
            // checking.
            ReconstructOptions generous = options;
            if (!options.max_errors && options.method != Method::paper) {
                generous.max_errors = evaluations.points.size();
            }
            auto answer = reconstruct(field, evaluations, generous, executor);
            if (!answer || answer->status == Status::failed) {
                return answer;
            }
            const auto cause = verify(concrete, view, shape, *answer, work);
            if (!cause) {
                return cause.error();
            }
            answer->cause = *cause;
            answer->verified = *cause == Cause::none;
            answer->status = answer->verified ? Status::solved : Status::failed;
            if (!answer->verified) {
                answer->certain_up_to = 0;
                answer->numerators = {};
                answer->denominator = answer->wrong_points = {};
            }
            return answer;
        });
}

}  // namespace

template <class Any>
Result<Shape> detail::check_system(const Any& field, const SystemOf<Any>& system) {
    const auto in_field = [limit = max_integer(field)](const auto& polynomials) {
        return std::ranges::all_of(polynomials, [&](const auto& entry) { return all_at_most(entry, limit); });
    };
    if (!std::ranges::all_of(system.a, in_field) || !in_field(system.b)) {
        return Error{Cause::element_out_of_range};
    }
    return polymend::measure(system);
}

template decltype(detail::check_system<AnyField>) detail::check_system<AnyField>;
template decltype(detail::check_system<AnyWideField>) detail::check_system<AnyWideField>;

Result<Bounds> degree_bounds(const System& system) {
    return bounds_of(measure(system));
}

template <std::same_as<WideSystem> Wide>
Result<Bounds> degree_bounds(const Wide& system) {
    return bounds_of(measure(system));
}
template Result<Bounds> degree_bounds(const WideSystem&);

Result<Answer> solve(const AnyField& field, const System& system, const SolveOptions& options, Executor* executor) {
    return solve_in(field, system, options, executor);
}

Result<WideAnswer> solve(const AnyWideField& field, const WideSystem& system, const SolveOptions& options,
                         Executor* executor) {
    return solve_in(field, system, options, executor);
}

Result<Answer> reconstruct(const AnyField& field, const System& system, const Evaluations& evaluations,
                           const ReconstructOptions& options, Executor* executor) {
    return reconstruct_verified(field, system, evaluations, options, executor);
}

Result<WideAnswer> reconstruct(const AnyWideField& field, const WideSystem& system, const WideEvaluations& evaluations,
                               const ReconstructOptions& options, Executor* executor) {
    return reconstruct_verified(field, system, evaluations, options, executor);
}

}  // namespace polymend
