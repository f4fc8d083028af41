// One row of a table, or of a black box's output, and its cells.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace polymend::tool {

/// One line, or one item of a list. All its views lie within the text, so each is also a position.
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

    /// The number of cells up to the last that is not empty.
    [[nodiscard]] std::size_t extent() const;
};

/// Splits a line at semicolons, bars, tabs, commas or spaces: the first of these that it has outside quotes and
/// `Mod(…)`. Brackets that only group cells, as in `5 [1, 2]`, are dropped.
/// The kind is `blank`, `comment` or `data`. Cells after the first `most` are left out.
void split_row(std::string_view line, Row& row, std::size_t most = SIZE_MAX);

/// Whether a cell says that there is no value: it is empty, `?`, or a word such as NA or NaN.
bool is_missing(std::string_view cell);

/// Whether a cell looks like a constant that is no plain integer: 1/2, Mod(4, 101), or in GF(p^k) a^3 + 1.
bool is_formula(std::string_view cell, unsigned field_degree);

/// Removes the text of the first row from `rest`, and returns it. That is a line, unless the line starts with an item
/// of a list such as `[(3, 9), (4, 16)]`. What is left of a list's brackets gives an empty row.
std::string_view take_row_text(std::string_view& rest);

/// The first list of lists, without any `data =` or `array` before it. Empty if there is none.
std::string_view find_list(std::string_view text);

}  // namespace polymend::tool
