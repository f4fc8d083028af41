#include "formats/expression.hpp"

#include <algorithm>
#include <array>

#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {
namespace {

/// A longer group is seldom repeated, and is not looked up.
constexpr std::size_t longest_shared_group = 1024;

/// Up to the partner of the parenthesis that starts the text; empty if that is far off.
std::string_view balanced_prefix(std::string_view text) {
    text = text.substr(0, longest_shared_group);
    std::size_t depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        depth += text[i] == '(' ? 1 : 0;
        if (text[i] == ')' && --depth == 0) {
            return text.substr(0, i + 1);
        }
    }
    return {};
}

/// The length of [1, -2] at the start of the text, or 0.
std::size_t indices_length(std::string_view text) {
    const auto at = [&](std::size_t i) { return i < text.size() ? text[i] : '\0'; };
    const auto after = [&](std::size_t i, auto test) {
        while (test(at(i))) {
            ++i;
        }
        return i;
    };
    std::size_t end = 0;
    for (char separator = '['; at(end) == separator; separator = ',') {
        end = after(end + 1, is_blank);
        end += at(end) == '-' || at(end) == '+' ? 1 : 0;
        if (!is_digit(at(end))) {
            return 0;
        }
        end = after(after(end, is_digit), is_blank);
    }
    return end > 0 && at(end) == ']' ? end + 1 : 0;
}

}  // namespace

Node ExpressionParser::entry(Layout layout) {
    layout_ = layout;
    const std::string_view start = lexer_.peek().text;
    const bool quoted = lexer_.accept('"') || lexer_.accept('\'');
    const Node value = sum();
    if (quoted) {
        lexer_.expect(start[0]);
    }
    return value;
}

Node ExpressionParser::term(Layout layout) {
    layout_ = layout;
    return product();
}

Node ExpressionParser::factor() {
    return power();
}

/// Whether the layout lets the next token, a sign or the start of an operand, continue the expression.
bool ExpressionParser::goes_on() {
    const Token& next = lexer_.peek();
    if (depth_ > 0 || !next.spaced) {
        return true;
    }
    const std::string_view rest = lexer_.rest();
    const bool is_operator =
        (lexer_.at('+') || lexer_.at('-')) && (rest.size() == 1 || is_blank(rest[1]) || rest[1] == '\n');
    if (layout_ == Layout::free && next.starts_line && !is_operator) {
        doubtful_break_ = next.text;
    }
    return layout_ == Layout::free || (layout_ == Layout::line ? !next.starts_line : is_operator);
}

Node ExpressionParser::join(Node::Kind kind, std::size_t first, std::string_view start) {
    const std::span<const Node> operands = std::span(operands_).subspan(first);
    const Node node = operands.size() == 1 ? operands[0] : tree_.join(kind, operands, tree_.offset(start));
    operands_.resize(first);
    return node;
}

Node ExpressionParser::sum() {
    const std::string_view start = lexer_.peek().text;
    const std::size_t first = operands_.size();
    do {
        const Node term = product();
        operands_.push_back(term);
    } while ((lexer_.at('+') || lexer_.at('-')) && goes_on());
    return join(Node::Kind::sum, first, start);
}

/// Julia writes fractions with //. Python rounds such a quotient down, but has no matrix without commas.
bool ExpressionParser::accept_division() {
    if (!lexer_.accept('/')) {
        return false;
    }
    if (lexer_.at('/') && !lexer_.peek().spaced) {
        if (layout_ != Layout::columns) {
            text_.fail(lexer_.peek().text, "// is ambiguous, since Python rounds such a quotient down; write /");
        }
        lexer_.take();
    }
    return true;
}

bool ExpressionParser::at_implicit_product() {
    if ((!lexer_.at(Token::Kind::name) && !lexer_.at(Token::Kind::number) && !lexer_.at('(')) || !goes_on()) {
        return false;
    }
    if (lexer_.at(Token::Kind::number)) {
        lexer_.unexpected("an operator or a comma");
    }
    return true;
}

