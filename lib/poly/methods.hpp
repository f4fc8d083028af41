// Which algorithm serves a size in a field. Workspace queries allow for each from its least cut-off on.
#pragma once

#include <algorithm>
#include <cstddef>

#include "polymend/poly/detail/sizes.hpp"

namespace polymend::detail {

constexpr const cutoffs::KernelCosts& costs_of(KernelSet kernels) {
    switch (kernels) {
        case KernelSet::avx2:
            return cutoffs::avx2;
        case KernelSet::avx2_clmul:
            return cutoffs::avx2_clmul;
        case KernelSet::avx2_gfni:
            return cutoffs::avx2_gfni;
        case KernelSet::avx512:
            return cutoffs::avx512;
        case KernelSet::avx512_ifma:
            return cutoffs::avx512_ifma;
        case KernelSet::neon_basic:
            return cutoffs::neon_basic;
        case KernelSet::neon:
            return cutoffs::neon;
        default:
            return cutoffs::portable;
    }
}

/// One of the half-gcd's cut-offs, in this field.
template <Field F>
std::size_t cutoff_in(const F& field, std::size_t cutoff) {
    if constexpr (is_wide<F>) {
        return least_cutoff<F>(cutoff) * (field.degree() == 1 ? 1 : cutoffs::wide_extension_lag);
    }
    return sizeof(Element<F>) <= 2 ? cutoff * costs_of(field.kernels()).narrow_gcd : cutoff;
}

template <Field F>
bool chirp_pays(const F& /*field*/, std::size_t points, std::size_t length) {
    return reaches(std::min(points, length), chirp_length<F>);
}

template <Field F>
bool tree_pays(const F& field, std::size_t points, std::size_t length) {
    if constexpr (is_wide<F>) {
        return reaches(std::min(points, length), cutoff_in(field, cutoffs::subproduct_tree));
    }
    const std::size_t factor = sizeof(Element<F>) <= 2 ? costs_of(field.kernels()).narrow_tree : 1;
    return reaches(std::min(points, length), factor * cutoffs::subproduct_tree);
}

}  // namespace polymend::detail
