"""The commands from end to end, against a solution worked out by Cramer's rule."""
import os
import pty
import resource
import signal
import subprocess
import unittest
from xml.etree import ElementTree

from support import CAPPED, SAMPLE, TOOL, ToolTest

P = 65537
HALF = (P + 1) // 2
NUMERATORS = [[P - HALF, 3, 0, HALF], [0, 0, 2, 1]]
DENOMINATOR = [P - 1, 4, P - 1, 1, 2, 1]


def integers(strings: list[str]) -> list[int]:
    return [int(string) for string in strings]


def value(polynomial: list[int], x: int) -> int:
    return sum(coefficient * pow(x, degree, P) for degree, coefficient in enumerate(polynomial)) % P


def solution_at(x: int) -> list[int]:
    return [value(numerator, x) * pow(value(DENOMINATOR, x), -1, P) % P for numerator in NUMERATORS]


def rows_of(text: str) -> list[list[int]]:
    return [integers(line.split(",")) for line in text.splitlines() if line[0].isdigit() and "?" not in line]


class Solving(ToolTest):
    def check_solved(self, answer: dict, verified: bool) -> None:
        self.assertEqual((answer["status"], answer["verified"], answer["field"]), ("solved", verified, "GF(65537)"))
        self.assertEqual([integers(numerator) for numerator in answer["numerators"]], NUMERATORS)
        self.assertEqual(integers(answer["denominator"]), DENOMINATOR)

    def test_solve(self) -> None:
        answer = self.json("solve", SAMPLE, "--errors", 3, "--corrupt", 3)
        self.check_solved(answer, True)
        self.assertEqual(len(answer["wrong_points"]), 3)
        self.assertEqual(answer, self.json("solve", SAMPLE, "--errors=3", "--corrupt=3", "--threads=3",
                                           "--kernels=portable"))

    def test_solve_in_a_small_field_says_where_its_points_are(self) -> None:
        self.assertGreater(self.json("solve", SAMPLE, "--field", 3, "--errors", 1)["extension_degree"], 1)
        self.assertIn("extension", self.run_tool("solve", SAMPLE, "--field", 3, "--errors", 1).stdout)

    def test_no_solution(self) -> None:
        for system, cause in [("A: [x, x^2; 1, x]\nb: [x, 1]", "singular"), ("A: [x, 1]\nb: [1]", "singular"),
                              ("A: [x; 1]\nb: [1, 1]", "inconsistent")]:
            answer = self.json("solve", "-", "--field", P, input=system, status=1)
            self.assertEqual(answer["status"], "failed")
            self.assertIn(cause, answer["message"])
            self.refused(cause, "evaluate", "-", "--field", P, input=system, status=1)

    def test_reconstruct_names_the_rows_that_evaluate_corrupted(self) -> None:
        table = self.run_tool("evaluate", SAMPLE, "--errors", 4, "--corrupt", 4, "--seed", 5).stdout
        wrong = sorted(x for x, *values in rows_of(table) if values != solution_at(x))
        self.assertEqual(len(wrong), 4)
        for options in (["--threads", "1"], ["--errors", "4"], ["--system", SAMPLE], ["--method", "fast"]):
            answer = self.json("reconstruct", "-", *options, input=table)
            self.check_solved(answer, SAMPLE in options)
            self.assertEqual(integers(answer["wrong_points"]), wrong)

    def test_slices_make_up_the_whole(self) -> None:
        whole = self.run_tool("evaluate", SAMPLE, "--points", 20, "--raw").stdout
        parts = [self.run_tool("evaluate", SAMPLE, "--points", 20, "--raw", f"--part={i}/3").stdout for i in (1, 2, 3)]
        self.assertEqual(sorted(rows_of("".join(parts))), sorted(rows_of(whole)))
        self.assertEqual([integers(row) for row in self.json("evaluate", SAMPLE, "--points", 20, "--raw")["rows"]],
                         rows_of(whole))
        for x, *entries in rows_of(whole):
            self.assertEqual(entries, [(x + 1) ** 2 % P, P - 3, 2 * x % P, (x ** 3 - 1) % P, HALF, x])
        answer = self.json("reconstruct", *(self.write(f"{i}.csv", part) for i, part in enumerate(parts)))
        self.check_solved(answer, False)
        self.assertEqual(answer["points"], 20)

    def test_no_certain_answer_says_what_would_help(self) -> None:
        rows = [",".join(map(str, [x, *solution_at(x)])) + "\n" for x in range(1, 12)]
        bounds = ["--field", P, "--df", 3, "--dg", 5]
        self.refused("4 usable points.* need 9", "reconstruct", "-", *bounds, input="".join(rows[:4]), status=1)
        answer = self.json("reconstruct", "-", *bounds, "--errors", 9, input="".join(rows), status=1)
        self.assertEqual(answer["status"], "ambiguous")
        self.assertIn("27 points settle any 9 errors", answer["message"])
        self.assertEqual(integers(answer["denominator"]), DENOMINATOR)

    def test_files_that_contradict_each_other(self) -> None:
        other = self.write("other.csv", self.run_tool("evaluate", SAMPLE, "--field", 101).stdout)
        own = self.write("own.csv", self.run_tool("evaluate", SAMPLE).stdout)
        self.refused("other.csv:1:10: .*contradict", "reconstruct", own, other)
        self.refused("contradict", "reconstruct", other, "--system", SAMPLE)
        self.refused("2 unknowns", "reconstruct", "-", "--system", SAMPLE, input="1,2\n")


