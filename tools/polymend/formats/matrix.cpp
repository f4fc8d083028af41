#include "formats/matrix.hpp"

#include <algorithm>
#include <array>

#include "formats/drawing.hpp"
#include "limits.hpp"

namespace polymend::tool {
namespace {

/// Takes `Matrix(`, and returns the name.
std::string_view accept_constructor(Lexer& lexer) {
    constexpr std::array<std::string_view, 10> names = {"Matrix",
                                                        "Mat",
                                                        "vector",
                                                        "Vec",
                                                        "Col",
                                                        "array",
                                                        "ImmutableMatrix",
                                                        "ImmutableDenseMatrix",
                                                        "MutableDenseMatrix",
                                                        "SparseMatrix"};
    Lexer ahead = lexer;
    accept_module(ahead);
    const std::string_view name = ahead.peek().text;
    if (std::none_of(names.begin(), names.end(), [&](auto word) { return ahead.accept(word); }) || !ahead.accept('(')) {
        return {};
    }
    lexer = ahead;
    return name;
}

bool at_list(const Lexer& lexer) {
    return lexer.at('[') || lexer.at('{');
}

/// Takes the `Mod(` of Mod([…], p).
bool accept_residue_of_list(Lexer& lexer) {
    Lexer ahead = lexer;
    const bool found = ahead.accept("Mod") && ahead.accept('(') && ahead.at('[');
    lexer = found ? ahead : lexer;
    return found;
}

/// Whether Mod(1, p)*[…] comes next.
bool at_scaled_list(const Lexer& lexer) {
    Lexer ahead = lexer;
    if (!ahead.accept("Mod") || !ahead.accept('(')) {
        return false;
    }
    while (!ahead.at_statement_end() && !ahead.at(')')) {
        ahead.take();
    }
    return ahead.accept(')') && ahead.accept('*') && ahead.at('[');
}

/// Whether the list that was just opened has a comma outside all parentheses.
bool has_comma(Lexer ahead) {
    for (std::size_t lists = 1, parentheses = 0; lists > 0 && !ahead.at(Token::Kind::end);) {
        const Token token = ahead.take();
        if (token.kind == Token::Kind::name && ahead.at('[') && !ahead.peek().spaced) {
            ahead.take_bytes(std::min(ahead.rest().find(']'), ahead.rest().size() - 1) + 1);  // indices
        }
        const char c = token.text[0];
        if (c == ',' && parentheses == 0) {
            return true;
        }
        lists += c == '[' ? 1 : 0;
        lists -= c == ']' ? 1 : 0;
        parentheses += c == '(' ? 1 : 0;
        parentheses -= c == ')' ? 1 : 0;
    }
    return false;
}

class MatrixParser {
public:
    MatrixParser(ExpressionParser& expressions, Script& script)
        : lexer_(expressions.lexer()), text_(lexer_.text()), expressions_(expressions), script_(script) {}

