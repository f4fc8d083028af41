#include "linear/sparse/ordered.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "core/table.hpp"
#include "linear/sparse/markowitz.hpp"

namespace polymend::detail {
namespace {

/// An echelon form that grows row by row, and remembers what it made each row from.
class OrderedEchelon {
public:
    /// The equations that some rows of the reduced form are made of, and the columns that those rows have.
    struct Sources {
        std::vector<std::size_t> equations;
        SparseRow rest;
    };

    OrderedEchelon(Recorder& recorder, const SparseSystem& system)
        : recorder_(recorder), system_(system), leads_(system.columns, no_lead), sum_(system.columns) {}

    [[nodiscard]] bool is_pivot(std::size_t column) const { return leads_[column] != no_lead; }

    /// Returns false if the equation contradicts the earlier ones.
    bool add(std::size_t equation) {
        const Recorder::Mark mark = recorder_.mark();
        Reduced reduced = reduce(system_.rows[equation]);
        if (reduced.rest.empty() || reduced.rest[0].column >= system_.unknowns) {
            recorder_.rewind(mark);
            return reduced.rest.empty();
        }
        const Node inverse = recorder_.invert(reduced.rest[0].value);
        leads_[reduced.rest[0].column] = static_cast<std::uint32_t>(rows_.size());
        reduced.rest.erase(reduced.rest.begin());
        for (Cell& cell : reduced.rest) {
            cell.value = recorder_.multiply(cell.value, inverse);
        }
        rows_.push_back({equation, inverse, std::move(reduced)});
        return true;
    }

    /// For the rows with these pivots. With random weights, nothing that one of them needs cancels in their sum.
    Sources trace(const SparseRow& weights) {
        Reduced reduced = reduce(weights);
        Sources sources{{}, std::move(reduced.rest)};
        // The sum takes the latest row first if the rows are numbered backwards.
        const auto backwards = [&](SparseRow cells) {
            for (Cell& cell : cells) {
                cell.column = static_cast<std::uint32_t>(rows_.size() - 1 - cell.column);
            }
            return cells;
        };
        for (sum_.add(backwards(reduced.multiples)); !sum_.empty();) {
            if (const Cell cell = sum_.take(recorder_); cell.value != zero_node) {
                const Row& row = rows_[rows_.size() - 1 - cell.column];
                sources.equations.push_back(row.equation);
                sum_.subtract(recorder_.multiply(cell.value, row.inverse), backwards(row.reduced.multiples));
            }
        }
        std::ranges::reverse(sources.equations);
        return sources;
    }

private:
    static constexpr std::uint32_t no_lead = std::numeric_limits<std::uint32_t>::max();

    struct Reduced {
        SparseRow multiples;  ///< of the earlier rows that were subtracted, by their numbers
        SparseRow rest;       ///< ascending
    };
    struct Row {
        std::size_t equation;
        Node inverse;  ///< of its pivot, which `reduced.rest` was divided by and leaves out
        Reduced reduced;
    };

    Reduced reduce(const SparseRow& row) {
        Reduced reduced;
        for (sum_.add(row); !sum_.empty();) {
            const Cell cell = sum_.take(recorder_);
            if (cell.value != zero_node && is_pivot(cell.column)) {
                reduced.multiples.push_back({leads_[cell.column], cell.value});
                sum_.subtract(cell.value, rows_[leads_[cell.column]].reduced.rest);
            } else if (cell.value != zero_node) {
                reduced.rest.push_back(cell);
            }
        }
        return reduced;
    }

    Recorder& recorder_;
    const SparseSystem& system_;
    std::vector<Row> rows_;
    std::vector<std::uint32_t> leads_;  // for each column, the row whose pivot it is
    RowSum sum_;
};

/// Equations in the unknowns that are eliminated last come first, and short ones before long ones (Laporta, 2000).
std::vector<std::size_t> simplest_first(const SparseSystem& system) {
    std::vector<std::tuple<std::size_t, std::size_t, std::size_t>> keys;
    for (const std::size_t i :
         indices_where(system.rows.size(), [&](std::size_t k) { return !system.rows[k].empty(); })) {
        const std::size_t lead = std::ranges::min(system.rows[i], {}, &Cell::column).column;
        keys.emplace_back(system.columns - lead, system.rows[i].size(), i);
    }
    std::ranges::sort(keys);
    std::vector<std::size_t> order(keys.size());
    std::ranges::transform(keys, order.begin(), [](const auto& key) { return std::get<2>(key); });
    return order;
}

/// These equations in their own pivots. Column j of `rest` moves to the right side, as column `unknowns` + j, and all
/// other unknowns are set to zero.
SparseSystem square_part(Recorder& recorder, const SparseSystem& system, const OrderedEchelon::Sources& sources,
                         const std::vector<bool>& is_pivot) {
    std::vector<std::uint32_t> moved(system.columns);  // 0 if it is not
    for (std::size_t j = 0; j < sources.rest.size(); ++j) {
        moved[sources.rest[j].column] = static_cast<std::uint32_t>(system.unknowns + j);
    }
    SparseSystem part{system.unknowns, system.unknowns + sources.rest.size()};
    for (const std::size_t equation : sources.equations) {
        SparseRow& row = part.rows.emplace_back();
        for (const auto& [column, value] : system.rows[equation]) {
            if (is_pivot[column]) {
                row.push_back({column, value});
            } else if (moved[column] != 0) {
                row.push_back({moved[column], column < system.unknowns ? recorder.negate(value) : value});
            }
        }
    }
    return part;
}

}  // namespace

std::optional<GeneralSolution> solve_in_order(Recorder& recorder, const SparseSystem& system,
                                              std::span<const std::size_t> wanted, std::uint32_t spare_input,
                                              Workspace& work) {
    const Recorder::Mark start = recorder.mark();
    OrderedEchelon whole(recorder, system);
    const std::vector<std::size_t> order = simplest_first(system);
    for (std::size_t k = 0; k < order.size(); ++k) {
        announce(work, "ordering", k, order.size());
        if (!whole.add(order[k])) {
            return std::nullopt;
        }
    }
    GeneralSolution solution{indices_where(system.unknowns, [&](std::size_t j) { return !whole.is_pivot(j); }), {}};
    std::vector<bool> is_weighted(system.unknowns);
    SparseRow weights;
    for (const std::size_t unknown : wanted) {
        if (whole.is_pivot(unknown) && !is_weighted[unknown]) {
            is_weighted[unknown] = true;
            weights.push_back({static_cast<std::uint32_t>(unknown), recorder.input(spare_input++)});
        }
    }
    const OrderedEchelon::Sources sources = whole.trace(weights);
    recorder.rewind(start);

    OrderedEchelon needed(recorder, system);
    for (const std::size_t equation : sources.equations) {
        announce(work, "ordering", order.size(), order.size());
        needed.add(equation);
    }
    recorder.rewind(start);
    std::vector<bool> is_pivot(system.columns);
    for (std::size_t j = 0; j < system.unknowns; ++j) {
        is_pivot[j] = needed.is_pivot(j);
    }

    const SparseSystem part = square_part(recorder, system, sources, is_pivot);
    const Triangle triangle = eliminate_freely(recorder, part, wanted, work);
    solution.rows = substitute_back(recorder, triangle, part.unknowns, part.columns, wanted, work);
    for (SparseRow& row : solution.rows) {
        for (Cell& cell : row) {
            cell.column = sources.rest[cell.column - system.unknowns].column;
        }
    }
    return solution;
}

}  // namespace polymend::detail
