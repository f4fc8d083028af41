#include "formats/system.hpp"

#include <algorithm>

#include "formats/polynomials.hpp"

namespace polymend::tool {
namespace {

/// Refuses a file that has no dense reading, whatever its entries are.
void require_dense_shape(const Statements& file, const Meaning& meaning) {
    const Tree& tree = file.syntax.tree;
    const Text& text = file.text;
    if (file.form != Form::matrices) {
        text.fail(text.content(), "this command needs the matrices 'A:' and 'b:', and takes no equations");
    }
    if (!meaning.domain.field) {
        text.fail(file.field.value_or(text.content()),
                  meaning.is_domain_stated ? "this command needs a finite field" : "the field is missing",
                  "; add a line such as 'field: GF(65537)', or give --field");
    }
    if (file.b.columns > 1) {
        text.fail(file.b.start, "b must be one row or one column in this command, but it is ", file.b.rows, " by ",
                  file.b.columns);
    }
    if (meaning.variables.size() > 1) {
        Statements::Names names = meaning.variables;
        std::sort(names.begin(), names.end());
        text.fail(tree.place(file.syntax.uses[names[1]].at), "a second variable ", quote(tree.names()[names[1]]),
                  ", after ", quote(tree.names()[names[0]]), " at ",
                  text.position(tree.place(file.syntax.uses[names[0]].at)),
                  "; this command takes polynomials in one variable");
    }
}

template <class Integer>
BasicSystem<Integer> expand_system(const Statements& file, const Meaning& meaning, std::uint64_t max_expansion) {
    const Tree& tree = file.syntax.tree;
    const NamedField& field = *meaning.domain.field;
    const std::size_t size = file.text.content().size();
    const std::uint64_t max_work = max_expansion + limits::expansion_per_byte * size;

    PolynomialReader<Integer> rehearsal(tree, meaning.roles, {field, true}, max_work);
    for (const ParsedMatrix* matrix : {&file.a, &file.b}) {
        for (const Node& node : matrix->entries) {
            rehearsal.entry(node);
        }
    }
    require_memory(size + rehearsal.bytes());

    PolynomialReader<Integer> reader(tree, meaning.roles, {field, false}, max_work);
    BasicSystem<Integer> dense;
    for (std::size_t i = 0; i < file.a.rows; ++i) {
        auto& row = dense.a.emplace_back(file.a.columns);
        for (std::size_t j = 0; j < row.size(); ++j) {
            row[j] = reader.entry(file.a.entries[i * row.size() + j]);
        }
        dense.b.push_back(reader.entry(file.b.entries[i]));
    }
    return dense;
}

}  // namespace

std::optional<NamedField> declared_field(const Text& text, KernelSet kernels) {
    const std::optional<NamedDomain> domain = stated_domain(parse_statements(text, RightSide::needed), kernels);
    return domain ? domain->field : std::nullopt;
}

SystemFile read_system(const Text& text, const std::optional<NamedField>& field, KernelSet kernels,
                       std::uint64_t max_expansion) {
    const Statements file = parse_statements(text, RightSide::needed);
    const Meaning meaning = interpret(file, field ? std::optional(NamedDomain{field, kernels}) : std::nullopt, kernels);
    require_dense_shape(file, meaning);
    const std::string_view variable = meaning.variables.empty() ? "x" : file.syntax.tree.names()[meaning.variables[0]];
    SystemFile dense = {*meaning.domain.field, {}, std::string(variable), meaning.warnings};
    if (dense.field.is_wide()) {
        dense.wide_system = expand_system<WideInteger>(file, meaning, max_expansion);
    } else {
        dense.system = expand_system<std::uint64_t>(file, meaning, max_expansion);
    }
    return dense;
}

}  // namespace polymend::tool
