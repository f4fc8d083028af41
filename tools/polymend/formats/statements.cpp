#include "formats/statements.hpp"

#include <algorithm>
#include <array>

#include "formats/drawing.hpp"
#include "limits.hpp"

namespace polymend::tool {
namespace {

bool has_any_of(std::string_view text, std::string_view characters) {
    return std::any_of(characters.begin(), characters.end(), [&](char c) { return text.find(c) != text.npos; });
}

/// Looks only at how each statement starts. The form must be known beforehand, since `p = x + 2` names an entry
/// beside a matrix, and is an equation otherwise.
Form detect_form(const Text& text) {
    bool has_roles = false;
    bool has_key = false;
    bool has_term = false;
    bool has_equals = false;
    for (Lexer lexer(text); !lexer.at(Token::Kind::end);) {
        if (lexer.accept(';') || lexer.accept('$') || accept_prompt(lexer)) {
            continue;
        }
        if (const bool is_field = accept_key(lexer, "field");
            is_field || accept_key(lexer, "unknowns") || accept_key(lexer, "variables")) {
            has_roles = has_roles || !is_field;
            if (!lexer.peek().starts_line) {
                lexer.take_line("#;$");
            }
            continue;
        }
        Lexer value = lexer;
        const bool is_key = accept_key(value, "A") || accept_key(value, "b");
        const bool assigns = is_key || (value.take().kind == Token::Kind::name && accept_assignment(value));
        has_key = has_key || is_key;
        accept_prompt(value);
        if (assigns ? at_matrix(value) || at_tuple(value) : at_matrix(lexer)) {
            return Form::matrices;
        }
        if (!has_term && at_list_term(lexer)) {
            has_term = true;
            if (!has_key && !has_equals && !has_any_of(lexer.rest(), "=:")) {
                return Form::list;
            }
        }
        has_equals = has_any_of(lexer.take_line("#;$"), "=") || has_equals;
    }
    if (has_key && !has_roles) {
        return Form::matrices;
    }
    return has_equals ? Form::equations : has_term ? Form::list : has_roles ? Form::equations : Form::matrices;
}

/// A title has nothing of a statement in it, and is no call, which might define an entry.
bool is_title(std::string_view line) {
    const std::size_t open = line.find('(');
    const bool is_call = open > 1 && open < line.find(' ') && (line.ends_with(')') || line.ends_with(';'));
    return !has_any_of(line, ":=[{") && line.find("GF(") == line.npos && !is_call;
}

bool speaks_of_field(std::string_view title) {
    std::string lowered(title);
    std::transform(lowered.begin(), lowered.end(), lowered.begin(), to_lower);
    constexpr std::array words = {"field", "mod ", "modul", "prime", "gf", "f_"};
    return std::any_of(words.begin(), words.end(),
                       [&](const char* word) { return lowered.find(word) != lowered.npos; });
}

class StatementParser {
public:
    explicit StatementParser(Statements& file)
        : file_(file),
          text_(file.text),
          lexer_(text_),
          expressions_(lexer_, file.syntax),
          script_(expressions_, file.rings) {}

    void parse() {
        for (bool is_prompted = false; !lexer_.at(Token::Kind::end);) {
            is_prompted = is_prompted && !lexer_.peek().starts_line;
            if (lexer_.accept(';') || lexer_.accept(',') || lexer_.accept('$')) {
                continue;
            }
            if (accept_prompt(lexer_)) {
                is_prompted = true;
            } else if (accept_heading()) {
                stage_ = Stage::statements;
            } else if (file_.form == Form::matrices) {
                read_matrix_statement(is_prompted);
            } else if (file_.form == Form::list) {
                read_listed_equation(expressions_, file_.terms);
            } else if (!accept_title()) {
                read_equation();
            }
        }
    }

private:
    enum class Stage : std::uint8_t { start, titles, statements };

    void refuse_repeat(bool repeated, std::string_view key) const {
        if (repeated) {
            text_.fail(key, quote(key), " is given twice; a file holds one system");
        }
    }

    /// The statements that every form has.
    bool accept_heading() {
        const std::string_view key = lexer_.peek().text;
        if (accept_key(lexer_, "field")) {
            refuse_repeat(file_.field.has_value(), key);
            file_.field = lexer_.take_line("#;$\\/");
        } else if (const bool are_unknowns = accept_key(lexer_, "unknowns");
                   are_unknowns || accept_key(lexer_, "variables")) {
            std::optional<Statements::Names>& names = are_unknowns ? file_.unknowns : file_.variables;
            refuse_repeat(names.has_value(), key);
            if (are_unknowns && file_.form == Form::list) {
                text_.fail(key, "an equation list names its unknowns in its terms, and takes no such statement");
            }
            names = read_names();
        } else {
            return false;
        }
        return true;
    }