/// Of the factors that follow a divisor with no space, only those like the x of 1/2x have a usual reading.
void ExpressionParser::check_after_division(const Node& divisor, const Token& start) {
    const std::string_view factor = lexer_.since(start.text);
    const bool has_name = std::any_of(factor.begin(), factor.end(), [](char c) { return is_letter(c) || c & 0x80; });
    const Node& base = divisor.kind == Node::Kind::power ? tree_.operands(divisor)[0] : divisor;
    if (base.kind != Node::Kind::number || !has_name) {
        text_.fail(start.text, "it is ambiguous whether this factor divides or multiplies; add * or parentheses");
    }
    syntax_.tight_quotient = syntax_.tight_quotient.empty() ? factor : syntax_.tight_quotient;
}

Node ExpressionParser::product() {
    const std::string_view product_start = lexer_.peek().text;
    const std::size_t first = operands_.size();
    for (Node factor = power();;) {
        operands_.push_back(factor);
        const bool divides = accept_division();
        const bool implicit = !divides && !lexer_.accept('*');
        if (implicit && !at_implicit_product()) {
            return join(Node::Kind::product, first, product_start);
        }
        const Token start = lexer_.peek();
        factor = power();
        factor.inverted = divides;
        if (implicit && operands_.back().inverted && !start.spaced) {
            check_after_division(operands_.back(), start);
        }
    }
}

Node ExpressionParser::power() {
    bool negative = false;
    while (lexer_.at('+') || lexer_.at('-')) {
        negative = negative != (lexer_.take().text[0] == '-');
    }
    Node value = atom();
    const bool raised = lexer_.at(Token::Kind::superscript);
    if (raised || lexer_.at('^') || lexer_.at("**")) {
        const std::string_view mark = lexer_.take().text;
        const auto digits = raised ? parse_unsigned(lower_digits(mark)) : std::nullopt;
        if (raised && !digits) {
            text_.fail(mark, "the exponent exceeds the limit of 2^64 - 1");
        }
        const Exponent count = raised ? Exponent{false, *digits} : exponent();
        value.inverted = count.negative && count.size > 0;
        value = tree_.power(value, count.size, tree_.offset(mark));
    }
    value.negated = value.negated != negative;
    return value;
}

std::uint64_t ExpressionParser::whole_number(std::string_view what) {
    const std::string_view start = lexer_.peek().text;
    Definition* const named = lexer_.at(Token::Kind::name) ? definition(start) : nullptr;
    if (named == nullptr ? !lexer_.at(Token::Kind::number) : !parse_unsigned(named->text)) {
        lexer_.unexpected(concat("a whole number as the ", what));
    }
    const std::optional<std::uint64_t> value = parse_unsigned(named == nullptr ? start : named->text);
    if (!value) {
        text_.fail(start,
                   is_integer(start) ? concat("the ", what, " exceeds the limit of 2^64 - 1") : why_not_integer(start));
    }
    if (named != nullptr) {
        named->used = true;
    }
    lexer_.take();
    return *value;
}

ExpressionParser::Exponent ExpressionParser::exponent() {
    const bool negative = !lexer_.accept('+') && lexer_.accept('-');
    const std::string_view start = lexer_.peek().text;
    Exponent value;
    if (lexer_.at('(') || lexer_.at('{')) {
        descend();
        value = exponent();
        lexer_.expect(start == "(" ? ')' : '}');
        --depth_;
    } else {
        value.size = whole_number("exponent");
    }
    if (lexer_.at('^') || lexer_.at("**")) {
        descend();
        const Exponent height = exponent();
        --depth_;
        if (value.negative || height.negative) {
            text_.fail(start, "write this exponent as one whole number");
        }
        const std::uint64_t base = std::exchange(value.size, 1);
        for (std::uint64_t i = 0; i < std::min<std::uint64_t>(height.size, 64); ++i) {
            if (base > 1 && value.size > UINT64_MAX / base) {
                text_.fail(start, "the exponent exceeds the limit of 2^64 - 1");
            }
            value.size *= base;
        }
    }
    return {negative != value.negative, value.size};
}

Node ExpressionParser::atom() {
    if (lexer_.at('(')) {
        return group();
    }
    if (lexer_.at(Token::Kind::name)) {
        const std::optional<Node> called = call();
        return called ? *called : named();
    }
    if (!lexer_.at(Token::Kind::number)) {
        lexer_.unexpected("a number, a variable or '('");
    }
    return number();
}

