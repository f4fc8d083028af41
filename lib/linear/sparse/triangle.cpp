#include "linear/sparse/triangle.hpp"

#include <algorithm>
#include <functional>

namespace polymend::detail {

RowSum::Pending& RowSum::at(std::uint32_t column) {
    if (!std::exchange(cells_[column].is_present, true)) {
        columns_.push_back(column);
        std::ranges::push_heap(columns_, std::greater());
    }
    return cells_[column];
}

void RowSum::add(const SparseRow& row) {
    for (const auto& [column, value] : row) {
        POLYMEND_ASSERT(cells_[column].value == zero_node);
        at(column).value = value;
    }
}

void RowSum::subtract(Node factor, const SparseRow& row) {
    for (const auto& [column, value] : row) {
        at(column).products.push_back({factor, value});
    }
}

Cell RowSum::take(Recorder& recorder) {
    std::ranges::pop_heap(columns_, std::greater());
    const std::uint32_t column = columns_.back();
    columns_.pop_back();
    Pending& cell = cells_[column];
    const Node value = recorder.subtract_products(std::exchange(cell.value, zero_node), cell.products);
    cell.products.clear();
    cell.is_present = false;
    return {column, recorder.is_zero(value) ? zero_node : value};
}

std::vector<SparseRow> substitute_back(Recorder& recorder, const Triangle& triangle, std::size_t unknowns,
                                       std::size_t columns, std::span<const std::size_t> wanted, Workspace& work) {
    std::vector<bool> is_needed(columns);
    for (const std::size_t unknown : wanted) {
        is_needed[unknown] = true;
    }
    for (const Pivot& pivot : triangle.pivots) {
        for (const Cell& cell : pivot.rest) {
            is_needed[cell.column] = is_needed[cell.column] || is_needed[pivot.column];
        }
    }
    std::vector<SparseRow> solution(unknowns);
    RowSum sum(columns);
    SparseRow right;
    for (std::size_t k = triangle.pivots.size(); k-- > 0;) {
        const Pivot& pivot = triangle.pivots[k];
        if (!is_needed[pivot.column]) {
            continue;
        }
        announce(work, "substituting", triangle.pivots.size() - k, triangle.pivots.size());
        right.clear();
        for (const Cell& cell : pivot.rest) {
            if (cell.column < unknowns) {
                sum.subtract(cell.value, solution[cell.column]);
            } else {
                right.push_back(cell);
            }
        }
        for (sum.add(right); !sum.empty();) {
            if (const Cell cell = sum.take(recorder); cell.value != zero_node) {
                solution[pivot.column].push_back(cell);
            }
        }
    }
    std::vector<SparseRow> rows(wanted.size());
    std::ranges::transform(wanted, rows.begin(), [&](std::size_t unknown) { return solution[unknown]; });
    return rows;
}

Node determinant_of(Recorder& recorder, const Triangle& triangle, std::size_t size) {
    if (triangle.pivots.size() < size) {
        return zero_node;
    }
    Node product = one_node;
    std::vector<std::uint32_t> columns(size);  // of each row's pivot
    for (const Pivot& pivot : triangle.pivots) {
        product = recorder.multiply(product, pivot.value);
        columns[pivot.row] = pivot.column;
    }
    bool is_odd = false;
    for (std::size_t row = 0; row < size; ++row) {
        for (; columns[row] != row; is_odd = !is_odd) {
            std::swap(columns[row], columns[columns[row]]);
        }
    }
    return is_odd ? recorder.negate(product) : product;
}

}  // namespace polymend::detail
