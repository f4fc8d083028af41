"""Every command over the wide fields. Expected values are planted with Python's integers, or checked by PARI/GP."""
import random
import re
import shutil
import subprocess
import sys
import unittest

from support import ToolTest

P = 2**255 - 19
FIELDS = {
    "GF(2^255-19)": "Mod(1, 2^255 - 19)",
    "GF(2^521-1)": "Mod(1, 2^521 - 1)",
    "GF(2^128)": "ffgen(Mod(1, 2) * (t^128 + t^7 + t^2 + t + 1), 'a)",
    "GF(2^571):x^571+x^10+x^5+x^2+1": "ffgen(Mod(1, 2) * (t^571 + t^10 + t^5 + t^2 + 1), 'a)",
    "GF(9)": "ffgen(Mod(1, 3) * (t^2 + 2*t + 2), 'a)",
    "GF(343)": "ffgen(Mod(1, 7) * (t^3 + 6*t^2 + 4), 'a)",
    "GF(2013265921^4):x^4-11": "ffgen(Mod(1, 2013265921) * (t^4 - 11), 'a)",
}


def gp(script: str) -> str:
    done = subprocess.run(["gp", "-q", "-f"], input=script + "\n", capture_output=True, text=True, check=True)
    assert not done.stderr, done.stderr
    return done.stdout


class WideFields(ToolTest):
    @unittest.skipUnless(shutil.which("gp"), "gp is not installed")
    def test_answers_paste_back(self) -> None:
        for field, element in FIELDS.items():
            with self.subTest(field):
                self.write("s", gp(f"""e = {element}; setrand(1); entry() = sum(i = 0, 2, random(e) * x^i);
                    print("A = ", matrix(2, 2, i, j, entry())); print("b = ", vectorv(2, i, entry()))"""))
                system = (self.folder / "s").read_text().replace("A =", "M =")
                reports = [self.run_tool("solve", "s", "--field", field, "--errors", 2, "--corrupt", 2).stdout]
                if field != "GF(9)":
                    rows = self.run_tool("evaluate", "s", "--field", field, "--points", 60, "--corrupt", 2).stdout
                    raw = self.run_tool("evaluate", "s", "--field", field, "--raw").stdout
                    reports += [self.run_tool("reconstruct", "-", input=re.sub("# d.*\n", "", rows)).stdout,
                                self.run_tool("reconstruct", "-", "--system", "s", "--field", field, input=rows).stdout,
                                self.run_tool("reconstruct", "-", input=raw).stdout]
                for report in reports:
                    first = re.findall('first_in_gp = "(.*)"', report)[0]
                    checked = gp(f"{first}\n{system}{report}print(M * [y1, y2]~ == b)")
                    self.assertEqual(checked.splitlines()[-1], "1")

    def test_an_integer_is_digits_in_a_table_and_a_multiple_of_one_in_an_expression(self) -> None:
        def constant(cell: str) -> list[str]:
            answer = self.json("reconstruct", "-", "--field", 343, "--df", 0, "--dg", 0, input=f"1,{cell}\n")
            return answer["numerators"][0]

        for cell, value in {"10": 10, "0x156": 342, "10*a + 8": 22, "1/2": 4, "z3^3": 52}.items():
            self.assertEqual(constant(cell), [str(value)])
        for cell in ["343", "-1"]:
            self.refused("out of range.*0 to 342", "reconstruct", "-", "--field", 343, input=f"1,{cell}\n")
        for setting, value in {"t=10": "13", "t=10*a": "24", "t=-1": "2"}.items():
            answer = self.json("solve", "-", "--set", setting, input="field: GF(343)\nA: [1]\nb: [t + 10]")
            self.assertEqual(answer["numerators"], [[value]])
        self.refused("integer below 7", "solve", "-", "--set", "t=-7", input="field: GF(343)\nA: [1]\nb: [t]")

    def test_a_modulus_from_sage_keeps_its_signs(self) -> None:
        system = "K.<w> = GF(5^2, modulus=x^2 - 2)\nR.<x> = K[]\nA = matrix(R, [[1]])\nb = vector(R, [w^2*x + w])"
        answer = self.json("solve", "-", input=system)
        self.assertEqual((answer["field"], answer["numerators"]), ("GF(5^2):x^2+3", [["5", "2"]]))

    def test_query_and_its_saved_rows(self) -> None:
        box = f"import sys\nfor x in sys.stdin: print(int(x), -pow(int(x) + 2**200, -1, {P}), flush=True)"
        words = ["query", "--field", P, "--unknowns", 1, "--save", "rows", "--json", "--"]
        for command in [sys.executable, "-c", box], ["false"]:
            self.assertIn(f'"numerators":[["{P - 1}"]],"denominator":["{2**200}","1"]',
                          self.run_tool(*words, *command).stdout)

    def test_words_vanish_at_the_roots_of_any_generator(self) -> None:
        draw = random.Random(1)
        for generator in 2, draw.randrange(P):
            code = ["-", "--field", P, "--parity", 4, "--generator", generator, "--first-root", 5, "--root-step", 3]
            data = [str(draw.randrange(P)) for _ in range(5)]
            word = self.json("rs", "encode", *code, input=" ".join(data))["words"][0]
            self.assertEqual(word[:5], data)
            for root in (pow(generator, 3 * i, P) for i in range(5, 9)):
                self.assertEqual(sum(int(c) * root**e for e, c in enumerate(reversed(word))) % P, 0)
            damaged = " ".join(["?", "?", "1", *word[3:]])
            self.assertEqual(self.json("rs", "decode", *code, input=damaged)["words"], [word])

    def test_plan_and_experiment_know_the_size(self) -> None:
        plan = self.json("plan", "--field", P, "--unknowns", 2, "--df", 1, "--dg", 1, "--errors", 3)
        self.assertAlmostEqual(plan["failure_bound"] * P, 4)
        small, large = self.json("experiment", "--field", 25, "--field", P, "--trials", 300)["rows"]
        self.assertEqual((small["q"], large["q"], large["p"]), (25, float(P), 0))
        self.assertLess(small["p"], small["p_glz"])

    def test_refusals(self) -> None:
        self.refused("--save on a system", "solve", "-", "--field", P, "--save", "rows", input="A: [x]\nb: [1]")
        self.assertFalse((self.folder / "rows").exists())
        self.refused("several variables", "solve", "-", "--field", P, input="A: [x]\nb: [y]")
        self.refused("several variables", "query", "--field", 9, "--variables", "s,t", "--unknowns", 1, "false")
        self.refused("1:.*division by zero", "solve", "-", "--field", 9, input="A: [x/3]\nb: [1]")
        self.refused("--binary needs", "rs", "encode", "-", "--binary", "--field", 243, "--parity", 2, input="")
        self.refused("--generator is needed", "rs", "encode", "-", "--field", P, "--parity", 2, input="1")
        self.refused("too many", "rs", "encode", "-", "--field", P, "--parity", 2, "--generator", P - 1, input="1")
        self.refused("out of range", "reconstruct", "-", "--field", "2^128", input=f"1,{2**128}")
        for rounded in "5.78960446186581E+76", "578960446186581" + "0" * 62:
            self.refused("spreadsheet", "reconstruct", "-", "--field", P, input=f"1,{rounded}")


if __name__ == "__main__":
    unittest.main()