    ParsedMatrix parse() {
        matrix_.start = lexer_.peek().text;
        refuse_box_drawing(lexer_);
        const bool quoted = lexer_.accept('"');
        std::optional<Node> scale;
        if (at_scaled_list(lexer_)) {
            scale = expressions_.factor();
            lexer_.expect('*');
        }
        if (const std::string_view constructor = accept_constructor(lexer_); !constructor.empty()) {
            read_arguments(constructor);
        } else if (accept_residue_of_list(lexer_)) {
            read_list();
            accept_transpose();
            expressions_.end_residue();
        } else if (!printed_rows(lexer_).empty()) {
            read_printed_rows();
        } else {
            read_list();
        }
        if (std::max(matrix_.rows, matrix_.columns) > limits::dimension) {  // only now, as a call can fold a long row
            refuse_size(matrix_.start);
        }
        if (scale) {
            multiply(*scale);
        }
        for (std::size_t count = 0; accept_transpose() || accept_factor(); ++count) {
            if (count == most_suffixes) {
                text_.fail(matrix_.start, "the matrix exceeds the limit of ", count, " factors and transposes");
            }
        }
        if (quoted) {
            lexer_.expect('"');
        }
        return std::move(matrix_);
    }

private:
    /// [ring,] [rows, [columns,]] entries; or Maxima's row, row, …; or the one entry of PARI/GP's Mat(x).
    void read_arguments(std::string_view constructor) {
        script_.accept_ring_argument();
        std::vector<std::uint64_t> sizes;
        for (Lexer ahead = lexer_; sizes.size() < 2 && ahead.take().kind != Token::Kind::symbol && ahead.accept(',');) {
            sizes.push_back(expressions_.whole_number("size"));
            lexer_ = ahead;
        }
        if (sizes.empty() && !at_list(lexer_) && !at_tuple(lexer_)) {
            read_entry(Layout::free);
            end_row();
        } else {
            const bool is_flat = read_list(false) && matrix_.rows == 1;
            while (is_flat && lexer_.accept(',')) {
                read_enclosed_row(false);
            }
            matrix_.may_be_column = is_flat && sizes.empty() && matrix_.rows == 1 && constructor.ends_with("Matrix");
            if (!sizes.empty()) {
                reshape(sizes, is_flat);
            }
        }
        lexer_.expect(')');
        if (same_word(constructor, "Col") && matrix_.rows == 1) {
            matrix_.transpose();
        }
    }

    void reshape(std::span<const std::uint64_t> sizes, bool is_flat) {
        const std::size_t count = matrix_.entries.size();
        const std::uint64_t rows = sizes[0];
        const bool fits = rows > 0 && count % rows == 0 && (sizes.size() == 1 || sizes[1] == count / rows);
        if (!fits || (!is_flat && rows != matrix_.rows)) {
            text_.fail(matrix_.start, "the sizes in this call do not fit its ", count_of(matrix_.rows, "row"), " of ",
                       count_of(matrix_.columns, "column"));
        }
        matrix_.rows = static_cast<std::size_t>(rows);
        matrix_.columns = count / matrix_.rows;
        matrix_.doubtful_break = {};
    }

    bool accept_transpose() {
        if (lexer_.accept('.')) {
            if (lexer_.accept("transpose")) {
                lexer_.expect('(');
                lexer_.expect(')');
            } else {
                lexer_.expect('T');
            }
        } else if (!lexer_.accept('~')) {
            return false;
        }
        matrix_.transpose();
        return true;
    }

    /// Only a number or a Mod, since a name might stand for a matrix.
    bool accept_factor() {
        const bool divides = lexer_.accept('/');
        if (!divides && !lexer_.accept('*')) {
            return false;
        }
        if (!lexer_.at("Mod") && !lexer_.at(Token::Kind::number)) {
            lexer_.unexpected("a number or Mod(1, p) as the factor of a matrix");
        }
        Node factor = expressions_.factor();
        factor.inverted = divides;
        multiply(factor);
        return true;
    }

    void multiply(Node factor) {
        Tree& tree = expressions_.syntax().tree;
        if (factor.kind == Node::Kind::number && !factor.negated && tree.digits(factor) == "1") {
            return;
        }
        const bool divides = std::exchange(factor.inverted, false);
        factor = tree.share(factor);
        factor.inverted = divides;
        for (Node& entry : matrix_.entries) {
            entry = tree.join(Node::Kind::product, std::array{entry, factor}, entry.at);
        }
    }

    void read_printed_rows() {
        refuse_drawing(text_, printed_rows(lexer_));
        std::string_view rule;
        while (lexer_.at('[')) {
            if (const std::size_t length = rule_length(lexer_.rest()); length > 0) {
                rule = lexer_.take_bytes(length);
            } else {
                read_enclosed_row(true);
            }
        }
        matrix_.has_rule = !rule.empty();
        if (matrix_.has_rule && matrix_.columns <= 1) {
            refuse_as_drawing(text_, rule);
        }
    }

