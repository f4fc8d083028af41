#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "field/dispatch.hpp"

namespace polymend::detail {

inline constexpr std::size_t max_primes = 5;

/// Garner's method. An integer is Σ digit_i·P_i, where P_i is the product of the primes before prime i, and modulo that
/// prime, digit_i = factors[i][i]·residue_i + Σ factors[i][j]·digit_j over j < i.
struct Garner {
    std::array<Montgomery32, max_primes> primes;
    std::array<std::array<Montgomery32::Element, max_primes>, max_primes> factors;
    std::size_t count;
};

/// For prime fields. These take the word of an element as an integer, whichever element it stands for.
template <KernelSet Set, class F>
struct ResidueKernels {
    /// out = in mod prime, or for 64-bit words in/2^32. May fill `out` up to a multiple of smallest_transform.
    static void split(const Montgomery32& prime, Montgomery32::Element* out, ConstSpan<F> in);

    /// out = Σ digit_i·weights[i], for the integers whose residues are the columns of `residues`.
    static void combine(const F& field, Span<F> out, ConstMatrix<Montgomery32> residues, const Garner& garner,
                        const Element<F>* weights);
};

/// For binary fields.
template <KernelSet Set, class F>
struct CarrylessKernels {
    /// out[k] = Σ in[k·slots + i]·x^(32i) over i < slots ≤ 3, in `wide`, which has the modulus of F.
    static void reduce(const Binary64& wide, Span<F> out, const std::uint64_t* in, std::size_t slots);
};

}  // namespace polymend::detail
