// The loops of a wide field, on its elements.
#pragma once

#include <cstddef>
#include <cstdint>

#include "polymend/field/wide.hpp"

namespace polymend::detail {

/// An array of elements is an array of their limbs.
template <class E>
auto* limbs_of(E* elements) {
    return reinterpret_cast<std::conditional_t<std::is_const_v<E>, const std::uint64_t, std::uint64_t>*>(elements);
}

/// Σ a[i·a_step]·b[i·b_step] over i < count, reduced once.
template <Field F>
Element<F> strided_dot(const F& field, const Element<F>* a, std::ptrdiff_t a_step, const Element<F>* b,
                       std::ptrdiff_t b_step, std::size_t count) {
    constexpr std::ptrdiff_t width = sizeof(Element<F>) / sizeof(std::uint64_t);
    const WideModulus& modulus = Constants::of(field);
    Element<F> sum;
    modulus.kernels->dot(modulus, limbs_of(&sum), limbs_of(a), a_step * width, limbs_of(b), b_step * width, count);
    return sum;
}

/// Runs one loop of the field's table.
template <Field F>
void run_loop(const F& field, WideKernels::Loop WideKernels::*loop, Element<F>* out, const Element<F>* a,
              const Element<F>* b, std::size_t size) {
    const WideModulus& modulus = Constants::of(field);
    (modulus.kernels->*loop)(modulus, limbs_of(out), limbs_of(a), limbs_of(b), size);
}

}  // namespace polymend::detail
