// A first look at the outputs: along one general line, and along one line parallel to each axis.
//
// Variable j runs through the same values on the general line and on its own. So a factor in that variable alone is the
// same polynomial in t on both, while all other factors differ, and a gcd finds it. What remains of a numerator or a
// denominator without such factors is its *core*.
#pragma once

#include "poly/ring.hpp"
#include "recover/several/several.hpp"

namespace polymend::detail {

struct Outline {
    std::vector<std::uint32_t> degrees;  ///< of the core, in each variable
    std::vector<std::size_t> factors;    ///< into Survey::factors
};

template <Field F>
struct Survey {
    struct Factor {
        std::size_t variable;
        Dense<F> polynomial;
    };
    /// The outputs whose denominators have one core.
    struct Group {
        std::size_t degree;  ///< total
        std::vector<std::size_t> members;

        /// Whether a line can be scaled at its origin: the core has kept its degree on it, and is not zero there.
        [[nodiscard]] bool is_regular(const Dense<F>& on_line) const {
            return on_line.size() == degree + 1 && on_line[0] != Element<F>{};
        }
    };

    std::vector<Factor> factors;
    Quotients<Outline> outlines;
    std::vector<Group> groups;
    std::vector<std::size_t> group_of;  ///< for each denominator

    [[nodiscard]] std::size_t group_of_row(std::size_t row) const { return group_of[outlines.over[row]]; }
    /// Of any core, in each variable.
    [[nodiscard]] std::vector<std::uint32_t> highest_degrees() const;

    /// The prober that was surveyed, with the factors divided out of its values. The survey must outlive it.
    [[nodiscard]] Prober<F> of_cores(const Prober<F>& prober) const;
};

/// `points` has what each line needed, as for `fit_line`.
template <Field F>
Survey<F> survey_outputs(const Prober<F>& prober, std::vector<std::size_t>& points);

}  // namespace polymend::detail
