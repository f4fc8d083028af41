// Euclid's algorithm, in Lehmer's form: the leading limbs of two remainders decide the next quotients, whose steps are
// then applied to the long numbers all at once.
#pragma once

#include "integer/integer.hpp"

namespace polymend::detail {

/// Two neighbours in the remainder sequence of a ≥ b ≥ 0. Each remainder is its cofactor times b, modulo a.
class EuclidSteps {
public:
    /// Without cofactors, the steps take half the time.
    EuclidSteps(const Integer& a, const Integer& b, bool with_cofactors);

    [[nodiscard]] bool finished() const { return remainders_.current.empty(); }
    [[nodiscard]] Integer previous() const { return Integer(remainders_.previous); }
    [[nodiscard]] Integer current() const { return Integer(remainders_.current); }
    /// Of the current remainder.
    [[nodiscard]] Integer cofactor() const { return Integer(cofactors_.current, odd_steps_); }

    /// Takes one step. Requires that it has not finished.
    void step();

    /// Takes steps whose quotients are below the limit. It stops before any other, and may stop earlier.
    void skip(Limb limit);

private:
    struct Neighbours {
        Limbs previous;
        Limbs current;
    };

    Neighbours remainders_;
    Neighbours cofactors_;  ///< their magnitudes, as the signs alternate; both zero if they are not wanted
    bool odd_steps_ = false;
};

}  // namespace polymend::detail
