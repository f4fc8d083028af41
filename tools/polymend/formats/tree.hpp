// Expressions as they are written. A tree knows no field, nor which names are variables, unknowns or a generator.
#pragma once

#include <cstdint>
#include <forward_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "text/index.hpp"
#include "text/text.hpp"

namespace polymend::tool {

/// A sum or a product holds all its operands, so a walk recurses only as deep as the parentheses nest.
struct Node {
    enum class Kind : std::uint8_t {
        number,   ///< `count` bytes of the text
        name,     ///< name `index` of the tree
        shared,   ///< shared node `index` of the tree
        sum,      ///< of `count` operands
        product,  ///< the same
        power,    ///< of one operand, whose exponent the tree finds from `count`
    };

    Kind kind = Kind::number;
    bool negated = false;
    bool inverted = false;  ///< only for a factor, or the base of a power
    bool plain = false;     ///< a number with nothing but decimal digits
    std::uint32_t at = 0;   ///< the offset in the text that messages point to
    std::uint32_t index = 0;
    std::uint32_t count = 0;
};

class Tree {
public:
    explicit Tree(const Text& text) : text_(&text) {}

    /// Makes room for a whole file at once, since growing in steps touches twice the memory.
    void reserve();

    [[nodiscard]] const Text& text() const { return *text_; }
    [[nodiscard]] std::string_view place(std::uint32_t at) const { return text_->content().substr(at, 0); }
    [[nodiscard]] std::uint32_t offset(std::string_view place) const {
        return static_cast<std::uint32_t>(place.data() - text_->content().data());
    }

    [[nodiscard]] std::string_view digits(const Node& number) const {
        return {text_->content().data() + number.at, number.count};
    }
    [[nodiscard]] bool is_zero(const Node& node) const {
        return node.kind == Node::Kind::number && node.count == 1 && digits(node)[0] == '0';
    }
    /// Empty for a leaf.
    [[nodiscard]] std::span<const Node> operands(const Node& node) const {
        return node.kind < Node::Kind::sum
                   ? std::span<const Node>()
                   : std::span(operands_).subspan(node.index, node.kind == Node::Kind::power ? 1 : node.count);
    }
    [[nodiscard]] std::uint64_t exponent(const Node& power) const {
        return power.count < wide ? power.count : wide_exponents_[power.count - wide];
    }

    /// What may occur many times: a named entry, or a group in parentheses. Each refers only to earlier ones, so a
    /// reader that takes them in order need not recurse through them.
    [[nodiscard]] std::span<const Node> shared() const { return shared_; }

    /// In the order of their first appearance. Indices are spelled in one way: J[2,0], and never J[+2, 0].
    [[nodiscard]] const Index<std::string_view>& names() const { return names_; }

    Node join(Node::Kind kind, std::span<const Node> operands, std::uint32_t at);
    Node power(const Node& base, std::uint64_t exponent, std::uint32_t at);
    Node share(const Node& node);
    /// Requires a view into the text.
    std::uint32_t add_name(std::string_view spelling);

private:
    static constexpr std::uint32_t wide = std::uint32_t{1} << 31;

    const Text* text_;
    std::vector<Node> operands_;
    std::vector<Node> shared_;
    std::vector<std::uint64_t> wide_exponents_;
    Index<std::string_view> names_;
    std::forward_list<std::string> respelled_;
};

/// The name without spaces, and its indices or its weight without plus signs and leading zeros.
std::string normal_spelling(std::string_view name);

}  // namespace polymend::tool
