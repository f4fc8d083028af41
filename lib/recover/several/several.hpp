// Recovery in several variables, over one large prime field.
//
// On a line s + t·z, each output is a fraction in t, so errors are located line by line, and outputs with one
// denominator share its cost. If the denominators do not vanish at s, they can be scaled to 1 there. The coefficient of
// t^k is then a homogeneous polynomial in z, a *part*, and the parts are interpolated from many lines (Cuyt and Lee,
// 2011). The steps:
//
//     homogeneity   drops a variable, if the outputs are homogeneous
//     survey        finds the degrees, and divides out the factors that have a single variable
//     shift         finds an s with as few non-zero coordinates as possible
//     pencil        chooses the lines
//     sampler       asks for lines until every part is known
//     line_plan     makes each as short as the unknown parts allow
//     bundle        solves many such lines in vector lanes
//     cores         keeps what is known of all numerators and denominators
//     interpolant   turns the values of a polynomial's parts into its terms
#pragma once

#include <map>
#include <optional>

#include "recover/prober.hpp"

namespace polymend::detail {

/// A set of variables, with a bit for each.
using VariableSet = std::uint64_t;

constexpr VariableSet only_variable(std::size_t variable) {
    return VariableSet{1} << variable;
}

constexpr VariableSet first_variables(std::size_t count) {
    return count == max_variables ? ~VariableSet{0} : only_variable(count) - 1;
}

/// What was found for an earlier prime. It saves probes, and is checked as it is used.
struct SeveralHints {
    /// The exponents of the terms, without the factors that the survey divides out.
    struct Supports {
        std::vector<std::uint32_t> numerator;
        std::vector<std::uint32_t> denominator;
    };

    std::optional<VariableSet> homogeneous = std::nullopt;
    std::optional<VariableSet> shifted = std::nullopt;
    std::vector<std::size_t> survey_points = {};  ///< for each axis, and then for a general line
    std::size_t line_points = 0;
    std::map<std::size_t, Supports> supports = {};  ///< by the problem's output
};

/// Evaluations that no line has checked. They are held against the functions once those are known.
template <Field F>
struct Suspects {
    std::vector<std::size_t> rows;  ///< of the prober
    Table<Element<F>> points;
    Probed<F> probed;
};

/// Each output in lowest terms. Throws Setback if it notices that a random choice, or a missed error, has misled it.
template <Field F>
Image recover_several(const Prober<F>& prober, SeveralHints& hints);

}  // namespace polymend::detail
