#include "solve/solver.hpp"

#include <algorithm>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "field/lift.hpp"
#include "solve/attempt.hpp"
#include "solve/check.hpp"
#include "solve/routes.hpp"
#include "solve/sampling.hpp"
#include "solve/shape.hpp"

namespace polymend {
namespace detail {
namespace {

/// An extension has this many elements for each point, so that A seldom loses rank at one.
constexpr std::uint64_t elements_per_point = 16;

/// The solution in lowest terms is unique, so it lies over the small field, wherever the points were taken.
template <Field F, class Lift>
Finding find_lifted(const F& field, const Lift& lift, SystemView<F> system, const Shape& shape, const Attempt& attempt,
                    const SolutionMemory<F>& memory, Workspace& work) {
    using G = std::remove_cvref_t<decltype(lift.field())>;
    Scratch scratch(work);
    auto coefficients = scratch.take<Element<G>>(shape.coefficients);
    const auto lifted = scratch.matrix<ConstSpan<G>>(system.rows(), system.columns());
    for (std::size_t i = 0; i < system.rows(); ++i) {
        for (std::size_t j = 0; j < system.columns(); ++j) {
            const ConstSpan<F> entry = trimmed(system(i, j));
            std::ranges::transform(entry, coefficients.begin(),
                                   [&](Element<F> c) { return lift.up(field.integer(c)); });
            lifted(i, j) = coefficients.first(entry.size());
            coefficients = coefficients.subspan(entry.size());
        }
    }
    const SolutionMemory<G> large{scratch.matrix<Element<G>>(memory.fraction.rows(), memory.fraction.columns()),
                                  memory.verdicts, memory.points, memory.independent};
    const Finding finding = find_candidate(lift.field(), lifted, shape, attempt, large, work);
    for (std::size_t i = 0; i < memory.fraction.rows() && finding.error.cause == Cause::none; ++i) {
        for (std::size_t k = 0; k < memory.fraction.columns(); ++k) {
            memory.fraction(i, k) = field.element(lift.down(large.fraction(i, k)));
            if (lift.up(field.integer(memory.fraction(i, k))) != large.fraction(i, k)) {
                return {{Cause::check_failed}};
            }
        }
    }
    return finding;
}

/// The exact check. It runs in the caller's own field, so `verified` does not rest on an extension or the way back.
template <Field F>
Cause check_candidate(const F& field, SystemView<F> system, const Shape& shape, const SolutionMemory<F>& memory,
                      Workspace& work) {
    if (satisfies(field, system, shape, memory.fraction, work)) {
        return Cause::none;
    }
    // If it is the one solution of the independent equations, then no solution meets the others too.
    Scratch scratch(work);
    const bool inconsistent =
        shape.equations > shape.bounds.unknowns &&
        satisfies(field, choose_equations<F>(system, memory.independent, scratch), shape, memory.fraction, work);
    return inconsistent ? Cause::inconsistent_system : Cause::check_failed;
}

}  // namespace

template <Field F>
Solver<F>::Solver(const F& field, SystemView<F> system, const Shape& shape, const SolveOptions& options)
    : field_(field), system_(system), shape_(shape), options_(options) {
    // det A has about one root in any field, so a second attempt is worth avoiding if the points cover much of it.
    const std::uint64_t planned = std::min(shape_.points_for(options.max_errors), max_points);
    const auto quarters = static_cast<std::size_t>(std::min<std::uint64_t>(4 * planned / field.max_integer(), 4));
    spare_points_ = std::min(quarters, shape_.bounds.denominator_degree);
}

template <Field F>
std::size_t Solver<F>::points() const {
    return (Size(shape_.points_for(options_.max_errors)) + spare_points_).value;
}

template <Field F>
Result<std::size_t> Solver<F>::bytes() const {
    if (std::max(points(), shape_.points_for(options_.corrupt)) > max_points) {
        return Error{Cause::too_many_points};
    }
    return solve_bytes(field_, shape_, points()).value;
}

template <Field F>
std::optional<Result<SolutionView<F>>> Solver<F>::attempt(Workspace& work) {
    const auto needed = bytes();
    if (const Error error = needed ? require(work, *needed).error() : needed.error(); error.cause != Cause::none) {
        return error;
    }
    const Attempt attempt{points(), attempts_++, options_};
    const std::size_t n = shape_.bounds.unknowns;
    const std::size_t length = shape_.minor_degree() + 1;
    const std::size_t mark = work.mark();
    SolutionMemory<F> memory{{Scratch::keep<Element<F>>(work, (n + 1) * length).data(), n + 1, length},
                             Scratch::keep<Verdict>(work, attempt.points),
                             Scratch::keep<std::uint64_t>(work, attempt.points),
                             {}};
    std::ranges::fill(memory.verdicts, Verdict::right);
    SolutionView<F> view;
    Finding finding{};
    {
        Scratch scratch(work);
        memory.independent = scratch.take<std::size_t>(n);
        if (holds_points(field_, attempt.points)) {
            finding = find_candidate(field_, system_, shape_, attempt, memory, work);
        } else {
            with_extension(field_, elements_per_point * attempt.points, [&](const auto& lift) {
                finding = find_lifted(field_, lift, system_, shape_, attempt, memory, work);
                view.extension_degree = lift.degree();
            });
        }
        if (finding.error.cause == Cause::none) {
            finding.error.cause = check_candidate(field_, system_, shape_, memory, work);
        }
    }
    if (cancelled(work)) {
        return Error{Cause::cancelled};
    }

    view.cause = finding.error.cause;
    switch (view.cause) {
        case Cause::none:
            view.status = Status::solved;
            view.certain_up_to = finding.certain_up_to;
            view.numerators = memory.fraction.row_range(0, n);
            view.denominator = trimmed(memory.fraction.row(n));
            view.verdicts = memory.verdicts;
            view.points = memory.points;
            [[fallthrough]];
        case Cause::singular_system:
        case Cause::inconsistent_system:
            return view;
        case Cause::too_few_points:
        case Cause::too_many_errors:
        case Cause::check_failed:
            break;
        default:
            return finding.error;
    }
    const std::size_t skipped = count_of(memory.verdicts, Verdict::skipped);
    if (skipped > spare_points_ && spare_points_ < shape_.bounds.denominator_degree) {
        spare_points_ = std::min(2 * skipped, shape_.bounds.denominator_degree);
    } else {
        options_.max_errors = 2 * options_.max_errors + 1;
    }
    work.rewind(mark);
    return std::nullopt;
}

}  // namespace detail

template <Field F>
Result<SolutionView<F>> solve(const F& field, SystemView<F> system, const SolveOptions& options, Workspace& work) {
    if (system.rows() == 0 || system.columns() < 2) {
        return Error{Cause::size_mismatch};
    }
    const detail::Shape shape = detail::measure<F>(system);
#if POLYMEND_FAST
    if (options.max_errors == 0 && options.corrupt == 0) {
        if (const auto end = detail::solve_directly(field, system, shape, work)) {
            return *end;
        }
    }
#endif
    for (detail::Solver<F> solver(field, system, shape, options);;) {
        if (const auto end = solver.attempt(work)) {
            return *end;
        }
    }
}

#define INSTANTIATE(F)                \
    template class detail::Solver<F>; \
    template decltype(solve<F>) solve<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend
