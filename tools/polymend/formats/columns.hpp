// Which column of an evaluation table holds what, as far as its header tells.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "formats/table.hpp"

namespace polymend::tool {

/// The columns are x, y1, …, yn, unless a header names these in another order. pandas and R put an index before them,
/// which has no name. It is left out if another column is named x; if it could be x, the table is refused.
class Columns {
public:
    Columns(const Text& text, const Table& table);

    /// Takes each row of the table in turn.
    void see(const Row& row);

    /// Without the index.
    [[nodiscard]] std::size_t count() const { return places_.size(); }
    /// 0 for x and i for yi, of a column after the index.
    [[nodiscard]] std::size_t place(std::size_t column) const { return places_[column]; }

private:
    using Names = std::span<const std::string_view>;

    void see_label(const Row& row);
    void see_first_data(const Row& row);
    void name_all(Names names);
    void name_all_but_first(Names names, std::string_view where);
    [[noreturn]] void refuse_index(std::string_view where) const;

    const Text& text_;
    const Table& table_;
    std::vector<std::size_t> places_;
    std::string_view short_label_;  ///< the last label, if it may as well be a title as a header without the index
    bool has_named_x_ = false;      ///< since the last data, so that a line of units or dashes changes nothing
    bool in_data_ = false;
};

}  // namespace polymend::tool
