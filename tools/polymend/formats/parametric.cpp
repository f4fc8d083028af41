#include "formats/parametric.hpp"

#include <algorithm>
#include <iterator>

#include "formats/equations.hpp"
#include "text/number.hpp"

namespace polymend::tool {
namespace {

/// What the names of a file stand for.
class Bindings {
public:
    Bindings(const Statements& file, const Meaning& meaning, std::span<const std::string> settings)
        : file_(file),
          meaning_(meaning),
          names_(file.syntax.tree.names()),
          values_(names_.size()),
          awaits_value_(names_.size()) {
        for (const std::string& setting : settings) {
            const std::uint32_t name = variable_of(setting);
            if (awaits_value_[name]) {
                fail("--set gives ", quote(names_[name]), " a value twice");
            }
            awaits_value_[name] = true;
        }
        for (std::uint32_t name = 0; name < names_.size(); ++name) {
            if (meaning.roles[name] == Role::generator) {
                values_[name] = meaning.domain.field->generator();
            }
        }
        for (const std::uint32_t name : meaning.variables) {
            if (!awaits_value_[name]) {
                values_[name] = Expression::variable(variables_.size());
                variables_.emplace_back(names_[name]);
            }
        }
        check_variables();
        for (const std::string& setting : settings) {
            const std::uint32_t name = variable_of(setting);
            values_[name] = value_of(setting);
            awaits_value_[name] = false;
        }
    }

    [[nodiscard]] std::span<const Expression> values() const { return values_; }
    [[nodiscard]] const std::vector<std::string>& variables() const { return variables_; }

private:
    /// Points at the first variable that is one too many.
    void check_variables() const {
        Statements::Names left;
        std::copy_if(meaning_.variables.begin(), meaning_.variables.end(), std::back_inserter(left),
                     [&](std::uint32_t name) { return !awaits_value_[name]; });
        std::sort(left.begin(), left.end());
        try {
            require_suited(meaning_.domain, left.size());
        } catch (const Failure& failure) {
            const std::uint32_t name = left[left.size() > max_variables ? max_variables : 1];
            file_.text.fail(file_.syntax.tree.place(file_.syntax.uses[name].at), "with the variable ",
                            quote(names_[name]), ", ", failure.what(), "; --set gives a variable a value");
        }
    }

    [[nodiscard]] std::uint32_t variable_of(std::string_view setting) const {
        const std::size_t equals = setting.find('=');
        if (equals == std::string_view::npos) {
            fail("--set needs NAME=VALUE, as in m=3, not ", quote(setting));
        }
        const std::string spelling = normal_spelling(setting.substr(0, equals));
        const std::optional<std::uint32_t> name = names_.find(spelling);
        if (!name || meaning_.roles[*name] != Role::variable) {
            fail("--set: ", quote(spelling), " does not occur as a variable in ", file_.text.name());
        }
        return *name;
    }

    [[nodiscard]] Expression value_of(const std::string& setting) const {
        const Text text("--set", setting);
        Syntax syntax(text);
        const Node node = parse_expression(syntax, text.content().substr(text.content().find('=') + 1));
        check_residues(syntax, meaning_.domain);
        if (meaning_.domain.is_wide() && node.kind == Node::Kind::number) {  // as in a table
            const NamedField& field = *meaning_.domain.field;
            const std::string_view digits = syntax.tree.digits(node);
            const auto element = read_element<WideInteger>(field, text, digits);
            if (!node.negated) {
                return Expression::integer(element.decimal());
            }
            if (!field.is_binary() && element >= field.characteristic) {
                text.fail(digits, "a negative multiple of 1, or the negative of the element with these digits? Write ",
                          "it with the generator a, or with an integer below ", field.characteristic.decimal());
            }
        }
        std::vector<Expression> values;
        for (std::uint32_t own = 0; own < syntax.uses.size(); ++own) {
            const std::string_view spelling = syntax.tree.names()[own];
            const std::optional<std::uint32_t> name = names_.find(spelling);
            const Role role = name ? meaning_.roles[*name] : Role::none;
            if (role == Role::generator || (role == Role::variable && !awaits_value_[*name])) {
                values.push_back(values_[*name]);
            } else if (role == Role::none && is_usual_generator(spelling, meaning_.domain)) {
                values.emplace_back(meaning_.domain.field->generator());
            } else {
                text.fail(syntax.tree.place(syntax.uses[own].at), quote(spelling),
                          " is no variable that remains, or that was set before");
            }
        }
        Translator translator(syntax.tree, meaning_.domain, values);
        Expression value = translator.entry(node);
        refuse_suspects(text, meaning_.domain, translator.take_suspects(), fault_of(meaning_.domain, value));
        return value;
    }

