// The ranks as one more evaluator. Rank 0 makes the library's call, and its relay deals out each batch. Every other
// rank makes the same call, only to get the same evaluator: its relay serves the shares that rank 0 sends.
//
// A share travels as the field's largest integer, the number of outputs, the number of points, and the points. Its
// reply has for each point 0 or 1, whether it was answered, and then its values. An empty share ends the service.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>

#include "fault.hpp"
#include "polymend/recover/fractions.hpp"
#include "world.hpp"

namespace polymend::tool::mpi {

/// On rank 0. The other ranks must be in `serve` for as long as it lives.
class Ranks {
public:
    /// The simulator spoils the share of rank 0.
    Ranks(bool over_rationals, Simulator simulator);
    Ranks(const Ranks&) = delete;
    Ranks& operator=(const Ranks&) = delete;
    ~Ranks();

    /// The relay. Rank 0 evaluates its own share, whatever the others leave out, and a few of their points again.
    Result<void> evaluate(const Probes& probes, const Evaluator& evaluator);

    /// Those that gave a wrong point of this answer, were caught with wrong or withheld values, or sent a malformed
    /// reply; ascending.
    [[nodiscard]] Words corrupt(const ParametricAnswer& answer) const;

private:
    using Rows = std::vector<std::size_t>;

    std::vector<Rows> deal(const Probes& probes);

    bool over_rationals_;
    Simulator simulator_;
    Random random_{0};
    std::vector<bool> dismissed_;                            ///< ranks that are known to be corrupt get no more points
    std::vector<std::size_t> given_;                         ///< points, to each rank
    std::unordered_map<std::uint64_t, std::size_t> owners_;  ///< of each point, by its hash
};

/// On the other ranks: replies to shares until there are no more. `first` is the batch with which the library handed
/// over its evaluator. A share that this evaluator does not fit, as over another finite field, is declined.
void serve(const Probes& first, const Evaluator& evaluator, bool over_rationals, Simulator simulator);

/// The same for a rank that has no evaluator. If it is `broken`, rank 0 will name it.
void serve_nothing(bool broken);

}  // namespace polymend::tool::mpi
