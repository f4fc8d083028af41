// If scaling some variables by λ scales each output by a power of λ, as a change of units does, then the last of those
// variables can be set to 1, and put back at the end.
#pragma once

#include <bit>

#include "recover/several/several.hpp"

namespace polymend::detail {

struct Homogeneity {
    VariableSet variables = 0;
    std::vector<std::int64_t> weights = {};  ///< the power of λ, for each output

    [[nodiscard]] std::size_t dropped() const { return static_cast<std::size_t>(std::bit_width(variables)) - 1; }

    /// Puts the dropped variable back into functions that were recovered without it.
    [[nodiscard]] Image restore(Image image) const;
};

/// Tries only the `known` set if there is one, at one probe for each set. A wrong probe only hides homogeneity.
template <Field F>
Homogeneity find_homogeneity(const Prober<F>& prober, std::optional<VariableSet> known,
                             std::vector<Suspects<F>>& suspects);

}  // namespace polymend::detail