class Planning(ToolTest):
    sizes = ["--unknowns", 3, "--df", 2, "--dg", 2]

    def counts(self, *words: object) -> list[object]:
        plan = self.json("plan", *words)
        return [plan[key] for key in ("classical", "paper", "tight", "failure_bound")]

    def test_counts(self) -> None:
        self.assertEqual(self.counts(*self.sizes, "--errors", 5, "--field", 16), [15, 12, 11, 7 / 16])
        self.assertEqual(self.counts(*self.sizes, "--points", 12), [3, 5, 6, None])
        self.assertEqual(self.counts(*self.sizes, "--points", 4), [None, None, 0, None])
        self.refused("too few points", "plan", *self.sizes, "--points", 3, status=1)

    def test_the_points_planned_for_a_system_are_enough(self) -> None:
        points = self.counts("--system", SAMPLE, "--errors", 4)[0]
        table = self.run_tool("evaluate", SAMPLE, "--points", points, "--corrupt", 4).stdout
        self.assertTrue(self.json("reconstruct", "-", "--system", SAMPLE, "--errors", 4, input=table)["verified"])

    def test_small_fields(self) -> None:
        self.refused(r"too small: GF\(11\) has 11 elements.* 12 ", "plan", *self.sizes, "--errors", 5, "--field", 11,
                     status=1)
        self.refused(r"too small: GF\(7\) has 7 elements", "evaluate", SAMPLE, "--field", 7, status=1)
        self.refused("too small", "experiment", "--field", 8, status=1)


class Experimenting(ToolTest):
    def test_the_bounds_and_the_printed_figures_are_the_papers(self) -> None:
        table = [(16, 0.003, 0.437, 0.071, 0.004), (32, 0.001, 0.219, 0.033, 0.002), (64, 0, 0.109, 0.016, 0.001)]
        for row, (q, p, glz, bms, p_star) in zip(self.json("experiment", "--trials", 10)["rows"], table, strict=True):
            self.assertEqual((row["q"], row["printed_p"], row["printed_p_star"]), (q, p, p_star))
            self.assertAlmostEqual(row["p_glz"], glz, delta=0.0006)
            self.assertAlmostEqual(row["p_bms"], bms, delta=0.0006)

    @unittest.skipUnless(CAPPED, "so many trials take minutes under a sanitizer")
    def test_the_printed_algorithm_fails_as_often_as_a_draw_hits_the_true_value(self) -> None:
        trials = 200000
        row = self.json("experiment", "--field", 16, "--trials", trials)["rows"][0]
        hits = 1 - (1 - 16 ** -3) ** 5
        self.assertAlmostEqual(row["p"], hits, delta=3 * (hits / trials) ** 0.5)  # three deviations: a fifth of it
        self.assertLess(row["p_default"], hits / 10)
        self.assertLess(row["p"], row["p_star"])
        self.assertLess(row["p_star"], row["printed_p_star"])

    def test_one_error_in_one_unknown_is_no_error_once_in_q_draws(self) -> None:
        words = ["experiment", "--field", 7, "--unknowns", 1, "--df", 1, "--dg", 0, "--errors", 1, "--trials", 3000]
        row = self.json(*words, "--threads", 1)["rows"][0]
        self.assertAlmostEqual(row["p"], 1 / 7, delta=0.03)
        self.assertEqual(row["p_default"], 0)
        self.assertEqual(row, self.json(*words, "--threads", 3)["rows"][0])

    def test_chart(self) -> None:
        name = "<a \"b\" & 'c'>\\\t.svg"
        self.assertEqual(self.json("experiment", "--trials", 10, "--svg", name)["svg"], name)
        self.assertEqual(os.listdir(self.folder), [name])
        marks = ElementTree.parse(self.folder / name).findall("{http://www.w3.org/2000/svg}circle")
        self.assertEqual(len(marks), 7 * (3 + 1))  # each series in each field, and in the legend


class Usage(ToolTest):
    def test_mistakes(self) -> None:
        self.refused("did you mean 'reconstruct'", "recnostruct")
        self.refused("did you mean '--errors'", "solve", SAMPLE, "--erors", 1)
        self.refused("did you mean 'structured'", "reconstruct", "-", "--method", "structred")
        self.refused("SYSTEM is missing", "solve")
        self.refused("cannot read absent.txt", "solve", "absent.txt")
        self.refused(r"cannot read \.: Is a directory", "solve", ".")
        self.refused("not both", "evaluate", SAMPLE, "--errors", 1, "--points", 9)
        self.refused("--part needs I/N", "evaluate", SAMPLE, "--part", "0/2")
        self.refused("--corrupt 99", "evaluate", SAMPLE, "--corrupt", 99)
        self.refused("both degree bounds", "reconstruct", "-", "--field", 7, "--method", "fast", input="1,2\n")
        self.refused("needs --errors", "reconstruct", "-", "--method", "paper")

    def test_progress_appears_on_a_terminal_only(self) -> None:
        """Each job is too long to end by itself, so it is stopped at the first bar or after a second's work."""
        endless = ["experiment", "--trials", "4000000000", "--threads", "1"]
        screen, terminal = pty.openpty()
        with subprocess.Popen([TOOL, *endless], stdout=subprocess.DEVNULL, stderr=terminal,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (20, 20))) as process:
            os.close(terminal)
            shown = b""
            while b"GF" not in shown:
                shown += os.read(screen, 4096)
            process.kill()
        os.close(screen)
        self.assertRegex(shown, rb"^\r\[\.{30}\] 0% GF")
        self.assertEqual(self.run_tool(*endless, limits={resource.RLIMIT_CPU: 1}, status=-signal.SIGKILL).stderr, "")


if __name__ == "__main__":
    unittest.main()
