// The passes over whole words, each by whatever the Code holds. A frame is a matrix with one column for each word.
// The caller has checked the workspace against polymend/codes/detail/sizes.hpp.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <numeric>
#include <span>
#include <type_traits>

#include "codes/dual_basis.hpp"
#include "core/scratch.hpp"
#include "polymend/codes/detail/code.hpp"
#include "polymend/codes/detail/sizes.hpp"

namespace polymend::detail {

using Positions = std::span<const Position>;

/// Whether an ascending list has a position.
inline bool contains(Positions positions, Position position) {
    const auto place = std::lower_bound(positions.data(), positions.data() + positions.size(), position);
    return place != positions.data() + positions.size() && *place == position;
}

inline bool all_zero(ConstSpan<Binary8> bytes) {
    return bytes.empty() || (bytes[0] == 0 && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0);
}

/// Gives a code its tables or its point set. Requires distinct points.
template <Field F>
void prepare(Code<F>& code, Workspace& work);

/// The last R positions.
template <Field F>
Positions parity_positions(const Code<F>& code, Scratch& scratch) {
    const auto positions = scratch.take<Position>(code.parity);
    std::iota(positions.begin(), positions.end(), static_cast<Position>(code.length() - code.parity));
    return positions;
}

/// u_j
template <Field F>
Element<F> multiplier(const Code<F>& code, std::size_t j) {
    return !frugal || !code.multipliers.empty() ? code.multipliers[j]
                                                : power(*code.field, code.ratio, code.length() - 1 - j);
}

/// The symbol that stands for an element in a frame.
template <Field F>
Element<F> to_symbol(const Code<F>& code, Element<F> element) {
    if constexpr (std::is_same_v<F, Binary8>) {
        return code.dual_basis ? to_dual_basis(element) : element;
    }
    return element;
}

/// out = row·matrix. The rows must be readable up to a multiple of max_lanes<F> elements.
template <Field F>
void multiply_row(const Code<F>& code, Span<F> out, ConstSpan<F> row, ConstMatrix<F> matrix);

/// Row i of `out` receives the syndromes of word i. Without tables, the frame may lack its last rows, which are zeros.
template <Field F>
void syndromes(const Code<F>& code, Matrix<F> out, ConstMatrix<F> frame, Workspace& work);

/// If the code has tables, row i of `out` receives the parity of word i, from the data rows of a frame.
template <Field F>
bool parity_by_table(const Code<F>& code, Matrix<F> out, ConstMatrix<F> data, Workspace& work);

/// Lists the positions whose points are roots of a non-zero polynomial, ascending, and returns their count.
/// `out` needs as many entries as the polynomial has coefficients.
template <Field F>
std::size_t find_roots(const Code<F>& code, Position* out, ConstSpan<F> polynomial, Workspace& work);

/// values(i, l) = polynomial i at the point of positions[l], for up to two polynomials.
template <Field F>
void evaluate_at_positions(const Code<F>& code, Matrix<F> values, ConstMatrix<F> polynomials, Positions positions,
                           Workspace& work);

/// Each symbol of a codeword is a combination of any N − R others. Given the R positions that are `unknown`,
/// out(t, l) receives the factor of the l-th other position in the symbol at unknown[t], for as many t as it has rows.
template <Field F>
void recovery_matrix(const Code<F>& code, Matrix<F> out, Positions unknown, Workspace& work);

}  // namespace polymend::detail
