// One entry of A or b:
//
//     sum      = product {("+" | "-") product}
//     product  = power {["*" | "/"] power}          division is by a constant
//     power    = {"+" | "-"} atom [("^" | "**") exponent | superscript]
//     atom     = integer | variable | generator | "(" sum ")" | "Mod(" sum "," integer ")"
//     exponent = ["+" | "-"] (integer | "(" exponent ")" | "{" exponent "}") ["^" exponent]
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include "formats/expansion.hpp"
#include "text/lexer.hpp"

namespace polymend::tool {

class ExpressionParser {
public:
    /// Refuses the text once the expander's work passes `max_work`.
    ExpressionParser(Lexer& lexer, Expander& expander, std::uint64_t max_work)
        : lexer_(lexer), text_(lexer.text()), expander_(expander), max_work_(max_work) {}

    /// In a matrix that is printed in columns, a space between two operands ends the entry, and is not a product.
    Coefficients entry(bool in_columns);

    /// Empty until an entry names it.
    [[nodiscard]] std::string_view variable() const { return variable_; }
    /// Where a space outside parentheses was last read as a product; empty if none was.
    std::string_view take_spaced_product() { return std::exchange(spaced_product_, {}); }
    /// What the entries so far take, once they are expanded.
    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

private:
    struct Exponent {
        bool negative = false;
        std::uint64_t size = 0;
    };

    Expanded sum();
    Expanded product();
    Expanded power();
    Expanded atom();
    Expanded named(const Token& name);
    Expanded residue();
    Exponent exponent();

    [[nodiscard]] bool at_next_column() const;
    bool at_implicit_product();
    void invert(Expanded& divisor, std::string_view where) const;
    void check_work(std::string_view where) const;
    void descend();
    [[noreturn]] void refuse_degree(std::string_view where) const;

    Lexer& lexer_;
    const Text& text_;
    Expander& expander_;
    std::uint64_t max_work_;
    std::uint64_t bytes_ = 0;
    std::size_t depth_ = 0;
    bool in_columns_ = false;
    std::string_view variable_;
    std::string_view spaced_product_;
};

}  // namespace polymend::tool
