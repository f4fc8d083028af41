#include "formats/expression.hpp"

#include <algorithm>

#include "arithmetic.hpp"
#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {

Coefficients ExpressionParser::entry(bool in_columns) {
    in_columns_ = in_columns;
    const std::string_view start = lexer_.peek().text;
    const bool quoted = lexer_.accept('"') || lexer_.accept('\'');
    Expanded value = sum();
    if (quoted) {
        lexer_.expect(start[0]);
    }
    constexpr std::size_t allocation_overhead = 24;
    bytes_ += sizeof(Coefficients) +
              (value.scalar == 0 ? 0 : allocation_overhead + (value.degree() + 1) * sizeof(std::uint64_t));
    Coefficients coefficients = expander_.finish(std::move(value));
    check_work(start);
    return coefficients;
}

/// Printed columns have "x - 1" for a difference, so "x -1" is two entries.
bool ExpressionParser::at_next_column() const {
    if (!in_columns_ || depth_ > 0 || !lexer_.peek().spaced) {
        return false;
    }
    const std::string_view rest = lexer_.rest();
    return !(lexer_.at('+') || lexer_.at('-')) || (rest.size() > 1 && !is_blank(rest[1]));
}

Expanded ExpressionParser::sum() {
    Expanded total = product();
    while ((lexer_.at('+') || lexer_.at('-')) && !at_next_column()) {
        const std::string_view sign = lexer_.peek().text;
        expander_.add(total, product());
        check_work(sign);
    }
    return total;
}

bool ExpressionParser::at_implicit_product() {
    const Token& next = lexer_.peek();
    if ((next.kind != Token::Kind::name && next.kind != Token::Kind::number && !lexer_.at('(')) || at_next_column()) {
        return false;
    }
    if (next.kind == Token::Kind::number) {
        lexer_.unexpected("an operator or a comma");
    }
    if (next.spaced && depth_ == 0) {
        spaced_product_ = next.text;
    }
    return true;
}

Expanded ExpressionParser::product() {
    Product factors(expander_);
    factors.include(power());
    for (bool after_division = false;;) {
        const bool divides = lexer_.accept('/');
        const bool implicit = !divides && !lexer_.accept('*');
        if (implicit && !at_implicit_product()) {
            return factors.finish();
        }
        const Token start = lexer_.peek();
        Expanded factor = power();
        if (divides) {
            invert(factor, start.text);
        } else if (implicit && after_division && !start.spaced && factor.degree() == 0) {
            text_.fail(start.text, "it is ambiguous whether this factor divides or multiplies; add * or parentheses");
        }
        if (factors.degree() + factor.degree() > limits::degree) {
            refuse_degree(start.text);
        }
        factors.include(std::move(factor));
        check_work(start.text);
        after_division = divides;
    }
}

Expanded ExpressionParser::power() {
    bool negative = false;
    while (lexer_.at('+') || lexer_.at('-')) {
        negative = negative != (lexer_.take().text == "-");
    }
    Expanded value = atom();
    const Token mark = lexer_.peek();
    const bool raised = mark.kind == Token::Kind::superscript;
    if (raised || lexer_.at('^') || lexer_.at("**")) {
        lexer_.take();
        const auto digits = raised ? parse_unsigned(lower_digits(mark.text)) : std::nullopt;
        if (raised && !digits) {
            refuse_degree(mark.text);
        }
        const Exponent count = raised ? Exponent{false, *digits} : exponent();
        if (count.negative && count.size > 0) {
            invert(value, mark.text);
        }
        if (value.degree() > 0 && count.size > limits::degree / value.degree()) {
            refuse_degree(mark.text);
        }
        value = expander_.power(value, count.size);
        check_work(mark.text);
    }
    if (negative) {
        value.scalar = expander_.negate(value.scalar);
    }
    return value;
}

ExpressionParser::Exponent ExpressionParser::exponent() {
    const bool negative = !lexer_.accept('+') && lexer_.accept('-');
    const std::string_view start = lexer_.peek().text;
    const auto refuse_size = [&] { text_.fail(start, "the exponent exceeds the limit of 2^64 - 1"); };
    Exponent value;
    if (lexer_.at('(') || lexer_.at('{')) {
        descend();
        value = exponent();
        lexer_.expect(start == "(" ? ')' : '}');
        --depth_;
    } else if (lexer_.peek().kind != Token::Kind::number) {
        lexer_.unexpected("a whole number as the exponent");
    } else if (const auto size = parse_unsigned(lexer_.take().text)) {
        value.size = *size;
    } else if (is_integer(start)) {
        refuse_size();
    } else {
        text_.fail(start, why_not_integer(start));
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
                refuse_size();
            }
            value.size *= base;
        }
    }
    return {negative != value.negative, value.size};
}

