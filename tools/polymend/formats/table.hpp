// Rows of numbers, as people and spreadsheets write them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include "formats/row.hpp"
#include "text/text.hpp"

namespace polymend::tool {

/// The rows of a text. Titles and headers may stand before the data, and may recur. A row that looks like damaged data
/// is never taken for a title. Empty columns at the right are dropped. A row is a line, or an item of a list of lists.
class Table {
public:
    /// Whether a row may stop early after a missing cell, as in "5,?".
    enum class ShortRows : std::uint8_t { never, if_missing };

    /// Refuses rows of more than `max_width` cells. `field_degree` is the k of GF(p^k), as for `is_formula`.
    Table(const Text& text, std::size_t max_width, ShortRows short_rows = ShortRows::never, unsigned field_degree = 0);

    /// The number of cells in every data row; 0 if there is none.
    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] char separator() const { return separator_; }

    /// The next row that is not blank, valid until the next call; null at the end. Refuses a row of another width.
    const Row* next();

private:
    bool take_row(std::string_view& rest);
    void survey();
    [[nodiscard]] bool is_value(std::string_view cell) const;
    [[nodiscard]] bool is_all_values() const;
    [[nodiscard]] bool is_label();
    void fit_to_width();

    const Text& text_;
    std::size_t max_width_;
    ShortRows short_rows_;
    unsigned field_degree_;
    std::string_view rest_;
    Row row_;

    std::size_t width_ = 0;
    std::string_view model_;  ///< the first row of values; the width and the separator come from it
    char separator_ = ' ';
    bool in_data_ = false;
    std::set<std::string> labels_;
};

}  // namespace polymend::tool
