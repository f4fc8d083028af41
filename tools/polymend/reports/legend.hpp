// What the indices of an answer are called, and which shape its report has.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "reports/json.hpp"

namespace polymend::tool {

struct Legend {
    enum class Form : std::uint8_t {
        common,     ///< numerators over one denominator; the answer was asked for with `common_denominator`
        fractions,  ///< each entry in its own lowest terms
        general,    ///< the same, with free unknowns and a rank
    };

    Form form = Form::common;
    std::vector<std::string> variables = {};
    std::vector<std::string> unknowns = {};  ///< by index; y1, y2, … if it is empty
    bool has_columns = false;                ///< y2_3 is then row 2 and column 3
    std::size_t columns = 1;
    /// The rows of a general solution, in order, since those that are zero have no fraction.
    std::vector<std::size_t> wanted = {};

    [[nodiscard]] std::string unknown(std::size_t row) const;
    [[nodiscard]] std::string entry(std::size_t row, std::size_t column) const;
};

/// Adds `variables` to an open object, and unless `count` is 0, the `names` of that many unknowns.
void write_legend(Json& json, const Legend& legend, std::size_t count);

}  // namespace polymend::tool
