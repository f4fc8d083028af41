// Recovers y = f/g from its values y_l at points α_l, of which some may be wrong. This is the raw layer: it takes
// field elements and caller memory. polymend/reconstruct/answer.hpp has the owning form.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "polymend/linear/elimination.hpp"
#include "polymend/poly/point_set.hpp"
#include "polymend/reconstruct/detail/sizes.hpp"
#include "polymend/reconstruct/options.hpp"

namespace polymend {

/// What is known about the evaluation at one point.
enum class Verdict : std::uint8_t {
    right,    ///< it agrees with the answer; as an input, it is to be used
    wrong,    ///< it disagrees; as an input, it is set aside and counted as an error
    skipped,  ///< it is set aside and not known to be wrong
};

/// An answer that lies in the workspace. y = f/g with g monic and gcd(f, g) = 1. If it `failed`, f and g are empty,
/// and of the verdicts only `skipped` has meaning.
template <Field F>
struct AnswerView {
    Status status = Status::failed;
    Cause cause = Cause::none;  ///< why the status is not `solved`
    /// No other solution within the degree bounds disagrees with this many evaluations, or fewer.
    std::size_t certain_up_to = 0;
    ConstMatrix<F> numerators;  ///< one row for each f_i, from degree 0, padded with zeros
    ConstSpan<F> denominator;
    std::span<const Verdict> verdicts;  ///< one for each point
};

/// Bytes for `reconstruct`, without the PointSet: from values if `equations` is 0, otherwise from systems.
/// It is O(n·(L + dg)) elements, plus a table of bounded size.
template <Field F>
constexpr std::size_t reconstruct_workspace_size(std::size_t points, std::size_t unknowns,
                                                 const ReconstructOptions& options, std::size_t equations = 0) {
    using namespace detail;
    const Size answer = answer_bytes<F>(points, unknowns, options);
    const Size decoding = decode_bytes<F>(points, unknowns, options);
    if (equations == 0) {
        return (answer + decoding).value;
    }
    const Size values = array_bytes<F>((Size(unknowns) + 2) * points);
    const Size outcomes = bytes_for<Outcome>(points);
    const Size checking = evaluate_at_bytes<F>(points, Size(points) + options.denominator_degree);
    return (answer + values + outcomes + largest(decoding, elimination_bytes<F>(equations, unknowns), checking)).value;
}

/// `values` has one row for each unknown and one column for each point. `known`, unless it is empty, says for each
/// point whether to use its column. Any value given at a pole of f/g is wrong.
template <Field F>
Result<AnswerView<F>> reconstruct(const PointSet<F>& points, ConstMatrix<F> values, const ReconstructOptions& options,
                                  Workspace& work, std::span<const Verdict> known = {});

/// The same from the systems (A_l, b_l). One of full rank with no solution is wrong. One of lower rank is set aside,
/// and afterwards found wrong if A_l f(α_l) ≠ g(α_l) b_l.
template <Field F>
Result<AnswerView<F>> reconstruct(const PointSet<F>& points, const SystemBatch<F>& systems,
                                  const ReconstructOptions& options, Workspace& work,
                                  std::span<const Verdict> known = {});

}  // namespace polymend
