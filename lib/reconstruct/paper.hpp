#pragma once

#include <span>

#include "polymend/reconstruct/reconstruct.hpp"

namespace polymend::detail {

/// The memory of an answer, as counted by answer_bytes.
template <Field F>
struct AnswerMemory {
    Matrix<F> numerators;
    Span<F> denominator;
    std::span<Verdict> verdicts;
};

/// Finds the nearest solution to the values whose verdict is `right`, and turns those that disagree to `wrong`.
/// The status is `failed` if there is no candidate, and otherwise still to be held against the error bound.
/// Takes decode_bytes. The caller must look whether the workspace has recorded a cancellation.
template <Field F>
Result<AnswerView<F>> decode_values(const PointSet<F>& points, ConstMatrix<F> values, const ReconstructOptions& options,
                                    const AnswerMemory<F>& memory, Workspace& work);

/// The same from the systems (A_l, b_l). Takes reconstruct_workspace_size, less the answer's bytes.
template <Field F>
Result<AnswerView<F>> decode_systems(const PointSet<F>& points, const SystemBatch<F>& systems,
                                     const ReconstructOptions& options, const AnswerMemory<F>& memory, Workspace& work);

}  // namespace polymend::detail
