// Decides exactly whether functions of at most one variable are zero, from bounds on their numerators.
#pragma once

#include "parametric/sources.hpp"

namespace polymend::detail {

/// Whether the outputs are zero, given that each is a polynomial within the extent, over something that is not zero
/// wherever they are defined. `divisor_bits` bounds the product of all that they divide by.
/// Throws Stop if the degree is too high for any field that is at hand.
bool vanishes(const Ground& domain, const Composition& residuals, Extent extent, double divisor_bits, Workspace& work);

/// False if a few points show that an output is not zero.
bool may_vanish(const Ground& domain, const Composition& residuals, std::uint64_t seed, Workspace& work);

/// Roughly the points that `vanishes` takes, over all its fields.
double points_to_vanish(const Ground& domain, Extent extent);

}  // namespace polymend::detail
