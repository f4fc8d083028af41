// A wide field without its type: its constants, and the calls that were chosen for it. An element is `width` limbs.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "polymend/field/detail/extension.hpp"
#include "polymend/field/wide_integer.hpp"

namespace polymend::detail {

struct WideModulus;

inline constexpr std::size_t narrow_limbs = 4;
inline constexpr std::size_t most_limbs = 9;
inline constexpr std::size_t most_digits = 40;  // 3^41 > 2^64
using WideLimbs = std::array<std::uint64_t, most_limbs>;

/// The loops of one kind of arithmetic, in one kernel set. `out` may be an input.
struct WideKernels {
    using Loop = void (*)(const WideModulus&, std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                          std::size_t count);
    Loop add, subtract, multiply;
    Loop scale, multiply_add;  ///< by the one element b

    /// Σ a[i·a_step]·b[i·b_step], reduced once. The steps count limbs.
    void (*dot)(const WideModulus&, std::uint64_t* out, const std::uint64_t* a, std::ptrdiff_t a_step,
                const std::uint64_t* b, std::ptrdiff_t b_step, std::size_t count);

    /// The element that an unreduced product stands for: 2·limbs words in GF(2^k), and 2k − 1 digits in GF(p^k).
    /// In GF(p) it is the remainder of limbs + 1 words, which are below 2^40·p.
    void (*fold)(const WideModulus&, std::uint64_t* out, const std::uint64_t* product);

    /// In GF(p^k), the k coefficients of an element.
    void (*digits)(const WideModulus&, std::uint64_t* out, const std::uint64_t* a);
};

/// GF(p), in Montgomery's form with R = 2^(64·limbs).
struct WidePrime {
    WideLimbs p;
    WideLimbs r2;                 ///< R² mod p
    std::uint64_t minus_inverse;  ///< −1/p mod 2^64
    std::uint64_t reciprocal;     ///< just below 2^(bits + 63)/p
    unsigned bits;
};

/// GF(2^k), as bit patterns. Products are reduced modulo M·x^shift, whose degree is 64·limbs.
struct WideBinary {
    WideLimbs low;             ///< M·x^shift without its leading term
    std::uint64_t reciprocal;  ///< of its top word, as in BinaryModulus
    unsigned shift;
    unsigned low_limbs;  ///< up to the last that is not zero
};

/// GF(p^k) for an odd p, as k digits of one, four or eight bytes, or as the one word of an Extension.
struct WideOdd {
    std::array<std::uint64_t, most_digits> low;  ///< t^k, as a polynomial of lower degree
    unsigned low_digits;                         ///< up to the last that is not zero
    Divisor divisor{1};                          ///< by p
    std::optional<Extension> packed;
    /// For k ≤ 4 and p < 2^31: 2^64 mod p in each of k places, and then 2^64 times t^k, t^(k + 1) and t^(k + 2).
    std::array<std::array<std::uint64_t, 4>, 4> folds;
    std::uint32_t word_inverse;  ///< 1/p mod 2^32
};

struct WideModulus {
    const WideKernels* kernels;
    /// Gives zero where there is no inverse.
    void (*invert)(const WideModulus&, std::uint64_t* out, const std::uint64_t* a);
    void (*from_integer)(const WideModulus&, std::uint64_t* out, const WideInteger& integer);
    WideInteger (*to_integer)(const WideModulus&, const std::uint64_t* a);

    FieldKind kind;
    KernelSet set;
    unsigned width;                ///< limbs in an element; those that the arithmetic does not use are zero
    unsigned limbs;                ///< those that it uses, in GF(p) and GF(2^k)
    unsigned degree;               ///< k
    std::uint64_t characteristic;  ///< p, or 2^64 − 1 if that is less
    std::uint64_t max_word;        ///< likewise q − 1
    WideInteger largest;           ///< q − 1
    WideLimbs one;

    WidePrime prime;
    WideBinary binary;
    WideOdd odd;
};

}  // namespace polymend::detail
