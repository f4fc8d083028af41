// Every size at which the library changes algorithm. `benchmarks/cutoffs` times both sides of each, under
// every kernel set: in the cases that have the constant's name, or in those given in brackets.
// They stand in a header because the constexpr workspace queries depend on them.
#pragma once

#include <cstddef>

#include "polymend/config.hpp"

namespace polymend::detail::cutoffs {

/// The measured value, or in a test build the low one.
constexpr std::size_t choose(std::size_t measured, std::size_t low) {
    return POLYMEND_LOW_CUTOFFS ? low : measured;
}

/// Field multiplications that pay for waking one more thread. [the threads of `benchmarks/job`]
inline constexpr std::size_t operations_per_thread = choose(100'000, 16);

/// The same for the points of one transform.
inline constexpr std::size_t transform_points_per_thread = choose(32'768, 32);

/// The fewest rows and terms for which a matrix product copies each strip of its right operand.
/// [`matrix` of `benchmarks/peers`]
inline constexpr std::size_t packed_strip = choose(48, 4);

/// The most roots that are multiplied out one at a time.
inline constexpr std::size_t scalar_roots = choose(16, 2);

/// The shortest quotient and divisor for Newton's division.
inline constexpr std::size_t newton_division = choose(48, 3);

/// The shortest polynomials for the half-gcd, and the most degrees that it takes off by Euclid's steps.
inline constexpr std::size_t half_gcd = choose(1024, 6);
inline constexpr std::size_t euclid_degrees = choose(256, 2);

/// The fewest points in geometric progression that get their weights in closed form.
inline constexpr std::size_t geometric_weights = choose(32, 3);

/// The fewest points and coefficients for a chirp product.
inline constexpr std::size_t chirp_product = choose(160, 4);
inline constexpr std::size_t extension_chirp_product = choose(48, 4);

/// The same for a subproduct tree, and the points in its leaves.
inline constexpr std::size_t subproduct_tree = choose(768, 5);
inline constexpr std::size_t tree_leaf = choose(128, 2);

/// In a wide prime field, the two sizes of the half-gcd and the two of the tree are this many times smaller.
/// In the other wide fields, whose terms are cheaper beside their transforms, they start at a multiple of that.
inline constexpr std::size_t wide_prime_lead = choose(6, 1);
inline constexpr std::size_t wide_extension_lag = choose(3, 1);

/// A product takes the algorithm that these times predict to be the fastest, since that depends on both lengths, the
/// coefficients wanted, the prime and, for matrices, the shape. They are picoseconds, but only their ratios matter.
/// [product/FIELD-SET/…/schoolbook and karatsuba]
struct ProductCosts {
    std::size_t term;       ///< one term of a schoolbook product
    std::size_t karatsuba;  ///< the length from which Karatsuba's method halves the operands
};
constexpr ProductCosts product(std::size_t term, std::size_t karatsuba) {
    return {choose(term, 1'000'000), choose(karatsuba, 4)};
}

/// Times for each point of a transform. [product/FIELD-SET/…/transform]
struct TransformCosts {
    std::size_t level;  ///< one level of butterflies
    std::size_t term;   ///< one term of the pointwise products
    std::size_t lift;   ///< the way into or out of the transform's field
};

/// What depends on the kernel set. The sizes above serve all sets alike.
struct KernelCosts {
    ProductCosts prime32, prime64, binary8, binary16, binary64;
    TransformCosts direct32, direct64;  ///< in the field itself: p31 and p60
    TransformCosts residue;             ///< modulo one built-in prime: m31 and p61
    TransformCosts additive;
    /// With elements of one or two bytes, `half_gcd` and `euclid_degrees`, and `subproduct_tree`, are this many times
    /// as large. [those three, on gf16]
    std::size_t narrow_gcd, narrow_tree;
};

inline constexpr KernelCosts portable = {.prime32 = product(730, 48),
                                         .prime64 = product(580, 48),
                                         .binary8 = product(280, 48),
                                         .binary16 = product(7'200, 8),
                                         .binary64 = product(28'000, 8),
                                         .direct32 = {400, 480, 800},
                                         .direct64 = {760, 540, 540},
                                         .residue = {425, 510, 1'700},
                                         .additive = {3'400, 4'600, 7'400},
                                         .narrow_gcd = 1,
                                         .narrow_tree = 1};

inline constexpr KernelCosts avx2 = {.prime32 = product(63, 256),
                                     .prime64 = product(285, 96),
                                     .binary8 = product(17, 512),
                                     .binary16 = product(243, 64),
                                     .binary64 = product(530, 64),
                                     .direct32 = {75, 90, 150},
                                     .direct64 = {450, 320, 320},
                                     .residue = {80, 95, 300},
                                     .additive = {450, 620, 980},
                                     .narrow_gcd = choose(4, 1),
                                     .narrow_tree = 1};

inline constexpr KernelCosts avx2_clmul = [] {
    KernelCosts costs = avx2;
    costs.binary64 = product(270, 96);
    costs.additive = {250, 340, 550};
    return costs;
}();

inline constexpr KernelCosts avx2_gfni = [] {
    KernelCosts costs = avx2_clmul;
    costs.binary8 = product(9, 1024);
    costs.binary16 = product(62, 256);
    costs.narrow_tree = choose(4, 1);
    return costs;
}();

inline constexpr KernelCosts avx512_ifma = {.prime32 = product(44, 256),
                                            .prime64 = product(135, 320),
                                            .binary8 = product(11, 1024),
                                            .binary16 = product(31, 384),
                                            .binary64 = product(155, 160),
                                            .direct32 = {50, 60, 100},
                                            .direct64 = {420, 300, 300},
                                            .residue = {50, 60, 200},
                                            .additive = {160, 220, 350},
                                            .narrow_gcd = choose(4, 1),
                                            .narrow_tree = choose(4, 1)};

inline constexpr KernelCosts avx512 = [] {
    KernelCosts costs = avx512_ifma;
    costs.binary16 = product(70, 64);
    return costs;
}();

/// NEON has not been timed, and takes the ratios of AVX2.
inline constexpr KernelCosts neon = avx2;

inline constexpr KernelCosts neon_basic = [] {
    KernelCosts costs = neon;
    costs.binary64 = portable.binary64;
    costs.additive = portable.additive;
    return costs;
}();

/// An odd extension has no vector kernels. Its sums are reduced whenever they are full, at a cost for each unit of
/// the degree. [product/gf3^9, gf3^19 and gf251^2]
inline constexpr ProductCosts extension_product = {choose(1'500, 1'000'000), choose(48, 6)};
inline constexpr std::size_t extension_reduction = 2'500;
inline constexpr TransformCosts extension_transform = {50, 60, 900};

/// A term in a wide field takes the first time, and one of the next two for each product of limbs or digits. Its lift
/// to the residues takes so much longer than that of a word, in GF(p) and in GF(p^k). [multiply/p255 of
/// `benchmarks/peers`]
inline constexpr std::size_t wide_term = 1'000;
inline constexpr std::size_t wide_limb_product = 600;
inline constexpr std::size_t wide_digit_product = 1'200;
inline constexpr std::size_t wide_lift = 1'200;
inline constexpr std::size_t wide_digit_lift = 2'500;
inline constexpr std::size_t wide_karatsuba = 24;

/// Times for starting a schoolbook product, for the idle lanes at its ends for each coefficient of the shorter operand,
/// for starting a transform, and for preparing to transform in one field. [product, at the shortest lengths]
inline constexpr std::size_t schoolbook_start = 20'000;
inline constexpr std::size_t schoolbook_ends = 3'200;
inline constexpr std::size_t transform_start = 60'000;
inline constexpr std::size_t twiddles_start = 200'000;

/// The most terms of a product that are not worth a vector register.
inline constexpr std::size_t scalar_product = 6;

/// With a shorter operand than this, a product is schoolbook without any prediction, and takes no workspace.
inline constexpr std::size_t fast_product = choose(8, 3);
inline constexpr std::size_t fast_extension_product = 3;

/// The length from which a single product may take a transform. Only a test build needs it, to reach Karatsuba's
/// method.
inline constexpr std::size_t single_transform = choose(0, 12);

/// The key equation is solved fast from this many syndromes: twice as many for one sequence, and n² more for n.
/// Elements of one or two bytes take a multiple of that. [key-equation]
inline constexpr std::size_t fast_key_equation = choose(1024, 4);
inline constexpr std::size_t narrow_key_equation = choose(4, 1);
inline constexpr std::size_t fast_extension_key_equation = choose(256, 4);
inline constexpr std::size_t fast_wide_key_equation = choose(512, 4);

/// The syndromes that a search for unknown degrees scans one by one, before it tries lengths by the fast method.
/// Dependent components need a hundred lengths, so they are scanned up to the second number of points.
inline constexpr std::size_t split_scan = choose(4096, 1024);
inline constexpr std::size_t dependent_scan = choose(65536, 1024);

/// An approximant basis of up to this order, for each row, is built one order at a time. [key-equation]
inline constexpr std::size_t approximant_order = choose(48, 1);

/// The longest entries, as the product of their lengths, that a matrix product sums in scalar arithmetic: over a prime
/// of 32 bits, and of 64. [route, up to four unknowns]
inline constexpr std::size_t tiny_product32 = 24;
inline constexpr std::size_t tiny_product64 = 96;

/// `solve` compares the products in a term of its series with those at a point. Evaluating an entry takes at most the
/// first number of products, and a product in an extension field counts as the second. [route]
inline constexpr std::size_t entry_evaluation = 64;
inline constexpr std::size_t extension_slowdown = 8;

/// The least degree of A for which the terms of a series come in blocks. [route/…/series]
inline constexpr std::size_t blocked_series = choose(8, 2);

/// Gauss-Jordan elimination takes so many columns at a time, and applies them to so many others. [route/…/series]
inline constexpr std::size_t gauss_jordan_block = choose(128, 3);
inline constexpr std::size_t gauss_jordan_strip = choose(128, 5);

/// The fewest equations, and the longest entries, for which A f = g b is checked as one product of matrices. [route]
inline constexpr std::size_t shifted_check_equations = choose(16, 3);
inline constexpr std::size_t shifted_check_length = choose(6, 3);

/// Bytes in the syndrome table of the longest code that keeps tables. Every code over bytes is within it.
inline constexpr std::size_t code_table_bytes = choose(std::size_t{1} << 18, 256);

/// Symbols that a code without tables takes at a time.
inline constexpr std::size_t code_chunk = 16;

/// The longest locator that a code applies as a Hankel matrix rather than by a polynomial product.
inline constexpr std::size_t code_hankel = choose(256, 4);

}  // namespace polymend::detail::cutoffs
