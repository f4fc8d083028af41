// Systems as other programs print them, and scripts that build them. Each gets its right value, or is refused.
#include "formats/system.hpp"
#include "refusal.hpp"

namespace polymend::tool {
namespace {

using Refusals = std::initializer_list<std::pair<const char*, const char*>>;

SystemFile read_pasted(const std::string& content) {
    return read_system(Text("s", content), std::nullopt, KernelSet::automatic);
}

void check_read(const std::string& content, const System& expected, const char* field = "GF(101)") {
    INFO(content);
    const SystemFile file = read_pasted(content);
    CHECK(file.field.name == field);
    CHECK(file.system.a == expected.a);
    CHECK(file.system.b == expected.b);
}

/// [x + 2, -1; x + 3, x^2 - 2] and [1; x], modulo 101.
System pasted_system() {
    return {{{{2, 1}, {100}}, {{3, 1}, {99, 0, 1}}}, {{1}, {0, 1}}};
}

TEST_CASE("a script that names its own field") {
    for (const char* script : {
             "R.<x> = GF(101)[]\nA = matrix(R, 2, 2, [x + 2, -1, x + 3, x^2 - 2])\nb = vector(R, [1, x])",
             "p = 101\nF = GF(p); R.<x> = PolynomialRing(F)\nK = R.fraction_field()\n"
             "A = Matrix(K, 2, [x+2, -1, x+3, x^2-2])\nb = vector(K, [1, x])\ny = A.solve_right(b)\nprint(y)",
             "R = PolynomialRing(Zmod(101), 't')\nx = R.gen()\nA = matrix(R, [[x+2, -1], [x+3, x^2-2]])\nb = (1, x)",
             "A = matrix(GF(101)['x'], 2, 2, [[x+2, -1], [x+3, x^2-2]])\nb = vector(GF(101)['x'], 2, [1, x])",
             "sage: x = polygen(GF(101))\nsage: A = matrix([[x + 2, -1],\n....:     [x + 3, x^2 - 2]])\nsage: b\n(1, "
             "x)",
             "A = [x + 2, -1; x + 3, x^2 - 2]*Mod(1, 101)\nb = [1, x]~\nmatsolve(A, b)",
             "? p = 101;\n? A = Mod(1, p)*[x + 2, -1; x + 3, x^2 - 2];\n? b = Mod([1, x]~, p);",
             "A = [2*x + 4, -2; 2*x + 6, 2*x^2 - 4]/Mod(2, 101)\nb = Col([1, x])",
         }) {
        check_read(script, pasted_system());
    }
}

TEST_CASE("matrices and scripts that need a field beside them") {
    for (const char* statements : {
             "A = [x+2 -1; x+3 x^2-2]\nb = [1; x]",
             "A = [x + 2 -1\n     x + 3 x^2 - 2]\nb = [1\n x]",
             "julia> A = [x+2 -2//2; x+3 (x^2 -2)]\njulia> b = [1, x]\njulia> A \\ b",
             "syms x\nA = [x+2 -1; x+3 x^2-2];\nb = [1 x]",
             "A: [x + 2, -1; x + 3, x^2 - 2]\nb =\n[1 x]",
             "A =\n[  x + 2|     -1]\n[-------+-------]\n[  x + 3|x^2 - 2]\nb: [1, x]",
             "[  x + 2      -1|      1]\n[  x + 3 x^2 - 2|      x]",
             "A = [x + 2, -1 | 1; x + 3, x^2 - 2 | x]",
             "sage: A\n[  x + 2      -1]\n[  x + 3 x^2 - 2]\nsage: b\n(1, x)",
             "(%i1) A: matrix([x+2,-1],[x+3,x^2-2])$\n(%i2) b: matrix([1],[x]);",
             ("import sympy as sp\nx = sp.symbols('x')\nA = sp.Matrix([[x + 2, -1], [x + 3, x**2 - 2]])\n"
              "b = sp.Matrix([sp.Rational(2, 2), x])\nsp.pprint(A.LUsolve(b))"),
             (">>> from sympy import Matrix, Symbol\n>>> x = Symbol('x', real=True)\n>>> A = Matrix([[x + 2, -1],\n"
              "...             [x + 3, x**2 - 2]])\n>>> b = Matrix(2, 1, [1, x])"),
             ("? a = x + 2\n%1 = x + 2\n? A = [a, -1; a + 1, x^2 - 2]\n%2 =\n[x + 2 -1]\n\n[x + 3 x^2 - 2]\n\n"
              "? b = [1, x]~\n%3 = [1, x]~\n? matdet(A)\n%4 = x^3 + 2*x^2 - x - 1"),
             "sage: A = matrix([[x+2, -1], [x+3, x^2-2]])\nsage: A\n[x + 2 -1]\n[x + 3 x^2 - 2]\nb = (1, x)",
             "A = [x + 2 -x.^0; (6)./2 + x x.*x - 2]\nb = [1; x]",
             "p = x + 2\nn = 2\nq = x^n - 2\nA = [p, -1; p + 1, q]\nb: [1, x]",
         }) {
        check_read(concat("field: GF(101)\n", statements), pasted_system());
    }
}

TEST_CASE("a space separates entries only in a matrix with no comma") {
    check_read("field: 101\nA =\n[    D^2 + 1 D^2 + D + 3]\nb = (1)", {{{{1, 0, 1}, {3, 1, 1}}}, {{1}}});
    check_read("field: 101\nA: [x+2 -1; x+3 -2]\nb: [1; 1]", {{{{2, 1}, {100}}, {{3, 1}, {99}}}, {{1}, {1}}});
    check_read("field: 101\nA: [x+2 - 1; x+3-2]\nb: [1; 1]", {{{{1, 1}}, {{1, 1}}}, {{1}, {1}}});
    check_read("field: 101\nA: [2 x; 3 x]\nb: [1, 2 x]", {{{{2}, {0, 1}}, {{3}, {0, 1}}}, {{1}, {0, 2}}});
    check_read("field: 101\nA: {{2 x}, {x -1}}\nb: {1, 1}", {{{{0, 2}}, {{100, 1}}}, {{1}, {1}}});
    check_read("field: 101\nA = Matrix([x, 2])\nb = Matrix([1, 1])", {{{{0, 1}}, {{2}}}, {{1}, {1}}});
}

TEST_CASE("a is the variable where the generator has another name, or where the text says so") {
    const char* const field = "GF(2^8):0x11d";
    check_read("field: GF(2^8)\nA: [z8*a + 1]\nb: [a^3]", {{{{1, 2}}}, {{0, 0, 0, 1}}}, field);
    check_read("F.<w> = GF(2^8)\nR.<a> = F[]\nA: [w*a + 1]\nb: [a^3]", {{{{1, 2}}}, {{0, 0, 0, 1}}}, field);
    check_read("field: GF(2^8)\nvariables: a\nA: [a + 1]\nb: [a^3]", {{{{1, 1}}}, {{0, 0, 0, 1}}}, field);
    check_read("field: GF(2^8)\nvariables: x\nA: [a + 1]\nb: [a^3]", {{{{3}}}, {{8}}}, field);
    check_read("F.<a> = GF(2^8, modulus=x^8+x^4+x^3+x+1)\nA: [a + 1]\nb: [a^8]", {{{{3}}}, {{0x1b}}}, "GF(2^8):0x11b");
    check_refused([] { read_pasted("field: GF(2^8)\nA: [a + 1]\nb: [a^3]"); }, "s:2:5: it is ambiguous whether 'a'");
}

TEST_CASE("what may mean something else at its source has a warning") {
    for (const auto& [content, expected] : Refusals{
             {"field: GF(2^8)\nA: [2*x]\nb: [1]", "s:2:5: warning: '2' is read as a bit pattern"},
             {"field: GF(2^8)\nA: [a*x]\nb: [1]", "s:2:5: warning: the field has no modulus given"},
             {"field: 7\nA: [1/2x]\nb: [1]", "s:2:8: warning: 'x' multiplies the quotient"},
             {"field: 7\nR.<x> = GF(11)[]\nA: [x]\nb: [1]", "s:2:12: warning: using GF(7), but this is GF(11)"},
         }) {
        const std::vector<std::string> warnings = read_pasted(content).warnings;
        REQUIRE(warnings.size() == 1);
        CHECK(warnings[0].starts_with(expected));
    }
    CHECK(read_pasted("field: GF(2^8):0x11b\nA: [0x2*x^2 + a]\nb: [1]").warnings.empty());
    CHECK(read_pasted("field: GF(2^8)\nA: [z8*x]\nb: [1]").warnings.empty());
}

TEST_CASE("a matrix drawn in two dimensions is refused") {
    for (const char* drawing : {
             "[        2    ]\n[x + 2  x  - 3]\n[             ]\n[x + 3    -1  ]",
             "[ 2   3]\n[x   x ]",
             "[1   ]\n[-  2]\n[x   ]",
             "[  1  ]\n[-----]\n[x + 1]",
             "⎡x  1⎤\n⎢    ⎥\n⎣1  x⎦",
         }) {
        check_refused([&] { read_pasted(concat("field: 101\nA =\n", drawing, "\nb: [1, x]")); }, "is drawn");
    }
}

TEST_CASE("a line that might change the system is never skipped") {
    for (const auto& [line, expected] : Refusals{
             {"A[0, 0] = 5", "s:4:1: expected 'field:'"},
             {"A.swap_rows(0, 1)", "s:4:1: expected 'field:'"},
             {"A.echelonize()", "s:4:1: expected 'field:'"},
             {"A *= 2", "s:4:1: expected 'field:'"},
             {"A = A.T", "s:4:1: 'A' is given twice"},
             {"print(A.rescale_row(0, 2))", "s:4:1: expected 'field:'"},
             {"print(A); b[1] = 0", "s:4:11: expected 'field:'"},
             {"y = A.solve_left(b)", "s:4:6: expected an operator"},
             {"x = 3", "s:4:1: 'x' is given a value after it was used"},
             {"modulus = 7", "s:4:1: 'modulus' is given a value that is never used"},
             {"M = [1, 2]", "s:4:1: 'M' is a matrix or a list"},
             {"from mine import x", "s:4:1: expected 'field:'"},
         }) {
        check_refused([text = line] { read_pasted(concat("field: 101\nA: [x]\nb: [1]\n", text)); }, expected);
    }
    for (const auto& [content, expected] : Refusals{
             {"load('entries.sage')\nfield: 7\nA: [p]\nb: [1]", "s:1:1: expected 'field:'"},
             {"p = x\n + 2\nfield: 7\nA: [p]\nb: [1]", "s:2:2: expected 'field:'"},
             {"field: 7\np = factor(x)\nA: [p]\nb: [1]", "s:3:5: 'p' is computed at s:2:1"},
             {"field: 7\nA.inverse()\n[x 1]\nb: [1]", "s:3:1: expected 'field:'"},
             {"field: 7\nA: [x]\nb: [1] A^-1", "s:3:8: expected the end of the matrix"},
             {"field: 7\n? A = [x]\n%1 = [x]\n[A, x] = [1, 2]", "s:4:1: expected 'field:'"},
             {"field: 7\nA: [f(x)]\nb: [1]", "s:2:5: unknown function 'f'"},
             {"field: 7\nA: [x, 1\n    -x, 2]\nb: [1]", "s:3:5: it is ambiguous whether this line starts a row"},
             {"field: 7\nA = matrix(2, 2, [1, 2, 3])\nb: [1, 1]", "s:2:5: the sizes in this call do not fit"},
             {"field: 7\nA = [x//2, 1]\nb: [1]", "s:2:8: // is ambiguous"},
             {"R.<x> = RR[]\nA: [x]\nb: [1]", "s:1:9: expected a ring over QQ"},
             {"R.<x> = Zmod(8)[]\nA: [x]\nb: [1]", "s:1:9: the modulus '8' is not a prime"},
             {"R.<x> = GF(7)[]\nA: [x*Mod(1, 5)]\nb: [1]", "s:2:14: the field is ambiguous"},
             {"A = matrix(R, [[x]])\nb: [1]", "s:1:12: the field is missing, as the ring 'R' is not defined"},
             {"Work modulo 7\nA: [x]\nb: [1]", "s:1:1: the field is missing, as a title is not read"},
         }) {
        check_refused([text = content] { read_pasted(text); }, expected);
    }
}

}  // namespace
}  // namespace polymend::tool