Node ExpressionParser::number() {
    const std::string_view digits = lexer_.take().text;
    const bool plain = std::all_of(digits.begin(), digits.end(), is_digit);
    if (syntax_.wide_integer.empty() && (digits.size() == 1 || to_lower(digits[1]) != 'x') &&
        parse_unsigned(digits).value_or(2) > 1) {
        syntax_.wide_integer = digits;
    }
    if (const Token& next = lexer_.peek(); next.kind == Token::Kind::name) {
        const std::string_view both(digits.data(), next.text.data() + next.text.size());
        if (!next.spaced && std::any_of(next.text.begin(), next.text.end(), is_digit)) {
            if (const auto name = tree_.names().find(next.text); !name || !syntax_.uses[*name].declared) {
                text_.fail(digits, quote(both), " is ambiguous; ",
                           "write powers with ^, products with *, and integers in decimal or after 0x");
            }
        }
        if (!plain && !next.starts_line && next.text[0] == 'E' &&
            std::all_of(next.text.begin() + 1, next.text.end(), is_digit)) {  // PARI/GP prints 4.7 E-3
            text_.fail(digits, quote(both), " is ambiguous; write a power of ten with no space, and a product with *");
        }
    }
    return {.plain = plain, .at = tree_.offset(digits), .count = static_cast<std::uint32_t>(digits.size())};
}

Node ExpressionParser::group() {
    const std::string_view start = lexer_.peek().text;
    const std::string_view ahead = depth_ == 0 && shares_groups_ ? balanced_prefix(lexer_.rest()) : "";
    if (const auto known = ahead.empty() ? std::nullopt : groups_.find(ahead)) {
        lexer_.take_bytes(ahead.size());
        Node node = group_nodes_[*known];
        node.at = tree_.offset(start);
        return node;
    }
    descend();
    Node value = sum();
    lexer_.expect(')');
    --depth_;
    if (lexer_.since(start).size() == ahead.size()) {  // it is not, if a comment has a parenthesis
        groups_.insert(ahead);
        value = group_nodes_.emplace_back(tree_.share(value));
    }
    value.at = value.kind == Node::Kind::number ? value.at : tree_.offset(start);
    return value;
}

std::uint32_t ExpressionParser::add_name(std::string_view spelling) {
    const std::uint32_t name = tree_.add_name(spelling);
    if (name == syntax_.uses.size()) {
        syntax_.uses.push_back({.at = tree_.offset(spelling)});
    }
    return name;
}

std::uint32_t ExpressionParser::take_name() {
    const std::size_t length = lexer_.peek().text.size();
    return add_name(lexer_.take_bytes(length + indices_length(lexer_.rest().substr(length))));
}

Node ExpressionParser::named() {
    const std::string_view word = lexer_.peek().text;
    const std::uint32_t name = take_name();
    const bool called = lexer_.at('(') && !lexer_.peek().spaced;
    Syntax::Use& use = syntax_.uses[name];
    if (Definition* const defined = syntax_.definitions.empty() ? nullptr : definition(word)) {
        if (!defined->value) {
            text_.fail(word, quote(word), " is computed at ", text_.position(defined->name), "; write its value here");
        }
        if (called || tree_.names()[name] != word) {
            text_.fail(word, quote(word), " is a named entry, and takes no argument; write * for a product");
        }
        defined->used = true;
        if (!std::exchange(defined->is_shared, true)) {
            defined->value = tree_.share(*defined->value);
        }
        return {.kind = Node::Kind::shared, .at = tree_.offset(word), .index = defined->value->index};
    }
    if (called && !use.bare && !use.declared && word.size() > first_character(word).length) {
        text_.fail(word, "unknown function ", quote(word), "; entries are rational functions. ",
                   "If it is a variable, write * after it");
    }
    use.used_at = use.occurs ? use.used_at : tree_.offset(word);
    use.occurs = true;
    use.bare = use.bare || !called;
    return {.kind = Node::Kind::name, .at = tree_.offset(word), .index = name};
}