    /// Separated by commas or spaces. They go on in the next line after a comma, or within brackets.
    Statements::Names read_names() {
        Statements::Names names;
        const char closer = lexer_.accept('[') ? ']' : lexer_.accept('{') ? '}' : lexer_.accept('(') ? ')' : '\0';
        for (bool goes_on = false; closer != 0 ? !lexer_.accept(closer) : goes_on || !lexer_.at_statement_end();) {
            const std::string_view place = lexer_.peek().text;
            if (!lexer_.at(Token::Kind::name)) {
                lexer_.unexpected("a name");
            }
            const bool has_value = expressions_.definition(place) != nullptr;
            const std::uint32_t name = names.emplace_back(expressions_.take_name());
            listed_.resize(file_.syntax.uses.size());
            if (has_value || listed_[name]) {
                text_.fail(place, quote(lexer_.since(place)), has_value ? " was given a value" : " is listed twice");
            }
            listed_[name] = true;
            file_.syntax.uses[name].declared = true;
            goes_on = lexer_.accept(',');
        }
        return names;
    }

    bool accept_title() {
        if (stage_ == Stage::statements || at_box_drawing(lexer_)) {
            return false;
        }
        Lexer ahead = lexer_;
        const std::string_view line = ahead.take_line("#");
        if (!is_title(line)) {
            return false;
        }
        if (file_.title_on_field.empty() && speaks_of_field(line)) {
            file_.title_on_field = line;
        }
        lexer_ = ahead;
        stage_ = Stage::titles;
        return true;
    }

    void read_equation() {
        const std::string_view start = lexer_.peek().text;
        if (std::exchange(stage_, Stage::statements) == Stage::titles) {
            text_.fail(start, "it is ambiguous whether the line above is a title or the start of this equation; ",
                       "put # before a title");
        }
        if (file_.equations.size() == limits::sparse_dimension) {
            text_.fail(start, "the system exceeds the limit of ", limits::sparse_dimension, " equations");
        }
        const Node left = expressions_.entry(Layout::line);
        lexer_.expect('=');
        if (!lexer_.peek().spaced) {
            lexer_.accept('=');
        }
        Node right = expressions_.entry(Layout::line);
        right.negated = !right.negated;
        if (!lexer_.at_statement_end() && !lexer_.at(',')) {
            lexer_.unexpected("an operator, or the end of the equation");
        }
        Tree& tree = file_.syntax.tree;
        file_.equations.push_back(tree.join(Node::Kind::sum, std::array{left, right}, tree.offset(start)));
    }

    /// Also takes a line with just the name, above the value that a session printed. `a = 3` names an entry.
    bool accept_matrix_key(std::string_view key, const ParsedMatrix& matrix) {
        Lexer ahead = lexer_;
        const bool is_assigned = accept_key(ahead, key);
        if (!is_assigned && (matrix.rows > 0 || !ahead.accept(key) || !ahead.peek().starts_line)) {
            return false;
        }
        accept_prompt(ahead);
        if (!at_matrix(ahead) && !at_tuple(ahead) && (!is_assigned || lexer_.peek().text == "a")) {
            return false;
        }
        lexer_ = ahead;
        return true;
    }

    void read_matrix(ParsedMatrix& matrix) {
        matrix = parse_matrix(expressions_, script_);
        Lexer ahead = lexer_;
        ahead.take();
        if (!lexer_.at_statement_end() && !lexer_.at(',') && !accept_assignment(ahead) && !ahead.at('(')) {
            lexer_.unexpected(
                "the end of the matrix; of the operations on one, only a transpose and a number are read");
        }
    }

    void read_matrix_statement(bool is_prompted) {
        const std::string_view key = lexer_.peek().text;
        if (script_.accept_declaration()) {
            return;
        }
        if (const bool is_a = accept_matrix_key("A", file_.a); is_a || accept_matrix_key("b", file_.b)) {
            ParsedMatrix& matrix = is_a ? file_.a : file_.b;
            refuse_repeat(matrix.rows > 0, key);
            read_matrix(matrix);
        } else if (script_.accept_question()) {
            has_asked_ = true;
            if (is_prompted && file_.a.rows > 0 && (file_.b.rows > 0 || lexer_.since(key) == "A")) {
                skip_output(lexer_, true);
            }
            return;
        } else if (accept_title()) {
            return;
        } else if (at_matrix(lexer_) && file_.a.rows == 0 && file_.b.rows == 0 && !has_asked_) {
            read_matrix(file_.a);
        } else {
            read_named_entry();
        }
        stage_ = Stage::statements;
        if (is_prompted) {
            skip_output(lexer_, false);
        }
    }

