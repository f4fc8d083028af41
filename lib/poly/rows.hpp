// Steps on several polynomials at once, each a row of a matrix.
#pragma once

#include <algorithm>
#include <cstddef>

#include "core/scratch.hpp"
#include "poly/arithmetic.hpp"
#include "poly/packed_product.hpp"
#include "polymend/field/vector.hpp"
#include "polymend/poly/detail/sizes.hpp"

namespace polymend::detail {

/// Copies as much as fits, and fills the rest with zeros.
template <class E, class From>
void assign(std::span<E> out, const From& from) {
    std::fill(std::copy_n(from.begin(), std::min(out.size(), from.size()), out.begin()), out.end(), E{});
}

template <class E>
void reverse_rows(MatrixView<E> matrix) {
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
        std::ranges::reverse(matrix.row(i));
    }
}

/// out(i, l) = rows(i, l)·factors[l]
template <Field F>
void scale_columns(const F& field, Matrix<F> out, ConstMatrix<F> rows, ConstSpan<F> factors) {
    for (std::size_t i = 0; i < out.rows(); ++i) {
        vec::multiply(field, out.row(i), rows.row(i), factors);
    }
}

/// Calls body(first, count) on ranges of at most `most` that cover [first, end).
template <class Body>
void for_each_block(std::size_t first, std::size_t end, std::size_t most, const Body& body) {
    for (; first < end; first += most) {
        body(first, std::min(most, end - first));
    }
}

/// out(i, k) = coefficient offset + k of row i times `factor`
template <Field F>
void multiply_rows(const F& field, Matrix<F> out, ConstMatrix<F> rows, ConstSpan<F> factor, std::size_t offset,
                   Workspace& work) {
    packed_product<F>(field, out, rows, ConstMatrix<F>(factor), 1, offset, work);
}

/// out = a', where `out` is shorter by one.
template <Field F>
void differentiate(const F& field, Span<F> out, ConstSpan<F> a) {
    Element<F> exponent{};
    for (std::size_t j = 0; j < out.size(); ++j) {
        exponent = field.add(exponent, field.one());
        out[j] = field.multiply(a[j + 1], exponent);
    }
}

/// a(point), by Horner's rule.
template <Field F>
Element<F> value_at(const F& field, ConstSpan<F> a, Element<F> point) {
    Element<F> value{};
    for (std::size_t j = a.size(); j-- > 0;) {
        value = field.add(field.multiply(value, point), a[j]);
    }
    return value;
}

}  // namespace polymend::detail
