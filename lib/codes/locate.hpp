// From syndromes to errors. Errors e_l at some positions give the syndromes s_i = Σ_l u_l e_l α_l^i, so the *locator*
// ∏(x − α_l) of those positions solves the key equation of reconstruct/hankel.hpp.
#pragma once

#include <cstddef>
#include <optional>

#include "codes/code.hpp"

namespace polymend::detail {

/// out = ∏(x − α_l) over the positions. Requires out.size() = positions.size() + 1.
template <Field F>
void vanishing_at(const Code<F>& code, Span<F> out, Positions positions, Workspace& work);

/// out[i] = Σ_k a[k]·b[i + k], where b counts as zero beyond its end. With a locator for a and syndromes for b, these
/// are syndromes that the errors at the locator's positions no longer reach.
template <Field F>
void correlate(const Code<F>& code, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, Workspace& work);

struct Located {
    std::size_t errors;
    std::size_t certain_up_to;  ///< less than `errors` if there may be another explanation as short
};

/// The fewest positions, none of them erased, whose errors explain every row of syndromes. The erasures ascend, and
/// are already out of the syndromes. `positions`, ascending, and `locator` each need one entry more than a row has.
template <Field F>
std::optional<Located> locate(const Code<F>& code, Position* positions, Span<F> locator, ConstMatrix<F> syndromes,
                              Positions erased, Workspace& work);

/// Forney's formula: overwrites the first syndromes with the errors at the positions that explain them all.
template <Field F>
void error_values(const Code<F>& code, Span<F> syndromes, Positions positions, ConstSpan<F> locator, Workspace& work);

}  // namespace polymend::detail
