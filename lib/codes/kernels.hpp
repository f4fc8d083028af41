#pragma once

#include <cstddef>
#include <cstdint>

#include "codes/dual_basis.hpp"
#include "field/dispatch.hpp"
#include "polymend/codes/detail/code.hpp"

namespace polymend::detail {

/// Appends the positions of the zeros, without a branch to mispredict.
template <class E>
std::size_t append_zeros(Position* out, std::size_t count, std::span<E> values, std::size_t first) {
    for (std::size_t j = 0; j < values.size(); ++j) {
        out[count] = static_cast<Position>(first + j);
        count += values[j] == E{} ? 1 : 0;
    }
    return count;
}

/// The hot loops of codes over bytes, for one kernel set. F is Binary8.
template <KernelSet Set, class F>
struct CodeKernels {
    static std::size_t register_bytes();

    /// Fills a code's `prepared_factors`, which the products below need in any set but the portable one.
    static void prepare_factors(const F& field, std::uint8_t* table);

    /// A matrix product whose rows are separate buffers: out[i] = Σ_k factors(i, k)·in[k], over `size` bytes from
    /// `offset` in the inputs and from the start of the outputs. No output may overlap an input.
    static void combine(const Code<F>& code, std::uint8_t* const* out, ConstMatrix<F> factors,
                        const std::uint8_t* const* in, std::size_t offset, std::size_t size);

    /// For how many bytes that product is found equal to `expected`, which is read from `offset` too.
    /// It may stop up to a page before the first difference, or before the end.
    static std::size_t compare(const Code<F>& code, const std::uint8_t* const* expected, ConstMatrix<F> factors,
                               const std::uint8_t* const* in, std::size_t offset, std::size_t size);

    /// out = word·matrix. It reads the rows in whole registers.
    static void multiply_row(const Code<F>& code, Span<F> out, ConstSpan<F> word, ConstMatrix<F> matrix);

    static void map_bytes(Span<F> bytes, const NibbleMap& map);

    /// Writes the indices of the zeros, and returns their count. `out` needs one entry more, and `bytes` must be
    /// readable up to a multiple of 64.
    static std::size_t list_zeros(Position* out, ConstSpan<F> bytes);

    /// Lays out a matrix of at most 256 rows for `apply_table`. `out` has the same sizes, rounded up to multiples of 8.
    static void pack_table(Matrix<F> out, ConstMatrix<F> matrix);

    /// out = word·matrix. It may read a register beyond the table.
    static void apply_table(const Code<F>& code, Span<F> out, ConstSpan<F> word, ConstMatrix<F> table);
};

}  // namespace polymend::detail
