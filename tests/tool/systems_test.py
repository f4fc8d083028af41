"""`solve`, `reduce`, `inverse` and `determinant` on each form of system, against answers worked out by hand."""
import json
import math
import resource
import unittest
from fractions import Fraction

from support import CAPPED, ToolTest

POINT = {"x": Fraction(10 ** 9 + 7, 13), "s": Fraction(-31337, 101), "d": Fraction(2 ** 40, 3), "m": Fraction(9973)}
X, S, D, M = POINT.values()
BRIEF = {resource.RLIMIT_CPU: 10 if CAPPED else 120}


def values_of(answer: dict) -> dict:
    """Each entry at POINT, by its name, or by its name and its free unknown."""
    point = [POINT[name] for name in answer["variables"]]

    def sparse(terms: list) -> Fraction:
        return sum((int(c) * math.prod(map(pow, point, exponents)) for c, exponents in terms), Fraction())

    def dense(coefficients: list[str]) -> Fraction:
        return sparse([(c, [degree]) for degree, c in enumerate(coefficients)])

    if "fractions" not in answer:
        return {name: dense(f) / dense(answer["denominator"]) for name, f in zip(answer["names"], answer["numerators"])}
    return {(f["name"], f["of"]) if "of" in f else f["name"]: sparse(f["numerator"]) / sparse(f["denominator"])
            for f in answer["fractions"]}


class SystemTest(ToolTest):
    def check(self, command: str, text: str, expected: dict, *options: object) -> dict:
        with self.subTest(text[:200]):
            answer = self.json(command, "-", *options, input=text, limits=BRIEF)
            self.assertEqual(list(values_of(answer).items()), list(expected.items()))
            return answer
        return {}

    def check_refusals(self, command: str, cases: list[tuple[str, str]], *options: object) -> None:
        for text, pattern in cases:
            with self.subTest(text[:200]):
                self.refused(pattern, command, "-", *options, input=text, limits=BRIEF)


