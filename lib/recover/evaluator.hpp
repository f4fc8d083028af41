// Between the driver's batches and a user's probes.
#pragma once

#include "recover/problem.hpp"

namespace polymend::detail {

/// The evaluator must outlive the source.
Source source_of(const Evaluator& evaluator);

/// The problem's source, behind the relay if there is one. The arguments must outlive it.
Source relayed_source(const Ground& domain, const Problem& problem, const ParametricOptions& options);

}  // namespace polymend::detail
