// Solves A(x) y = b(x). This is the raw layer: it takes field elements and caller memory.
// polymend/solve/system.hpp has the owning form.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "polymend/reconstruct/reconstruct.hpp"
#include "polymend/solve/detail/sizes.hpp"
#include "polymend/solve/options.hpp"

namespace polymend {

/// [A | b]: m rows of n + 1 polynomials, each a span of coefficients from degree 0.
template <class F>
using SystemView = MatrixView<const ConstSpan<F>>;

/// If it is `solved`, A f = g b was checked exactly. If it `failed`, the system is singular or inconsistent.
template <Field F>
struct SolutionView : AnswerView<F> {
    /// The integer of each verdict's point. Those skipped are where A loses rank.
    std::span<const std::uint64_t> points;
    /// 1, or k if the field had too few points and they lie in its extension of degree k.
    unsigned extension_degree = 1;
};

/// Bytes for any system of this shape whose entries have at most degree + 1 coefficients, with the errors that the
/// options allow.
template <Field F>
constexpr std::size_t solve_workspace_size(const F& field, std::size_t equations, std::size_t unknowns,
                                           std::size_t degree, const SolveOptions& options = {}) {
    using detail::Size;
    if (equations == 0) {
        return 0;
    }
    const std::size_t minor_degree = (Size(unknowns) * degree).value;
    const Size length = Size(degree) + 1;
    const detail::Shape shape{equations,
                              length.value,
                              (length * equations * (Size(unknowns) + 1)).value,
                              {unknowns, minor_degree, minor_degree}};
    const Size errors = options.corrupt > options.max_errors ? Size(options.corrupt) * 2 : options.max_errors;
    const std::size_t points =
        (Size(shape.points_for(errors.value)) + minor_degree).value;  // A may lose rank that often
    const Size evaluation =
        detail::largest(detail::attempt_bytes<F>(shape, points), detail::solve_bytes(field, shape, points));
    if (!POLYMEND_FAST || equations != unknowns || errors.value > 0) {
        return evaluation.value;
    }
    return detail::largest(evaluation, unknowns <= detail::most_cramer_unknowns
                                           ? detail::cramer_attempt_bytes<F>(shape)
                                           : detail::series_attempt_bytes<F>(shape, degree))
        .value;
}

/// Evaluates, eliminates, reconstructs and checks, with more points after each attempt that fails. If no errors are
/// allowed for or simulated, and Cramer's rule or a power series is faster, it takes that route and no points.
/// If an attempt outgrows the workspace, the error says what it needs.
template <Field F>
Result<SolutionView<F>> solve(const F& field, SystemView<F> system, const SolveOptions& options, Workspace& work);

}  // namespace polymend