    const Statements& file_;
    const Meaning& meaning_;
    const Index<std::string_view>& names_;
    std::vector<Expression> values_;
    std::vector<bool> awaits_value_;
    std::vector<std::string> variables_;
};

std::vector<ParametricSystem::Entry> matrix_entries(const Tree& tree, const ParsedMatrix& matrix,
                                                    Translator& translator) {
    std::vector<ParametricSystem::Entry> entries;
    entries.reserve(static_cast<std::size_t>(
        std::ranges::count_if(matrix.entries, [&](const Node& entry) { return !tree.is_zero(entry); })));
    for (std::size_t i = 0; i < matrix.entries.size(); ++i) {
        if (!tree.is_zero(matrix.entries[i])) {
            entries.push_back({i / matrix.columns, i % matrix.columns, translator.cell(matrix.entries[i])});
        }
    }
    return entries;
}

/// From the next token to the next line end or comment, or to a comma outside brackets.
std::string_view take_listed_name(Lexer& lexer) {
    const std::string_view start = lexer.peek().text;
    bool in_brackets = false;
    do {
        in_brackets = lexer.at('[') || (in_brackets && !lexer.at(']'));
        lexer.take();
    } while (!lexer.peek().starts_line && !lexer.at(Token::Kind::end) && (in_brackets || !lexer.at(',')));
    return lexer.since(start);
}

}  // namespace

ParametricFile as_parametric(const Statements& file, const Meaning& meaning, std::span<const std::string> settings,
                             Polynomials polynomials) {
    const Tree& tree = file.syntax.tree;
    const Bindings bindings(file, meaning, settings);
    const bool packs = polynomials == Polynomials::packed && bindings.variables().size() == 1;
    Translator translator(tree, meaning.domain, bindings.values(),
                          packs ? tree.names().find(bindings.variables()[0]) : std::nullopt);

    ParametricFile read;
    read.variables = bindings.variables();
    std::vector<std::uint32_t> columns(meaning.roles.size());
    for (const std::uint32_t name : meaning.unknowns) {
        columns[name] = static_cast<std::uint32_t>(read.unknowns.size());
        read.unknowns.emplace_back(tree.names()[name]);
    }
    ParametricSystem& system = read.system;
    system.variables = read.variables.size();
    system.unknowns = read.unknowns.size();
    if (file.form == Form::matrices) {
        system.equations = file.a.rows;
        system.unknowns = file.a.columns;
        system.right_sides = std::max<std::size_t>(file.b.columns, 1);
        system.left = matrix_entries(tree, file.a, translator);
        system.right = matrix_entries(tree, file.b, translator);
    } else if (file.form == Form::equations) {
        add_equations(tree, file.equations, meaning.roles, columns, translator, system);
    } else {
        system.equations = std::size_t{file.terms.back().equation} + 1;
        system.left.reserve(file.terms.size());
        for (const auto& [equation, unknown, coefficient] : file.terms) {
            system.left.push_back(
                {equation, columns[unknown],
                 coefficient ? translator.entry(*coefficient) : translator.entry(Translator::one, 0)});
        }
    }
    read.suspects = translator.take_suspects();
    return read;
}

std::vector<std::size_t> read_wanted(const Text& list, const ParametricFile& file) {
    Index<std::string> unknowns;
    for (std::size_t column = 0; column < file.system.unknowns; ++column) {
        unknowns.insert(file.unknowns.empty() ? concat("y", column + 1) : file.unknowns[column]);
    }
    std::vector<std::size_t> wanted;
    std::vector<bool> is_wanted(unknowns.size());
    for (Lexer lexer(list); !lexer.at(Token::Kind::end); lexer.accept(',')) {
        const std::string_view name = take_listed_name(lexer);
        const std::optional<std::uint32_t> column = unknowns.find(normal_spelling(name));
        if (!column || name.substr(0, name.find('[')).find(' ') != std::string_view::npos) {
            list.fail(name, quote(name), " does not occur as an unknown in the system, whose first is ",
                      quote(unknowns[0]));
        }
        if (!is_wanted[*column]) {
            is_wanted[*column] = true;
            wanted.push_back(*column);
        }
    }
    if (wanted.empty()) {
        list.fail(list.content(), "the list of unknowns is empty");
    }
    return wanted;
}

}  // namespace polymend::tool
