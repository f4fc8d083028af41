// One entry, or one side of an equation:
//
//     sum      = product {("+" | "-") product}
//     product  = power {["*" | "/"] power}
//     power    = {"+" | "-"} atom [("^" | "**") exponent | superscript]
//     atom     = number | name | "(" sum ")" | "Mod(" sum "," modulus ")" | "Rational(" sum "," sum ")"
//     name     = word ["[" integer {"," integer} "]"]
//     exponent = ["+" | "-"] (integer | "(" exponent ")" | "{" exponent "}") ["^" exponent]
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/tree.hpp"
#include "text/lexer.hpp"

namespace polymend::tool {

/// A name that an earlier line gave a value.
struct Definition {
    std::string_view name;
    std::string_view text;
    std::optional<Node> value;  ///< none for the result of a line that was skipped
    bool used = false;
    bool is_shared = false;  ///< once an entry has it; one that only gives a size or a modulus is never evaluated
};

/// A field that the text mentions in passing.
struct Mention {
    std::string_view place;
    std::string name;         ///< as `parse_domain` takes it
    bool is_modulus = false;  ///< integers modulo this number, which is a field only if it is a prime
};

/// A tree, and what its parser saw that only the field or the roles of the names can settle. Views are empty if there
/// was no such place.
struct Syntax {
    struct Use {
        std::uint32_t at = 0;       ///< where it first appears
        std::uint32_t used_at = 0;  ///< where an expression first has it
        bool occurs = false;        ///< in an expression
        bool bare = false;          ///< there without a parenthesis right after it, so it is no function
        bool declared = false;      ///< by a statement, a ring or a call such as symbols('x')
    };

    explicit Syntax(const Text& text) : tree(text) {}

    Tree tree;
    std::vector<Use> uses;  ///< for each name
    std::map<std::uint32_t, Definition> definitions;
    std::vector<Mention> residues;    ///< the first Mod with each modulus
    std::string_view wide_integer;    ///< the first decimal number but 0 and 1
    std::string_view wide_residue;    ///< the first Mod of anything but 0 or 1
    std::string_view tight_quotient;  ///< the first factor like the x of 1/2x
};

/// Where an expression ends, besides at a token that cannot continue it.
enum class Layout : std::uint8_t {
    free,
    line,     ///< at the end of its line, unless that comes after an operator or within parentheses
    columns,  ///< at a space between two operands: "x - 1" is a difference, and "x -1" is two entries
};

class ExpressionParser {
public:
    ExpressionParser(Lexer& lexer, Syntax& syntax)
        : lexer_(lexer), text_(lexer.text()), syntax_(syntax), tree_(syntax.tree) {}

    [[nodiscard]] Lexer& lexer() const { return lexer_; }
    [[nodiscard]] Syntax& syntax() const { return syntax_; }

    /// A sum, which may be in quotes.
    Node entry(Layout layout);
    /// A product, or a power.
    Node term(Layout layout);
    Node factor();
    /// Takes `, p)`, the end of a Mod.
    void end_residue();
    /// An integer, or a name for one. `what` is for the message.
    std::uint64_t whole_number(std::string_view what);
    /// The text up to the next comma or closing parenthesis, with the values of named entries in place of the names.
    std::string argument();

    /// Takes a name with its indices, or an integer weight, and returns its number.
    std::uint32_t take_name();
    std::uint32_t declare(std::string_view name);
    void define(std::string_view name, std::string_view text, const Node& value);
    /// Refuses the name in later expressions.
    void define_unreadable(std::string_view name);
    [[nodiscard]] Definition* definition(std::string_view name) const;

    /// Where an expression last went on over the end of a line that may have been meant to end a row; or empty.
    std::string_view take_doubtful_break() { return std::exchange(doubtful_break_, {}); }

private:
    struct Exponent {
        bool negative = false;
        std::uint64_t size = 0;
    };

    Node sum();
    Node product();
    Node power();
    Node atom();
    Node number();
    Node group();
    Node named();
    std::optional<Node> call();
    Exponent exponent();
    /// Makes one node of the operands from `first` on.
    Node join(Node::Kind kind, std::size_t first, std::string_view start);

    bool goes_on();
    bool accept_division();
    bool at_implicit_product();
    void check_after_division(const Node& divisor, const Token& start);
    std::uint32_t add_name(std::string_view spelling);
    void descend();

    Lexer& lexer_;
    const Text& text_;
    Syntax& syntax_;
    Tree& tree_;
    std::vector<Node> operands_;
    /// Outermost groups by their text. Sparse systems repeat a few coefficients many times, and each is parsed once.
    Index<std::string_view> groups_;
    std::vector<Node> group_nodes_;
    bool shares_groups_ = true;
    Index<std::string> moduli_;
    std::size_t depth_ = 0;
    Layout layout_ = Layout::free;
    std::string_view doubtful_break_;
};

/// Takes `sp.`, `sympy.` or `np.`.
bool accept_module(Lexer& lexer);

/// Parses the whole of a view into the syntax's text as one expression.
Node parse_expression(Syntax& syntax, std::string_view part);

}  // namespace polymend::tool
