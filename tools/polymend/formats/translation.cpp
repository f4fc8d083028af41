#include "formats/translation.hpp"

#include <algorithm>

#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {

Cause fault_of(const NamedDomain& domain, const Expression& expression) {
    return domain.visit([&](const auto& any) { return check(any, expression).error().cause; });
}

void refuse_suspects(const Text& text, const NamedDomain& domain, std::span<const Suspect> suspects, Cause cause) {
    const bool is_division = cause == Cause::division_by_zero;
    if (!is_division && cause != Cause::degree_too_high && cause != Cause::integer_too_long) {
        return;
    }
    for (const auto& [expression, at, is_divisor] : suspects) {
        if (is_divisor == is_division && fault_of(domain, is_divisor ? 1 / expression : expression) == cause) {
            text.fail(text.content().substr(at), message(cause), is_division ? concat(" in ", domain.name()) : "");
        }
    }
}

std::uint64_t Translator::RecipeHash::operator()(const Recipe& recipe) const {
    constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;
    std::uint64_t mixed = (recipe.b ^ recipe.b >> 32) * golden;
    mixed ^= mixed >> 29;
    return (mixed + (std::uint64_t{recipe.a} << 4 | static_cast<std::uint64_t>(recipe.operation))) * golden >> 32;
}

Translator::Translator(const Tree& tree, const NamedDomain& domain, std::span<const Expression> names,
                       std::optional<std::uint32_t> packed)
    : tree_(tree), domain_(domain), names_(names) {
    if (packed && domain.field && !domain.is_wide()) {
        monomials_.emplace(tree, *domain.field, *packed);
    }
    make(Operation::word, 0, 1);
    for (const Node& node : tree.shared()) {
        const Value made = value(node);
        shared_.push_back(made);
    }
}

Translator::Value Translator::append(const Recipe& recipe) {
    made_.push_back({cook(recipe), recipe});
    return static_cast<Value>(made_.size() - 1);
}

/// Most values have one user. It is found through its newest operand, which is in the cache while the table is not.
Translator::Value Translator::make(Operation operation, Value a, std::uint64_t b) {
    const Recipe recipe = {operation, a, b};
    if (operation >= Operation::negate) {
        Value& user = made_[operation == Operation::power ? a : std::max(a, static_cast<Value>(b))].first_user;
        if (user == one) {
            user = append(recipe);
        }
        if (made_[user].recipe == recipe) {
            return user;
        }
    }
    const std::uint32_t number = table_.insert(recipe);
    if (number == in_table_.size()) {
        in_table_.push_back(append(recipe));
    }
    return in_table_[number];
}

Expression Translator::cook(const Recipe& recipe) const {
    const auto b = static_cast<Value>(recipe.b);
    switch (recipe.operation) {
        case Operation::word:
            return recipe.b;
        case Operation::name:
            return names_[b];
        case Operation::digits:
            return Expression::integer(long_integers_[b]);
        case Operation::negate:
            return -made_[recipe.a].expression;
        case Operation::add:
            return made_[recipe.a].expression + made_[b].expression;
        case Operation::subtract:
            return made_[recipe.a].expression - made_[b].expression;
        case Operation::multiply:
            return made_[recipe.a].expression * made_[b].expression;
        case Operation::divide:
            return made_[recipe.a].expression / made_[b].expression;
        case Operation::power:
            break;
    }
    const Expression& base = made_[recipe.a].expression;
    if (recipe.b <= INT64_MAX) {
        return pow(base, static_cast<std::int64_t>(recipe.b));
    }
    const Expression even = pow(pow(base, static_cast<std::int64_t>(recipe.b / 2)), 2);
    return recipe.b % 2 == 0 ? even : even * base;
}

Translator::Value Translator::suspect(Value value, std::uint32_t at, bool is_divisor) {
    if (const std::uint8_t mark = is_divisor ? 2 : 1; (made_[value].suspected & mark) == 0) {
        made_[value].suspected |= mark;
        suspects_.push_back({made_[value].expression, at, is_divisor});
    }
    return value;
}

const Expression& Translator::entry(Value value, std::uint32_t at) {
    return made_[suspect(value, at, false)].expression;
}

Expression Translator::cell(const Node& node) {
    constexpr std::size_t short_digits = 3;
    if (domain_.field && !domain_.is_wide() && !node.negated && node.kind == Node::Kind::number &&
        node.count > short_digits) {
        return read_element(*domain_.field, tree_.text(), tree_.digits(node));
    }
    if (monomials_ && !node.negated && node.kind == Node::Kind::sum) {
        if (std::optional<Coefficients> coefficients = monomials_->sum(tree_.operands(node))) {
            return Expression::polynomial(0, std::move(*coefficients));
        }
    }
    return entry(node);
}

Translator::Value Translator::negated(Value a) {
    const Recipe& recipe = made_[a].recipe;
    return recipe.operation == Operation::negate ? recipe.a : make(Operation::negate, a, 0);
}

