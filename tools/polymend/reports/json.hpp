#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "reports/output.hpp"

namespace polymend::tool {

/// Streams one JSON value on one line:
///
///     Json(out).object().key("points").number(3).key("wrong_points").elements(wrong).end();
class Json {
public:
    explicit Json(Output& out) : out_(out) {}

    Json& object() { return open("{", '}'); }
    Json& array() { return open("[", ']'); }
    /// Closes the innermost object or array. Closing the outermost ends the line.
    Json& end();

    Json& key(std::string_view name);

    /// Any bytes: those that are not UTF-8 become U+FFFD.
    Json& string(std::string_view text);
    Json& number(std::uint64_t value) { return literal(std::to_string(value)); }
    Json& real(double value);
    Json& boolean(bool value) { return literal(value ? "true" : "false"); }
    Json& null() { return literal("null"); }
    /// An array of field elements, each a decimal string.
    Json& elements(Numbers values);
    /// A value that is JSON already.
    Json& literal(std::string_view text);

private:
    Json& open(std::string_view opener, char closer);

    Output& out_;
    std::string closers_;
    bool needs_comma_ = false;
};

}  // namespace polymend::tool