    /// Takes an opening bracket, and returns its partner.
    char open() {
        for (const std::string_view pair : {"[]", "{}", "()"}) {
            if (lexer_.accept(pair[0])) {
                return pair[1];
            }
        }
        lexer_.unexpected("a list, such as [x, 1; 2, x]");
    }

    void close(char closer) {
        if (!lexer_.accept(closer)) {
            lexer_.unexpected(concat("',' or ", quote({&closer, 1})));
        }
    }

    [[noreturn]] void refuse_size(std::string_view place) const {
        text_.fail(place, "the matrix exceeds the limit of ", limits::dimension,
                   " rows or columns; a larger system can be written as equations");
    }

    /// Refuses too many rows by the brackets alone, without parsing millions of entries first. It stops at a comment.
    void count_rows_ahead() const {
        const std::string_view rest = lexer_.rest();
        std::size_t depth = 1;
        std::size_t lists = 0;
        std::size_t semicolons = 0;
        for (std::size_t i = 0; i < rest.size() && depth > 0; ++i) {
            const char c = rest[i];
            if (c == '#' || c == '\\' || c == '`' ||
                (c == '*' && (i == 0 || rest[i - 1] == '/' || rest[i - 1] == '('))) {
                return;
            }
            lists += depth == 1 && (c == '[' || c == '{') && at_list(lexer_) ? 1 : 0;
            semicolons += depth == 1 && c == ';' ? 1 : 0;
            depth += c == '[' || c == '{' || c == '(' ? 1 : 0;
            depth -= c == ']' || c == '}' || c == ')' ? 1 : 0;
            if (lists > limits::dimension || (semicolons >= limits::dimension && (is_digit(c) || is_letter(c)))) {
                refuse_size(rest.substr(i));
            }
        }
    }

    /// Returns whether the list is flat: one of entries, and not of lists. Spaces are products within a call, and in
    /// Mathematica's braces.
    bool read_list(bool may_have_columns = true) {
        const char closer = open();
        count_rows_ahead();
        const bool in_columns = may_have_columns && closer == ']' && !has_comma(lexer_);
        const bool is_flat = !at_list(lexer_) && !at_tuple(lexer_);
        if (!is_flat) {
            do {
                read_enclosed_row(in_columns);
            } while ((lexer_.accept(',') || lexer_.accept(';') || (in_columns && lexer_.at('['))) &&
                     !lexer_.at(closer));
        } else if (in_columns) {
            read_rows_of_columns();
        } else {
            expressions_.take_doubtful_break();
            do {
                read_row(closer, Layout::free, false);
            } while (lexer_.accept(';') && !lexer_.at(closer));
            const std::string_view doubtful = expressions_.take_doubtful_break();
            matrix_.doubtful_break = matrix_.rows == 1 && closer == ']' ? doubtful : "";
        }
        close(closer);
        return is_flat;
    }

    /// Rows end with semicolons, or else with their lines. A mixture may be a long entry that was wrapped.
    void read_rows_of_columns() {
        std::string_view line_break;
        bool has_semicolon = false;
        do {
            read_row(']', Layout::columns, true);
            if (lexer_.accept(';')) {
                has_semicolon = true;
            } else if (!lexer_.at(']')) {
                line_break = lexer_.peek().text;
            }
            if (has_semicolon && !line_break.empty()) {
                text_.fail(line_break, "it is ambiguous whether this line starts a row, since others end with ';'");
            }
        } while (!lexer_.at(']'));
    }

    void read_enclosed_row(bool may_have_columns) {
        const char closer = open();
        read_row(closer, may_have_columns && !has_comma(lexer_) ? Layout::columns : Layout::free, false);
        close(closer);
    }

