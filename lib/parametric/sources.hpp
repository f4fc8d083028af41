// What the driver evaluates for a system.
#pragma once

#include <algorithm>
#include <vector>

#include "linear/sparse/program.hpp"
#include "parametric/formulas.hpp"
#include "recover/problem.hpp"

namespace polymend::detail {

template <Field F>
std::vector<Element<F>> elements_of(const F& field, const WorkField& work_field, std::span<const Integer> integers) {
    std::vector<Element<F>> elements(integers.size());
    std::ranges::transform(integers, elements.begin(), [&](const Integer& c) { return work_field.embed(field, c); });
    return elements;
}

/// Replays the program. The arguments must outlive it.
Source program_source(const Program& program, std::span<const Integer> constants);

/// The values of the numerators, and then of the denominators, in at most one variable. They must outlive it.
Source polynomial_source(const Exact& functions);

/// In at most one variable.
Extent extent_of(const Sparse<Integer>& polynomial);

/// In one variable, over the rationals or a field of one word.
Sparse<Integer> product_in(const Ground& domain, const Sparse<Integer>& a, const Sparse<Integer>& b, Workspace& work);

/// A source that runs a tape on the variable and on the values of some functions' polynomials, in that order.
class Composition {
public:
    /// Its outputs are nodes of the tape, and `lazy` is as for `compile`. The constants and functions must outlive it.
    Composition(const Tape& tape, std::span<const Node> outputs, std::span<const Integer> constants,
                std::size_t variables, std::initializer_list<const Exact*> functions,
                std::optional<std::size_t> lazy = std::nullopt);
    Composition(const Composition&) = delete;
    Composition& operator=(const Composition&) = delete;
    ~Composition() = default;

    [[nodiscard]] std::size_t variables() const { return variables_; }
    [[nodiscard]] std::size_t outputs() const { return program_.body.outputs; }
    [[nodiscard]] std::size_t cost() const { return program_.body.cost; }

    void operator()(const WorkField& field, const AnyBatch& batch, Workspace& work) const;

private:
    Program program_;
    Source outer_;
    std::vector<std::pair<Source, std::size_t>> inner_;  // with their outputs
    std::size_t variables_;
    std::size_t inputs_;
};

}  // namespace polymend::detail
