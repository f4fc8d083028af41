// What stands around a system in a pasted session or script: prompts, imports, rings and symbols, and lines that ask
// for results. A line is skipped only if it cannot change the system.
#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/expression.hpp"

namespace polymend::tool {

/// What the rings of a script say of the field.
struct Rings {
    std::vector<Mention> fields;
    std::vector<std::string_view> generators;  ///< the names that were given to the generator of a finite field
    std::string_view undefined;                ///< the first ring that is used and never defined
};

class Script {
public:
    Script(ExpressionParser& expressions, Rings& rings)
        : expressions_(expressions), lexer_(expressions.lexer()), rings_(rings) {}

    /// Takes an import, or a statement that makes a ring or symbols, such as R.<x> = GF(7)[] or x = symbols('x').
    bool accept_declaration();
    /// Takes a statement that only computes with the system, such as y = A.solve_right(b).
    bool accept_question();
    /// Takes `RING,` at the start of a constructor's arguments.
    void accept_ring_argument();

private:
    using Names = std::vector<std::string_view>;

    struct Ring {
        bool has_variables = false;
        Names names = {};  ///< of its variables, or of its generator; empty if they are not known
    };

    bool accept_import();
    bool accept_value(const Names& targets, const Names& in_angles);
    [[nodiscard]] bool at_ring() const;
    Ring ring(std::size_t depth);
    Ring finite_field();
    Names names_in_arguments(char closer);
    void bind(const Names& targets, const Ring& ring);
    void introduce(const Ring& ring);

    ExpressionParser& expressions_;
    Lexer& lexer_;
    Rings& rings_;
    std::map<std::string_view, Ring> named_;
};

/// Takes `:`, `=` or `:=`, but not `==`.
bool accept_assignment(Lexer& lexer);

/// Takes `key:`, `key =` or `key(x) =`.
bool accept_key(Lexer& lexer, std::string_view key);

/// Takes the value that a session printed after a line: what follows `%3 =`, `(%o3)` or `Out[3]=`, and if it
/// `may_be_bare`, rows in brackets with no such mark.
void skip_output(Lexer& lexer, bool may_be_bare);

/// Takes what a session prints before a line, such as `?`, `sage:`, `>>>`, `%3 =`, `(%i1)` or `In[3]:=`.
bool accept_prompt(Lexer& lexer);

}  // namespace polymend::tool