    void read_named_entry() {
        const Lexer start = lexer_;
        const Token name = lexer_.take();
        if (name.kind != Token::Kind::name || !accept_assignment(lexer_)) {
            start.unexpected("'field:', 'A:', 'b:', a named entry or a # comment");
        }
        if (at_matrix(lexer_) || at_tuple(lexer_)) {
            text_.fail(name.text, quote(name.text), " is a matrix or a list; call the matrix A, and the right side b");
        }
        const std::string_view first = lexer_.peek().text;
        const Node value = expressions_.entry(Layout::line);
        if (!lexer_.at_statement_end()) {
            lexer_.unexpected("an operator, or the end of the line");
        }
        expressions_.define(name.text, lexer_.since(first), value);
    }

    Statements& file_;
    const Text& text_;
    Lexer lexer_;
    ExpressionParser expressions_;
    Script script_;
    Stage stage_ = Stage::start;
    bool has_asked_ = false;    ///< so a matrix with no name may be the answer
    std::vector<bool> listed_;  ///< for each name
};

/// A value that nothing uses may be a misspelt statement, or a modulus.
void refuse_idle_definitions(const Statements& file) {
    for (const auto& [number, definition] : file.syntax.definitions) {
        if (!definition.used) {
            file.text.fail(definition.name, quote(definition.name), " is given a value that is never used; ",
                           "the statements are 'field:', 'variables:', 'unknowns:', 'A:' and 'b:'");
        }
    }
}

void settle_shapes(Statements& file, RightSide right_side) {
    const Text& text = file.text;
    const std::string_view end = text.content().substr(text.content().size());
    ParsedMatrix& a = file.a;
    ParsedMatrix& b = file.b;
    if (a.rows == 0) {
        text.fail(end, "the matrix is missing; add a line such as 'A: [x, 1; 2, x]'");
    }
    if (!a.doubtful_break.empty()) {
        text.fail(a.doubtful_break, "it is ambiguous whether this line starts a row; end each row with ';'");
    }
    if (b.rows == 0 && a.bar > 0 && (right_side != RightSide::unused || a.rows != a.columns)) {
        if (a.has_rule && right_side == RightSide::optional) {
            text.fail(a.start, "it is ambiguous whether the last block of this matrix is the right side; give b");
        }
        b = a.split_at_bar();
    }
    if (a.may_be_column && a.columns > 1 && b.entries.size() != 1) {
        if (b.rows == 0) {
            text.fail(a.start, "this is ambiguous: a row in Sage, and a column in SymPy; write a list of rows");
        }
        a.transpose();
    }
    if (b.rows == 0 && right_side == RightSide::needed) {
        text.fail(end, "the right side is missing; add a line such as 'b: [1, x]'");
    }
    if (b.rows == 1 && a.rows > 1) {
        b.transpose();
    }
    if (b.rows > 0 && b.rows != a.rows) {
        text.fail(b.start, b.columns == 1 ? concat("b has length ", b.rows) : concat("b has ", b.rows, " rows"),
                  ", but A has ", count_of(a.rows, "row"));
    }
    if (file.unknowns && file.unknowns->size() != a.columns) {
        text.fail(a.start, "A has ", count_of(a.columns, "column"), ", but 'unknowns' has ",
                  count_of(file.unknowns->size(), "name"));
    }
}

}  // namespace

Statements parse_statements(const Text& text, RightSide right_side) {
    if (Lexer(text).at(Token::Kind::end)) {
        text.fail(text.content(), "the file is empty; a system needs the lines 'A:' and 'b:', or equations");
    }
    Statements file(text);
    file.form = detect_form(text);
    file.syntax.tree.reserve();
    StatementParser(file).parse();
    if (file.form == Form::matrices) {
        settle_shapes(file, right_side);
        refuse_idle_definitions(file);
    } else if (file.equations.empty() && file.terms.empty()) {
        text.fail(text.content().substr(text.content().size()), "the equations are missing");
    } else if (file.form == Form::equations && !file.unknowns && !file.variables) {
        text.fail(file.syntax.tree.place(file.equations[0].at),
                  "the unknowns are not named; add a line such as 'unknowns: u, v', or 'variables: x'");
    }
    return file;
}

}  // namespace polymend::tool
