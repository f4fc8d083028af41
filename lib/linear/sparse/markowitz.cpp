#include "linear/sparse/markowitz.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <queue>

#include "core/table.hpp"
#include "linear/sparse/crout.hpp"

namespace polymend::detail {
namespace {

/// Keeping unknowns for the end can add a cell for each of them to every row.
constexpr std::size_t most_postponed = 8;

/// The rest is dense once it has this many columns, and each of them fills half of its rows.
constexpr std::size_t least_dense_columns = 16;

class Markowitz {
public:
    Markowitz(Recorder& recorder, const SparseSystem& system, std::span<const std::size_t> wanted)
        : recorder_(recorder),
          unknowns_(system.unknowns),
          rows_(system.rows.size()),
          columns_(system.unknowns),
          places_(system.columns, absent),
          rows_left_(system.rows.size()) {
        for (const std::size_t unknown : wanted.first(wanted.size() <= most_postponed ? wanted.size() : 0)) {
            columns_[unknown].is_postponed = true;
        }
        for (std::uint32_t i = 0; i < rows_.size(); ++i) {
            for (const auto& [column, value] : system.rows[i]) {
                insert(i, {column, value});
            }
            row_queue_.emplace(rows_[i].size(), i);
        }
        for (std::uint32_t j = 0; j < unknowns_; ++j) {
            requeue(j);
        }
    }

    Triangle run(Workspace& work) {
        while (const std::optional<std::uint32_t> column = shortest_column()) {
            announce(work, "eliminating", triangle_.pivots.size(), unknowns_);
            if (columns_left_ >= least_dense_columns && 2 * std::size_t{columns_[*column].count} > rows_left_) {
                finish_densely(work);
                break;
            }
            const Choice by_column = best_in_column(*column);
            const Choice choice = std::min(by_column, best_in_shortest_row().value_or(by_column));
            eliminate(choice.row, choice.column);
        }
        for (std::size_t i = 0; i < rows_.size() && !triangle_.unmet_row; ++i) {
            if (std::ranges::any_of(rows_[i], [&](const Entry& entry) { return settle(entry) != zero_node; })) {
                triangle_.unmet_row = i;
            }
        }
        return std::move(triangle_);
    }

private:
    static constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();

    /// Its value, minus a list of products.
    struct Entry {
        std::uint32_t column;
        Node value;
        std::uint32_t products = absent;
    };
    struct Link {
        Recorder::Product product;
        std::uint32_t next;
    };
    struct Column {
        std::vector<std::uint32_t> rows;  ///< among them, those that have it
        std::uint32_t count = 0;
        bool is_postponed = false;
    };
    /// A constant pivot needs no inversion at each point.
    struct Choice {
        std::uint64_t fill;
        bool varies;
        std::uint32_t row;
        std::uint32_t column;

        auto operator<=>(const Choice&) const = default;
    };
    /// Sizes with their row or column, least first. One that has changed since is passed over.
    using Queue = std::priority_queue<std::pair<std::uint64_t, std::uint32_t>,
                                      std::vector<std::pair<std::uint64_t, std::uint32_t>>, std::greater<>>;

    void insert(std::uint32_t row, Entry entry) {
        rows_[row].push_back(entry);
        if (entry.column < unknowns_) {
            columns_[entry.column].rows.push_back(row);
            columns_left_ += columns_[entry.column].count++ == 0 ? 1 : 0;
        }
    }

    /// Takes an entry out of its row, and returns its value.
    Node remove(std::uint32_t row, Entry& entry) {
        const Entry removed = std::exchange(entry, rows_[row].back());
        rows_[row].pop_back();
        if (removed.column < unknowns_) {
            columns_left_ -= --columns_[removed.column].count == 0 ? 1 : 0;
        }
        return settle(removed);
    }

    Entry* find(std::uint32_t row, std::uint32_t column) {
        const auto entry = std::ranges::find(rows_[row], column, &Entry::column);
        return entry == rows_[row].end() ? nullptr : &*entry;
    }

    Node settle(const Entry& entry) {
        products_.clear();
        for (std::uint32_t link = entry.products; link != absent; link = links_[link].next) {
            products_.push_back(links_[link].product);
        }
        const Node value = recorder_.subtract_products(entry.value, products_);
        return recorder_.is_zero(value) ? zero_node : value;
    }

    [[nodiscard]] std::uint64_t size_of(std::uint32_t column) const {
        return std::uint64_t{columns_[column].is_postponed} << 32 | columns_[column].count;
    }

    void requeue(std::uint32_t column) {
        if (column < unknowns_ && columns_[column].count > 0) {
            column_queue_.emplace(size_of(column), column);
        }
    }

