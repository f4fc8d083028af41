// If scaling some variables by λ scales each output by a power of λ, as a change of units does, then the last of those
// variables can be held at one value, and put back at the end. The value is random, since pivots vanish at chosen ones.
#pragma once

#include <bit>

#include "recover/several/several.hpp"
#include "recover/several/terms.hpp"

namespace polymend::detail {

template <Field F>
struct Homogeneity {
    VariableSet variables = 0;
    std::vector<std::int64_t> weights = {};  ///< the power of λ, for each output
    Element<F> value = {};                   ///< of the dropped variable

    /// The probes that looked for it, if they can be wrong; and the columns of the two that showed it.
    std::vector<Suspects<F>> suspects = {};
    std::vector<std::size_t> witnesses = {};

    [[nodiscard]] std::size_t dropped() const { return static_cast<std::size_t>(std::bit_width(variables)) - 1; }

    /// Puts the dropped variable back into functions that were recovered without it. Each denominator keeps its first
    /// coefficient.
    [[nodiscard]] Quotients<TermsOver<F>> restore(const F& field, Quotients<TermsOver<F>> functions) const;
};

/// Tries only the `known` set if there is one, at one probe for each set. One wrong probe only hides homogeneity, but
/// two that look alike can feign it.
template <Field F>
Homogeneity<F> find_homogeneity(const Prober<F>& prober, std::optional<VariableSet> known);

}  // namespace polymend::detail
