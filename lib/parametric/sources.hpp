// What the driver evaluates for a system.
#pragma once

#include <algorithm>
#include <vector>

#include "linear/sparse/program.hpp"
#include "recover/problem.hpp"

namespace polymend::detail {

template <Field F>
std::vector<Element<F>> elements_of(const F& field, const WorkField& work_field, std::span<const Integer> integers) {
    std::vector<Element<F>> elements(integers.size());
    std::ranges::transform(integers, elements.begin(),
                           [&](const Integer& c) { return field.element(work_field.embed(c)); });
    return elements;
}

/// Replays the program. The arguments must outlive it.
Source program_source(const Program& program, std::span<const Integer> constants);

/// The values of the numerators, and then of the denominators, in at most one variable. They must outlive it.
Source polynomial_source(const Exact& functions);

}  // namespace polymend::detail
