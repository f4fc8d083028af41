#include "arguments/arguments.hpp"

#include <algorithm>

#include "failure.hpp"
#include "limits.hpp"
#include "text/number.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

/// Insertions, deletions, changes and swaps of neighbours, without regard to letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector distance(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    const auto same = [&](std::size_t i, std::size_t j) { return to_lower(a[i - 1]) == to_lower(b[j - 1]); };
    for (std::size_t i = 0; i <= a.size(); ++i) {
        for (std::size_t j = 0; j <= b.size(); ++j) {
            std::size_t& least = distance[i][j] = i + j;
            if (i > 0 && j > 0) {
                least = std::min(
                    {distance[i - 1][j] + 1, distance[i][j - 1] + 1, distance[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
            }
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
                least = std::min(least, distance[i - 2][j - 2] + 1);
            }
        }
    }
    return distance[a.size()][b.size()];
}

std::string_view without_dashes(std::string_view word) {
    return word.substr(std::min(word.find_first_not_of('-'), word.size()));
}

const Option& find_option(std::span<const Option> options, std::string_view name) {
    std::vector<std::string_view> names;
    for (const Option& option : options) {
        if (option.name == name) {
            return option;
        }
        names.push_back(option.name);
    }
    fail("unknown option ", quote(name), suggestion(name, names));
}

}  // namespace

std::string suggestion(std::string_view typed, std::span<const std::string_view> valid) {
    typed = without_dashes(typed).substr(0, 64);
    const auto distance = [&](std::string_view name) {
        name = without_dashes(name);
        const bool abbreviated = name.starts_with(typed) || (typed.size() > 2 && name.find(typed) != name.npos) ||
                                 (name.size() > 2 && typed.find(name) != name.npos);
        return edit_distance(typed, name) + (abbreviated ? 0 : 100);
    };
    const auto nearest =
        std::min_element(valid.begin(), valid.end(), [&](auto a, auto b) { return distance(a) < distance(b); });
    return nearest == valid.end() ? "" : concat("; did you mean '", *nearest, "'?");
}

Shape parse_shape(std::string_view word) {
    const std::size_t cross = word.find_first_of("xX*");
    const auto equations = parse_unsigned(trim(word.substr(0, cross)));
    const auto unknowns = cross == word.npos ? std::nullopt : parse_unsigned(trim(word.substr(cross + 1)));
    if (equations.value_or(0) == 0 || unknowns.value_or(0) == 0) {
        fail("the shape ", quote(word), " is not MxN, for M equations in N unknowns, as in 4x3");
    }
    if (std::max(*equations, *unknowns) > limits::dimension) {
        fail("the shape ", quote(word), " exceeds the limit of ", limits::dimension, " rows or columns");
    }
    return {static_cast<std::size_t>(*equations), static_cast<std::size_t>(*unknowns)};
}

Arguments::Arguments(std::span<const Option> options, std::span<const std::string> words) {
    for (auto word = words.begin(); word != words.end(); ++word) {
        if (*word == "--") {
            operands_.insert(operands_.end(), word + 1, words.end());
            break;
        }
        if (word->size() < 2 || word->front() != '-') {
            operands_.push_back(*word);
            continue;
        }
        const std::size_t equals = word->find('=');
        const Option& option = find_option(options, std::string_view(*word).substr(0, equals));
        if (!option.repeatable && has(option.name)) {
            fail(option.name, " is given twice");
        }
        if (equals != std::string::npos) {
            if (option.value.empty()) {
                fail(option.name, " takes no value");
            }
            values_.emplace_back(option.name, word->substr(equals + 1));
        } else if (option.value.empty()) {
            values_.emplace_back(option.name, "");
        } else if (++word != words.end() && !word->starts_with("--")) {
            values_.emplace_back(option.name, *word);
        } else {
            fail(option.name, " needs a value: ", option.help);
        }
    }
}

const std::vector<std::string>& Arguments::operands(std::string_view name, std::size_t least, std::size_t most) const {
    if (operands_.size() < least) {
        fail(name, " is missing; --help shows the usage");
    }
    if (operands_.size() > most) {
        fail("unexpected argument ", quote(operands_[most]), "; --help shows the usage");
    }
    return operands_;
}

void Arguments::no_operands() const {
    static_cast<void>(operands("", 0, 0));
}

void Arguments::require(std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) {
        if (!has(name)) {
            fail(name, " is missing; --help shows the usage");
        }
    }
}

void Arguments::exclude(std::string_view name, std::initializer_list<std::string_view> others) const {
    for (const std::string_view other : others) {
        if (has(name) && has(other)) {
            fail("give ", name, " or ", other, ", not both");
        }
    }
}

std::optional<std::string> Arguments::text(std::string_view name) const {
    const std::vector<std::string> values = all(name);
    return values.empty() ? std::nullopt : std::optional(values.front());
}

std::vector<std::string> Arguments::all(std::string_view name) const {
    std::vector<std::string> found;
    for (const auto& [option, value] : values_) {
        if (option == name) {
            found.push_back(value);
        }
    }
    return found;
}

std::optional<std::uint64_t> Arguments::number(std::string_view name, std::uint64_t least, std::uint64_t most) const {
    const auto word = text(name);
    if (!word) {
        return std::nullopt;
    }
    const auto value = parse_unsigned(*word);
    if (value ? *value > most : is_integer(*word) && !word->starts_with('-')) {
        fail(name, " ", quote(*word), " exceeds the limit of ", most);
    }
    if (!value || *value < least) {
        fail(name, " needs a whole number from ", least, " to ", most, ", not ", quote(*word));
    }
    return value;
}

std::optional<std::size_t> Arguments::choice(std::string_view name, std::span<const std::string_view> valid) const {
    const auto word = text(name);
    if (!word) {
        return std::nullopt;
    }
    std::string listed;
    for (std::size_t index = 0; index < valid.size(); ++index) {
        if (same_word(valid[index], *word)) {
            return index;
        }
        listed += concat(index == 0 ? "" : ", ", valid[index]);
    }
    fail("unknown ", name, " ", quote(*word), " (the choices are ", listed, ")", suggestion(*word, valid));
}

KernelSet Arguments::kernels() const {
    std::vector<std::string_view> names = {"auto", name(KernelSet::automatic)};
    const std::size_t first_set = names.size();
    for (const KernelSet set : kernel_sets) {
        names.emplace_back(name(set));
    }
    const std::size_t index = choice(option::kernels.name, names).value_or(0);
    if (index < first_set) {
        return KernelSet::automatic;
    }
    if (!is_available(kernel_sets[index - first_set])) {
        fail(message(Cause::kernels_unavailable), " ", names[index], "; 'polymend info' lists those that it can");
    }
    return kernel_sets[index - first_set];
}

std::optional<NamedField> Arguments::field() const {
    const auto word = text(option::field.name);
    return word ? std::optional(parse_field(*word, kernels())) : std::nullopt;
}

std::optional<Shape> Arguments::shape() const {
    const auto word = text(option::shape.name);
    return word ? std::optional(parse_shape(*word)) : std::nullopt;
}

}  // namespace polymend::tool
