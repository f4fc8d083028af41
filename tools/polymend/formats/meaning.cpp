#include "formats/meaning.hpp"

#include <algorithm>

#include "formats/equations.hpp"
#include "limits.hpp"

namespace polymend::tool {
namespace {

NamedDomain mentioned_domain(const Text& text, const Mention& mention, KernelSet kernels) {
    NamedDomain domain = text.at(mention.place, [&] { return parse_domain(mention.name, kernels); });
    if (mention.is_modulus && (!domain.field || domain.degree() != 0)) {
        text.fail(mention.place, "the modulus ", quote(mention.name), " is not a prime, so this is no field");
    }
    return domain;
}

class Interpreter {
public:
    Interpreter(const Statements& file, Meaning& meaning)
        : file_(file),
          text_(file.text),
          uses_(file.syntax.uses),
          names_(file.syntax.tree.names()),
          meaning_(meaning),
          roles_(meaning.roles) {}

    void assign_roles() {
        roles_.assign(uses_.size(), Role::none);
        meaning_.variables = file_.variables.value_or(Statements::Names());
        meaning_.unknowns = file_.form == Form::list ? elimination_order(file_.syntax, file_.terms)
                                                     : file_.unknowns.value_or(Statements::Names());
        for (const std::uint32_t name : meaning_.variables) {
            roles_[name] = Role::variable;
        }
        for (const std::uint32_t name : meaning_.unknowns) {
            roles_[name] = Role::unknown;
        }
        const std::optional<std::uint32_t> assumed = find_generators();
        const bool others_are_unknowns = file_.form == Form::equations && !file_.unknowns;
        for (std::uint32_t name = 0; name < uses_.size(); ++name) {
            if (uses_[name].occurs) {
                check_use(name);
            }
            if (uses_[name].occurs && roles_[name] == Role::none) {
                if (file_.variables && !others_are_unknowns) {
                    text_.fail(place(name), quote(names_[name]), " is not among the variables",
                               file_.form == Form::equations ? " or the unknowns" : "");
                }
                roles_[name] = others_are_unknowns ? Role::unknown : Role::variable;
                (others_are_unknowns ? meaning_.unknowns : meaning_.variables).push_back(name);
            }
        }
        if (!file_.variables) {
            std::sort(meaning_.variables.begin(), meaning_.variables.end(),
                      [&](std::uint32_t a, std::uint32_t b) { return names_[a] < names_[b]; });
        }
        if (assumed) {
            confirm_generator(*assumed, others_are_unknowns);
        }
        if (meaning_.unknowns.size() > limits::sparse_dimension) {
            text_.fail(place(meaning_.unknowns.back()), "the system exceeds the limit of ", limits::sparse_dimension,
                       " unknowns");
        }
        if (meaning_.unknowns.empty() && file_.form == Form::equations) {
            text_.fail(file_.syntax.tree.place(file_.equations[0].at), "the equations have no unknown");
        }
    }

    void add_warnings() {
        const Syntax& syntax = file_.syntax;
        if (meaning_.domain.binary_degree() != 0 && !syntax.wide_integer.empty()) {
            add_warning(syntax.wide_integer,
                        concat(quote(syntax.wide_integer), " is read as a bit pattern, but Sage and PARI/GP reduce it ",
                               "modulo 2; write a bit pattern in hexadecimal"));
        }
        if (!syntax.tight_quotient.empty()) {
            add_warning(syntax.tight_quotient, concat(quote(syntax.tight_quotient), " multiplies the quotient before ",
                                                      "it, but in Julia it would divide; add * or parentheses"));
        }
    }

    void add_warning(std::string_view where, const std::string& warning) {
        meaning_.warnings.push_back(concat(text_.position(where), ": warning: ", warning));
    }

private:
    [[nodiscard]] std::string_view place(std::uint32_t name) const { return file_.syntax.tree.place(uses_[name].at); }

    [[nodiscard]] std::optional<std::uint32_t> undeclared(std::string_view spelling) const {
        const std::optional<std::uint32_t> name = names_.find(spelling);
        return name && uses_[*name].occurs && !uses_[*name].declared ? name : std::nullopt;
    }

    /// Returns `a` if it is taken for the generator only because nothing else is.
    std::optional<std::uint32_t> find_generators() {
        const NamedDomain& domain = meaning_.domain;
        for (const std::string_view spelling : file_.rings.generators) {
            const std::uint32_t name = *names_.find(spelling);
            if (uses_[name].occurs && roles_[name] == Role::none) {
                if (domain.degree() == 0) {
                    text_.fail(spelling, quote(spelling), " is a generator, but ", domain.name(), " has none");
                }
                roles_[name] = Role::generator;
                if (domain.is_wide() && domain.binary_degree() != 0) {  // elsewhere the default is Sage's own
                    warn_of_modulus(name);
                }
            }
        }
        if (domain.degree() == 0 || !file_.rings.generators.empty()) {
            return std::nullopt;
        }
        if (const auto sages = undeclared(concat("z", domain.degree()))) {
            roles_[*sages] = Role::generator;
            return std::nullopt;
        }
        const std::optional<std::uint32_t> name = undeclared("a") ? undeclared("a") : undeclared("A");
        if (name) {
            roles_[*name] = Role::generator;
        }
        return name;
    }

