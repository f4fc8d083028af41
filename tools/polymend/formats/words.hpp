// Word files: one word to a line, where `?` is an erasure. Several lines are the words of one frame.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "formats/field.hpp"
#include "text/text.hpp"

namespace polymend::tool {

struct Words {
    std::size_t depth = 0;
    std::vector<std::uint64_t> frame;   ///< in interleaved order, with zeros for the erasures
    std::vector<std::size_t> erasures;  ///< indices into the frame

    [[nodiscard]] std::size_t length() const { return frame.size() / depth; }
    [[nodiscard]] std::vector<std::uint64_t> word(std::size_t index) const;
};

/// Refuses a file without a word, and erasures unless they are allowed.
Words read_words(const NamedField& field, const Text& text, bool allow_erasures);

}  // namespace polymend::tool
