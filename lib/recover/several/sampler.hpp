// Asks for the lines of a pencil until all cores are known.
//
// A line gets only the points that the unknown parts need, and one to spare. If it proves unsound, it is probed again
// at other points, or, if that is cheaper, lengthened until it can be decoded by itself.
#pragma once

#include "recover/several/pencil.hpp"
#include "recover/several/survey.hpp"

namespace polymend::detail {

/// Whether a line through the pencil's origin can be scaled there: the denominator has kept its degree, and is not
/// zero.
template <Field F>
bool is_regular(const Dense<F>& denominator, const typename Survey<F>::Group& group) {
    return denominator.size() == group.degree + 1 && denominator[0] != Element<F>{};
}

/// The first line was not regular.
struct PoleAtOrigin : Unlucky {};

/// The cores of the outputs, with a denominator for each group. The prober must give the cores' values.
template <Field F>
Quotients<TermsOver<F>> sample_cores(const Prober<F>& prober, const Survey<F>& survey, const Pencil<F>& pencil,
                                     SeveralHints& hints, std::vector<Suspects<F>>& suspects);

}  // namespace polymend::detail