class Matrices(SystemTest):
    def test_numbers_over_the_rationals(self) -> None:
        for entry, value in [("4.7e-3", Fraction(47, 10 ** 4)), (".5 + 2. + 1E+2", Fraction(205, 2)),
                             ("0x1" + "0" * 40 + "f", Fraction(16 ** 41 + 15)), ("-" + "9" * 60, 1 - 10 ** 60),
                             ("18446744073709551616/3", Fraction(2 ** 64, 3)), ("(x/2)^-3 - -x^2", 8 / X ** 3 + X ** 2),
                             ("1/(1 - 1/x)/x", 1 / (X - 1)), ("(x + 1)*(x + 1) - (x + 1)", X * X + X)]:
            self.check("solve", f"A: [1]\nb: [{entry}]", {"y1": value})

    def test_each_command(self) -> None:
        matrix = "A: [x, 1; 0, 1/s]\n"
        self.check("solve", matrix + "b: [1, 2]", {"y1": (1 - 2 * S) / X, "y2": 2 * S})
        self.check("solve", matrix + "b: [1, x; 2, 0]", {"y1_1": (1 - 2 * S) / X, "y1_2": 1, "y2_1": 2 * S, "y2_2": 0})
        self.check("solve", "unknowns: v, u\n" + matrix + "b: [1, 2]", {"u": 2 * S}, "--only", "u")
        self.check("inverse", matrix, {"y1_1": 1 / X, "y1_2": -S / X, "y2_1": 0, "y2_2": S})
        self.check("determinant", matrix + "b: [1, x; 2, 0]", {"det": X / S})
        self.check("determinant", "[x 1|5]\n[x 1|7]", {"det": 0})
        general = self.check("reduce", "[x 1 0|s]\n[0 0 1|0]", {"y1": S / X, ("y1", "y2"): -1 / X})
        self.assertEqual((general["free"], general["rank"]), (["y2"], 2))
        self.check("reduce", "A: [x, 1]\nb: [1, s]",
                   {"y1_1": 1 / X, ("y1_1", "y2_1"): -1 / X, "y1_2": S / X, ("y1_2", "y2_2"): -1 / X})

    def test_variables_are_sorted_unless_they_are_listed(self) -> None:
        self.assertEqual(self.json("determinant", "-", input="A: [x*d + s]")["variables"], ["d", "s", "x"])
        self.assertEqual(self.json("determinant", "-", input="variables: x s\nA: [s]")["variables"], ["x", "s"])

    def test_both_routes_of_solve_agree(self) -> None:
        for field in ["2", "65537", "GF(2^8):0x11b"]:
            words = ["solve", "-", "--field", field]
            dense = self.json(*words, input="A: [x^2, 1; x + 1, x^3]\nb: [1, x]")
            divided = self.json(*words, input="A: [x, 1/x; x + 1, x^3]\nb: [1/x, x]")
            self.assertLessEqual(dense.keys(), divided.keys())
            for member in ["variables", "names", "numerators", "denominator", "verified"]:
                self.assertEqual(dense[member], divided[member])

    def test_the_way_of_writing_changes_only_the_names(self) -> None:
        matrices = "A: [x^2, 1; x + 1, x^3 - x]\nb: [1, x]"
        equations = "variables: x\nx^2*u + v = 1\nx*u + u + (x^3 - x)*v = x"
        for field in ["2", "7", "65537", "GF(2^8):0x11b"]:
            for options in [[], ["--errors", 2], ["--errors", 1, "--corrupt", 3]]:
                words = ["solve", "-", "--field", field, *options]
                plain = self.json(*words, input=matrices)
                # Only the dense route needs no points, or is certain up to some errors.
                self.assertTrue(plain["certain_up_to"] > 0 if options else plain["points"] == 0)
                lines = self.run_tool(*words, input=matrices).stdout.replace("y1 =", "u =").replace("y2 =", "v =")
                for text in ["unknowns: u, v\n" + matrices, equations]:
                    self.assertEqual(self.json(*words, input=text), {**plain, "names": ["u", "v"]})
                    self.assertEqual(self.run_tool(*words, input=text).stdout, lines)

    def test_polynomials_are_read_alike_on_both_routes(self) -> None:
        for entry, coefficients in [("-x^2 + 3*x - -2", [2, 3, 6]), ("x*2*x*3 - 0*x - 7", [0, 0, 6]),
                                    ("x + x - x^0", [6, 2]), ("(-x)^2 + -x*-2", [0, 2, 1]), ("x/2 + 1", [1, 4]),
                                    ("2^3 + x^9", [1] + [0] * 8 + [1]), ("(x + 1)^2 - (1 + x)", [0, 1, 1])]:
            for options in [[], ["--only", "y1"], ["--save", self.write("probes", "")]]:
                answer = self.json("solve", "-", *options, input=f"field: 7\nA: [1]\nb: [{entry}]")
                self.assertEqual(answer["numerators"], [list(map(str, coefficients))], entry)
                self.assertEqual(answer["points"] > 0, bool(options))

    def test_a_large_matrix_with_few_entries(self) -> None:
        size = 1500
        rows = (",".join(["0"] * i + ["x"] + ["0"] * (size - 1 - i)) for i in range(size))
        text = f"field: 65537\nA: [{';'.join(rows)}]\nb: {list(range(1, size + 1))}"
        answer = self.json("solve", "-", input=text, limits=BRIEF)
        self.assertEqual(answer["numerators"], [[str(i + 1)] for i in range(size)])
        self.assertEqual(answer["denominator"], ["0", "1"])

    def test_refusals(self) -> None:
        many = "+".join(f"x{i}" for i in range(65))
        self.check_refusals("determinant", [
            ("A: [x, 1]", ":1:4: .*not square"),
            ("A: [1/x, 1;\n 1, 2/((x+1)^2 - x^2 - 2*x - 1)]", ":2:7: division by zero in QQ"),
            ("field: 7\nA: [x + (7*x)^-1]", r":2:9: division by zero in GF\(7\)"),
            ("field: 7\nA: [x + 3/14]", r":2:1[01]: division by zero in GF\(7\)"),
            ("A: [1 + 7^(10^12)]", ":1:10: .*limit of 2.22 digits"),
            ("A: [1e9999999]", ":1:5: .*limit of 2.22 digits"),
            ("A: [" + "1" * (2 ** 22 + 1) + "]", ":1:5: .*limit of 2.22 digits"),
            ("A: [1, 0; 0, (x + s)^5000000]", ":1:21: .*degree exceeds"),
            (f"A: [{many}]", "'x64'.*limit of 64 variables"),
            ("field: 65537\nA: [x + s]", r":2:9: .*GF\(65537\)"),
            ("variables: x\nA: [x + s]", ":2:9: 's' is not among the variables"),
            ("A: [2e-3 + e]", ":1:5: '2e-3' is ambiguous"),
            ("A: [1.2.3]", ":1:5: '1.2.3' is not a number"),
            ("field: QQ\nA: [Mod(1, 7)]", ":2:12: a residue has no value in QQ"),
        ])


