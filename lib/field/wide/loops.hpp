// The loops of a WideKernels, written once against an arithmetic. That is made from the modulus, and has:
//
//     width()                        the limbs of an element; each result fills them all, and may overwrite an operand
//     add, subtract, multiply        (out, a, b)
//     Sum, clear, add_product, reduce    an unreduced sum of products; or add_products, for up to `block` at once
//     fold, digits                   as in WideKernels
//     is_short                       whether a product is so quick that a call would count
//     Factor, prepare, scale         if a constant factor is worth preparing
#pragma once

#include <cstddef>
#include <cstdint>

#include "field/simd/target.hpp"
#include "polymend/field/detail/wide_modulus.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

/// Calls body(i) for first ≤ i < end. With a Bound on `end` it leaves no loop, so that arrays stay in registers.
template <std::size_t Bound, class Body>
void repeat(std::size_t first, std::size_t end, const Body& body) {
    if constexpr (Bound == 0) {
        for (std::size_t i = first; i < end; ++i) {
            body(i);
        }
    } else {
#pragma GCC unroll 18
        for (std::size_t i = 0; i < Bound; ++i) {
            if (i >= first && i < end) {
                body(i);
            }
        }
    }
}

/// The limbs of an element, for an arithmetic on N limbs, or with N = 0 on any number.
template <std::size_t N>
std::size_t width_for(const WideModulus& modulus) {
    return N == 0 ? modulus.width : (N <= narrow_limbs ? narrow_limbs : most_limbs);
}

template <class A>
struct WideLoops {
    using Word = std::uint64_t;

    /// The fewest elements that pay for preparing their factor.
    static constexpr std::size_t prepared_count = 16;

    template <void (A::*Operation)(Word*, const Word*, const Word*) const>
    POLYMEND_FLATTEN static void zip(const WideModulus& modulus, Word* out, const Word* a, const Word* b,
                                     std::size_t count) {
        const A arithmetic(modulus);
        for (std::size_t i = 0; i < count * arithmetic.width(); i += arithmetic.width()) {
            (arithmetic.*Operation)(out + i, a + i, b + i);
        }
    }

    [[gnu::noinline]] POLYMEND_FLATTEN static void by_factor(const WideModulus& modulus, Word* out, const Word* a,
                                                             const Word* factor, std::size_t count, bool adds) {
        const A arithmetic(modulus);
        const auto each = [&](const auto& times_factor) {
            for (std::size_t i = 0; i < count * arithmetic.width(); i += arithmetic.width()) {
                Word product[most_limbs]{};
                times_factor(product, a + i);
                if (adds) {
                    arithmetic.add(out + i, out + i, product);
                } else {
                    repeat<most_limbs>(0, arithmetic.width(), [&](std::size_t j) { out[i + j] = product[j]; });
                }
            }
        };
        if constexpr (requires(typename A::Factor rows) { arithmetic.prepare(rows, factor); }) {
            if (count >= prepared_count) {
                typename A::Factor prepared;
                arithmetic.prepare(prepared, factor);
                return each([&](Word* product, const Word* x) { arithmetic.scale(product, x, prepared); });
            }
        }
        each([&](Word* product, const Word* x) {
            if constexpr (A::is_short) {
                arithmetic.multiply(product, x, factor);
            } else {
                modulus.kernels->multiply(modulus, product, x, factor, 1);
            }
        });
    }

    template <bool Adds>
    static void scale(const WideModulus& modulus, Word* out, const Word* a, const Word* factor, std::size_t count) {
        by_factor(modulus, out, a, factor, count, Adds);
    }

    POLYMEND_FLATTEN static void dot(const WideModulus& modulus, Word* out, const Word* a, std::ptrdiff_t a_step,
                                     const Word* b, std::ptrdiff_t b_step, std::size_t count) {
        const A arithmetic(modulus);
        typename A::Sum sum;
        arithmetic.clear(sum);
        const auto end = static_cast<std::ptrdiff_t>(count);
        if constexpr (requires { A::block; }) {
            for (std::ptrdiff_t i = 0; i < end; i += A::block) {
                arithmetic.add_products(sum, a + i * a_step, a_step, b + i * b_step, b_step,
                                        end - i < A::block ? end - i : A::block);
            }
        } else {
            for (std::ptrdiff_t i = 0; i < end; ++i) {
                arithmetic.add_product(sum, a + i * a_step, b + i * b_step);
            }
        }
        arithmetic.reduce(out, sum);
    }

    POLYMEND_FLATTEN static void fold(const WideModulus& modulus, Word* out, const Word* product) {
        A(modulus).fold(out, product);
    }

    static void digits(const WideModulus& modulus, Word* out, const Word* a) {
        if constexpr (requires { &A::digits; }) {
            A(modulus).digits(out, a);
        }
    }

    static constexpr WideKernels table = {
        zip<&A::add>, zip<&A::subtract>, zip<&A::multiply>, scale<false>, scale<true>, dot, fold, digits};
};

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
