// A system file as it is written, in any of its three forms. It knows no field yet.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/list.hpp"
#include "formats/matrix.hpp"

namespace polymend::tool {

enum class Form : std::uint8_t { matrices, equations, list };

/// What a command makes of b.
enum class RightSide : std::uint8_t { needed, optional, unused };

/// The text must outlive it.
struct Statements {
    using Names = std::vector<std::uint32_t>;

    explicit Statements(const Text& source) : text(source), syntax(source) {}

    const Text& text;
    Syntax syntax;
    Form form = Form::matrices;

    std::optional<std::string_view> field;
    std::optional<Names> variables;
    std::optional<Names> unknowns;
    Rings rings;
    std::string_view title_on_field;  ///< the first title that may be meant to name a field

    ParsedMatrix a;
    ParsedMatrix b;               ///< with the rows of A and a column for each right side, or with no entry
    std::vector<Node> equations;  ///< each is its left side minus its right side
    std::vector<ListTerm> terms;
};

Statements parse_statements(const Text& text, RightSide right_side);

}  // namespace polymend::tool