Expanded ExpressionParser::atom() {
    if (lexer_.at('(')) {
        descend();
        Expanded value = sum();
        lexer_.expect(')');
        --depth_;
        return value;
    }
    if (lexer_.peek().kind == Token::Kind::name) {
        return named(lexer_.take());
    }
    if (lexer_.peek().kind != Token::Kind::number) {
        lexer_.unexpected("a number, a variable or '('");
    }
    const std::string_view digits = lexer_.take().text;
    if (const Token& next = lexer_.peek();
        next.kind == Token::Kind::name && !next.spaced && std::any_of(next.text.begin(), next.text.end(), is_digit)) {
        text_.fail(digits, quote({digits.data(), digits.size() + next.text.size()}),
                   " is ambiguous; write powers with ^, products with *, and integers in decimal or after 0x");
    }
    return {.scalar = read_element(expander_.field(), text_, digits)};
}

Expanded ExpressionParser::named(const Token& name) {
    if (name.text.size() > first_character(name.text).length && lexer_.at('(') && !lexer_.peek().spaced &&
        name.text != variable_) {
        if (!same_word(name.text, "Mod")) {
            text_.fail(name.text, "unknown function ", quote(name.text), "; entries are polynomials. ",
                       "If it is the variable, write * after it");
        }
        return residue();
    }
    if (name.text == variable_) {
        return {.shift = 1};
    }
    // Sage calls the generator of GF(2^k) zk, unless it is given a name.
    const unsigned binary_degree = expander_.field().binary_degree;
    if (binary_degree != 0 && (same_word(name.text, "a") || name.text == concat("z", binary_degree))) {
        return {.scalar = expander_.generator()};
    }
    if (!variable_.empty()) {
        text_.fail(name.text, "a second variable ", quote(name.text), ", after ", quote(variable_), " at ",
                   text_.position(variable_), "; entries are polynomials in one variable");
    }
    variable_ = name.text;
    return {.shift = 1};
}

/// PARI/GP's Mod(value, p).
Expanded ExpressionParser::residue() {
    const NamedField& field = expander_.field();
    descend();
    const std::string_view start = lexer_.peek().text;
    Expanded value = sum();
    lexer_.expect(',');
    const std::uint64_t characteristic = field.binary_degree == 0 ? field.modulus : 2;
    if (parse_unsigned(lexer_.peek().text) != characteristic) {
        lexer_.unexpected(concat("the modulus ", characteristic, ", since the field is ", field.name));
    }
    if (field.binary_degree != 0 && (value.degree() > 0 || value.scalar > 1)) {
        text_.fail(start, "an integer of ", field.name, " is a bit pattern, so Mod takes only 0 or 1");
    }
    lexer_.take();
    lexer_.expect(')');
    --depth_;
    return value;
}

void ExpressionParser::invert(Expanded& divisor, std::string_view where) const {
    if (divisor.degree() > 0) {
        text_.fail(where, "only a constant can divide; multiply the equation by its denominators");
    }
    if (divisor.scalar == 0) {
        text_.fail(where, "division by zero in ", expander_.field().name);
    }
    divisor.scalar = inverse(expander_.field().any, divisor.scalar);
}

void ExpressionParser::check_work(std::string_view where) const {
    if (expander_.work() > max_work_) {
        text_.fail(where, "the system is too large: expanding it exceeds the limit of ", max_work_, " coefficients");
    }
}

/// Takes the token that opens a level.
void ExpressionParser::descend() {
    if (++depth_ > limits::nesting) {
        text_.fail(lexer_.peek().text, "the nesting is too deep: the limit is ", limits::nesting, " levels");
    }
    lexer_.take();
}

void ExpressionParser::refuse_degree(std::string_view where) const {
    text_.fail(where, "the degree exceeds the limit of ", limits::degree);
}

}  // namespace polymend::tool
