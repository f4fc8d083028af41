"""PARI/GP prints a random system, the tool solves it, and the answer, pasted back whole, satisfies the system there."""
import re
import shutil
import subprocess
import sys
import unittest

from support import SKIPPED, ToolTest


def gp(script: str) -> str:
    command = ["gp", "-q", "-f", "-s", "256M"]
    done = subprocess.run(command, input=script + "\n", capture_output=True, text=True, check=True)
    assert not done.stderr, done.stderr
    return done.stdout


def binary(modulus: int) -> str:
    return f"a = ffgen(Mod(1, 2) * Pol(binary({modulus})), 'a); one = a^0;"


class PasteBack(ToolTest):
    def check(self, field: str, one: str, variable: str, degree: int = 3, unknown: str = "y") -> None:
        setup = f"""{one} setrand(1); entry() = sum(i = 0, {degree}, random(one) * {variable}^i);
            until (matdet(A) != 0, A = matrix(3, 3, i, j, entry())); b = vectorv(3, i, entry());
            """
        system = gp(setup + 'print("A = ", A); print("b = ", b)')
        answer = self.run_tool("solve", "-", "--field", field, "--errors", 2, "--corrupt", 2, input=system).stdout
        check = f'print("residual ", A * ([{unknown}1, {unknown}2, {unknown}3]~ * one) == b, " ", #wrong_points)'
        self.assertEqual(gp(setup + answer + check).splitlines()[-1], "residual 1 2")

    def test_prime_fields(self) -> None:
        for prime in [2, 7, 65537, 2 ** 64 - 59]:
            self.check(str(prime), f"one = Mod(1, {prime});", "x")

    def test_binary_fields(self) -> None:
        for degree, modulus in [(2, 7), (8, 0x11b), (64, 2 ** 64 + 0x1b)]:
            self.check(f"GF(2^{degree}):{modulus}", binary(modulus), "t")

    def test_variables_that_the_answer_must_not_overwrite(self) -> None:
        self.check("101", "one = Mod(1, 101);", "g")
        self.check("101", "one = Mod(1, 101);", "y1", unknown="u")

    def test_long_answer(self) -> None:
        answer = self.run_tool("solve", "-", "--field", 65537, input="A: [1]\nb: [(x + 1)^20000]").stdout
        check = 'print(y1 == lift((x + Mod(1, 65537))^20000))'
        self.assertEqual(gp(answer + check).splitlines()[-1], "1")

    def test_constant_system(self) -> None:
        self.check("101", "one = Mod(1, 101);", "x", degree=0)

    def test_the_report_says_how_to_define_its_field(self) -> None:
        for field, one in [("101", "Mod(1, 101)"), ("GF(2^8):0x11b", "a^0")]:
            entry = "a*t + a^9" if "^" in field else "100*t + 7"
            report = self.run_tool("solve", "-", "--field", field, input=f"A: [{entry}]\nb: [t^2 + 1]").stdout
            first = re.search('first_in_gp = "(.*)"', report)
            assert first
            check = f'print(y1 * ({entry}) == (t^2 + 1) * {one}, " ", type(pollead(g)) != "t_INT")'
            self.assertEqual(gp(f"t = 5;\n{first[1]}\n{report}{check}").splitlines()[-1], "1 1")


class Rationals(ToolTest):
    def check(self, command: str, shape: str, variables: list[str], holds: str) -> None:
        """`holds` is a condition on A, b and the report."""
        terms = " + ".join(f"number() * {name}" for name in variables)
        size = 2 ** 70 if len(variables) == 1 else 9  # PARI/GP is slow to cancel in several variables
        setup = f"""setrand(1); number() = (random({2 * size}) - {size}) / (1 + random(9));
            entry() = ({terms} + number()) / (1 + random(2) * {variables[0]});
            A = matrix({shape}, i, j, entry()); b = vectorv(2, i, entry());
            """
        system = gp(setup + 'print("A = ", A); print("b = ", b)')
        report = self.run_tool(command, "-", "--errors", 2, "--corrupt", 2, input=system).stdout
        self.assertEqual(gp(f'{setup}{report}print({holds}, " ", #wrong_points)').splitlines()[-1], "1 2")

    def test_each_command(self) -> None:
        for variables in [["x"], ["points", "status"], ["field"], ["g", "h"]]:
            self.check("solve", "2, 2", variables, "A * [y1, y2]~ == b")
            self.check("reduce", "2, 4", variables, "A * [y1, y2, y3, y4]~ == b && free == [y3, y4]")
            self.check("inverse", "2, 2", variables, "A * [y1_1, y1_2; y2_1, y2_2] == matid(2)")
            self.check("determinant", "2, 2", variables, "det == matdet(A)")

    def test_names_that_the_report_must_not_overwrite(self) -> None:
        report = self.run_tool("solve", "-", input="variables: x\n(x + 1)*g = 1\npoints = x*g").stdout
        self.assertEqual(gp(report + "print(g == 1/(x + 1) && points == x*g)").splitlines()[-1], "1")


if __name__ == "__main__":
    if not shutil.which("gp"):
        print("skipped: gp is not installed (Debian: pari-gp)")
        sys.exit(SKIPPED)
    unittest.main()