class Failures(SystemTest):
    def failure(self, command: str, text: str, pattern: str, **members: object) -> None:
        for field in ["QQ", "65537", "5"]:
            done = self.run_tool(command, "-", "--json", "--field", field, input=text, status=1)
            self.assertRegex(done.stderr, pattern)
            self.assertNotRegex(done.stderr, "errors|bound")
            answer = json.loads(done.stdout)
            self.assertIn(answer["message"], done.stderr)
            self.assertEqual({key: answer[key] for key in answer if key.startswith(("undet", "contra"))}, members)

    def test_a_singular_system_names_its_unknowns(self) -> None:
        matrices = "A: [x, 0, 1; 0, 1, 0; 2*x, 5, 2]\nb: [1, 0, 2]"
        self.failure("solve", matrices, "; y1 and y3 are not determined; .*reduce", undetermined=["y1", "y3"])
        self.failure("inverse", matrices, "; columns 1 and 3 depend on each other$", undetermined=["y1", "y3"])
        self.failure("inverse", "A: [1, 0; x, 0]", "; column 2 is zero$", undetermined=["y2"])
        self.failure("inverse", "unknowns: u v w\n" + matrices, "; u and w are not", undetermined=["u", "w"])
        self.failure("solve", "variables: x\nu = x\nsink = sink", "; sink is not determined", undetermined=["sink"])
        self.failure("solve", "J[2]*(x)\nJ[1]*(1)", r"; J.2. and J.1. are not", undetermined=["J[2]", "J[1]"])
        self.failure("solve", f"A: [{[1] * 10}]\nb: [1]", "y7, y8 and 2 more are not",
                     undetermined=[f"y{k}" for k in range(1, 11)])

    def test_an_inconsistent_system_names_its_line(self) -> None:
        for command in ["solve", "reduce"]:
            self.failure(command, "A: [1, 1; x, x; 1, 0; 0, 1]\nb: [1, x + 1, 0, 0]", "; row 2 contradicts",
                         contradicting_equation=2)
            self.failure(command, "A: [0]\nb: [1]", "; row 1 cannot hold", contradicting_equation=1)
            self.failure(command, "variables: x\n# one\nu = x; v = 1\n\nu +\n v = x\nu = 0", "equation 3, on line 5 ",
                         contradicting_equation=3, contradicting_line=5)


class Equations(SystemTest):
    SYSTEM = "unknowns: u, v\nx*u + v = 1\n2 u == -x v\n"
    SOLUTION = {"u": X / (X * X - 2), "v": -2 / (X * X - 2)}

    def test_spellings(self) -> None:
        for text in [self.SYSTEM,
                     "variables: x\n(x)*u + (1)*v + (-1) = 0\n(2)*u + (x)*v = 0",
                     "A title\nunknowns = [u,\n v]\n-(1 - v) = -u x; u + (u + x*(v\n - 1)) =\n -x",
                     "(u + v/x)/s = 1/(s*x)  # first\n(u + v/x)^1 + 2*u/x + v = 1/x\nunknowns: u v"]:
            self.check("solve", text, self.SOLUTION)
        self.check("solve", "variables: x\nb = x*A\nA = y[1] + 1\ny[+01] = 2", {"b": 3 * X, "A": 3, "y[1]": 2})

    def test_the_order_of_elimination(self) -> None:
        self.check("reduce", "variables: x\nv = x*u", {("v", "u"): X})
        self.check("reduce", "unknowns: u, v\nv = x*u", {("u", "v"): 1 / X})

    def test_only(self) -> None:
        self.check("solve", self.SYSTEM, dict(reversed(self.SOLUTION.items())), "--only", "v, u,v")
        self.check("solve", self.SYSTEM, {"v": self.SOLUTION["v"]}, "--only-file",
                   self.write("v", "# one\r\n\r\nv\r\n"))
        for options, pattern in [(["--only", "u,x"], "--only:1:3: 'x' does not occur"), (["--only", ""], "empty"),
                                 (["--only-file", self.write("w", "u\nw\n")], "w:2:1: 'w' does not occur"),
                                 (["--only", "u", "--only-file", "v"], "not both")]:
            self.refused(pattern, "solve", "-", *options, input=self.SYSTEM)

    def test_set(self) -> None:
        text = "unknowns: u\n(x - 1)*u = s/(m - 2)"
        answer = self.check("solve", text, {"u": -S / 2}, "--set", "x=1/2", "--set", "m = 6")
        self.assertEqual(answer["variables"], ["s"])
        self.check("solve", text, {"u": 1 / (X - 1)}, "--set", "m=s+2")
        self.check("solve", text, {"u": S / 12}, "--set", "m=5", "--set", "x=m")
        for options, pattern in [(["m=2"], ":2:15: division by zero"), (["u=1"], "'u' does not occur"),
                                 (["m=1", "--set", "m=3"], "twice"), (["m=t"], "--set:1:3: 't' is no variable"),
                                 (["m=1/0"], "--set:1:5: division by zero"), (["m"], "NAME=VALUE")]:
            self.refused(pattern, "solve", "-", "--set", *options, input=text)

    def test_a_in_a_binary_field(self) -> None:
        heading = "field: GF(2^8):0x11b\nvariables: x\n"
        for equation, name, numerator in [("u/a = x", "u", ["0", "2"]), ("a = x", "a", ["0", "1"])]:
            answer = self.json("solve", "-", input=heading + equation)
            self.assertEqual((answer["names"], answer["numerators"]), ([name], [numerator]))

    def test_wrong_evaluations_are_counted(self) -> None:
        answer = self.check("solve", self.SYSTEM, self.SOLUTION, "--errors", 3, "--corrupt", 3)
        self.assertEqual((len(answer["wrong_points"]), answer["verified"]), (3, True))

    def test_no_answer(self) -> None:
        for command, text, pattern in [("solve", "unknowns: u, v\nu = x*v", "singular.*polymend reduce"),
                                       ("solve", "field: 7\nA: [x, 1]\nb: [1]", "singular.*polymend reduce"),
                                       ("reduce", "unknowns: u\nu = x\nu = 1", "inconsistent"),
                                       ("inverse", "A: [x, x^2; 1, x]", "singular")]:
            self.assertRegex(self.json(command, "-", input=text, status=1)["message"], pattern)
        self.refused("0 of 1 entries.*--max-points", "solve", "-", "--max-points", 20, status=1,
                     input="unknowns: u\nu = (x + s + 1)^50")

    def test_refusals(self) -> None:
        self.check_refusals("solve", [("unknowns: u, v\n" + equation, pattern) for equation, pattern in [
            ("u = 1 + x*u*(v + 1)", ":2:13: .*not linear"), ("x/u = 1", ":2:3: .*not linear"),
            ("(u + 1)^2 = 1", ":2:1: .*not linear"), ("u^-1 = 1", ":2:1: .*not linear"),
            ("u + v\n + 1 = 0", ":3:2: expected '='"), ("u = v = 1", ":2:7: expected an operator"),
            ("u = sin(x)", ":2:5: unknown function"), ("variables: x\nu = s", ":3:5: 's' is not among"),
            ("variables: u\nv = 1", ":2:12: 'u' is listed twice"), ("", "the equations are missing")]])
        self.check_refusals("solve", [("u = x", "the unknowns are not named"), ("variables: x\nx = 1", "no unknown"),
                                      ("x*u\n + v = 1\nvariables: x", ":2:2: .*a title or the start")])

    def test_long_input_is_read_in_linear_time(self) -> None:
        count = 200000
        self.check("solve", "unknowns: u\nu = " + "+".join(["x"] * count), {"u": count * X})
        self.check("solve", "variables: x\n" + ";".join(f"u{i} = {i}*x" for i in range(count)), {"u7": 7 * X},
                   "--only", "u7")
        chain = "p0 = x\n" + "".join(f"p{i + 1} = p{i} + 1\n" for i in range(count))
        self.check("determinant", chain + f"A: [p{count}]", {"det": X + count})


