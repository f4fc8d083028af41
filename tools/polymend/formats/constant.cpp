#include "formats/constant.hpp"

#include "formats/polynomials.hpp"
#include "limits.hpp"
#include "text/number.hpp"

namespace polymend::tool {

template <class Integer>
Integer read_constant(const NamedField& field, const Text& text, std::string_view word) {
    if (const auto element = parse_element<Integer>(field, word)) {
        return *element;
    }
    if (word.find_first_of("/(*^az") == std::string_view::npos) {
        return read_element<Integer>(field, text, word);
    }
    const NamedDomain domain = {field};
    Syntax syntax(text);
    const Node node = parse_expression(syntax, word);
    for (std::uint32_t name = 0; name < syntax.uses.size(); ++name) {
        if (!is_usual_generator(syntax.tree.names()[name], domain)) {
            text.fail(word, why_not_integer(word));
        }
    }
    check_residues(syntax, domain);
    const std::vector<Role> roles(syntax.uses.size(), Role::generator);
    const auto value = PolynomialReader<Integer>(syntax.tree, roles, {field, false}, limits::expansion).entry(node);
    return value.empty() ? 0 : value[0];
}

template decltype(read_constant<std::uint64_t>) read_constant<std::uint64_t>;
template decltype(read_constant<WideInteger>) read_constant<WideInteger>;

}  // namespace polymend::tool
