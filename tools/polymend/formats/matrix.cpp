#include "formats/matrix.hpp"

#include <algorithm>
#include <array>

#include "limits.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

class MatrixParser {
public:
    MatrixParser(Lexer& lexer, ExpressionParser& expressions, bool keep_entries)
        : lexer_(lexer), text_(lexer.text()), expressions_(expressions), keep_entries_(keep_entries) {}

    ParsedMatrix parse() {
        matrix_.start = lexer_.peek().text;
        const bool quoted = lexer_.accept('"');
        const bool called = accept_call();
        if (called && !lexer_.at('[') && !lexer_.at('{') && !at_tuple()) {  // PARI/GP's Mat(x)
            read_entry(false);
            end_row();
        } else if (at_stacked_rows()) {
            read_stacked_rows();
        } else {
            read_list();
        }
        if (called) {
            lexer_.expect(')');
        }
        if (accept_transpose()) {
            transpose();
        }
        if (quoted) {
            lexer_.expect('"');
        }
        return std::move(matrix_);
    }

private:
    /// Takes `Matrix(`, or Sage's `matrix(R,`.
    bool accept_call() {
        constexpr std::array<std::string_view, 7> names = {
            "Matrix", "Mat", "vector", "Vec", "ImmutableMatrix", "ImmutableDenseMatrix", "MutableDenseMatrix"};
        if (std::none_of(names.begin(), names.end(), [&](std::string_view name) { return lexer_.accept(name); })) {
            return false;
        }
        lexer_.expect('(');
        if (Lexer ahead = lexer_; ahead.take().kind == Token::Kind::name && ahead.accept(',')) {
            lexer_ = ahead;
        }
        return true;
    }

    bool accept_transpose() {
        if (!lexer_.accept('.')) {
            return lexer_.accept('~');
        }
        if (lexer_.accept("transpose")) {
            lexer_.expect('(');
            lexer_.expect(')');
        } else {
            lexer_.expect('T');
        }
        return true;
    }

    /// Whether parentheses open a list and not an expression: they hold a comma of their own.
    [[nodiscard]] bool at_tuple() const {
        if (!lexer_.at('(')) {
            return false;
        }
        Lexer ahead = lexer_;
        for (std::size_t depth = 0; ahead.peek().kind != Token::Kind::end && depth <= limits::nesting; ahead.take()) {
            depth += ahead.at('(') ? 1 : 0;
            if (ahead.at(')') && --depth == 0) {
                return false;
            }
            if (depth == 1 && ahead.at(',')) {
                return true;
            }
        }
        return false;
    }

    /// Whether the first line is a row in brackets, and the next line opens another.
    [[nodiscard]] bool at_stacked_rows() const {
        const std::string_view rest = lexer_.rest();
        const std::string_view line = rest.substr(0, rest.find('\n'));
        const std::size_t close = line.find(']');
        if (!lexer_.at('[') || close == std::string_view::npos || line.find('[', 1) < close) {
            return false;
        }
        const std::size_t next = rest.find_first_not_of(" \t\n", close + 1);
        return next != std::string_view::npos && rest[next] == '[';
    }

    void read_stacked_rows() {
        while (lexer_.accept('[')) {
            read_entry(true);
            const bool with_commas = lexer_.at(',');
            while (!lexer_.at(']')) {
                if (with_commas) {
                    lexer_.expect(',');
                }
                read_entry(true);
            }
            end_row();
            lexer_.take();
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
        text_.fail(place, "the matrix exceeds the limit of ", limits::dimension, " rows or columns");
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
            lists += depth == 1 && (c == '[' || c == '{') ? 1 : 0;
            semicolons += depth == 1 && c == ';' ? 1 : 0;
            depth += c == '[' || c == '{' || c == '(' ? 1 : 0;
            depth -= c == ']' || c == '}' || c == ')' ? 1 : 0;
            if (lists > limits::dimension || (semicolons >= limits::dimension && (is_digit(c) || is_letter(c)))) {
                refuse_size(rest.substr(i));
            }
        }
    }

    void read_list() {
        const char closer = open();
        count_rows_ahead();
        if (lexer_.at('[') || lexer_.at('{') || at_tuple()) {
            do {
                const char row_closer = open();
                read_row(row_closer);
                close(row_closer);
            } while ((lexer_.accept(',') || lexer_.accept(';')) && !lexer_.at(closer));
        } else {
            expressions_.take_spaced_product();
            do {
                read_row(closer);
            } while (lexer_.accept(';') && !lexer_.at(closer));
            if (matrix_.columns == 1 && matrix_.rows > 1) {
                matrix_.doubtful_space = expressions_.take_spaced_product();
            }
        }
        close(closer);
    }

    void read_row(char closer) {
        do {
            read_entry(false);
        } while (lexer_.accept(',') && !lexer_.at(closer));
        if (!lexer_.at(closer) && !lexer_.at(';')) {
            close(closer);
        }
        end_row();
    }

    void read_entry(bool in_columns) {
        const std::string_view start = lexer_.peek().text;
        if (++row_length_ > limits::dimension || matrix_.rows == limits::dimension) {
            refuse_size(start);
        }
        if (lexer_.at('[') || lexer_.at('{')) {
            text_.fail(start, "the lists nest too deeply, or unevenly: a matrix is a list of rows");
        }
        Coefficients entry = expressions_.entry(in_columns);
        if (keep_entries_) {
            row_.push_back(std::move(entry));
        }
    }

    void end_row() {
        if (++matrix_.rows > 1 && row_length_ != matrix_.columns) {
            text_.fail(lexer_.peek().text, "row ", matrix_.rows, " has ", count_of(row_length_, "column"),
                       ", but row 1 has ", matrix_.columns);
        }
        matrix_.columns = std::exchange(row_length_, 0);
        if (keep_entries_) {
            matrix_.entries.emplace_back(std::make_move_iterator(row_.begin()), std::make_move_iterator(row_.end()));
            row_.clear();
        }
    }

    void transpose() {
        std::swap(matrix_.rows, matrix_.columns);
        std::vector<std::vector<Coefficients>> columns(keep_entries_ ? matrix_.rows : 0);
        for (std::vector<Coefficients>& row : matrix_.entries) {
            for (std::size_t j = 0; j < row.size(); ++j) {
                columns[j].push_back(std::move(row[j]));
            }
        }
        matrix_.entries = std::move(columns);
    }

    Lexer& lexer_;
    const Text& text_;
    ExpressionParser& expressions_;
    bool keep_entries_;
    ParsedMatrix matrix_;
    std::vector<Coefficients> row_;
    std::size_t row_length_ = 0;
};

}  // namespace

ParsedMatrix parse_matrix(Lexer& lexer, ExpressionParser& expressions, bool keep_entries) {
    return MatrixParser(lexer, expressions, keep_entries).parse();
}

}  // namespace polymend::tool
