#include "parametric/model.hpp"

#include <algorithm>

#include "core/table.hpp"

namespace polymend::detail {
namespace {

constexpr std::size_t largest_size = std::size_t{1} << 24;

/// At least `size`, and above the index of every entry.
std::size_t size_for(std::size_t size, std::span<const ParametricSystem::Entry> entries,
                     std::size_t ParametricSystem::Entry::*index) {
    for (const ParametricSystem::Entry& entry : entries) {
        size = std::max(size, std::min(entry.*index, largest_size) + 1);
    }
    return size <= largest_size ? size : throw Stop(Cause::too_large);
}

void add_cells_at_one_place(Formulas& formulas, SparseRow& row) {
    std::ranges::sort(row, {}, [](const Cell& cell) { return std::pair(cell.column, cell.value); });
    std::size_t size = 0;
    for (const Cell cell : row) {
        if (size > 0 && row[size - 1].column == cell.column) {
            row[size - 1].value = formulas.sum(row[size - 1].value, cell.value);
        } else {
            row[size++] = cell;
        }
    }
    row.resize(size);
    std::erase_if(row, [](const Cell& cell) { return cell.value == zero_node; });
}

}  // namespace

Model::Model(const Ground& domain, const ParametricSystem& system, RightSide right) : formulas(domain) {
    using Entry = ParametricSystem::Entry;
    const std::span<const Entry> right_entries = right == RightSide::given ? system.right : std::span<const Entry>();
    const std::size_t equations =
        size_for(size_for(system.equations, system.left, &Entry::row), right_entries, &Entry::row);
    const std::size_t unknowns = size_for(system.unknowns, system.left, &Entry::column);
    if (right != RightSide::given && equations != unknowns) {
        throw Stop(Cause::not_square);
    }
    matrix.unknowns = unknowns;
    matrix.columns = unknowns + (right == RightSide::given ? size_for(system.right_sides, right_entries, &Entry::column)
                                 : right == RightSide::identity ? unknowns
                                                                : 0);
    matrix.rows.resize(affordable<SparseRow>(equations));
    const auto insert = [&](std::size_t row, std::size_t column, Node value) {
        matrix.rows[row].push_back({static_cast<std::uint32_t>(column), value});
        fingerprint = Random(fingerprint ^ (std::uint64_t{row} << 32 | column)).next() + value;
    };
    for (const auto& [row, column, value] : system.left) {
        insert(row, column, formulas.add(value));
    }
    for (const auto& [row, column, value] : right_entries) {
        insert(row, unknowns + column, formulas.add(value));
    }
    for (std::size_t i = 0; i < equations && right == RightSide::identity; ++i) {
        insert(i, unknowns + i, one_node);
    }

    std::vector<double> degrees;
    std::vector<double> bits;
    std::vector<Node> nodes;
    for (SparseRow& row : matrix.rows) {
        add_cells_at_one_place(formulas, row);
        nodes.resize(row.size());
        std::ranges::transform(row, nodes.begin(), &Cell::value);
        const Extent extent = formulas.cleared(nodes).extent();
        degrees.push_back(extent.degree);
        bits.push_back(extent.bits);
    }
    row_extent = {sum_of_largest(degrees, 1), sum_of_largest(bits, 1)};
    minor_extent = {sum_of_largest(degrees, unknowns + 1), sum_of_largest(bits, unknowns + 1)};
    variables = std::max(system.variables, formulas.variables());
    fingerprint ^= formulas.fingerprint();
}

}  // namespace polymend::detail
