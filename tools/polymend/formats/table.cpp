#include "formats/table.hpp"

#include <algorithm>
#include <array>

#include "text/number.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

constexpr std::size_t not_found = std::string_view::npos;

/// Also takes Excel's ="123" and '123, which keep a long number as text.
std::string_view unquote(std::string_view cell) {
    cell = trim(cell);
    if (cell.empty() || is_digit(cell.front())) {
        return cell;
    }
    const std::size_t first = cell.find_first_not_of("\"'=");
    if (first == not_found) {
        return cell.substr(0, 0);
    }
    if (cell.substr(0, first).find_first_of("\"'") == not_found) {
        return cell;
    }
    return trim(cell.substr(first, cell.find_last_not_of("\"'") + 1 - first));
}

/// Drops a comment at the end, and the brackets of a list or the bars of a Markdown table.
std::string_view bare_line(std::string_view line) {
    for (std::size_t hash = line.find('#', 1); hash != not_found; hash = line.find('#', hash + 1)) {
        if (line[hash - 1] == ' ') {
            line = line.substr(0, hash);
        }
    }
    const std::string_view inner = trim(line);
    for (const std::string_view pair : {"[]", "{}", "()", "||"}) {
        if (inner.size() >= 2 && inner.front() == pair[0] && inner.back() == pair[1]) {
            return inner.substr(1, inner.size() - 2);
        }
    }
    return line;
}

char find_separator(std::string_view line) {
    constexpr std::string_view by_rank = " ,\t|;";
    std::size_t rank = 0;
    bool quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const char c = line[i];
        if (is_digit(c)) {
            continue;
        }
        quoted = quoted != (c == '"');
        const bool pads_a_comma =
            c == '\t' && rank == 1 && (line[i - 1] == ',' || is_blank(line[i - 1]) || i + 1 == line.size());
        if (!quoted && !pads_a_comma && (c == ',' || c == '\t' || c == '|' || c == ';')) {
            rank = std::max(rank, by_rank.find(c));
        }
    }
    return by_rank[rank];
}

/// The number of cells up to the last that is not empty.
std::size_t extent(const Row& row) {
    std::size_t count = row.cells.size();
    while (count > 0 && row.cells[count - 1].empty()) {
        --count;
    }
    return count;
}

bool is_value(std::string_view cell) {
    return is_integer(cell) || is_missing(cell);
}

bool starts_like_a_value(std::string_view cell) {
    const std::size_t first = cell.find_first_not_of("+-.");
    return (first != not_found && is_digit(cell[first])) || is_missing(cell);
}

bool is_all_values(const Row& row) {
    return row.kind == Row::Kind::data && std::all_of(row.cells.begin(), row.cells.end(), is_value);
}

std::string label_key(const Row& row) {
    std::string key;
    for (std::size_t i = 0, count = extent(row); i < count; ++i) {
        std::transform(row.cells[i].begin(), row.cells[i].end(), std::back_inserter(key), to_lower);
        key += '\n';
    }
    return key;
}

}  // namespace

void split_row(std::string_view line, Row& row, std::size_t most) {
    row.cells.clear();
    if (const std::size_t first = line.find_first_not_of(" \t\""); first != not_found && line[first] == '#') {
        row.kind = Row::Kind::comment;  // a spreadsheet may have quoted it, and added empty cells
        row.line = trim(line.substr(first + 1, line.find_last_not_of(" \t\",;") - first));
        return;
    }
    row.line = line;
    line = line.starts_with("```") ? line.substr(0, 0) : bare_line(line);  // a Markdown fence is blank
    row.separator = find_separator(line);
    for (std::size_t start = 0; start <= line.size() && row.cells.size() < most;) {
        std::size_t end = start;
        for (bool quoted = false; end < line.size() && (quoted || line[end] != row.separator); ++end) {
            quoted = quoted != (line[end] == '"');
        }
        if (end > start || row.separator != ' ') {
            row.cells.push_back(unquote(line.substr(start, end - start)));
        }
        start = end + 1;
    }
    row.kind = extent(row) == 0 ? Row::Kind::blank : Row::Kind::data;
}

bool is_missing(std::string_view cell) {
    constexpr std::array words = {"?", "NA", "N/A", "#N/A", "NaN", "null", "None"};
    return cell.empty() || (!is_digit(cell[0]) && std::any_of(words.begin(), words.end(),
                                                              [&](const char* word) { return same_word(cell, word); }));
}

Table::Table(const Text& text, std::size_t max_width, ShortRows short_rows)
    : text_(text), max_width_(max_width), short_rows_(short_rows), rest_(text.content()) {
    survey();
}

bool Table::take_row(std::string_view& rest) {
    while (!rest.empty()) {
        const std::size_t end = std::min(rest.find('\n'), rest.size());
        split_row(rest.substr(0, end), row_, max_width_ + 2);
        rest.remove_prefix(std::min(end + 1, rest.size()));
        if (extent(row_) > max_width_ || row_.cells.size() > max_width_ + 1) {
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
        const bool complete = extent(row_) > 1 && !is_missing(row_.cells[1]);
        if ((complete || model_.empty()) && is_all_values(row_)) {
            model_ = row_.line;
            separator_ = row_.separator;
            cells = row_.cells.size();
            width_ = extent(row_);
            if (complete) {
                break;
            }
        }
    }
    // Its empty cells at the right are missing values if another row fills them.
    for (std::string_view rest = rest_; width_ < cells && take_row(rest);) {
        if (row_.cells.size() == cells && row_.separator == separator_) {
            width_ = std::max(width_, extent(row_));
        }
    }
}

bool Table::is_label() {
    const auto& cells = row_.cells;
    if (in_data_) {
        return !is_integer(cells[0]) &&
               ((extent(row_) == width_ &&
                 std::none_of(cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(width_),
                              starts_like_a_value)) ||
                labels_.contains(label_key(row_)));
    }
    if (is_all_values(row_)) {
        return false;
    }
    const bool like_data =
        model_.empty() || (row_.separator == separator_ && (separator_ != ' ' || extent(row_) == width_));
    const bool starts_with_number = !cells[0].empty() && starts_like_a_value(cells[0]);
    const bool rest_is_values = std::all_of(cells.begin() + 1, cells.end(), is_value);
    const bool mistyped_first = rest_is_values && extent(row_) == width_ &&
                                (width_ > 2 || std::any_of(cells[0].begin(), cells[0].end(), is_digit));
    const auto values = static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), starts_like_a_value));
    const bool mostly_values = cells.size() == width_ && extent(row_) == width_ && 2 * values > width_;
    if (like_data && (mistyped_first || mostly_values || (starts_with_number && (extent(row_) > 1 || width_ == 1)))) {
        const std::string_view damaged = *std::find_if_not(cells.begin(), cells.end(), is_value);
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
    const bool too_long = extent(row_) > width_;
    if (too_long || (cells.size() < width_ && (short_rows_ == ShortRows::never || !is_missing(cells.back())))) {
        if (!starts_like_a_value(cells[0])) {
            text_.fail(cells[0], why_not_integer(cells[0]), "; a title within the data needs a # before it");
        }
        text_.fail(too_long ? cells[width_] : row_.line.substr(row_.line.size()), "this row has ",
                   count_of(extent(row_), "cell"), ", but the row at ", text_.position(model_), " has ", width_);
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
