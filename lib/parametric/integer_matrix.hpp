// A sparse matrix of integers of any length, laid out for products with vectors of words.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "integer/integer.hpp"

namespace polymend::detail {

/// Σ a(k)·b(k) over k < count, for words.
template <class A, class B>
std::array<Limb, 3> sum_of_word_products(std::size_t count, const A& a, const B& b) {
    Limb low = 0;
    Limb middle = 0;
    Limb high = 0;
    for (std::size_t k = 0; k < count; ++k) {
        const auto product = multiply_add(a(k), b(k), low, 0);
        low = product.low;
        middle += product.high;
        high += middle < product.high ? 1 : 0;
    }
    return {low, middle, high};
}

class IntegerMatrix {
public:
    struct Entry {
        std::uint32_t column;
        Integer value;
    };

    explicit IntegerMatrix(std::size_t columns) : columns_(columns) {}

    void append_row(std::span<const Entry> entries);

    [[nodiscard]] std::size_t rows() const { return rows_.size(); }
    [[nodiscard]] std::size_t columns() const { return columns_; }
    [[nodiscard]] std::size_t entries() const { return entries_; }

    /// The columns of the row's entries.
    [[nodiscard]] std::span<const std::uint32_t> pattern(std::size_t row) const {
        return std::span(places_).subspan(rows_[row].first_place, rows_[row].entries);
    }
    /// The sum of the sizes of the row's entries is below 2 to this power.
    [[nodiscard]] std::size_t norm_bits(std::size_t row) const { return rows_[row].norm_bits; }
    /// Hadamard's bound on the logarithm of any minor of full size.
    [[nodiscard]] double minor_bits() const;

    /// The row times the vector.
    [[nodiscard]] Integer product(std::size_t row, std::span<const Limb> vector) const;
    /// Sets the places of the row's pattern to its entries modulo the prime, which is below 2^63.
    void reduce(std::size_t row, std::uint64_t prime, std::span<std::uint64_t> residues) const;

private:
    /// One limb of each of a row's entries of one sign that have it. A row's runs of limb 0 come first.
    struct Run {
        std::size_t first;
        std::size_t count;
        std::size_t limb;
        bool is_negative;
    };
    struct Row {
        std::size_t first_run;
        std::size_t runs;
        std::size_t first_place;
        std::size_t entries;
        std::size_t limbs;  ///< of the longest entry
        std::size_t norm_bits;
        double length_bits;  ///< the logarithm of its Euclidean length, at least
    };

    [[nodiscard]] std::span<const Run> runs_of(std::size_t row) const {
        return std::span(runs_).subspan(rows_[row].first_run, rows_[row].runs);
    }

    std::size_t columns_;
    std::size_t entries_ = 0;
    std::vector<Row> rows_;
    std::vector<Run> runs_;
    std::vector<std::uint32_t> places_;  // the column of each limb
    std::vector<Limb> limbs_;
};

}  // namespace polymend::detail
