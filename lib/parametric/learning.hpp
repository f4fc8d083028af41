#pragma once

#include <functional>

#include "parametric/formulas.hpp"

namespace polymend::detail {

/// What an elimination may ask of its witnesses.
struct Questions {
    double count = 0;    ///< of values that may be taken for zero
    Extent extent = {};  ///< of their numerators
    std::uint64_t seed = 0;
    double max_chance_wrong = 1e-10;
};

struct Learned {
    Tape tape;
    double chance_wrong = 1;  ///< that a value was taken for zero and is not
};

/// Calls record(recorder) to go on with the formulas' tape, with enough witnesses; and again if they were unlucky.
/// Throws Stop if a divisor is zero, or if the degree is too near the size of the largest field that is at hand.
Learned learn(const Ground& domain, const Formulas& formulas, Questions questions,
              const std::function<void(Recorder&)>& record);

}  // namespace polymend::detail
