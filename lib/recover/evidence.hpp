// The test of a candidate answer on points that played no part in finding it.
//
// A wrong candidate of degrees (a, b) equals a true solution of degrees (A, B) on at most Δ = max(a + B, b + A) points
// of a line, and on no greater share of all points. So a fresh point agrees with it with a chance of at most
// p = Δ/(points to draw from) + 1/(q − 1). Each agreement multiplies the *evidence* by θ/p, and each other point by
// (1 − θ)/(1 − p), for a θ ≥ p that is fixed beforehand. For a wrong candidate the evidence is then a supermartingale,
// and by Ville's inequality it ever reaches 1/c with a chance of at most c. The j-th candidate starts at 1/(j(j + 1)),
// so that the bound holds for all of them together.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace polymend::detail {

/// Where no degree bound is known, one must be assumed: y and y + (x^q − x) agree everywhere.
inline std::size_t assumed_degree(std::size_t own_degree, double field_size) {
    return std::max(2 * own_degree, static_cast<std::size_t>(std::sqrt(std::min(field_size, 0x1p62))));
}

/// The bound, unless there is none or it is too close to the field's size to be of use.
inline double usable_degree_bound(double bound, std::size_t own_degree, double field_size) {
    return bound < field_size / 8 ? bound : static_cast<double>(assumed_degree(own_degree, field_size));
}

class Evidence {
public:
    /// `number` counts candidates from 1, and `rate` is θ.
    Evidence(std::size_t number, double rate)
        : rate_(rate), logarithm_(-std::log(static_cast<double>(number) * static_cast<double>(number + 1))) {}

    /// `chance` is p.
    void observe(bool agrees, double chance) {
        if (chance < rate_) {
            logarithm_ += std::log(agrees ? rate_ / chance : (1 - rate_) / (1 - chance));
        }
    }

    [[nodiscard]] double chance_wrong() const { return std::clamp(std::exp(-logarithm_), 1e-300, 1.0); }

    /// How many more points must agree, at least, to bring `chance_wrong` down to the target.
    [[nodiscard]] std::size_t agreements_needed(double target, double chance) const {
        const double missing = std::max(-std::log(target) - logarithm_, 0.0);
        return static_cast<std::size_t>(std::ceil(missing / std::max(std::log(rate_ / chance), 1e-3)));
    }

private:
    double rate_;
    double logarithm_;
};

}  // namespace polymend::detail
