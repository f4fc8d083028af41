// Users have ordinary integers, with a row for each point. The kernels take elements, with a column for each.
#pragma once

#include <cstdint>

#include "core/table.hpp"
#include "field/integers.hpp"

namespace polymend::detail {

/// to(i, l) = convert(from(l, i))
template <class To, class From, class Convert>
void transpose(MatrixView<To> to, MatrixView<From> from, const Convert& convert) {
    for (std::size_t i = 0; i < to.rows(); ++i) {
        for (std::size_t l = 0; l < to.columns(); ++l) {
            to(i, l) = convert(from(l, i));
        }
    }
}

template <Field F>
Table<Element<F>> columns_of(const F& field, MatrixView<const IntegerOf<F>> rows) {
    Table<Element<F>> columns(rows.columns(), rows.rows());
    transpose(columns.view(), rows, [&](const IntegerOf<F>& integer) { return to_element(field, integer); });
    return columns;
}

}  // namespace polymend::detail
