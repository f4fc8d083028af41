// A system at points. The points are taken in batches, so memory does not grow with their number.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "core/scratch.hpp"
#include "poly/arithmetic.hpp"
#include "polymend/solve/solve.hpp"
#include "reconstruct/rules.hpp"

namespace polymend::detail {

/// Column l of `entries` becomes (A, b) at point l, in the order of a SystemBatch. Takes evaluate_entries_bytes.
template <Field F>
void evaluate_entries(const F& field, Matrix<F> entries, SystemView<F> system, ConstSpan<F> points, Workspace& work);

/// Column l of `table` becomes y at point l, and under it the determinant, as from `eliminate`.
/// verdicts[l] becomes the verdict_of its outcome. Takes sampling_bytes.
template <Field F>
Result<void> solve_at(const F& field, Matrix<F> table, std::span<Verdict> verdicts, SystemView<F> system,
                      const Shape& shape, ConstSpan<F> points, Workspace& work);

/// Looks for a point at which A has rank n, and writes n independent equations there to `independent`.
/// Otherwise returns `singular_system` or `inconsistent_system`; or `too_few_points` if the points, which must be
/// distinct, are too few to prove either. Takes sampling_bytes.
template <Field F>
Cause find_full_rank(const F& field, std::span<std::size_t> independent, SystemView<F> system, const Shape& shape,
                     ConstSpan<F> points, Workspace& work);

/// These equations of a system, trimmed. Takes square_bytes.
template <Field F>
SystemView<F> choose_equations(SystemView<F> system, std::span<const std::size_t> equations, Scratch& scratch) {
    const auto chosen = scratch.matrix<ConstSpan<F>>(equations.size(), system.columns());
    for (std::size_t i = 0; i < equations.size(); ++i) {
        std::ranges::transform(system.row(equations[i]), chosen.row(i).begin(), trimmed<const Element<F>>);
    }
    return chosen;
}

/// Calls spoil(l) for `count` of the points whose verdict is `right`, or for all if there are fewer. Every choice is
/// equally likely.
template <class Spoil>
void choose_faults(std::span<const Verdict> verdicts, std::size_t count, Random& random, const Spoil& spoil) {
    std::size_t left = count_of(verdicts, Verdict::right);
    for (std::size_t l = 0; l < verdicts.size() && count > 0; ++l) {
        if (verdicts[l] == Verdict::right && random.up_to(--left) < count) {
            --count;
            spoil(l);
        }
    }
}

/// Replaces a column by a different one, uniformly.
template <Field F>
void randomize(const F& field, Matrix<F> column, Random& random) {
    for (bool differs = false; !differs;) {
        for (std::size_t i = 0; i < column.rows(); ++i) {
            const Element<F> drawn = random_element(field, random);
            differs = differs || drawn != column(i, 0);
            column(i, 0) = drawn;
        }
    }
}

/// Simulates `count` faults in a table from `solve_at`. Each changes y, and keeps the determinant non-zero.
template <Field F>
void corrupt_table(const F& field, Matrix<F> table, std::span<const Verdict> verdicts, std::size_t count,
                   std::uint64_t seed) {
    const std::size_t n = table.rows() - 1;
    Random random(seed);
    choose_faults(verdicts, count, random, [&](std::size_t l) {
        randomize(field, table.row_range(0, n).column_range(l, 1), random);
        table(n, l) = field.element(1 + random.up_to(field.max_integer() - 1));
    });
}

}  // namespace polymend::detail
