// From a tree to the library's expressions, which are not expanded.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "formats/domain.hpp"
#include "formats/monomials.hpp"
#include "formats/tree.hpp"
#include "polymend/parametric/expression.hpp"

namespace polymend::tool {

/// A part of an entry that the library may refuse, and its offset in the text.
struct Suspect {
    Expression expression;
    std::uint32_t at = 0;
    bool is_divisor = false;
};

/// Why the library would refuse this entry, or `none`.
Cause fault_of(const NamedDomain& domain, const Expression& expression);

/// If the library failed for a cause that lies in an entry, refuses the first suspect that has it. Each is checked
/// alone, which takes time.
void refuse_suspects(const Text& text, const NamedDomain& domain, std::span<const Suspect> suspects, Cause cause);

/// Equal parts of a text become one Expression, so that the library evaluates them once.
class Translator {
public:
    using Value = std::uint32_t;
    static constexpr Value one = 0;

    /// `names` has what each name of the tree stands for. Over a field of words, a sum of monomials in the name
    /// `packed`, which must stand for variable 0, becomes one Expression::polynomial.
    Translator(const Tree& tree, const NamedDomain& domain, std::span<const Expression> names,
               std::optional<std::uint32_t> packed = std::nullopt);

    Value value(const Node& node);
    Value negated(Value a);
    /// Times the factor, or divided by it if it is inverted.
    Value scaled(Value a, const Node& factor);

    const Expression& entry(Value value, std::uint32_t at);
    const Expression& entry(const Node& node) { return entry(value(node), node.at); }
    /// The same for a dense matrix, where a long number or a packed polynomial seldom recurs and is not looked up.
    Expression cell(const Node& node);

    /// The divisors, powers and entries so far, each after its own parts.
    std::vector<Suspect> take_suspects() { return std::move(suspects_); }

private:
    enum class Operation : std::uint8_t { word, name, digits, negate, add, subtract, multiply, divide, power };

    struct Recipe {
        Operation operation = Operation::word;
        Value a = 0;
        std::uint64_t b = 0;  ///< a Value, or a number

        bool operator==(const Recipe&) const = default;
    };
    struct RecipeHash {
        std::uint64_t operator()(const Recipe& recipe) const;
    };

    struct Made {
        Expression expression;
        Recipe recipe;
        Value first_user = one;      ///< the first value whose newest operand this is; `one` is nobody's
        std::uint8_t suspected = 0;  ///< 1 as it is, and 2 as a divisor
    };

    Value make(Operation operation, Value a, std::uint64_t b);
    Value append(const Recipe& recipe);
    [[nodiscard]] Expression cook(const Recipe& recipe) const;
    Value magnitude(const Node& node);
    Value sum(std::span<const Node> terms);
    Value number(const Node& node);
    Value integer(std::string_view digits);
    Value hexadecimal(std::string_view digits);
    Value decimal(std::string_view written);
    Value suspect(Value value, std::uint32_t at, bool is_divisor);

    const Tree& tree_;
    const NamedDomain& domain_;
    std::span<const Expression> names_;
    std::optional<MonomialReader> monomials_;
    std::deque<Made> made_;  ///< for each Value
    Index<Recipe, RecipeHash> table_;
    std::vector<Value> in_table_;  ///< for each recipe there
    Index<std::string> long_integers_;
    std::vector<Value> shared_;
    std::vector<Suspect> suspects_;
};

}  // namespace polymend::tool
