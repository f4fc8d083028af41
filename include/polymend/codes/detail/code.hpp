// A generalised Reed-Solomon code as the decoder sees it: points α_j and check multipliers u_j.
// The syndromes of a word y are s_i = Σ_j u_j y_j α_j^i for i < R, and the codewords are the words that have none.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>

#include "polymend/field/field.hpp"
#include "polymend/poly/point_set.hpp"

namespace polymend::detail {

/// A column of a frame, or a shard.
using Position = std::conditional_t<POLYMEND_HOSTED, std::uint32_t, std::uint16_t>;

/// On a small device, codes take plain loops to save flash, and compute a cyclic code's multipliers to save memory.
inline constexpr bool frugal = POLYMEND_SIMD + POLYMEND_FAST == 0;

/// A short code holds tables, a long one a point set. A code with neither works from its points, in little memory.
template <Field F>
struct Code {
    const F* field = nullptr;
    ConstSpan<F> points;
    ConstSpan<F> multipliers;  ///< if there are none, u_j = ratio^(N−1−j)
    std::size_t parity = 0;
    bool dual_basis = false;
    Element<F> ratio = {};

#if POLYMEND_SIMD
    // The first two are packed for the kernels.
    ConstMatrix<F> to_syndromes = {};    ///< (j, i) = u_j α_j^i
    ConstMatrix<F> to_parity = {};       ///< row j is the parity of the data whose only symbol is a one at j
    ConstMatrix<F> powers = {};          ///< (i, j) = α_j^i, for i ≤ R, padded to whole registers
    ConstMatrix<F> parity_factors = {};  ///< the transpose of to_parity, not packed
    ConstMatrix<F> parity_checks = {};   ///< (i, t) = u_j α_j^i, at the position j of parity symbol t
    const std::uint8_t* prepared_factors = nullptr;  ///< over bytes, every element as the kernels multiply by it

    [[nodiscard]] bool has_tables() const { return powers.rows() > 0; }
#endif
#if POLYMEND_FAST
    std::optional<PointSet<F>> point_set = {};
#endif

    [[nodiscard]] std::size_t length() const { return points.size(); }
};

}  // namespace polymend::detail
