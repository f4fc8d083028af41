// Word files: one word to a line, where `?` is an erasure. Several lines are the words of one frame.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "formats/field.hpp"
#include "text/text.hpp"

namespace polymend::tool {

template <class Integer = std::uint64_t>
struct Words {
    std::size_t depth = 0;
    std::vector<Integer> frame;         ///< in interleaved order, with zeros for the erasures
    std::vector<std::size_t> erasures;  ///< indices into the frame

    [[nodiscard]] std::size_t length() const { return frame.size() / depth; }
    [[nodiscard]] std::vector<Integer> word(std::size_t index) const;
};

/// Refuses a file without a word, and erasures unless they are allowed.
template <class Integer = std::uint64_t>
Words<Integer> read_words(const NamedField& field, const Text& text, bool allow_erasures);

}  // namespace polymend::tool
