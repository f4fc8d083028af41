// Hermite-Padé approximation. For power series r_1, …, r_m, an approximant of order σ is a row of polynomials p with
// Σ p_i r_i ≡ 0 mod z^σ. Its degree is max(deg p_i + d_i), for given shifts d_i.
#pragma once

#include <cstddef>
#include <span>

#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"

namespace polymend::detail {

/// Where a basis stands in the whole job, counted in orders.
struct Progress {
    std::size_t done;
    std::size_t total;
};

/// Returns a basis of the approximants with the least degrees, packed as for packed_product, and replaces the shifts in
/// `degrees` by those of its rows. The series are the m rows of `series`, and σ is their length.
/// The basis lies in `memory`, which needs m²·(σ + 1) elements. Takes approximant_bytes<F>(m, σ).
template <Field F>
Matrix<F> approximant_basis(const F& field, Span<F> memory, ConstMatrix<F> series, std::span<std::size_t> degrees,
                            Progress progress, Workspace& work);

}  // namespace polymend::detail
