// Recovers y = f/g from a black box, when neither the degrees nor the number of wrong replies are known.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "polymend/reconstruct/answer.hpp"

namespace polymend {

struct QueryOptions {
    /// Upper bounds, where they are known. With all three, the answer is certain and needs no confirmation.
    std::optional<std::size_t> numerator_degree = std::nullopt;
    std::optional<std::size_t> denominator_degree = std::nullopt;
    std::optional<std::size_t> max_errors = std::nullopt;
    /// Ask for no more points than this. The default is 100,000 plus four times the sum of the bounds given.
    std::optional<std::size_t> max_points = std::nullopt;
    double max_chance_wrong = 1e-9;  ///< above 0 and below 1
    std::uint64_t seed = 0;          ///< for the points
};

template <class Integer>
struct BasicQueryAnswer : BasicAnswer<Integer> {
    /// A bound on the chance that a wrong answer is reported with this figure or a lower one. It assumes that
    /// - the true degrees are within the two below;
    /// - the points are drawn at random, as `next_points` draws them;
    /// - a wrong reply is noise, or the value of some other function, such as zero, that owes nothing to the questions;
    /// - each reply is of the second kind with a chance of at most 1/3, whatever the others are.
    /// Then `certain_up_to` speaks of solutions of no higher degrees than the answer's.
    /// If it is 0, the answer rests only on the degrees below, and on at most `certain_up_to` replies being wrong.
    double chance_wrong = 1;
    std::size_t assumed_numerator_degree = 0;
    std::size_t assumed_denominator_degree = 0;
    /// It is `solved` without the full lead of right replies over wrong ones, since no more points could be had or most
    /// replies were wrong. So `chance_wrong` may exceed `max_chance_wrong`.
    bool thin_evidence = false;
};
using QueryAnswer = BasicQueryAnswer<std::uint64_t>;
using WideQueryAnswer = BasicQueryAnswer<WideInteger>;

/// Takes evaluations as they arrive, in any order. It finds a candidate from the earlier ones and tests it on the rest.
template <class Any>
class BasicIncrementalDecoder {
public:
    using Integer = std::conditional_t<std::is_same_v<Any, AnyWideField>, WideInteger, std::uint64_t>;

    /// `unknowns` and `equations` are as in Evaluations. The executor must outlive the decoder.
    static Result<BasicIncrementalDecoder> make(const Any& field, std::size_t unknowns, std::size_t equations = 0,
                                                const QueryOptions& options = {}, Executor* executor = nullptr);
    BasicIncrementalDecoder(BasicIncrementalDecoder&& other) noexcept;
    BasicIncrementalDecoder& operator=(BasicIncrementalDecoder&& other) noexcept;
    ~BasicIncrementalDecoder();

    /// Evaluations of another shape, or outside the field, are refused and change nothing.
    Result<void> add(const BasicEvaluations<Integer>& evaluations);

    /// Whether more evaluations are needless: the answer is `solved`, or the bounds given are known to be false.
    [[nodiscard]] bool settled() const;

    /// Random points that were never returned or added before, as many as can bring the next decision.
    /// None if the answer is settled, or if `max_points` or the field is used up. They are below 2^64.
    std::vector<Integer> next_points();

    /// The best answer from the evaluations so far. A candidate that is not confirmed is `ambiguous`; but once every
    /// point of the field has been added, and both degree bounds are given, the answer is that of `reconstruct`.
    /// Thin evidence will do if `next_points` has no more to give, or was never called.
    [[nodiscard]] Result<BasicQueryAnswer<Integer>> answer() const;

private:
    class State;
    explicit BasicIncrementalDecoder(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};
using IncrementalDecoder = BasicIncrementalDecoder<AnyField>;
using WideIncrementalDecoder = BasicIncrementalDecoder<AnyWideField>;

/// Appends what it has for these points to `replies`, in any order. Points that it leaves out count as missing.
/// An Error ends the query.
using BlackBox = std::function<Result<void>(std::span<const std::uint64_t> points, Evaluations& replies)>;
using WideBlackBox = std::function<Result<void>(std::span<const WideInteger> points, WideEvaluations& replies)>;

/// Asks the box for batches of points until the answer is settled. `known` gives the shape of the replies, and holds
/// any that are there already:
///
///     query(field, {.unknowns = 4}, box)
Result<QueryAnswer> query(const AnyField& field, const Evaluations& known, const BlackBox& box,
                          const QueryOptions& options = {}, Executor* executor = nullptr);
Result<WideQueryAnswer> query(const AnyWideField& field, const WideEvaluations& known, const WideBlackBox& box,
                              const QueryOptions& options = {}, Executor* executor = nullptr);

}  // namespace polymend
