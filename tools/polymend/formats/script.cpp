#include "formats/script.hpp"

#include <algorithm>

#include "formats/field.hpp"
#include "formats/matrix.hpp"
#include "limits.hpp"

namespace polymend::tool {
namespace {

/// Lists of words, each with a space on both sides.
constexpr std::string_view rational_rings = " QQ ZZ SR ";
constexpr std::string_view finite_fields = " GF FiniteField ";
constexpr std::string_view residue_rings = " Zmod Integers IntegerModRing ";
constexpr std::string_view polynomial_rings = " PolynomialRing polynomial_ring FunctionField LaurentPolynomialRing ";
constexpr std::string_view fraction_fields = " FractionField Frac ";
constexpr std::string_view symbol_makers = " symbols Symbol var polygen polygens ";
constexpr std::string_view known_modules = " sympy sage fractions __future__ ";
/// Functions and methods that leave their arguments as they are.
constexpr std::string_view questions =
    " print pprint show display latex init_printing simplify factor cancel expand together solve solve_right LUsolve "
    "linsolve gauss_jordan_solve matsolve linsolve_by_lu inv inverse invert det determinant matdet rank matrank rref "
    "nullspace right_kernel matker transpose lift LinearSolve Inverse Det NullSpace Simplify Factor Together ";

bool at_one_of(const Lexer& lexer, std::string_view words) {
    const std::string_view word = lexer.peek().text;
    if (!lexer.at(Token::Kind::name)) {
        return false;
    }
    for (std::size_t at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
        if (words[at - 1] == ' ' && words[at + word.size()] == ' ') {
            return true;
        }
    }
    return false;
}

/// Takes names with commas between them, and no more than the line has.
std::vector<std::string_view> take_names(Lexer& lexer) {
    std::vector<std::string_view> names;
    while (lexer.at(Token::Kind::name)) {
        names.push_back(lexer.take().text);
        if (lexer.at_statement_end() || !lexer.accept(',')) {
            break;
        }
    }
    return names;
}

bool accept_equals(Lexer& lexer) {
    return !lexer.rest().starts_with("==") && lexer.accept('=');
}

/// Takes `.method()`.
bool accept_method(Lexer& lexer, std::string_view methods) {
    Lexer ahead = lexer;
    if (!ahead.accept('.') || !at_one_of(ahead, methods)) {
        return false;
    }
    ahead.take();
    const bool found = ahead.accept('(') && ahead.accept(')');
    lexer = found ? ahead : lexer;
    return found;
}

/// Sage's modulus, in the x that `parse_field` takes. For an even size that finds a bit pattern as the value at 2, so
/// the terms must then be powers with no coefficient.
std::string as_modulus(const Text& text, std::string_view place, const std::string& written, bool is_binary) {
    std::string modulus;
    for (std::size_t i = 0; i < written.size(); ++i) {
        const char c = written[i];
        const auto next_to = [&](std::size_t j) { return j < written.size() && written[j] == '*'; };
        if (is_binary && c == '*' && !next_to(i - 1) && !next_to(i + 1)) {
            text.fail(place, "write the modulus as a sum of powers, such as x^8 + x^4 + x^3 + x + 1");
        }
        modulus += is_letter(c) ? 'x' : is_binary && c == '-' ? '+' : c;
    }
    return modulus;
}

}  // namespace

bool accept_assignment(Lexer& lexer) {
    return lexer.accept(':') || accept_equals(lexer) || lexer.accept(":=");
}

bool accept_key(Lexer& lexer, std::string_view key) {
    if (!lexer.at(key)) {
        return false;
    }
    Lexer ahead = lexer;
    ahead.take();
    const bool malformed = ahead.accept('(') && (ahead.take().kind != Token::Kind::name || !ahead.accept(')'));
    if (malformed || !accept_assignment(ahead)) {
        return false;
    }
    lexer = ahead;
    return true;
}

bool accept_prompt(Lexer& lexer) {
    if (lexer.accept('?') || lexer.accept('>')) {
        return true;
    }
    Lexer ahead = lexer;
    const auto accept_kind = [&](Token::Kind kind) { return ahead.take().kind == kind; };
    bool found = false;
    if (ahead.accept("sage")) {
        found = ahead.accept(':');
    } else if (ahead.accept("gp") || ahead.accept("julia")) {
        found = ahead.accept('>');
    } else if (ahead.accept('%')) {
        found = accept_kind(Token::Kind::number) && accept_assignment(ahead);
    } else if (ahead.rest().starts_with("(%")) {
        ahead.take_bytes(2);
        found = accept_kind(Token::Kind::name) && ahead.accept(')');
    } else if (ahead.accept("In") || ahead.accept("Out")) {
        found = ahead.accept('[') && accept_kind(Token::Kind::number) && ahead.accept(']') && accept_assignment(ahead);
    }
    if (found) {
        lexer = ahead;
    }
    return found;
}

void skip_output(Lexer& lexer, bool may_be_bare) {
    const auto accept_value_line = [&] {
        Lexer ahead = lexer;
        const bool found = ahead.take_line().find_first_of(":=") == std::string_view::npos;
        lexer = found ? ahead : lexer;
        return found;
    };
    const bool is_marked = lexer.at('%') || lexer.rest().starts_with("(%o") || lexer.rest().starts_with("Out[");
    if (is_marked ? accept_prompt(lexer) && (lexer.peek().starts_line || accept_value_line()) : may_be_bare) {
        while (lexer.peek().starts_line && (lexer.at('[') || at_tuple(lexer)) && accept_value_line()) {
        }
    }
}

/// Also MATLAB's `syms x y`, and Julia's `using` and `@variables`. A module that we do not know may define entries, so
/// nothing is taken from one by name.
bool Script::accept_import() {
    Lexer ahead = lexer_;
    const bool is_macro = ahead.accept('@');
    const std::string_view first = ahead.take().text;
    const bool declares = first == "syms" || (is_macro && first == "variables");
    const bool imports = first == "import" || first == "using" || (first == "from" && at_one_of(ahead, known_modules));
    if ((!declares && !imports) || !ahead.at(Token::Kind::name) || ahead.at_statement_end()) {
        return false;
    }
    Names names;
    for (bool in_parentheses = false; in_parentheses || !ahead.at_statement_end(); ahead.take()) {
        in_parentheses = first == "from" && (ahead.at('(') || (in_parentheses && !ahead.at(')')));
        if (ahead.at(Token::Kind::name)) {
            names.push_back(ahead.peek().text);
        } else if (!ahead.at(',') &&
                   (declares || !(ahead.at('.') || ahead.at('*') || ahead.at('(') || ahead.at(')')))) {
            return false;
        }
    }
    lexer_ = ahead;
    introduce({true, declares ? names : Names()});
    return true;
}

bool Script::accept_declaration() {
    if (!lexer_.at(Token::Kind::name) && !lexer_.at('@')) {
        return false;
    }
    if (accept_import()) {
        return true;
    }
    const Lexer start = lexer_;
    Names targets = take_names(lexer_);
    Names in_angles;
    if (targets.size() == 1 && lexer_.rest().starts_with(".<")) {
        lexer_.take_bytes(2);
        in_angles = take_names(lexer_);
        lexer_.expect('>');
    }
    if (!accept_equals(lexer_)) {
        lexer_ = start;
        targets.clear();
    }
    if (accept_value(targets, in_angles)) {
        if (!lexer_.at_statement_end()) {
            lexer_.unexpected("the end of the line");
        }
        return true;
    }
    if (!in_angles.empty()) {
        lexer_.unexpected("a ring over QQ, ZZ or GF(q)");
    }
    lexer_ = start;
    return false;
}

bool Script::accept_value(const Names& targets, const Names& in_angles) {
    Lexer ahead = lexer_;
    accept_module(ahead);
    if (at_one_of(ahead, symbol_makers) && ahead.rest().substr(ahead.peek().text.size()).starts_with('(')) {
        lexer_ = ahead;
        lexer_.take();
        lexer_.take();
        if (!lexer_.at('"') && !lexer_.at('\'')) {
            ring(0);
        }
        const Names quoted = names_in_arguments(')');
        introduce({true, targets.empty() ? quoted : targets});
        return true;
    }
    if (targets.empty()) {
        return false;
    }
    if (ahead.accept('\'') && ahead.take().text == targets[0] && ahead.at_statement_end()) {  // PARI/GP's x = 'x
        lexer_ = ahead;
        introduce({true, targets});
        return true;
    }
    ahead = lexer_;
    if (const auto parent = named_.find(ahead.take().text); accept_method(ahead, " gen gens ")) {
        lexer_ = ahead;
        bind(targets, parent == named_.end() ? Ring{.has_variables = targets[0] != "a"} : parent->second);
        return true;
    }
    if (!at_ring()) {
        return false;
    }
    Ring made = ring(0);
    made.names = in_angles.empty() ? made.names : in_angles;
    introduce(made);
    bind({targets.begin() + 1, targets.end()}, made);  // Nemo's R, x = polynomial_ring(QQ, "x")
    named_[targets[0]] = std::move(made);
    return true;
}

/// Gives further names to the variables of a ring, or to its generator.
void Script::bind(const Names& targets, const Ring& ring) {
    if (!ring.has_variables || targets.size() > ring.names.size()) {
        introduce({ring.has_variables, targets});
        return;
    }
    for (std::size_t i = 0; i < targets.size(); ++i) {
        if (targets[i] != ring.names[i]) {
            const std::uint32_t name = expressions_.declare(ring.names[i]);
            const std::uint32_t at = expressions_.syntax().tree.offset(targets[i]);
            expressions_.define(targets[i], ring.names[i], {.kind = Node::Kind::name, .at = at, .index = name});
            expressions_.definition(targets[i])->used = true;
            expressions_.syntax().uses[name].occurs = true;
        }
    }
}

void Script::introduce(const Ring& ring) {
    for (const std::string_view name : ring.names) {
        expressions_.declare(name);
        std::erase(rings_.generators, name);
        if (!ring.has_variables && rings_.generators.size() < limits::nesting) {
            rings_.generators.push_back(name);
        }
    }
}

bool Script::at_ring() const {
    if (at_one_of(lexer_, rational_rings) || named_.contains(lexer_.peek().text)) {
        return true;
    }
    return lexer_.rest().substr(lexer_.peek().text.size()).starts_with('(') &&
           (at_one_of(lexer_, finite_fields) || at_one_of(lexer_, residue_rings) ||
            at_one_of(lexer_, polynomial_rings) || at_one_of(lexer_, fraction_fields));
}

Script::Ring Script::ring(std::size_t depth) {
    const Lexer start = lexer_;
    const std::string_view word = start.peek().text;
    if (depth > limits::nesting || !lexer_.at(Token::Kind::name)) {
        lexer_.unexpected("a ring, such as QQ or GF(7)['x']");
    }
    const bool is_known = at_ring();
    lexer_.take();
    Ring made;
    if (!is_known) {
        if (lexer_.at('(')) {
            start.unexpected("a ring over QQ, ZZ or GF(q)");
        }
        rings_.undefined = rings_.undefined.empty() ? word : rings_.undefined;
    } else if (const auto named = named_.find(word); named != named_.end()) {
        made = named->second;
    } else if (at_one_of(start, rational_rings)) {
        rings_.fields.push_back({word, "QQ"});
    } else {
        lexer_.expect('(');
        if (at_one_of(start, finite_fields)) {
            made = finite_field();
        } else if (at_one_of(start, residue_rings)) {
            rings_.fields.push_back({word, expressions_.argument(), true});
            lexer_.expect(')');
        } else if (made = ring(depth + 1); at_one_of(start, polynomial_rings)) {
            made = {true, names_in_arguments(')')};
        } else {
            lexer_.expect(')');
        }
    }
    while (!lexer_.at_statement_end() && (lexer_.at('[') || lexer_.at('.'))) {
        if (lexer_.accept('[')) {
            made = {true, names_in_arguments(']')};
        } else if (!accept_method(lexer_, " fraction_field ")) {
            lexer_.unexpected("a polynomial ring or its fraction field, and no other");
        }
    }
    return made;
}

/// The arguments of GF(size, 'name', modulus=…).
Script::Ring Script::finite_field() {
    const std::string_view start = lexer_.peek().text;
    std::string name = concat("GF(", expressions_.argument(), ")");
    Ring made;
    while (lexer_.accept(',')) {
        if (lexer_.accept("modulus")) {
            lexer_.expect('=');
            const std::string_view place = lexer_.peek().text;
            name += ":" + as_modulus(lexer_.text(), place, expressions_.argument(), has_even_size(name));
            continue;
        }
        if (lexer_.accept("name") || lexer_.accept("names")) {
            lexer_.expect('=');
        }
        const std::string_view mark = lexer_.peek().text;
        if ((!lexer_.accept('\'') && !lexer_.accept('"')) || !lexer_.at(Token::Kind::name)) {
            lexer_.unexpected("the generator's name in quotes, or modulus=");
        }
        made.names = {lexer_.take().text};
        lexer_.expect(mark[0]);
    }
    lexer_.expect(')');
    rings_.fields.push_back({start, std::move(name)});
    introduce(made);
    return made;
}

/// The names up to the closer, but for keyword arguments. None if a count or a range makes others from them.
Script::Names Script::names_in_arguments(char closer) {
    Names names;
    bool is_plain = true;
    bool in_keywords = false;
    for (std::size_t depth = 0; depth > 0 || !lexer_.accept(closer);) {
        if (lexer_.at(Token::Kind::end) || (closer == ']' && !lexer_.at(Token::Kind::name) && !lexer_.at(',') &&
                                            !lexer_.at('\'') && !lexer_.at('"'))) {  // QQ[sqrt(2)] is another field
            lexer_.unexpected(quote({&closer, 1}));
        }
        depth += lexer_.at('(') ? 1 : 0;
        depth -= lexer_.at(')') ? 1 : 0;
        const Token token = lexer_.take();
        in_keywords = in_keywords || (lexer_.at('=') && token.text != "names");
        is_plain = is_plain && token.kind != Token::Kind::number;
        if (token.kind == Token::Kind::name && !in_keywords && !lexer_.at('=')) {
            names.push_back(token.text);
        }
    }
    return is_plain ? names : Names();
}

void Script::accept_ring_argument() {
    Lexer ahead = lexer_;
    const Token word = ahead.take();
    const bool is_name = word.kind == Token::Kind::name && expressions_.definition(word.text) == nullptr;
    if (at_ring() || (is_name && (ahead.at(',') || ahead.at('[')))) {
        const Ring given = ring(0);
        if (given.has_variables) {
            introduce(given);
        }
        lexer_.expect(',');
    }
}

bool Script::accept_question() {
    Lexer ahead = lexer_;
    const Token target = ahead.take();
    const bool assigns = target.kind == Token::Kind::name && accept_assignment(ahead);
    if (assigns && (same_word(target.text, "A") || same_word(target.text, "b"))) {
        return false;
    }
    ahead = assigns ? ahead : lexer_;
    accept_module(ahead);
    Lexer second = ahead;
    second.take();
    const bool is_call = at_one_of(ahead, questions) && (second.at('(') || second.at('['));
    const bool is_operand =
        at_one_of(ahead, " A b ") && (second.at('.') || second.at('\\') || (!assigns && second.at_statement_end()) ||
                                      (ahead.peek().text == "A" && second.at('^')));
    if (!is_call && !is_operand) {
        return false;
    }
    std::size_t depth = 0;
    do {
        const bool is_question = at_one_of(ahead, questions);
        const Token token = ahead.take();
        const bool is_other_call = token.kind == Token::Kind::name && !is_question && !ahead.peek().starts_line &&
                                   (ahead.at('(') || ahead.at('['));
        const bool is_step = (token.text == "+" || token.text == "-") && ahead.at(token.text[0]);  // x++ or x--
        if (token.kind == Token::Kind::end || is_other_call || is_step || token.text.ends_with('=') ||
            token.text == ":" || token.text == ">") {
            return false;
        }
        depth += token.text == "(" || token.text == "[" ? 1 : 0;
        depth -= depth > 0 && (token.text == ")" || token.text == "]") ? 1 : 0;
    } while (depth > 0 || !ahead.at_statement_end());
    lexer_ = ahead;
    if (assigns) {
        expressions_.define_unreadable(target.text);
    }
    return true;
}

}  // namespace polymend::tool
