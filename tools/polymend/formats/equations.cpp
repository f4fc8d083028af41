#include "formats/equations.hpp"

#include <algorithm>

namespace polymend::tool {
namespace {

/// The degree of a node in the unknowns: 0, 1, or 2 for all that is not linear.
class UnknownDegree {
public:
    UnknownDegree(const Tree& tree, std::span<const Role> roles) : tree_(tree), roles_(roles) {
        for (const Node& node : tree.shared()) {
            shared_.push_back(of(node));
        }
    }

    [[nodiscard]] unsigned of(const Node& node) const {
        unsigned degree = node.kind == Node::Kind::shared ? shared_[node.index] : is_unknown(node) ? 1 : 0;
        for (const Node& operand : tree_.operands(node)) {
            degree = node.kind == Node::Kind::sum ? std::max(degree, of(operand)) : std::min(degree + of(operand), 2U);
        }
        const bool bends = node.inverted || (node.kind == Node::Kind::power && tree_.exponent(node) != 1);
        return degree > 0 && bends ? 2 : degree;
    }

    [[nodiscard]] bool is_unknown(const Node& node) const {
        return node.kind == Node::Kind::name && roles_[node.index] == Role::unknown;
    }

private:
    const Tree& tree_;
    std::span<const Role> roles_;
    std::vector<unsigned> shared_;
};

class EquationSplitter {
public:
    using Value = Translator::Value;

    EquationSplitter(const Tree& tree, std::span<const Role> roles, std::span<const std::uint32_t> columns,
                     Translator& translator, ParametricSystem& system)
        : tree_(tree), degree_(tree, roles), columns_(columns), translator_(translator), system_(system) {}

    void add(const Node& equation) {
        add_multiple(equation, Translator::one, false);
        ++system_.equations;
    }

private:
    /// Adds ±scale·node to the left side of the current equation.
    void add_multiple(const Node& node, Value scale, bool negative) {
        const bool is_minus = negative != node.negated;
        if (node.kind == Node::Kind::sum) {
            for (const Node& term : tree_.operands(node)) {
                add_multiple(term, scale, is_minus);
            }
        } else if (degree_.is_unknown(node)) {
            system_.left.push_back({system_.equations, columns_[node.index], entry(scale, is_minus, node)});
        } else if (const Node* const linear = linear_part(node)) {
            for (const Node& factor : tree_.operands(node)) {
                scale = &factor == linear ? scale : translator_.scaled(scale, factor);
            }
            add_multiple(*linear, scale, is_minus);
        } else if (!tree_.is_zero(node)) {
            system_.right.push_back({system_.equations, 0, entry(translator_.scaled(scale, node), !negative, node)});
        }
    }

    /// The one operand that has unknowns in it, if there is one.
    [[nodiscard]] const Node* linear_part(const Node& node) const {
        if (node.kind == Node::Kind::shared) {
            return degree_.of(node) > 0 ? &tree_.shared()[node.index] : nullptr;
        }
        const Node* linear = nullptr;
        for (const Node& operand : tree_.operands(node)) {
            if (degree_.of(operand) == 0) {
                continue;
            }
            const bool is_raised = node.kind == Node::Kind::power && tree_.exponent(node) != 1;
            if (linear != nullptr || operand.inverted || is_raised) {
                tree_.text().fail(tree_.place(operand.at), "this term is not linear: ",
                                  operand.inverted ? "it divides by an unknown"
                                  : is_raised      ? "it has a power of an unknown"
                                                   : "it multiplies unknowns");
            }
            linear = &operand;
        }
        return linear;
    }

    const Expression& entry(Value value, bool negative, const Node& place) {
        return translator_.entry(negative ? translator_.negated(value) : value, place.at);
    }

    const Tree& tree_;
    UnknownDegree degree_;
    std::span<const std::uint32_t> columns_;
    Translator& translator_;
    ParametricSystem& system_;
};

}  // namespace

bool are_linear(const Tree& tree, std::span<const Node> equations, std::span<const Role> roles) {
    const UnknownDegree degree(tree, roles);
    return std::all_of(equations.begin(), equations.end(), [&](const Node& node) { return degree.of(node) < 2; });
}

void add_equations(const Tree& tree, std::span<const Node> equations, std::span<const Role> roles,
                   std::span<const std::uint32_t> columns, Translator& translator, ParametricSystem& system) {
    std::size_t terms = 0;
    for (const Node& equation : equations) {
        for (const Node& side : tree.operands(equation)) {
            terms += side.kind == Node::Kind::sum ? side.count : 1;
        }
    }
    system.left.reserve(terms);
    EquationSplitter splitter(tree, roles, columns, translator, system);
    for (const Node& equation : equations) {
        splitter.add(equation);
    }
}

}  // namespace polymend::tool
