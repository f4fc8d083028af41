#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "polymend/solve/solve.hpp"

namespace polymend::detail {

struct Attempt {
    std::size_t points;
    std::size_t number;  ///< from 0; each takes other points and other simulated faults
    SolveOptions options;
};

/// What an attempt finds.
template <Field F>
struct SolutionMemory {
    Matrix<F> fraction;  ///< f_1, …, f_n and g
    std::span<Verdict> verdicts;
    std::span<std::uint64_t> points;
    std::span<std::size_t> independent;  ///< the n equations that the fraction comes from
};

struct Finding {
    Error error;  ///< why there is no candidate, if there is none
    std::size_t certain_up_to = 0;
};

/// Makes g, the last row, monic and coprime to f. Requires g ≠ 0. Takes lowest_terms_bytes.
template <Field F>
void to_lowest_terms(const F& field, Matrix<F> fraction, Workspace& work);

/// One pass of evaluation, elimination and reconstruction, in a field that holds the points. The candidate is
/// canonical, and still to be checked. Takes candidate_bytes.
template <Field F>
Finding find_candidate(const F& field, SystemView<F> system, const Shape& shape, const Attempt& attempt,
                       const SolutionMemory<F>& memory, Workspace& work);

}  // namespace polymend::detail