    void read_row(char closer, Layout layout, bool ends_with_line) {
        const auto at_row_end = [&] { return lexer_.at(closer) || lexer_.at(';') || lexer_.at(Token::Kind::end); };
        std::size_t bar = 0;
        for (bool goes_on = true; goes_on;) {
            read_entry(layout);
            if (lexer_.accept('|')) {
                bar = row_length_;
            } else if (layout == Layout::columns) {
                goes_on = lexer_.peek().spaced && !at_row_end() && !(ends_with_line && lexer_.peek().starts_line);
            } else {
                goes_on = lexer_.accept(',') && !lexer_.at(closer);
            }
        }
        if (lexer_.at(Token::Kind::end) || (!at_row_end() && !(ends_with_line && lexer_.peek().starts_line))) {
            close(closer);
        }
        if (matrix_.rows > 0 && bar != matrix_.bar) {
            text_.fail(lexer_.peek().text, "row ", matrix_.rows + 1, " does not have its bar where row 1 has");
        }
        matrix_.bar = bar;
        end_row(layout);
    }

    void read_entry(Layout layout) {
        const std::string_view start = lexer_.peek().text;
        if (matrix_.rows == limits::dimension || ++row_length_ > limits::dimension * limits::dimension) {
            refuse_size(start);
        }
        if (at_list(lexer_)) {
            text_.fail(start, "the lists nest too deeply, or unevenly: a matrix is a list of rows");
        }
        if (row_length_ > 1 && start.size() == 3 && start[0] == '0' && is_digit(start[1]) &&
            (layout == Layout::columns || !lexer_.peek().spaced)) {
            text_.fail(start, quote(start), " may be a group of digits, but here a ",
                       layout == Layout::columns ? "space" : "comma", " starts an entry");
        }
        matrix_.entries.push_back(expressions_.entry(layout));
    }

    void end_row(Layout layout = Layout::free) {
        if (++matrix_.rows > 1 && row_length_ != matrix_.columns) {
            text_.fail(lexer_.peek().text, "row ", matrix_.rows, " has ", count_of(row_length_, "column"),
                       ", but row 1 has ", matrix_.columns,
                       layout == Layout::columns ? "; with no comma in a matrix, spaces separate its entries" : "");
        }
        matrix_.columns = std::exchange(row_length_, 0);
    }

    static constexpr std::size_t most_suffixes = 4;

    Lexer& lexer_;
    const Text& text_;
    ExpressionParser& expressions_;
    Script& script_;
    ParsedMatrix matrix_;
    std::size_t row_length_ = 0;
};

}  // namespace

void ParsedMatrix::transpose() {
    if (rows > 1 && columns > 1) {
        std::vector<Node> turned;
        turned.reserve(entries.size());
        for (std::size_t j = 0; j < columns; ++j) {
            for (std::size_t i = 0; i < rows; ++i) {
                turned.push_back(entries[i * columns + j]);
            }
        }
        entries = std::move(turned);
    }
    std::swap(rows, columns);
    bar = 0;
}

ParsedMatrix ParsedMatrix::split_at_bar() {
    ParsedMatrix right;
    right.start = start;
    right.rows = rows;
    right.columns = columns - bar;
    std::vector<Node> left;
    for (std::size_t i = 0; i < entries.size(); ++i) {
        (i % columns < bar ? left : right.entries).push_back(entries[i]);
    }
    entries = std::move(left);
    columns = std::exchange(bar, 0);
    return right;
}

bool at_matrix(const Lexer& lexer) {
    Lexer ahead = lexer;
    ahead.accept('"');
    return at_list(ahead) || at_box_drawing(ahead) || at_scaled_list(ahead) || !accept_constructor(ahead).empty() ||
           accept_residue_of_list(ahead);
}

bool at_tuple(const Lexer& lexer) {
    if (!lexer.at('(')) {
        return false;
    }
    Lexer ahead = lexer;
    for (std::size_t depth = 0; !ahead.at(Token::Kind::end) && depth <= limits::nesting; ahead.take()) {
        depth += ahead.at('(') || ahead.at('[') ? 1 : 0;
        if ((ahead.at(')') || ahead.at(']')) && --depth == 0) {
            return false;
        }
        if (depth == 1 && ahead.at(',')) {
            return true;
        }
    }
    return false;
}

ParsedMatrix parse_matrix(ExpressionParser& expressions, Script& script) {
    return MatrixParser(expressions, script).parse();
}

}  // namespace polymend::tool
