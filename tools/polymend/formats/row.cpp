#include "formats/row.hpp"

#include <algorithm>
#include <array>

#include "failure.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

constexpr bool is_opener(char c) {
    return c == '(' || c == '[' || c == '{';
}

constexpr bool is_closer(char c) {
    return c == ')' || c == ']' || c == '}';
}

/// An item of a list may go over several lines.
std::string_view trim_lines(std::string_view text) {
    for (text = trim(text); text.starts_with('\n') || text.ends_with('\n');) {
        text = trim(text.substr(text.starts_with('\n') ? 1 : 0, text.size() - 1));
    }
    return text;
}

/// The index of the bracket that closes the one at `first`. The limit on the depth keeps the search short in a text
/// with many that are never closed.
std::size_t find_closer(std::string_view text, std::size_t first) {
    constexpr std::size_t max_depth = 8;
    for (std::size_t i = first, depth = 0; i < text.size() && depth <= max_depth; ++i) {
        if (is_opener(text[i])) {
            ++depth;
        } else if (is_closer(text[i]) && --depth == 0) {
            return i;
        }
    }
    return nowhere;
}

/// The index of the last character of the quoted text or the `Mod(…)` that opens at `i`; otherwise `i`.
std::size_t skip_enclosed(std::string_view line, std::size_t i) {
    if (line[i] == '"') {
        return std::min(line.find('"', i + 1), line.size() - 1);
    }
    const bool is_call = line[i] == '(' && line.substr(0, i).ends_with("Mod");
    return is_call ? std::min(find_closer(line, i), line.size() - 1) : i;
}

/// Also takes Excel's ="123" and '123, which keep a long number as text.
std::string_view unquote(std::string_view cell) {
    cell = trim_lines(cell);
    if (cell.empty() || is_digit(cell.front())) {
        return cell;
    }
    const std::size_t first = cell.find_first_not_of("\"'=");
    if (first == nowhere) {
        return cell.substr(0, 0);
    }
    if (cell.substr(0, first).find_first_of("\"'") == nowhere) {
        return cell;
    }
    return trim(cell.substr(first, cell.find_last_not_of("\"'") + 1 - first));
}

/// Drops the brackets of lists from the ends of a cell. Parentheses that pair up within it belong to its value.
std::string_view without_brackets(std::string_view cell) {
    auto unclosed = std::ranges::count(cell, '(') - std::ranges::count(cell, ')');
    for (cell = trim_lines(cell); !cell.empty(); cell = trim_lines(cell)) {
        if (is_opener(cell.front()) && (cell.front() != '(' || unclosed > 0)) {
            unclosed -= cell.front() == '(' ? 1 : 0;
            cell.remove_prefix(1);
        } else if (is_closer(cell.back()) && (cell.back() != ')' || unclosed < 0)) {
            unclosed += cell.back() == ')' ? 1 : 0;
            cell.remove_suffix(1);
        } else {
            break;
        }
    }
    return cell;
}

/// Drops a comment at the end, and the brackets of a list or the bars of a Markdown table.
std::string_view bare_line(std::string_view line) {
    for (std::size_t hash = line.find('#', 1); hash != nowhere; hash = line.find('#', hash + 1)) {
        if (line[hash - 1] == ' ') {
            line = line.substr(0, hash);
        }
    }
    std::string_view inner = trim(line);
    inner.remove_suffix(inner.ends_with("]~") ? 1 : 0);  // a column of PARI/GP
    const bool is_enclosed = inner.size() >= 2 && (is_opener(inner[0]) ? find_closer(inner, 0) == inner.size() - 1
                                                                       : inner[0] == '|' && inner.back() == '|');
    return is_enclosed ? inner.substr(1, inner.size() - 2) : line;
}

struct Punctuation {
    char separator = ' ';
    bool has_brackets = false;  ///< and they pair up, which they do not in a list that was cut short
};

Punctuation find_punctuation(std::string_view line) {
    constexpr std::string_view by_rank = " ,\t|;";
    std::size_t rank = 0;
    std::size_t openers = 0;
    std::size_t closers = 0;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const char c = line[i];
        if (is_digit(c)) {
            continue;
        }
        const bool pads_a_comma =
            c == '\t' && rank == 1 && (line[i - 1] == ',' || is_blank(line[i - 1]) || i + 1 == line.size());
        if (!pads_a_comma && (c == ',' || c == '\t' || c == '|' || c == ';')) {
            rank = std::max(rank, by_rank.find(c));
        }
        const std::size_t last = skip_enclosed(line, i);
        openers += last == i && is_opener(c) ? 1 : 0;
        closers += is_closer(c) ? 1 : 0;
        i = last;
    }
    return {by_rank[rank], openers > 0 && openers == closers};
}

