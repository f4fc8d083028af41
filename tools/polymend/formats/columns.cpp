#include "formats/columns.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "text/number.hpp"

namespace polymend::tool {
namespace {

bool is_x(std::string_view name) {
    return same_word(name, "x");
}

/// i for yi or y_i, and 1 for y; otherwise SIZE_MAX.
std::size_t y_number(std::string_view name) {
    if (name.empty() || to_lower(name[0]) != 'y') {
        return SIZE_MAX;
    }
    const auto number = name.size() == 1 ? 1 : parse_unsigned(name.substr(name[1] == '_' ? 2 : 1));
    return number && *number < SIZE_MAX ? static_cast<std::size_t>(*number) : SIZE_MAX;
}

/// What pandas, R and readr call an index, also once they have read it back as a column.
bool names_an_index(std::string_view name) {
    return name.empty() || name.starts_with("Unnamed:") || name == "...1" || same_word(name, "index");
}

std::vector<std::size_t> in_place(std::size_t count) {
    std::vector<std::size_t> places(count);
    std::iota(places.begin(), places.end(), 0);
    return places;
}

}  // namespace

Columns::Columns(const Text& text, const Table& table) : text_(text), table_(table), places_(in_place(table.width())) {}

void Columns::see(const Row& row) {
    if (row.kind == Row::Kind::label) {
        const bool names_x = std::ranges::any_of(row.cells, is_x);
        if (names_x || !has_named_x_) {
            see_label(row);
        }
        has_named_x_ = has_named_x_ || (names_x && row.separator == table_.separator());
    } else if (row.kind == Row::Kind::data) {
        has_named_x_ = false;
        if (!std::exchange(in_data_, true)) {
            see_first_data(row);
        }
    }
}

void Columns::see_label(const Row& row) {
    const std::size_t width = table_.width();
    const Names names = Names(row.cells).first(std::max(row.extent(), std::min(width, row.cells.size())));
    const bool like_data = width > 1 && row.separator == table_.separator();
    const bool lacks_one =
        like_data && width > 2 && names.size() + 1 == width && !names[0].empty() &&
        std::ranges::none_of(names, [](std::string_view name) { return !name.empty() && is_digit(name[0]); });
    short_label_ = {};
    if (like_data && names.size() == width && (!names.back().empty() || std::ranges::any_of(names, is_x))) {
        const bool is_renamed_index = names[0] == "X" && std::ranges::find(names, "x") != names.end();  // by read.csv
        names_an_index(names[0]) || is_renamed_index ? name_all_but_first(names.subspan(1), names[0]) : name_all(names);
    } else if (lacks_one && (is_blank(row.line[0]) || row.line[0] == '"')) {  // as a frame is printed or written
        name_all_but_first(names, row.line);
    } else if (width > 0 && names.size() != width && is_x(names[0]) && y_number(names.back()) == names.size() - 1) {
        text_.fail(row.line, "the header has ", names.size(), " cells, but the rows have ", width,
                   lacks_one ? "; remove the first column if it is an index, or name every column" : "");
    } else if (lacks_one && y_number(names[0]) != 1) {
        short_label_ = row.line;
    }
}

void Columns::see_first_data(const Row& row) {
    // pandas numbers the columns that have no names, so that its header looks like a row without x.
    bool numbers_columns = row.cells.size() > 2 && row.cells[0].empty();
    for (std::size_t j = 1; numbers_columns && j < row.cells.size(); ++j) {
        numbers_columns = parse_unsigned(row.cells[j]) == j - 1;
    }
    if (numbers_columns) {
        refuse_index(row.line);
    }
    if (!short_label_.empty() && count() == table_.width() && (row.cells[0] == "0" || row.cells[0] == "1")) {
        note(concat("warning: ", text_.position(short_label_), ": ", quote(short_label_),
                    " is taken for a title, and the first column for x; if that column is an index, remove it"));
    }
}

void Columns::name_all(Names names) {
    std::vector<std::size_t> places;
    for (const std::string_view name : names) {
        places.push_back(is_x(name) ? 0 : y_number(name));
    }
    places_ = in_place(names.size());
    const auto x = std::ranges::find_if(names, is_x);
    std::vector<std::size_t> sorted = places;
    std::ranges::sort(sorted);
    if (x != names.end() && sorted == places_) {
        places_ = places;
    } else if (x != names.end() && x != names.begin()) {
        text_.fail(*x, "x must be the first column; remove the columns before it, or name the others y1, y2, ...");
    } else if (const auto index = std::ranges::find_if(names, names_an_index);
               x != names.end() && index != names.end() && !names.back().empty()) {
        text_.fail(*index, "this column looks like an index; remove it, or name it if it holds values");
    }
}

void Columns::name_all_but_first(Names names, std::string_view where) {
    const auto is_y = [](std::string_view name) { return y_number(name) != SIZE_MAX; };
    if (names.size() > 1 && std::ranges::any_of(names, is_x)) {
        name_all(names);
    } else if (names.size() == 1 || std::ranges::all_of(names, is_y)) {  // the points are the frame's index
        std::vector<std::string_view> all = {"x"};
        all.insert(all.end(), names.begin(), names.end());
        all[1] = names.size() == 1 ? "y" : all[1];  // R calls a lone column x
        name_all(all);
    } else {
        refuse_index(where);
    }
}

void Columns::refuse_index(std::string_view where) const {
    text_.fail(where,
               "the first column may be x, or an index as pandas and R write one; name the column of the points ",
               "x, or write the table without its index");
}

}  // namespace polymend::tool