    void confirm_generator(std::uint32_t name, bool may_be_unknown) {
        const NamedField& field = *meaning_.domain.field;
        if (may_be_unknown) {
            roles_[name] = Role::unknown;
            if (are_linear(file_.syntax.tree, file_.equations, roles_)) {
                Statements::Names& unknowns = meaning_.unknowns;
                unknowns.insert(std::lower_bound(unknowns.begin(), unknowns.end(), name), name);
                return;
            }
            roles_[name] = Role::generator;
        } else if (meaning_.variables.empty() && !file_.variables) {
            text_.fail(place(name), "it is ambiguous whether ", quote(names_[name]),
                       " is the variable or the generator of ", field.name, "; add the line 'variables: ", names_[name],
                       "', or 'variables: x' for the generator");
        }
        warn_of_modulus(name);
    }

    void warn_of_modulus(std::uint32_t name) {
        if (const std::string doubt = meaning_.domain.field->doubt_of_modulus(); !doubt.empty()) {
            add_warning(place(name),
                        concat("the field has no modulus given, so ", quote(names_[name]), " generates ", doubt));
        }
    }

    void check_use(std::uint32_t name) const {
        const std::string_view spelling = names_[name];
        const bool is_listed = file_.form == Form::list && spelling.ends_with(']') && !uses_[name].declared;
        if (file_.form != Form::equations && (roles_[name] == Role::unknown || is_listed)) {
            text_.fail(file_.syntax.tree.place(uses_[name].used_at), "this is not linear: the unknown ",
                       quote(spelling), " stands in a coefficient");
        }
        if (!uses_[name].bare && !uses_[name].declared && roles_[name] != Role::generator) {
            text_.fail(place(name), "unknown function ", quote(spelling), "; entries are rational functions. ",
                       "If it is a variable, write * after it");
        }
    }

    const Statements& file_;
    const Text& text_;
    const std::vector<Syntax::Use>& uses_;
    const Index<std::string_view>& names_;
    Meaning& meaning_;
    std::vector<Role>& roles_;
};

/// QQ is the default only if nothing hints at another field.
void refuse_hints_of_field(const Statements& file) {
    const char* const remedy = "; add a line such as 'field: GF(65537)' or 'field: QQ', or give --field";
    if (!file.rings.undefined.empty()) {
        file.text.fail(file.rings.undefined, "the field is missing, as the ring ", quote(file.rings.undefined),
                       " is not defined", remedy);
    }
    if (!file.title_on_field.empty()) {
        file.text.fail(file.title_on_field, "the field is missing, as a title is not read", remedy);
    }
}

}  // namespace

std::optional<NamedDomain> stated_domain(const Statements& file, KernelSet kernels) {
    if (file.field) {
        return mentioned_domain(file.text, {*file.field, std::string(*file.field)}, kernels);
    }
    std::optional<NamedDomain> first;
    for (const std::vector<Mention>* mentions : {&file.rings.fields, &file.syntax.residues}) {
        for (const Mention& mention : *mentions) {
            NamedDomain domain = mentioned_domain(file.text, mention, kernels);
            if (first && first->name() != domain.name()) {
                file.text.fail(mention.place, "the field is ambiguous: this is ", domain.name(), ", after ",
                               first->name(), "; add a line 'field:', or give --field");
            }
            first = std::move(domain);
        }
    }
    return first;
}

Meaning interpret(const Statements& file, const std::optional<NamedDomain>& domain, KernelSet kernels) {
    const std::optional<NamedDomain> stated = domain ? domain : stated_domain(file, kernels);
    if (!stated) {
        refuse_hints_of_field(file);
    }
    Meaning meaning = {stated.value_or(NamedDomain{std::nullopt, kernels}), stated.has_value()};
    check_residues(file.syntax, meaning.domain);
    Interpreter interpreter(file, meaning);
    if ((domain || file.field) && !file.rings.fields.empty()) {
        const Mention& last = file.rings.fields.back();
        if (const std::string own = mentioned_domain(file.text, last, kernels).name();
            own != "QQ" && own != meaning.domain.name()) {
            interpreter.add_warning(last.place, concat("using ", meaning.domain.name(), ", but this is ", own));
        }
    }
    interpreter.assign_roles();
    interpreter.add_warnings();
    return meaning;
}

void check_residues(const Syntax& syntax, const NamedDomain& domain) {
    const Text& text = syntax.tree.text();
    for (const Mention& residue : syntax.residues) {
        if (!domain.field) {
            text.fail(residue.place, "a residue has no value in QQ");
        }
        const std::string characteristic = domain.field->characteristic.decimal();
        if (residue.name != characteristic &&
            mentioned_domain(text, residue, domain.kernels).field->characteristic != domain.field->characteristic) {
            text.fail(residue.place, "expected the modulus ", characteristic, ", since the field is ", domain.name());
        }
    }
    if (domain.binary_degree() != 0 && !syntax.wide_residue.empty()) {
        text.fail(syntax.wide_residue, "an integer of ", domain.name(), " is a bit pattern, so Mod takes only 0 or 1");
    }
}

bool is_usual_generator(std::string_view name, const NamedDomain& domain) {
    return domain.degree() != 0 && (same_word(name, "a") || name == concat("z", domain.degree()));
}

}  // namespace polymend::tool
