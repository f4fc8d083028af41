#include "reports/legend.hpp"

#include "failure.hpp"

namespace polymend::tool {

std::string Legend::unknown(std::size_t row) const {
    return unknowns.empty() ? concat("y", row + 1) : unknowns[row];
}

std::string Legend::entry(std::size_t row, std::size_t column) const {
    return has_columns ? concat(unknown(row), "_", column + 1) : unknown(row);
}

void write_legend(Json& json, const Legend& legend, std::size_t count) {
    json.key("variables").array();
    for (const std::string& variable : legend.variables) {
        json.string(variable);
    }
    json.end();
    if (count > 0) {
        json.key("names").array();
        for (std::size_t row = 0; row < count; ++row) {
            json.string(legend.unknown(row));
        }
        json.end();
    }
}

}  // namespace polymend::tool