/// A list after a number needs no separator: Python prints `5 [1, 2]`.
std::size_t find_cell_end(std::string_view line, std::size_t start, char separator) {
    for (std::size_t i = start; i < line.size(); ++i) {
        if (is_digit(line[i])) {
            continue;
        }
        if (line[i] == separator || (line[i] == '\n' && separator == ' ') ||
            (line[i] == ' ' && i > start && is_digit(line[i - 1]) && i + 1 < line.size() && is_opener(line[i + 1]))) {
            return i;
        }
        i = skip_enclosed(line, i);
    }
    return line.size();
}

/// What may stand between the items of a list, and after its last.
std::string_view after_list_marks(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(" \t,;~)]}"), text.size()));
}

bool ends_line(std::string_view text) {
    return text.empty() || text[0] == '\n' || text[0] == '#';
}

/// The item that a text starts with, or nothing. A row starts with a number, so its bracket is the last of those that
/// open the text. A bracket that other text follows is part of a title or of a formula.
std::string_view first_item(std::string_view text) {
    const std::size_t content = text.find_first_not_of(" \t([{");
    const std::size_t first = text.substr(0, content).find_last_of("([{");
    if (first == nowhere || content == nowhere) {
        return {};
    }
    const std::size_t next = text.find_first_not_of(" \t\n", content);
    if (next == nowhere || is_opener(text[next]) || text[next] == '#') {
        return {};
    }
    const std::size_t last = find_closer(text, first);
    const std::string_view after = last == nowhere ? "" : after_list_marks(text.substr(last + 1));
    const bool is_item = last != nowhere && (ends_line(after) || is_opener(after[0]));
    return is_item ? text.substr(first, last + 1 - first) : std::string_view();
}

}  // namespace

std::size_t Row::extent() const {
    std::size_t count = cells.size();
    while (count > 0 && cells[count - 1].empty()) {
        --count;
    }
    return count;
}

void split_row(std::string_view line, Row& row, std::size_t most) {
    row.cells.clear();
    if (const std::size_t first = line.find_first_not_of(" \t\""); first != nowhere && line[first] == '#') {
        row.kind = Row::Kind::comment;  // a spreadsheet may have quoted it, and added empty cells
        row.line = trim(line.substr(first + 1, line.find_last_not_of(" \t\",;") - first));
        return;
    }
    row.line = line;
    line = line.starts_with("```") ? line.substr(0, 0) : bare_line(line);  // a Markdown fence is blank
    const auto [separator, has_brackets] = find_punctuation(line);
    row.separator = separator;
    for (std::size_t start = 0; start <= line.size() && row.cells.size() < most;) {
        const std::size_t end = find_cell_end(line, start, separator);
        const std::string_view written = line.substr(start, end - start);
        const std::string_view cell = has_brackets ? without_brackets(written) : written;
        // Brackets alone, as in `[ 1  2 ]` or `(1,)`, are no missing value.
        if (!cell.empty() || (separator != ' ' && trim_lines(written).empty())) {
            row.cells.push_back(unquote(cell));
        }
        start = end + 1;
    }
    row.kind = row.extent() == 0 ? Row::Kind::blank : Row::Kind::data;
}

bool is_missing(std::string_view cell) {
    constexpr std::array words = {"?", "NA", "N/A", "#N/A", "NaN", "null", "None"};
    return cell.empty() || (!is_digit(cell[0]) && std::any_of(words.begin(), words.end(),
                                                              [&](const char* word) { return same_word(cell, word); }));
}

bool is_formula(std::string_view cell, unsigned field_degree) {
    if (cell.find("Mod(") != nowhere) {
        return true;
    }
    const std::string sage_generator = concat("z", field_degree);
    bool has_number = false;
    bool has_operation = false;
    for (std::size_t i = 0; i < cell.size(); ++i) {
        const std::size_t end = std::min(cell.find_first_of(" +-*/^()", i), cell.size());
        const std::string_view word = cell.substr(i, end - i);
        const bool is_generator = field_degree != 0 && (word == "a" || word == sage_generator);
        if (!is_generator && !std::ranges::all_of(word, is_digit)) {
            return false;
        }
        has_number = has_number || !word.empty();
        has_operation = has_operation || is_generator || cell.substr(end, 1).find_first_of("*/^(") != nowhere;
        i = end;
    }
    return has_number && has_operation && std::ranges::count(cell, '/') < 2;  // not a date
}

std::string_view take_row_text(std::string_view& rest) {
    const bool is_plain = rest.empty() || is_digit(rest[0]);
    if (const std::string_view item = is_plain ? std::string_view() : first_item(rest); !item.empty()) {
        rest = after_list_marks({item.data() + item.size(), rest.data() + rest.size()});
        return item;
    }
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    return !is_plain && line.find_first_not_of(" \t,;~()[]{}") == nowhere ? line.substr(0, 0) : line;
}

std::string_view find_list(std::string_view text) {
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        for (std::size_t i = 0; i < line.size() && line[i] != '#'; ++i) {
            const std::string_view next = is_opener(line[i]) ? trim(line.substr(i + 1)) : "";
            if (!next.empty() && is_opener(next[0])) {
                return text.substr(i, std::min(find_closer(text, i), text.size()) + 1 - i);
            }
        }
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
    return text;
}

}  // namespace polymend::tool
