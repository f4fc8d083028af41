#include "formats/words.hpp"

#include "formats/table.hpp"
#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {

template <class Integer>
std::vector<Integer> Words<Integer>::word(std::size_t index) const {
    std::vector<Integer> symbols;
    for (; index < frame.size(); index += depth) {
        symbols.push_back(frame[index]);
    }
    return symbols;
}

template <class Integer>
Words<Integer> read_words(const NamedField& field, const Text& text, bool allow_erasures) {
    Words<Integer> words;
    std::vector<Integer> symbols;
    Table table(text, limits::points);
    while (const Row* const row = table.next()) {
        if (row->kind != Row::Kind::data) {
            continue;
        }
        for (const std::string_view cell : row->cells) {
            const bool erased = is_missing(cell);
            if (erased && !allow_erasures) {
                text.fail(cell, "data to encode cannot have an erasure");
            }
            if (erased) {
                words.erasures.push_back(symbols.size());
            }
            symbols.push_back(erased ? 0 : read_element<Integer>(field, text, cell));
        }
        ++words.depth;
    }
    if (symbols.empty()) {
        text.fail(text.content(), "there is no word: expected a line of integers");
    }

    const auto interleaved = [&](std::size_t index) {
        return index % table.width() * words.depth + index / table.width();
    };
    words.frame.resize(symbols.size());
    for (std::size_t index = 0; index < symbols.size(); ++index) {
        words.frame[interleaved(index)] = symbols[index];
    }
    for (std::size_t& index : words.erasures) {
        index = interleaved(index);
    }
    return words;
}

template struct Words<std::uint64_t>;
template struct Words<WideInteger>;
template decltype(read_words<std::uint64_t>) read_words<std::uint64_t>;
template decltype(read_words<WideInteger>) read_words<WideInteger>;

}  // namespace polymend::tool
