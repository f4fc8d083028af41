#include "linear/sparse/crout.hpp"

#include <algorithm>

namespace polymend::detail {
namespace {

/// A row of L or a column of U, with one operand for each pivot so far.
struct FactorRun {
    std::uint32_t place;
    std::uint32_t zeros = 0;  ///< how many of the first operands are zero

    void set(Recorder& recorder, std::uint32_t pivot, Node value) {
        recorder.operand(place + pivot) = value;
        zeros += zeros == pivot && value == zero_node ? 1 : 0;
    }
};

}  // namespace

void eliminate_densely(Recorder& recorder, const DenseSystem& system, Triangle& triangle, Workspace& work) {
    const std::size_t most_pivots = std::min(system.rows.size(), system.unknowns);
    std::vector<FactorRun> lower(system.rows.size());
    std::vector<FactorRun> upper(system.columns.size());
    for (auto* const runs : {&lower, &upper}) {
        std::ranges::generate(*runs, [&] { return FactorRun{recorder.reserve_operands(most_pivots)}; });
    }
    std::uint32_t rank = 0;
    const auto reduced = [&](std::size_t i, std::size_t j) {
        const std::uint32_t zeros = std::max(lower[i].zeros, upper[j].zeros);
        const Node value = recorder.subtract_products(system.cells(i, j), lower[i].place + zeros,
                                                      upper[j].place + zeros, rank - zeros);
        return recorder.is_zero(value) ? zero_node : value;
    };

    std::vector<std::size_t> rows_left = all_indices(system.rows.size());
    std::vector<Node> column;
    for (std::size_t k = 0; k < system.unknowns; ++k) {
        announce(work, "eliminating", k, system.unknowns);
        column.resize(rows_left.size());
        std::ranges::transform(rows_left, column.begin(), [&](std::size_t i) { return reduced(i, k); });
        const auto first = std::ranges::find_if(column, [](Node value) { return value != zero_node; });
        if (first == column.end()) {
            continue;
        }
        for (std::size_t i = 0; i < rows_left.size(); ++i) {
            lower[rows_left[i]].set(recorder, rank, column[i]);
        }
        const auto chosen = rows_left.begin() + (first - column.begin());
        Pivot pivot{static_cast<std::uint32_t>(system.rows[*chosen]),
                    static_cast<std::uint32_t>(system.columns[k]),
                    *first,
                    {}};
        const Node inverse = recorder.invert(pivot.value);
        for (std::size_t j = k + 1; j < system.columns.size(); ++j) {
            const Node value = recorder.multiply(reduced(*chosen, j), inverse);
            upper[j].set(recorder, rank, value);
            if (value != zero_node) {
                pivot.rest.push_back({static_cast<std::uint32_t>(system.columns[j]), value});
            }
        }
        triangle.pivots.push_back(std::move(pivot));
        rows_left.erase(chosen);
        ++rank;
    }
    for (const std::size_t i : rows_left) {
        for (std::size_t j = system.unknowns; j < system.columns.size() && !triangle.unmet_row; ++j) {
            triangle.unmet_row = reduced(i, j) == zero_node ? std::nullopt : std::optional(system.rows[i]);
        }
    }
}

}  // namespace polymend::detail
