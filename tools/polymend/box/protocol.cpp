#include "box/protocol.hpp"

#include <algorithm>
#include <optional>

#include "formats/constant.hpp"
#include "formats/row.hpp"
#include "reports/output.hpp"
#include "text/number.hpp"

namespace polymend::tool {
namespace {

template <class Integer>
std::optional<Integer> value_of_cell(const NamedField& field, std::string_view cell) {
    if (const auto element = parse_element<Integer>(field, cell); element || !is_formula(cell, field.degree)) {
        return element;
    }
    try {
        const Text text("the reply", std::string(cell));
        return read_constant<Integer>(field, text, text.content());
    } catch (const Failure&) {
        return std::nullopt;
    }
}

}  // namespace

std::string Protocol::question(std::span<const std::uint64_t> point) const {
    Output line;
    if (sends_prime) {
        line << field.max_integer + 1 << ",";
    }
    line.list(point, ",");
    return line.text();
}

std::string Protocol::expectation(std::span<const std::uint64_t> point) const {
    const std::string values = width == 1 ? "y1" : concat(width == 2 ? "y1,y" : "y1,...,y", width);
    return concat("expected '", question(point), ",", values, "': the line that it read, then ",
                  count_of(width, "value"), " in ", field.name);
}

template <class Integer>
Reply Protocol::read_as(std::string_view line, std::span<const std::uint64_t> point) const {
    const std::size_t repeated = point.size() + (sends_prime ? 1 : 0);
    Row row;
    split_row(line, row, repeated + width + 1);
    if (row.kind != Row::Kind::data || same_word(row.cells[0], "x")) {
        return {};
    }
    const std::span<const std::string_view> cells = row.cells;
    const auto repeats = [&](std::string_view cell, std::uint64_t x) {
        return value_of_cell<Integer>(field, cell) == x;
    };
    if (cells.size() < repeated || (sends_prime && parse_unsigned(cells[0]) != field.max_integer + 1) ||
        !std::ranges::equal(cells.first(repeated).last(point.size()), point, repeats)) {
        return {.kind = Reply::Kind::unrelated, .fault = "which does not start with the point"};
    }
    if (cells.size() != repeated + width && (cells.size() > repeated + width || !is_missing(cells.back()))) {
        return {.kind = Reply::Kind::malformed,
                .fault = concat("which is not a row of ", count_of(repeated + width, "cell"))};
    }
    std::vector<Integer> values;
    for (const std::string_view cell : cells.subspan(repeated)) {
        if (const auto value = value_of_cell<Integer>(field, cell)) {
            values.push_back(*value);
        } else if (!is_missing(cell)) {
            return {.kind = Reply::Kind::malformed,
                    .fault = concat("which has the cell ", quote(cell), " that is not in ", field.name)};
        }
    }
    return values.size() == width ? Reply{Reply::Kind::row, std::move(values)}
                                  : Reply{.kind = Reply::Kind::row, .fault = "which lacks a value"};
}

Reply Protocol::read(std::string_view line, std::span<const std::uint64_t> point) const {
    return field.is_wide() ? read_as<WideInteger>(line, point) : read_as<std::uint64_t>(line, point);
}

}  // namespace polymend::tool
