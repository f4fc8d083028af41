// Fields, expressions, and strings as the tool's parser reads them.
#include <array>
#include <variant>

#include "formats/equations.hpp"
#include "formats/expression.hpp"
#include "module.hpp"

namespace polymend::python {
namespace {

using tool::NamedDomain;
using tool::Node;

/// How strings write the generator of GF(p^k) for an odd p, where their numbers are multiples of 1: as Sage does.
std::optional<std::string> generator_name(const NamedDomain& domain) {
    return domain.degree() != domain.binary_degree() ? std::optional(tool::concat("z", domain.degree())) : std::nullopt;
}

/// One string: an entry, or an equation whose right side may be left out. Its syntax points into its text.
class Formula {
public:
    /// What a name stands for: a value, or the column of an unknown.
    using Binding = std::variant<Expression, std::uint32_t>;

    Formula(std::string place, std::string content, bool is_equation)
        : text_(std::move(place), std::move(content)), syntax_(text_) {
        tool::Lexer lexer(text_);
        tool::ExpressionParser parser(lexer, syntax_);
        root_ = parser.entry(tool::Layout::free);
        if (is_equation && lexer.accept('=')) {
            lexer.accept('=');
            std::array sides = {root_, parser.entry(tool::Layout::free)};
            sides[1].negated = !sides[1].negated;
            root_ = syntax_.tree.join(Node::Kind::sum, sides, root_.at);
        }
        if (!lexer.at(tool::Token::Kind::end)) {
            lexer.unexpected("an operator, or nothing more");
        }
        if (const std::string_view line = parser.take_doubtful_break(); !line.empty()) {
            text_.fail(line, "this line may be an entry or an equation of its own; give each in its own string");
        }
        if (!syntax_.tight_quotient.empty()) {
            text_.fail(syntax_.tight_quotient,
                       "it is ambiguous whether this factor divides or multiplies; add * or parentheses");
        }
    }
    Formula(const Formula&) = delete;
    Formula& operator=(const Formula&) = delete;

    [[nodiscard]] std::vector<std::string_view> names() const {
        std::vector<std::string_view> names;
        for (std::uint32_t name = 0; name < syntax_.uses.size(); ++name) {
            names.push_back(syntax_.tree.names()[name]);
        }
        return names;
    }

    [[nodiscard]] bool is_name() const { return root_.kind == Node::Kind::name && !root_.negated; }

    /// The coefficient of each unknown, and the constant part under no column. There is a binding for each name.
    [[nodiscard]] std::vector<std::pair<std::optional<std::size_t>, Expression>> terms(
        const NamedDomain& domain, const std::vector<Binding>& bindings) const {
        tool::check_residues(syntax_, domain);
        std::vector<Expression> values;
        std::vector<tool::Role> roles;
        std::vector<std::uint32_t> columns;
        for (std::uint32_t name = 0; name < syntax_.uses.size(); ++name) {
            const auto* const value = std::get_if<Expression>(&bindings.at(name));
            check_use(domain, name, value != nullptr);
            values.push_back(value != nullptr ? *value : Expression());
            roles.push_back(value != nullptr ? tool::Role::variable : tool::Role::unknown);
            columns.push_back(value != nullptr ? 0 : std::get<std::uint32_t>(bindings[name]));
        }
        tool::Translator translator(syntax_.tree, domain, values);
        ParametricSystem equation;
        tool::add_equations(syntax_.tree, {&root_, 1}, roles, columns, translator, equation);
        std::vector<std::pair<std::optional<std::size_t>, Expression>> terms;
        terms.reserve(equation.left.size() + equation.right.size());
        for (const ParametricSystem::Entry& entry : equation.left) {
            terms.emplace_back(entry.column, entry.value);
        }
        for (const ParametricSystem::Entry& entry : equation.right) {
            terms.emplace_back(std::nullopt, -entry.value);
        }
        return terms;
    }

private:
    void check_use(const NamedDomain& domain, std::uint32_t name, bool is_variable) const {
        const std::string_view spelling = syntax_.tree.names()[name];
        const std::string_view place = syntax_.tree.place(syntax_.uses[name].at);
        if (!syntax_.uses[name].bare) {
            text_.fail(place, "unknown function ", tool::quote(spelling),
                       "; entries are rational functions. If it is a variable, write * after it");
        }
        const auto generator = generator_name(domain);
        if (is_variable && spelling != generator && tool::is_usual_generator(spelling, domain)) {
            text_.fail(place, "it is ambiguous whether ", tool::quote(spelling),
                       " is the variable or the generator of ", domain.name(), "; write the generator as ",
                       generator.value_or("0x2"), ", or give the variable another name");
        }
    }

    tool::Text text_;
    tool::Syntax syntax_;
    Node root_;
};

}  // namespace

void bind_entries(py::module_& module) {
    py::class_<NamedDomain>(module, "Domain")
        .def(py::init([](std::string_view name) { return tool::parse_domain(name); }))
        .def_property_readonly("name", &NamedDomain::name)
        .def_property_readonly("degree", &NamedDomain::degree)
        .def_property_readonly("is_wide", &NamedDomain::is_wide)
        .def_property_readonly("generator", &generator_name)
        .def_property_readonly(
            "characteristic", [](const NamedDomain& domain) { return domain.field ? domain.field->characteristic : 0; })
        .def_property_readonly("max_integer",
                               [](const NamedDomain& domain) { return domain.field ? domain.field->largest : 0; })
        .def("require_suited", &tool::require_suited)
        .def("spell",
             [](const NamedDomain& domain, const WideInteger& element) {
                 return domain.field.value().spell(element, generator_name(domain).value(), " + ");
             })
        .def("check", [](const NamedDomain& domain, const Expression& entry) {
            tool::unwrap(domain.visit([&](const auto& any) { return check(any, entry); }));
        });

    py::class_<Expression>(module, "Expression")
        .def(py::init<std::int64_t>())
        .def_static("integer", &Expression::integer)
        .def_static("variable", &Expression::variable)
        .def("__add__", [](const Expression& a, const Expression& b) { return a + b; })
        .def("__mul__", [](const Expression& a, const Expression& b) { return a * b; })
        .def("__truediv__", [](const Expression& a, const Expression& b) { return a / b; })
        .def("__neg__", [](const Expression& a) { return -a; })
        .def("__pow__", [](const Expression& base, std::int64_t exponent) { return pow(base, exponent); });

    py::class_<Formula>(module, "Formula")
        .def(py::init<std::string, std::string, bool>())
        .def_property_readonly("names", &Formula::names)
        .def_property_readonly("is_name", &Formula::is_name)
        .def("terms", &Formula::terms);
}

}  // namespace polymend::python
