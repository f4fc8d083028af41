#pragma once

#include <cstddef>

#include "field/dispatch.hpp"
#include "polymend/core/detail/cutoffs.hpp"
#include "polymend/core/workspace.hpp"

namespace polymend::detail {

template <KernelSet Set, class F>
struct SchoolbookKernels {
    static void add_product(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, std::size_t offset);
};

/// out[k] += coefficient offset + k of a·b, term by term. Needs no workspace.
template <Field F>
void add_schoolbook_product(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, std::size_t offset) {
    if (POLYMEND_SIMD && !is_wide<F> && (Size(a.size()) * b.size()).value <= cutoffs::scalar_product) {
        for (std::size_t i = 0; i < a.size(); ++i) {
            for (std::size_t j = 0; j < b.size(); ++j) {
                if (i + j >= offset && i + j - offset < out.size()) {
                    out[i + j - offset] = field.add(out[i + j - offset], field.multiply(a[i], b[j]));
                }
            }
        }
        return;
    }
    dispatch<SchoolbookKernels>(field, [&](auto kernels) { kernels.add_product(field, out, a, b, offset); });
}

}  // namespace polymend::detail
