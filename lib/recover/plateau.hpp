// Finds a solution of unknown degrees in the power sums of U values.
//
// The key equation for (df, dg) takes the first N = U − df + dg − 1 sums, so the splits of the degrees differ only in
// N, and one elimination passes through them all. With e errors and n sequences, ψ = Λg appears at about N = (dg + e)(1
// + 1/n), and then needs no correction until the true N: a *plateau*.
#pragma once

#include <bit>
#include <functional>
#include <optional>

#include "reconstruct/key_equation.hpp"

namespace polymend::detail {

/// So many random elements are all zero at most once in 2^24.
template <Field F>
std::size_t convincing_run(const F& field) {
    constexpr std::size_t bits = 24;
    return (bits - 1) / static_cast<std::size_t>(std::bit_width(field.max_integer())) + 1;
}

/// `sums` has a row for each sequence and 2U columns. fill(columns) computes as many of the first ones as it is given.
template <Field F>
std::optional<Plateau> locate_plateau(const F& field, Matrix<F> sums, const std::function<void(Matrix<F>)>& fill,
                                      Workspace& work);

}  // namespace polymend::detail
