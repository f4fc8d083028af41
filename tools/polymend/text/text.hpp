// The one reader behind every text format.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "failure.hpp"

namespace polymend::tool {

/// A text in one form, however it was saved. UTF-16 and UTF-32 become UTF-8, every line end becomes \n, invisible marks
/// vanish, and typographic spaces, minus signs, products and quotes become their ASCII forms. Bytes of a legacy code
/// page stay, so they are harmless in titles and comments and refused elsewhere. Lines and columns do not move.
///
/// Parsers work on views into `content()`, and a view is its own position.
class Text {
public:
    /// Reads a file, or standard input for `-`.
    static Text read(const std::string& path);

    /// Refuses bytes that are not text.
    Text(std::string name, std::string bytes);
    /// Views do not survive a move.
    Text(Text&&) = default;
    Text(const Text&) = delete;
    Text& operator=(const Text&) = delete;

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::string_view content() const { return content_; }

    /// "name:line:column" of the start of a view into `content()`. It takes time in proportion to the text before it.
    [[nodiscard]] std::string position(std::string_view where) const;

    template <class... Parts>
    [[noreturn]] void fail(std::string_view where, const Parts&... parts) const {
        fail_at(where, {Piece(parts)...});
    }

    /// Returns parse(), and puts the position of `where` before the message of any Failure.
    template <class Parse>
    auto at(std::string_view where, Parse parse) const {
        try {
            return parse();
        } catch (const Failure& failure) {
            fail(where, failure.what());
        }
    }

private:
    [[noreturn]] void fail_at(std::string_view where, std::initializer_list<Piece> pieces) const;

    std::string name_;
    std::string content_;
};

}  // namespace polymend::tool
