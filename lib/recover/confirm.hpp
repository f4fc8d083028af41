// Holds functions against evaluations.
#pragma once

#include "recover/prober.hpp"

namespace polymend::detail {

/// For each column, the functions that do not have their value there. Row i of the values belongs to function rows[i].
/// The coefficients become elements by `convert`.
template <Field F, class C>
std::vector<std::vector<std::size_t>> disagreements(const F& field, const Quotients<Sparse<C>>& functions,
                                                    std::span<const std::size_t> rows,
                                                    const std::function<Element<F>(const C&)>& convert,
                                                    ConstMatrix<F> points, ConstMatrix<F> values, Workspace& work);

struct Confirmation {
    bool holds = false;
    double chance_wrong = 1;
    /// If it does not hold: the outputs that disagreed at most points. None if there were too few answers.
    std::vector<std::size_t> refuted = {};
};

/// Tests the functions at random points until the evidence suffices, or clearly will not. `number` counts candidates
/// from 1.
Confirmation confirm(Inquiry& inquiry, const WorkField& field, const Exact& functions, std::size_t number);

}  // namespace polymend::detail