    std::optional<std::uint32_t> shortest_column() {
        for (; !column_queue_.empty(); column_queue_.pop()) {
            if (const auto [size, column] = column_queue_.top(); size == size_of(column)) {
                return column;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Choice choice_of(std::uint32_t row, const Entry& entry) const {
        return {std::uint64_t{rows_[row].size() - 1} * (columns_[entry.column].count - 1),
                entry.products != absent || recorder_.varies(entry.value), row, entry.column};
    }

    Choice best_in_column(std::uint32_t column) {
        std::optional<Choice> best;
        for (const std::uint32_t row : columns_[column].rows) {
            if (const Entry* const entry = find(row, column)) {
                best = std::min(choice_of(row, *entry), best.value_or(choice_of(row, *entry)));
            }
        }
        return *best;
    }

    std::optional<Choice> best_in_shortest_row() {
        for (; !row_queue_.empty(); row_queue_.pop()) {
            const auto [size, row] = row_queue_.top();
            std::optional<Choice> best;
            for (const Entry& entry : std::span(rows_[row]).first(size == rows_[row].size() ? rows_[row].size() : 0)) {
                if (entry.column < unknowns_ && !columns_[entry.column].is_postponed) {
                    best = std::min(choice_of(row, entry), best.value_or(choice_of(row, entry)));
                }
            }
            if (best) {
                return best;
            }
        }
        return std::nullopt;
    }

    /// If the entry turns out to be zero, it is only removed.
    void eliminate(std::uint32_t row, std::uint32_t column) {
        Pivot pivot{row, column, remove(row, *find(row, column)), {}};
        if (pivot.value == zero_node) {
            requeue(column);
            row_queue_.emplace(rows_[row].size(), row);
            return;
        }
        const Node inverse = recorder_.invert(pivot.value);
        touched_.clear();
        while (!rows_[row].empty()) {
            touched_.push_back(rows_[row].back().column);
            if (const Node value = remove(row, rows_[row].back()); value != zero_node) {
                pivot.rest.push_back({touched_.back(), recorder_.multiply(value, inverse)});
            }
        }
        rows_[row] = {};
        --rows_left_;
        for (const std::uint32_t other : std::exchange(columns_[column].rows, {})) {
            if (Entry* const entry = find(other, column)) {
                subtract(other, remove(other, *entry), pivot.rest);
                row_queue_.emplace(rows_[other].size(), other);
            }
        }
        for (const std::uint32_t j : touched_) {
            requeue(j);
        }
        triangle_.pivots.push_back(std::move(pivot));
    }

    /// row −= factor·rest
    void subtract(std::uint32_t row, Node factor, const SparseRow& rest) {
        if (factor == zero_node) {
            return;
        }
        if (links_.size() + rest.size() > links_.capacity()) {
            affordable<Link>(Size(links_.size() + rest.size()) * 3);
        }
        if (rest.size() >= absent - links_.size()) {
            throw Stop(Cause::too_large);
        }
        for (std::uint32_t k = 0; k < rows_[row].size(); ++k) {
            places_[rows_[row][k].column] = k;
        }
        for (const auto& [column, value] : rest) {
            std::size_t place = places_[column];
            if (place >= rows_[row].size() || rows_[row][place].column != column) {
                place = rows_[row].size();
                insert(row, {column, zero_node});
            }
            const auto link = static_cast<std::uint32_t>(links_.size());
            links_.push_back({{factor, value}, std::exchange(rows_[row][place].products, link)});
        }
    }

    void finish_densely(Workspace& work) {
        DenseSystem dense;
        dense.rows = indices_where(rows_.size(), [&](std::size_t i) { return !rows_[i].empty(); });
        dense.columns = indices_where(unknowns_, [&](std::size_t j) { return columns_[j].count > 0; });
        std::ranges::stable_partition(dense.columns, [&](std::size_t j) { return !columns_[j].is_postponed; });
        dense.unknowns = dense.columns.size();
        std::ranges::fill(places_, absent);
        for (std::uint32_t k = 0; k < dense.unknowns; ++k) {
            places_[dense.columns[k]] = k;
        }
        for (const auto& row : rows_) {
            for (const Entry& entry : row) {
                if (places_[entry.column] == absent) {
                    places_[entry.column] = static_cast<std::uint32_t>(dense.columns.size());
                    dense.columns.push_back(entry.column);
                }
            }
        }
        dense.cells = Table<Node>(dense.rows.size(), dense.columns.size());
        for (std::size_t i = 0; i < dense.rows.size(); ++i) {
            for (const Entry& entry : std::exchange(rows_[dense.rows[i]], {})) {
                dense.cells(i, places_[entry.column]) = settle(entry);
            }
        }
        eliminate_densely(recorder_, dense, triangle_, work);
    }

    Recorder& recorder_;
    std::size_t unknowns_;
    std::vector<std::vector<Entry>> rows_;  // a pivot's row is empty
    std::vector<Column> columns_;
    std::vector<Link> links_;
    Queue row_queue_;
    Queue column_queue_;
    std::vector<std::uint32_t> places_;  // of each column in the row at hand, if it is there
    std::vector<std::uint32_t> touched_;
    std::vector<Recorder::Product> products_;
    std::size_t rows_left_;
    std::size_t columns_left_ = 0;
    Triangle triangle_;
};

}  // namespace

Triangle eliminate_freely(Recorder& recorder, const SparseSystem& system, std::span<const std::size_t> wanted,
                          Workspace& work) {
    return Markowitz(recorder, system, wanted).run(work);
}

}  // namespace polymend::detail