class Lists(SystemTest):
    def test_terms(self) -> None:
        text = "# a = b\nJ[2,0]*(m)\n# within\nJ[1, 0]*(d-2)\nJ[+2,-0]*m\n \t\n\nJ[3,0]\nJ[2,0]*-1/2"
        ratio = (2 - D) / (2 * M)
        self.check("reduce", text, {("J[3,0]", "J[1,0]"): ratio / 2, ("J[2,0]", "J[1,0]"): ratio})
        self.check("reduce", text, {("J[2,0]", "J[1,0]"): ratio}, "--only", "J[2, 0],J[1,0]")

    def test_the_order_of_elimination(self) -> None:
        for written, order in [("9 100 20 18446744073709551616", "18446744073709551616 100 20 9"),
                               ("B[9,9] A[0,0] B[1,1]", "A[0,0] B[9,9] B[1,1]"),
                               ("J[5,0] J[0,5] J[1,1] J[1,-4] J[1,-5]", "J[1,1] J[1,-5] J[5,0] J[1,-4] J[0,5]")]:
            answer = self.json("reduce", "-", input="".join(f"{name}*(0)\n" for name in written.split()))
            self.assertEqual(answer["free"], order.split())

    def test_refusals(self) -> None:
        self.check_refusals("reduce", [("J[1]*(d)\n" + line, pattern) for line, pattern in [
            ("J[2]*(J[1])", ":2:7: .*not linear"), ("J[2]*(d) J[3]*(d)", ":2:10: .*not linear"),
            ("J[2]*d-2", ":2:7: expected the end of the line"), ("(d)*J[2]", ":2:1: expected a term"),
            ("J[d]*(1)", ":2:2: the indices"), ("J[9999999999]*(1)", ":2:1: an index exceeds"),
            ("J[2]*(1/(d-d))", ":2:9: division by zero")]])


if __name__ == "__main__":
    unittest.main()
