#include "formats/system.hpp"

#include "formats/parametric.hpp"
#include "parametric/expression_node.hpp"
#include "refusal.hpp"

namespace polymend::tool {
namespace {

SystemFile parse(const std::string& content) {
    return read_system(Text("s", content), std::nullopt, KernelSet::automatic);
}

Coefficients expand(const std::string& entry, const char* field = "101") {
    return parse(concat("field: ", field, "\nA: [1]\nb: [", entry, "]")).system.b[0];
}

TEST_CASE("what each program prints gives the same system") {
    const System expected = {{{{1, 2, 1}, {98}}, {{0, 2}, {100, 0, 0, 1}}}, {{51}, {0, 1}}};
    for (const char* statements : {
             "A: [x^2 + 2*x + 1, -3; 2*x, x^3 - 1]\nb: [1/2, x]~",
             "? A = %1 = [Mod(1, 101)*(x + 1)^2, Mod(98, 101); 2*x, x^3 - 1]; \\\\ gp\n? b = Mat([1/2, x])",
             "A = [x^2 + 2*x + 1, 2*x; -3, x^3 - 1]~ /* transposed */\nb = [1/2; x];",
             "A =\n[x^2 + 2*x + 1      -3]\n\n[          2*x x^3 - 1]\nb = (1/2, x)",
             "A:\n[x^2 + 2*x + 1 -3]\n[2*x x^3 - 1]\nb:\n[1/2]\n[  x]",
             "sage: A = matrix(R, [((x+1)^2, -3), (2*x, x^3 - 1)])\nsage: b = vector(R, [1/2, x])",
             ">>> A = Matrix([\n[t**2 + 2*t + 1, -3],\n[2*t, t**3 - 1]])\n>>> b = Matrix([[1/2, t]]).T",
             "A = [['(x+1)**2', '-3'], [\"2*x\", \"x**3-1\"],]\nb = ['1/2', 'x',]",
             "(* a *) In[1]:= A := {{(1 + s)^2, -3}, {2 s, (-1 + s) (1 + s + \\\n s^2)}};\nb = Out[2]= {1/2, s}",
             "```python\nA = [(x + 1)^2, -3; 2x, x^3 - 1]\nb = [1/2, x]\n```",
             "B(λ) = [2^-1, λ]\na(λ) = [λ² + 2·λ + 1, −3; 2λ, λ^{3} – 1]",
         }) {
        for (const std::string& content : {concat("Run 12, café\n\nfield: GF(101) # prime\n", statements),
                                           concat(statements, "\nFIELD = \"gf(101)\";")}) {
            INFO(content);
            const System system = parse(content).system;
            CHECK(system.a == expected.a);
            CHECK(system.b == expected.b);
        }
    }
    CHECK(parse("field: 7\nA: Mat(λ)\nb: (1)").variable == "λ");
}

TEST_CASE("operators bind as in mathematics") {
    CHECK(expand("-x^2") == Coefficients{0, 0, 100});
    CHECK(expand("2^3^2") == Coefficients{512 % 101});
    CHECK(expand("2*-x - -3") == Coefficients{3, 99});
    CHECK(expand("1/2x") == Coefficients{0, 51});
    CHECK(expand("12/2/3") == Coefficients{2});
    CHECK(expand("x(x + 1)/(1 + 1)") == Coefficients{0, 51, 51});
    CHECK(expand("0x^2 + 0x10") == Coefficients{16});
    CHECK(expand("0^0 + (x + 1)^0 + 3^1000000000000000000") == Coefficients{3});
    CHECK(expand("(x + 1)^2 - x^2 - 2x") == Coefficients{1});
    CHECK(expand("(x - x)(x + 1)").empty());
}

TEST_CASE("in GF(2^k), a is the class of x and integers are bit patterns") {
    CHECK(expand("a^8*x + (a^3 + 1) - 3", "GF(2^8):0x11b") == Coefficients{10, 0x1b});
    CHECK(expand("0x53*0xca + z8*x", "GF(2^8):0x11b") == Coefficients{1, 2});  // the inverses of FIPS 197
    CHECK(expand("a*x", "GF(2^1)") == Coefficients{0, 1});
    CHECK(expand("a", "GF(7)") == Coefficients{0, 1});
    check_refused([] { expand("256", "GF(256)"); }, "s:3:5: '256' is out of range");
}

TEST_CASE("long products and powers expand exactly") {
    std::string all_roots;
    for (std::uint64_t root = 0; root < 1009; ++root) {
        all_roots += concat("(x - ", root, ")");
    }
    Coefficients fermat(1010);
    fermat[1] = 1008;
    fermat[1009] = 1;
    CHECK(expand(all_roots, "1009") == fermat);
    CHECK(expand("(x + 5)^1009 - x - 5", "1009") == fermat);
    CHECK(expand(concat(std::string(200, '('), "x", std::string(200, ')'))) == Coefficients{0, 1});
}

TEST_CASE("equal coefficients are one expression, and others are not") {
    const Text text("s", "unknowns: u, v\n(x + 1)*u + 2*x^2*v = 0\n(x + 2)*u + (2 x²) v = 0\nu (x+2) + (x+1) v = 0");
    const Statements file = parse_statements(text, RightSide::optional);
    const ParametricSystem system = as_parametric(file, interpret(file, std::nullopt, KernelSet::automatic)).system;
    const std::vector<int> kinds = {0, 1, 2, 1, 2, 0};
    REQUIRE(system.left.size() == kinds.size());
    const auto node = [&](std::size_t i) { return detail::ExpressionNode::of(system.left[i].value).get(); };
    for (std::size_t i = 0; i < kinds.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            CHECK((node(i) == node(j)) == (kinds[i] == kinds[j]));
        }
    }
}

TEST_CASE("an entry that is wrong, ambiguous or too large is refused at its position") {
    for (const auto& [entry, expected] : std::initializer_list<std::pair<std::string, const char*>>{
             {"2*$", "s:3:7: expected a number"},
             {"x + 2.5", "s:3:9: '2.5' has a decimal mark"},
             {"1.2E+17", "s:3:5: '1.2E+17' is in scientific notation"},
             {"2e5", "s:3:5: '2e5' is not an integer"},
             {"3x2", "s:3:5: '3x2' is ambiguous"},
             {"0b11", "s:3:5: '0b11' is ambiguous"},
             {"1 000", "s:3:7: '000' may be a group of digits"},
             {"1,000", "s:3:7: '000' may be a group of digits, but here a comma"},
             {"1/2(3)", "s:3:8: it is ambiguous"},
             {"x + X", "s:3:9: a second variable 'X', after 'x' at s:3:5"},
             {"sqrt(2)", "s:3:5: unknown function"},
             {"Mod(1, 7)", "s:3:12: expected the modulus 101"},
             {"1/x", "s:3:7: only a constant can divide"},
             {"x^-1", "s:3:5: only a constant can divide"},
             {"x^(1/2)", "s:3:9: expected ')'"},
             {"1/(100 + 1)", "s:3:7: division by zero"},
             {"x\xb2", "not UTF-8"},
             {"(x", "s:3:7: expected ')'"},
             {"x^4194305", "s:3:6: the degree exceeds the limit"},
             {"x^4194304*x", "s:3:15: the degree exceeds the limit"},
             {"((x + 1)^4096)^4096", "the degree exceeds the limit"},
             {"2^2^2^2^2^2", "the exponent exceeds the limit"},
             {"(x+1)^4000000 + (x+2)^4000000 + (x+3)^4000000", "expanding it exceeds the limit"},
             {concat(std::string(201, '('), "x", std::string(201, ')')), "s:3:205: the nesting is too deep"},
         }) {
        check_refused([text = entry] { expand(text); }, expected);
    }
}

TEST_CASE("a file that is not one system is refused at its position") {
    for (const auto& [content, expected] : std::initializer_list<std::pair<const char*, const char*>>{
             {"# nothing\n", "s:1:1: the file is empty"},
             {"A: [1]\nb: [1]", "the field is missing"},
             {"field: 6\nA: [1]\nb: [1]", "s:1:8: cannot use the field"},
             {"field: 7\nb: [1]", "the matrix is missing"},
             {"field: 7\nA: [1]", "the right side is missing"},
             {"field: 7\nfield: 11", "s:2:1: 'field' is given twice"},
             {"field: 7\nA: [1]\nA: [2]", "s:3:1: 'A' is given twice"},
             {"field: 7\nA: [1] + [2]\nb: [1]", "s:2:8: expected the end of the matrix"},
             {"field: 7\nA: [1, 2; 3, 4]'\nb: [1, 1]", "s:2:16: expected the end of the matrix"},
             {"field: 7\nA: [1, 2; 3]\nb: [1, 1]", "s:2:12: row 2 has 1 column, but row 1 has 2"},
             {"field: 7\nA: [[[1]]]\nb: [1]", "s:2:6: the lists nest too deeply"},
             {"field: 7\nA: []\nb: []", "s:2:5: expected a number"},
             {"field: 7\nA: [1; 2]\nb: [1]", "s:3:4: b has length 1, but A has 2 rows"},
             {"field: 7\nA: [1; 2]\nb: [1, 2; 3, 4]", "s:3:4: b must be one row or one column"},
             {"field: 7\nA: [1]\nb: [1", "s:3:6: expected ',' or ']', but the file ends"},
             {"field: 7\n/* A: [1]", "s:2:1: this comment is never closed"},
         }) {
        check_refused([text = content] { parse(text); }, expected);
    }
}

}  // namespace
}  // namespace polymend::tool
