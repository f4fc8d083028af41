// Asks for the lines of a pencil until all cores are known.
//
// A line that proves unsound is probed again at other points, or, if that is cheaper, lengthened until it can be
// decoded by itself.
#pragma once

#include "recover/several/pencil.hpp"
#include "recover/several/survey.hpp"

namespace polymend::detail {

/// The cores of the outputs, with a denominator for each group. The prober must give the cores' values.
/// The lines that were probed again join the `suspects`.
template <Field F>
Quotients<TermsOver<F>> sample_cores(const Prober<F>& prober, const Survey<F>& survey, const Pencil<F>& pencil,
                                     SeveralHints& hints, std::vector<Suspects<F>>& suspects);

}  // namespace polymend::detail