Translator::Value Translator::scaled(Value a, const Node& factor) {
    const Value b = value(factor);
    if (b == one) {
        return a;
    }
    if (factor.inverted) {
        return make(Operation::divide, a, suspect(b, factor.at, true));
    }
    return a == one ? b : make(Operation::multiply, a, b);
}

Translator::Value Translator::value(const Node& node) {
    return node.negated ? negated(magnitude(node)) : magnitude(node);
}

/// The value without the node's own sign.
Translator::Value Translator::magnitude(const Node& node) {
    const std::span<const Node> operands = tree_.operands(node);
    Value result = one;
    switch (node.kind) {
        case Node::Kind::number:
            return number(node);
        case Node::Kind::name:
            return make(Operation::name, 0, node.index);
        case Node::Kind::shared:
            return shared_[node.index];
        case Node::Kind::sum:
            return sum(operands);
        case Node::Kind::product:
            for (const Node& factor : operands) {
                result = scaled(result, factor);
            }
            return result;
        case Node::Kind::power:
            break;
    }
    result = scaled(one, operands[0]);
    const std::uint64_t exponent = tree_.exponent(node);
    return exponent == 1 ? result : suspect(make(Operation::power, result, exponent), node.at, false);
}

Translator::Value Translator::sum(std::span<const Node> terms) {
    if (std::optional<Coefficients> coefficients = monomials_ ? monomials_->sum(terms) : std::nullopt) {
        // It is within the limits, so it counts as suspected already.
        made_.push_back({Expression::polynomial(0, std::move(*coefficients)), {}, one, 1});
        return static_cast<Value>(made_.size() - 1);
    }
    Value result = value(terms[0]);
    for (const Node& term : terms.subspan(1)) {
        result = make(term.negated ? Operation::subtract : Operation::add, result, magnitude(term));
    }
    return result;
}

Translator::Value Translator::number(const Node& node) {
    const std::string_view digits = tree_.digits(node);
    if (domain_.is_wide()) {
        const auto value = read_literal<WideInteger>(*domain_.field, tree_.text(), digits);
        return value <= UINT64_MAX ? make(Operation::word, 0, value.limbs[0]) : integer(value.decimal());
    }
    if (domain_.field) {
        return make(Operation::word, 0, read_element(*domain_.field, tree_.text(), digits));
    }
    if (digits.size() > limits::digits) {
        tree_.text().fail(digits, message(Cause::integer_too_long));
    }
    if (node.plain) {
        return integer(digits);
    }
    return digits.size() > 2 && to_lower(digits[1]) == 'x' && is_integer(digits) && digits.find('.') == digits.npos
               ? hexadecimal(digits.substr(2))
               : decimal(digits);
}

Translator::Value Translator::integer(std::string_view digits) {
    constexpr std::size_t digits_per_word = 19;
    if (digits.size() > digits_per_word) {
        return make(Operation::digits, 0, long_integers_.insert(std::string(digits)));
    }
    std::uint64_t word = 0;
    for (const char digit : digits) {
        word = 10 * word + digit_value(digit);
    }
    return make(Operation::word, 0, word);
}

Translator::Value Translator::hexadecimal(std::string_view digits) {
    if (digits.size() <= 16) {
        return make(Operation::word, 0, *parse_unsigned(concat("0x", digits)));
    }
    const std::size_t low = digits.size() / 2;
    const Value high = hexadecimal(digits.substr(0, digits.size() - low));
    const Value shifted = make(Operation::multiply, high, make(Operation::power, integer("16"), low));
    return make(Operation::add, shifted, hexadecimal(digits.substr(digits.size() - low)));
}

/// Such as 4.7e-3, which is exactly 47/10^4.
Translator::Value Translator::decimal(std::string_view written) {
    const Text& text = tree_.text();
    const std::size_t mark = std::min(written.find_first_of("eE"), written.size());
    std::string digits(written.substr(0, mark));
    const std::size_t point = std::min(digits.find('.'), digits.size());
    digits.erase(point, 1);
    if (!std::all_of(digits.begin(), digits.end(), is_digit)) {
        text.fail(written, quote(written), " is not a number");
    }
    auto shift = -static_cast<std::int64_t>(digits.size() - point);
    if (mark < written.size()) {
        if (tree_.names().find(written.substr(mark, 1))) {
            text.fail(written, quote(written), " is ambiguous, since ", quote(written.substr(mark, 1)),
                      " is also a name; write * for a product, or 10^ for a power of ten");
        }
        const bool is_negative = written[mark + 1] == '-';
        const std::uint64_t size = parse_unsigned(written.substr(mark + (is_negative ? 2 : 1))).value_or(UINT64_MAX);
        if (size > limits::digits) {
            text.fail(written, message(Cause::integer_too_long));
        }
        shift += is_negative ? -static_cast<std::int64_t>(size) : static_cast<std::int64_t>(size);
    }
    const Value scale = make(Operation::power, integer("10"), static_cast<std::uint64_t>(shift < 0 ? -shift : shift));
    return make(shift < 0 ? Operation::divide : Operation::multiply, integer(digits), scale);
}

}  // namespace polymend::tool
