#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "core/arena.hpp"
#include "core/rounding.hpp"

namespace polymend::detail {

/// Throws OutOfMemory unless the process may hold so many values. A container would get them, and then be killed.
template <class T>
std::size_t affordable(Size count) {
    constexpr std::size_t surely = std::size_t{1} << 24;
    if (const std::size_t bytes = (count * sizeof(T)).value; bytes > surely && !fits_in_memory(bytes)) {
        throw OutOfMemory(bytes);
    }
    return count.value;
}

/// A matrix that owns its memory, and starts as zeros.
template <class T>
class Table {
public:
    Table() = default;
    Table(std::size_t rows, std::size_t columns)
        : cells_(affordable<T>(Size(rows) * columns)), rows_(rows), columns_(columns) {}

    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t columns() const { return columns_; }

    MatrixView<T> view() { return {cells_.data(), rows_, columns_}; }
    [[nodiscard]] MatrixView<const T> view() const { return {cells_.data(), rows_, columns_}; }
    operator MatrixView<T>() { return view(); }
    operator MatrixView<const T>() const { return view(); }

    T& operator()(std::size_t i, std::size_t j) { return view()(i, j); }
    const T& operator()(std::size_t i, std::size_t j) const { return view()(i, j); }
    std::span<T> row(std::size_t i) { return view().row(i); }
    [[nodiscard]] std::span<const T> row(std::size_t i) const { return view().row(i); }

    [[nodiscard]] std::vector<T> column(std::size_t j) const {
        std::vector<T> cells(rows_);
        for (std::size_t i = 0; i < rows_; ++i) {
            cells[i] = (*this)(i, j);
        }
        return cells;
    }

    /// Adds columns of zeros on the right.
    void widen(std::size_t columns) {
        Table wider(rows_, columns);
        for (std::size_t i = 0; i < rows_; ++i) {
            std::ranges::copy(row(i), wider.row(i).begin());
        }
        *this = std::move(wider);
    }

    /// Keeps these rows, in this order.
    void keep_rows(std::span<const std::size_t> kept) {
        Table rest(kept.size(), columns_);
        for (std::size_t i = 0; i < kept.size(); ++i) {
            std::ranges::copy(row(kept[i]), rest.row(i).begin());
        }
        *this = std::move(rest);
    }

    [[nodiscard]] Table some_columns(std::span<const std::size_t> kept) const {
        Table rest(rows_, kept.size());
        for (std::size_t i = 0; i < rows_; ++i) {
            std::ranges::transform(kept, rest.row(i).begin(), [&](std::size_t j) { return (*this)(i, j); });
        }
        return rest;
    }

private:
    std::vector<T> cells_;
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
};

/// The indices below `count` that pass the test, ascending.
template <class Test>
std::vector<std::size_t> indices_where(std::size_t count, const Test& test) {
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < count; ++i) {
        if (test(i)) {
            indices.push_back(i);
        }
    }
    return indices;
}

inline std::vector<std::size_t> all_indices(std::size_t count) {
    return indices_where(count, [](std::size_t) { return true; });
}

}  // namespace polymend::detail
