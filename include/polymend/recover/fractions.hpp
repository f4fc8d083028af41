// Recovers rational functions from their values at points of the library's choice, of which some may be wrong: over the
// rationals or a finite field, in up to 64 variables, with no bounds given.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "polymend/core/executor.hpp"
#include "polymend/core/matrix_view.hpp"
#include "polymend/core/result.hpp"
#include "polymend/field/any_field.hpp"

namespace polymend {

/// QQ. The work is done modulo primes, with these kernels.
struct Rationals {
    KernelSet kernels = KernelSet::automatic;
};

/// Where the coefficients lie. Several variables need the rationals, or a prime above 2^30.
using Domain = std::variant<Rationals, AnyField>;

inline constexpr std::size_t max_variables = 64;

/// A polynomial's non-zero terms, in descending lexicographic order.
struct Terms {
    std::vector<std::string> coefficients;  ///< integers, in decimal
    std::vector<std::uint32_t> exponents;   ///< one for each variable, term after term

    bool operator==(const Terms&) const = default;
};

/// One entry of an answer. Over a finite field, the first coefficient of its denominator is 1. Over the rationals it is
/// positive, and the denominator and the numerators over it have no common integer factor.
struct Fraction {
    std::size_t row = 0;            ///< the unknown, or the evaluator's output
    std::size_t column = 0;         ///< the right side
    std::optional<std::size_t> of;  ///< for `reduce`: the free unknown that it multiplies
    Terms numerator;
    std::size_t denominator = 0;  ///< an index into `denominators`
};

/// A `failed` answer has only its cause, what that names, and its counts.
struct ParametricAnswer {
    Status status = Status::failed;
    Cause cause = Cause::none;  ///< why the status is not `solved`
    bool verified = false;      ///< A f = g b was proved, in the domain itself
    /// 0 if it is verified. Otherwise the answer was tested at fresh points, over the rationals modulo a fresh prime,
    /// and this bounds the chance that a wrong one passes. For a box it assumes what a QueryAnswer does.
    double chance_wrong = 1;

    std::vector<Fraction> fractions;  ///< by row, then by column, then by free unknown
    std::vector<Terms> denominators;
    std::vector<std::size_t> free;  ///< for `reduce`: the free unknowns, ascending
    std::size_t rank = 0;           ///< of A

    std::size_t points = 0;  ///< all evaluations, wrong and skipped ones included
    /// The coordinates of each wrong evaluation, after its prime over the rationals; ascending.
    std::vector<std::vector<std::uint64_t>> wrong_points;
    std::size_t primes = 0;                   ///< over the rationals
    std::vector<std::uint64_t> wrong_primes;  ///< those whose image was unlucky or wrong
    /// 1, or k if the field was small and the points lie in its extension of degree k.
    unsigned extension_degree = 1;
    /// How far it got: the entries sought, and those that were finished for the last prime.
    std::size_t entries = 0;
    std::size_t finished_entries = 0;

    /// For `singular_system`: the unknowns that A does not determine, ascending.
    std::vector<std::size_t> undetermined;
    /// For `inconsistent_system`: the first equation that contradicts those before it. It is missing, and
    /// `undetermined` is empty, if the search passed a limit such as that on memory.
    std::optional<std::size_t> contradiction;
    std::size_t bytes_needed = 0;  ///< for `out_of_memory`: at least so many, or 0 if that is not known

    /// As in an Answer, if `solve` took the dense route.
    std::vector<std::uint64_t> skipped_points;
    std::size_t certain_up_to = 0;

    /// A box's answer lacks the full lead, since no more points could be had or most replies were wrong. So
    /// `chance_wrong` may exceed `max_chance_wrong`.
    bool thin_evidence = false;
};

/// A batch of points, and room for the values there. Both are ordinary integers below the field's size.
struct Probes {
    AnyField field;                          ///< over the rationals, a prime field
    MatrixView<const std::uint64_t> points;  ///< one row for each point, one column for each variable
    MatrixView<std::uint64_t> values;        ///< one row for each point, one column for each output
    std::span<bool> answered;                ///< false at first; set it for each row of values that is filled in
};

/// Gives all its outputs at a batch of points. It may leave points out, or get them wrong. An Error ends the call.
/// It is called from the calling thread only.
using Evaluator = std::function<Result<void>(const Probes& probes)>;

/// The points depend on these options and on the values received, and on nothing else: not on the executor.
struct ParametricOptions {
    /// The unknowns wanted, in the order of the answer; all if it is empty. For `solve` and `reduce`.
    std::vector<std::size_t> only = {};
    /// Put all fractions over their least common denominator, rather than each in its own lowest terms.
    /// It needs at most one variable.
    bool common_denominator = false;
    /// How many wrong evaluations the first attempt allows for. If there are more, it takes more points.
    std::size_t max_errors = 0;
    std::size_t corrupt = 0;  ///< simulates faults: this many evaluations become different random values
    std::size_t max_points = std::size_t{1} << 24;
    double max_chance_wrong = 1e-9;  ///< above 0 and below 1
    std::uint64_t seed = 0;
    /// If it is set, each batch goes to it and not to the evaluator, so that it can record values, supply recorded
    /// ones, or share out the work. It may call `evaluator` on any points, over any field that it has seen or, over the
    /// rationals, any prime field above 2^29. Points in an extension of an odd field pass it by.
    std::function<Result<void>(const Probes& probes, const Evaluator& evaluator)> relay = nullptr;
};

/// Recovers the functions that the evaluator computes. Over the rationals it is asked modulo primes below 2^63.
/// A finite field must itself hold the points.
Result<ParametricAnswer> query(const Domain& domain, std::size_t variables, std::size_t outputs,
                               const Evaluator& evaluator, const ParametricOptions& options = {},
                               Executor* executor = nullptr);

}  // namespace polymend
