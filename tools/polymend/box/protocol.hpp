// What a black box is asked, and what its lines mean.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "formats/field.hpp"
#include "reports/numbers.hpp"

namespace polymend::tool {

/// One line of a box's output.
struct Reply {
    enum class Kind : std::uint8_t {
        remark,     ///< a blank line, a comment or a header
        unrelated,  ///< it does not start with the point, so it may be a start-up line
        malformed,
        row,
    };

    Kind kind = Kind::remark;
    std::variant<std::vector<std::uint64_t>, std::vector<WideInteger>> cells = {};
    std::string fault = {};  ///< unless there are values: "which …"

    /// Those of a row; none if a cell is missing.
    [[nodiscard]] Numbers values() const {
        return std::visit([](const auto& all) { return Numbers(all); }, cells);
    }
};

/// A box reads a point, and repeats it before its values.
struct Protocol {
    const NamedField& field;
    bool sends_prime;   ///< before the coordinates, as over the rationals
    std::size_t width;  ///< values in a row

    /// Without a line end.
    [[nodiscard]] std::string question(std::span<const std::uint64_t> point) const;
    /// For a message: the form of the row for this point.
    [[nodiscard]] std::string expectation(std::span<const std::uint64_t> point) const;
    [[nodiscard]] Reply read(std::string_view line, std::span<const std::uint64_t> point) const;

private:
    template <class Integer>
    [[nodiscard]] Reply read_as(std::string_view line, std::span<const std::uint64_t> point) const;
};

}  // namespace polymend::tool