/// PARI/GP's Mod(c, p), and Python's Rational(a, b), Fraction(a, b), Integer(a) and sp.S(a).
std::optional<Node> ExpressionParser::call() {
    const std::string_view after = lexer_.rest().substr(lexer_.peek().text.size());
    if (!after.starts_with('(') && !after.starts_with('.')) {
        return std::nullopt;
    }
    Lexer ahead = lexer_;
    const bool in_module = accept_module(ahead);
    const std::string_view function = ahead.take().text;
    const bool is_residue = same_word(function, "Mod");
    const bool is_quotient = function == "Rational" || function == "Fraction";
    if (!ahead.at('(') || !(is_residue || is_quotient || function == "Integer" || (in_module && function == "S"))) {
        return std::nullopt;
    }
    lexer_ = ahead;
    descend();
    const std::string_view start = lexer_.peek().text;
    Node value = sum();
    if (is_residue) {
        if (const std::string_view written = lexer_.since(start);
            syntax_.wide_residue.empty() && written != "0" && written != "1") {
            syntax_.wide_residue = written;
        }
        end_residue();
    } else {
        if (is_quotient && lexer_.accept(',')) {
            std::array operands = {value, sum()};
            operands[1].inverted = true;
            value = tree_.join(Node::Kind::product, operands, tree_.offset(function));
        }
        lexer_.expect(')');
    }
    --depth_;
    return value;
}

void ExpressionParser::end_residue() {
    lexer_.expect(',');
    const std::string_view start = lexer_.peek().text;
    std::string modulus = argument();
    lexer_.expect(')');
    if (moduli_.insert(modulus) == syntax_.residues.size()) {
        syntax_.residues.push_back({start, std::move(modulus), true});
    }
}

std::string ExpressionParser::argument() {
    std::string spelled;
    for (std::size_t depth = 0; !lexer_.at(Token::Kind::end) && (depth > 0 || (!lexer_.at(',') && !lexer_.at(')')));) {
        depth += lexer_.at('(') ? 1 : 0;
        depth -= lexer_.at(')') ? 1 : 0;
        const Token token = lexer_.take();
        Definition* const named = token.kind == Token::Kind::name ? definition(token.text) : nullptr;
        spelled += token.spaced && !spelled.empty() ? " " : "";
        if (named != nullptr && named->value && spelled.size() + named->text.size() <= longest_shared_group) {
            named->used = true;
            spelled += concat("(", named->text, ")");
        } else {
            spelled += token.text;
        }
    }
    return spelled;
}

Definition* ExpressionParser::definition(std::string_view name) const {
    const auto number = tree_.names().find(name);
    const auto found = number ? syntax_.definitions.find(*number) : syntax_.definitions.end();
    return found == syntax_.definitions.end() ? nullptr : &found->second;
}

std::uint32_t ExpressionParser::declare(std::string_view name) {
    if (const Definition* const earlier = definition(name)) {
        text_.fail(name, quote(name), " was given a value at ", text_.position(earlier->name));
    }
    const std::uint32_t number = add_name(name);
    syntax_.uses[number].declared = true;
    return number;
}

/// Programs differ in whether a later value changes an earlier entry, so a name has one meaning throughout.
void ExpressionParser::define(std::string_view name, std::string_view text, const Node& value) {
    const std::uint32_t number = add_name(name);
    if (syntax_.uses[number].occurs) {
        text_.fail(name, quote(name), " is given a value after it was used; give it first, or with --set");
    }
    if (!syntax_.definitions.emplace(number, Definition{name, text, value}).second) {
        text_.fail(name, quote(name), " is given twice");
    }
}

void ExpressionParser::define_unreadable(std::string_view name) {
    const std::uint32_t number = add_name(name);
    syntax_.definitions.insert_or_assign(number, Definition{name, "", std::nullopt, true});
    shares_groups_ = false;  // one of them may have the name in it
}

/// Takes the token that opens a level.
void ExpressionParser::descend() {
    if (++depth_ > limits::nesting) {
        text_.fail(lexer_.peek().text, "the nesting is too deep: the limit is ", limits::nesting, " levels");
    }
    lexer_.take();
}

bool accept_module(Lexer& lexer) {
    for (const std::string_view module : {"sp.", "sym.", "sympy.", "np.", "numpy."}) {
        if (lexer.rest().starts_with(module)) {
            lexer.take_bytes(module.size());
            return true;
        }
    }
    return false;
}

Node parse_expression(Syntax& syntax, std::string_view part) {
    Lexer lexer(syntax.tree.text(), part);
    const Node value = ExpressionParser(lexer, syntax).entry(Layout::free);
    if (!lexer.at(Token::Kind::end)) {
        lexer.unexpected("an operator, or nothing more");
    }
    return value;
}

}  // namespace polymend::tool
