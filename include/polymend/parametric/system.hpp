// Linear systems as people have them: sparse, of any shape and rank, with rational functions as entries, over the
// rationals or a finite field.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "polymend/parametric/expression.hpp"
#include "polymend/recover/fractions.hpp"
#include "polymend/solve/system.hpp"

namespace polymend {

/// A y = b, term by term. Entries come in any order, and those at one place are added.
struct ParametricSystem {
    struct Entry {
        std::size_t row = 0;
        std::size_t column = 0;
        Expression value;
    };

    std::vector<Entry> left = {};   ///< of A: an equation, an unknown and its coefficient
    std::vector<Entry> right = {};  ///< of b, which has a column for each right side

    /// Each size is at least this, and at least what the entries need. Up to 2^24 equations and unknowns are taken.
    std::size_t equations = 0;
    std::size_t unknowns = 0;
    std::size_t right_sides = 1;
    std::size_t variables = 0;
};

/// The one solution, with a fraction for each wanted unknown and right side. It is `verified` in at most one variable
/// if all unknowns are wanted. It has `failed` if the system is singular or inconsistent.
Result<ParametricAnswer> solve(const Domain& domain, const ParametricSystem& system,
                               const ParametricOptions& options = {}, Executor* executor = nullptr);

/// The system as polynomials, if `solve` gives it to the dense solver with these options; so that a caller can share
/// out the work by `evaluate` and `reconstruct`. That takes a finite field, one right side, and polynomials in at most
/// one variable that are not both large and sparse; and none of `only`, `relay` and a lower `max_points`.
std::optional<System> dense_form(const Domain& domain, const ParametricSystem& system,
                                 const ParametricOptions& options = {});

/// The general solution. Unknowns are eliminated in the order of their indices, so those that stay free are the last
/// possible. A wanted unknown that is not free is the sum of its fractions, each times the free unknown `of`, if it
/// has one. Those are the same for every right side, and are listed once, in column 0. Fractions that are zero are left
/// out. It has `failed` if the system is inconsistent.
Result<ParametricAnswer> reduce(const Domain& domain, const ParametricSystem& system,
                                const ParametricOptions& options = {}, Executor* executor = nullptr);

/// `solve` for b = I. A must be square, and `right` plays no part.
Result<ParametricAnswer> inverse(const Domain& domain, const ParametricSystem& system,
                                 const ParametricOptions& options = {}, Executor* executor = nullptr);

/// det A, as one fraction, which may be zero. A must be square, and `right` plays no part.
Result<ParametricAnswer> determinant(const Domain& domain, const ParametricSystem& system,
                                     const ParametricOptions& options = {}, Executor* executor = nullptr);

/// The same calls over a wide field, in at most one variable. Their points are below 2^64, and pass a `relay` by.
/// They are templates only so that `{}` still means the rationals.
template <class = void>
Result<ParametricAnswer> solve(const AnyWideField& field, const ParametricSystem& system,
                               const ParametricOptions& options = {}, Executor* executor = nullptr);
template <class = void>
Result<ParametricAnswer> reduce(const AnyWideField& field, const ParametricSystem& system,
                                const ParametricOptions& options = {}, Executor* executor = nullptr);
template <class = void>
Result<ParametricAnswer> inverse(const AnyWideField& field, const ParametricSystem& system,
                                 const ParametricOptions& options = {}, Executor* executor = nullptr);
template <class = void>
Result<ParametricAnswer> determinant(const AnyWideField& field, const ParametricSystem& system,
                                     const ParametricOptions& options = {}, Executor* executor = nullptr);
std::optional<WideSystem> dense_form(const AnyWideField& field, const ParametricSystem& system,
                                     const ParametricOptions& options = {});

}  // namespace polymend
