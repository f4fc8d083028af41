// Sparse systems on a tape, and what an elimination makes of them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "linear/sparse/recorder.hpp"

namespace polymend::detail {

struct Cell {
    std::uint32_t column;
    Node value;
};

/// At most one cell for each column, in any order.
using SparseRow = std::vector<Cell>;

/// [A | b]. The columns from `unknowns` on are those of b.
struct SparseSystem {
    std::size_t unknowns = 0;
    std::size_t columns = 0;
    std::vector<SparseRow> rows = {};
};

struct Pivot {
    std::uint32_t row;
    std::uint32_t column;
    Node value;
    SparseRow rest;  ///< the rest of its row, divided by it; it has no cell in the column of an earlier pivot
};

struct Triangle {
    std::vector<Pivot> pivots;
    /// If the system is inconsistent: the first row that the pivots leave as 0 = c.
    std::optional<std::size_t> unmet_row = std::nullopt;
};

/// For each wanted unknown, the cells of its row of A⁻¹b that are not zero, ascending; their columns are those of b.
/// Requires a pivot for each unknown that occurs.
std::vector<SparseRow> substitute_back(Recorder& recorder, const Triangle& triangle, std::size_t unknowns,
                                       std::size_t columns, std::span<const std::size_t> wanted, Workspace& work);

/// Of a square matrix with this many rows.
Node determinant_of(Recorder& recorder, const Triangle& triangle, std::size_t size);

/// A row that is being summed. Each cell gathers its products, and becomes one step when it is taken out.
class RowSum {
public:
    explicit RowSum(std::size_t columns) : cells_(columns) {}

    void add(const SparseRow& row);
    /// Subtracts factor·row.
    void subtract(Node factor, const SparseRow& row);

    [[nodiscard]] bool empty() const { return columns_.empty(); }
    /// Removes the leftmost cell. Its value is `zero_node` if it is zero.
    Cell take(Recorder& recorder);

private:
    struct Pending {
        bool is_present = false;
        Node value = zero_node;
        std::vector<Recorder::Product> products = {};
    };

    Pending& at(std::uint32_t column);

    std::vector<Pending> cells_;
    std::vector<std::uint32_t> columns_;  // a heap of those present
};

}  // namespace polymend::detail
