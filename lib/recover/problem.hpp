// The driver. It chooses points and primes, decodes, retries and confirms; a problem only evaluates.
//
//     finite, rational   attempt after attempt, until a candidate is proved or confirmed
//     course             turns each setback into another way to try, or gives up
//     image              the outputs modulo one prime: on one `line`, or in `several` variables
//     lifting            from the images modulo primes to the rationals
//     confirm            tests a candidate, with the evidence of `tally`
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <variant>

#include "polymend/core/workspace.hpp"
#include "polymend/recover/fractions.hpp"
#include "recover/quotients.hpp"
#include "recover/shortcuts.hpp"
#include "recover/work_field.hpp"

namespace polymend::detail {

/// Probes, as elements and with a column for each point, which is how the kernels take them.
template <Field F>
struct Batch {
    const F& field;
    ConstMatrix<F> points;
    Matrix<F> values;
    std::span<std::uint8_t> answered;
};

using AnyBatch = std::variant<Batch<Montgomery32>, Batch<Montgomery64>, Batch<Binary64>, Batch<Extension>,
                              Batch<Wide256>, Batch<Wide576>>;

/// An Evaluator, as the driver sees it. It sets all of `answered`.
using Source = std::function<void(const WorkField& field, const AnyBatch& batch, Workspace& work)>;

struct Problem {
    std::size_t variables = 0;
    std::size_t outputs = 0;
    Source source = nullptr;

    /// Roughly the multiplications for one point, in vector lanes; or 0 for a box, whose every probe is dear.
    std::size_t cost = 0;
    /// For the total degree of the least common denominator, and of each numerator over it.
    double degree_bound = std::numeric_limits<double>::infinity();
    /// Over the rationals, the same for the logarithm of the sum of the coefficients' sizes, before anything is
    /// cancelled.
    double bits_bound = std::numeric_limits<double>::infinity();
    /// The fresh primes depend on it, so that no input can be written to make them unlucky.
    std::uint64_t fingerprint = 0;
    /// The chance that the source computes the wrong functions.
    double chance_misled = 0;
    /// If it is set, it decides exactly whether the functions are right.
    std::function<bool(const Exact& functions, Workspace& work)> prove = nullptr;

    [[nodiscard]] bool is_box() const { return cost == 0; }
};

/// Throws Stop unless the driver takes these arguments.
void require_recoverable(const Ground& domain, std::size_t variables, const ParametricOptions& options);

/// Returns the outputs as functions, and fills in what `report` says of its evaluations and its certainty.
/// Throws Stop if there is no answer. Requires a workspace that grows.
Exact recover(const Ground& domain, const Problem& problem, const ParametricOptions& options, Shortcuts& shortcuts,
              ParametricAnswer& report, Workspace& work);

/// `query`, with these shortcuts.
Result<ParametricAnswer> query_with(Shortcuts& shortcuts, const Ground& domain, std::size_t variables,
                                    std::size_t outputs, const Evaluator& evaluator, const ParametricOptions& options,
                                    Executor* executor = nullptr);

/// The frame of a public call: `fill` sets the fractions of the answer, or throws. Causes that arise in the course of
/// the work make a failed answer, which says how far it got.
Result<ParametricAnswer> answer_by(Executor* executor, const std::function<void(ParametricAnswer&, Workspace&)>& fill);

/// Writes the functions out. On entry, each fraction's `denominator` is the index of its function.
void write_fractions(const Exact& functions, ParametricAnswer& answer, Workspace& work);

}  // namespace polymend::detail
