// Rows of integers, as people and spreadsheets write them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "text/text.hpp"

namespace polymend::tool {

/// One line. All its views lie within the text, so each is also a position.
struct Row {
    enum class Kind : std::uint8_t {
        blank,    ///< nothing, or empty cells only
        comment,  ///< `line` is what follows the #
        label,    ///< a title or a header
        data,
    };

    Kind kind = Kind::blank;
    std::string_view line;
    char separator = ' ';
    std::vector<std::string_view> cells;  ///< without quotes and outer spaces
};

/// Splits a line at semicolons, bars, tabs, commas or spaces: the first of these that it has outside quotes.
/// The kind is `blank`, `comment` or `data`. Cells after the first `most` are left out.
void split_row(std::string_view line, Row& row, std::size_t most = SIZE_MAX);

/// Whether a cell says that there is no value: it is empty, `?`, or a word such as NA or NaN.
bool is_missing(std::string_view cell);

/// The rows of a text. Titles and headers may stand before the data, and may recur. A row that looks like damaged data
/// is never taken for a title. Empty columns at the right are dropped.
class Table {
public:
    /// Whether a row may stop early after a missing cell, as in "5,?".
    enum class ShortRows : std::uint8_t { never, if_missing };

    /// Refuses rows of more than `max_width` cells.
    Table(const Text& text, std::size_t max_width, ShortRows short_rows = ShortRows::never);

    /// The number of cells in every data row; 0 if there is none.
    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] char separator() const { return separator_; }

    /// The next row that is not blank, valid until the next call; null at the end. Refuses a row of another width.
    const Row* next();

private:
    bool take_row(std::string_view& rest);
    void survey();
    [[nodiscard]] bool is_label();
    void fit_to_width();

    const Text& text_;
    std::size_t max_width_;
    ShortRows short_rows_;
    std::string_view rest_;
    Row row_;

    std::size_t width_ = 0;
    std::string_view model_;  ///< the first row of integers; the width and the separator come from it
    char separator_ = ' ';
    bool in_data_ = false;
    std::set<std::string> labels_;
};

}  // namespace polymend::tool
