#include "formats/tree.hpp"

#include <algorithm>

#include "text/unicode.hpp"

namespace polymend::tool {

void Tree::reserve() {
    constexpr std::size_t bytes_per_node = 3;
    operands_.reserve(std::min(text_->content().size() / bytes_per_node, std::size_t{1} << 20));
}

Node Tree::join(Node::Kind kind, std::span<const Node> operands, std::uint32_t at) {
    const auto first = static_cast<std::uint32_t>(operands_.size());
    operands_.insert(operands_.end(), operands.begin(), operands.end());
    return {.kind = kind, .at = at, .index = first, .count = static_cast<std::uint32_t>(operands.size())};
}

Node Tree::power(const Node& base, std::uint64_t exponent, std::uint32_t at) {
    Node node = join(Node::Kind::power, {&base, 1}, at);
    node.count = static_cast<std::uint32_t>(exponent < wide ? exponent : wide + wide_exponents_.size());
    if (exponent >= wide) {
        wide_exponents_.push_back(exponent);
    }
    return node;
}

Node Tree::share(const Node& node) {
    shared_.push_back(node);
    return {.kind = Node::Kind::shared, .at = node.at, .index = static_cast<std::uint32_t>(shared_.size() - 1)};
}

std::uint32_t Tree::add_name(std::string_view spelling) {
    if (!spelling.ends_with(']') && !spelling.starts_with('0')) {
        return names_.insert(spelling);
    }
    if (const auto known = names_.find(spelling)) {
        return *known;
    }
    std::string normal = normal_spelling(spelling);
    if (const auto known = names_.find(normal)) {
        return *known;
    }
    return names_.insert(normal == spelling ? spelling : respelled_.emplace_front(std::move(normal)));
}

std::string normal_spelling(std::string_view name) {
    std::string normal;
    bool before_number = true;  // no digit of the current index or weight has been kept
    for (std::size_t i = 0; i < name.size(); ++i) {
        const char c = name[i];
        const bool is_last_digit = i + 1 == name.size() || !is_digit(name[i + 1]);
        if (is_blank(c) || (before_number && (c == '+' || (c == '0' && !is_last_digit)))) {
            continue;
        }
        if (before_number && c == '0' && normal.ends_with('-')) {
            normal.pop_back();
        }
        normal += c;
        before_number = c == '[' || c == ',' || c == '-';
    }
    return normal;
}

}  // namespace polymend::tool
