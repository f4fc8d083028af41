#include "formats/table.hpp"

#include <algorithm>

#include "text/number.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

constexpr std::size_t not_found = std::string_view::npos;

bool starts_like_a_value(std::string_view cell) {
    const std::size_t first = cell.find_first_not_of("+-.");
    return (first != not_found && is_digit(cell[first])) || cell.starts_with("Mod(") || is_missing(cell);
}

std::string label_key(const Row& row) {
    std::string key;
    for (std::size_t i = 0, count = row.extent(); i < count; ++i) {
        std::transform(row.cells[i].begin(), row.cells[i].end(), std::back_inserter(key), to_lower);
        key += '\n';
    }
    return key;
}

}  // namespace

Table::Table(const Text& text, std::size_t max_width, ShortRows short_rows, unsigned field_degree)
    : text_(text), max_width_(max_width), short_rows_(short_rows), field_degree_(field_degree), rest_(text.content()) {
    survey();
    // A list that starts after a name holds the data, unless it is over before the first plain row, as in a title.
    const char* const end = rest_.data() + rest_.size();
    const char* const head_end = model_.empty() ? end : model_.data();
    if (const std::string_view list = find_list({rest_.data(), head_end});
        !list.empty() && (model_.empty() || list.data() + list.size() == head_end)) {
        rest_ = {list.data(), end};
        model_ = {};
        survey();
    }
}

bool Table::is_value(std::string_view cell) const {
    return is_integer(cell) || is_missing(cell) || (row_.extent() > 1 && is_formula(cell, field_degree_));
}

bool Table::is_all_values() const {
    return row_.kind == Row::Kind::data &&
           std::ranges::all_of(row_.cells, [&](std::string_view cell) { return is_value(cell); });
}

bool Table::take_row(std::string_view& rest) {
    while (!rest.empty()) {
        split_row(take_row_text(rest), row_, max_width_ + 2);
        if (row_.extent() > max_width_ || row_.cells.size() > max_width_ + 1) {
            text_.fail(row_.cells[max_width_], "the row exceeds the limit of ", max_width_, " cells");
        }
        if (row_.kind != Row::Kind::blank) {
            return true;
        }
    }
    return false;
}

void Table::survey() {
    // The model is the first row with a value in two cells or more, or failing that, any row of values.
    std::size_t cells = 0;
    for (std::string_view rest = rest_; take_row(rest);) {
        const bool complete = row_.extent() > 1 && !is_missing(row_.cells[1]);
        if ((complete || model_.empty()) && is_all_values()) {
            model_ = row_.line;
            separator_ = row_.separator;
            cells = row_.cells.size();
            width_ = row_.extent();
            if (complete) {
                break;
            }
        }
    }
    // Its empty cells at the right are missing values if another row fills them.
    for (std::string_view rest = rest_; width_ < cells && take_row(rest);) {
        if (row_.cells.size() == cells && row_.separator == separator_) {
            width_ = std::max(width_, row_.extent());
        }
    }
}

bool Table::is_label() {
    const auto& cells = row_.cells;
    if (in_data_) {
        return !is_integer(cells[0]) && !is_formula(cells[0], field_degree_) &&
               ((row_.extent() == width_ &&
                 std::none_of(cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(width_),
                              starts_like_a_value)) ||
                labels_.contains(label_key(row_)));
    }
    if (is_all_values()) {
        return false;
    }
    const auto holds_value = [&](std::string_view cell) { return is_value(cell); };
    const bool like_data =
        model_.empty() || (row_.separator == separator_ && (separator_ != ' ' || row_.extent() == width_));
    const bool starts_with_number = !cells[0].empty() && starts_like_a_value(cells[0]);
    const bool rest_is_values = std::all_of(cells.begin() + 1, cells.end(), holds_value);
    const bool mistyped_first = rest_is_values && row_.extent() == width_ &&
                                (width_ > 2 || std::any_of(cells[0].begin(), cells[0].end(), is_digit));
    const auto values = static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), starts_like_a_value));
    const bool mostly_values = cells.size() == width_ && row_.extent() == width_ && 2 * values > width_;
    if (like_data && (mistyped_first || mostly_values || (starts_with_number && (row_.extent() > 1 || width_ == 1)))) {
        const std::string_view damaged = *std::find_if_not(cells.begin(), cells.end(), holds_value);
        text_.fail(damaged, why_not_integer(damaged));
    }
    constexpr std::size_t most_remembered = 1000;
    if (labels_.size() < most_remembered) {
        labels_.insert(label_key(row_));
    }
    return true;
}

void Table::fit_to_width() {
    auto& cells = row_.cells;
    const bool too_long = row_.extent() > width_;
    if (too_long || (cells.size() < width_ && (short_rows_ == ShortRows::never || !is_missing(cells.back())))) {
        if (!starts_like_a_value(cells[0])) {
            text_.fail(cells[0], why_not_integer(cells[0]), "; a title within the data needs a # before it");
        }
        text_.fail(too_long ? cells[width_] : row_.line.substr(row_.line.size()), "this row has ",
                   count_of(row_.extent(), "cell"), ", but the row at ", text_.position(model_), " has ", width_);
    }
    cells.resize(std::min(cells.size(), width_));
}

const Row* Table::next() {
    if (!take_row(rest_)) {
        return nullptr;
    }
    if (row_.kind == Row::Kind::data) {
        if (is_label()) {
            row_.kind = Row::Kind::label;
        } else {
            in_data_ = true;
            fit_to_width();
        }
    }
    return &row_;
}

}  // namespace polymend::tool
