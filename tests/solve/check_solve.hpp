#pragma once

#include "solve/converted_system.hpp"
#include "support/systems.hpp"

namespace polymend::test {

/// Solves by the owning call, and by the raw one in exactly the queried workspace.
template <Field F>
Answer check_solve(const F& field, const System& system, const SolveOptions& options = {}) {
    Answer answer = *solve(field, system, options);
    REQUIRE(answer.status == Status::solved);
    CHECK(answer.verified);
    CHECK(is_solution(field, system, answer));
    CHECK(answer.wrong_points.size() == options.corrupt);

    const auto shape = *detail::check_system<AnyField>(field, system);
    const detail::ConvertedSystem converted(field, system, shape);
    ExactWorkspace work(solve_workspace_size(field, shape.equations, shape.bounds.unknowns, shape.length - 1, options));
    const auto view = solve(field, converted.view(), options, work);
    REQUIRE(view);
    CHECK(view->denominator.size() == answer.denominator.size());
    CHECK(view->points.size() == answer.points);
    return answer;
}

}  // namespace polymend::test
