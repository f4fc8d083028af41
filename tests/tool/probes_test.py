"""`query` over QQ and in several variables, and --save for it and for systems. usage: probes_test.py POLYMEND"""
import json
import random
import resource
import subprocess
import sys
import time
import unittest
from pathlib import Path
from typing import Any

from support import TOOL, ToolTest

P = 2**61 - 1
QUERY = ["query", "--json", "--unknowns", "2", "--field", "QQ", "--variables", "s,t"]
SAVE = ["--save", "probes.csv"]
DENOMINATOR = [["7", [1, 0]], ["1", [0, 3]], ["1", [0, 0]]]
FRACTIONS = [{"name": "y1", "numerator": [["3", [2, 1]], [str(-10**25), [0, 0]]], "denominator": DENOMINATOR},
             {"name": "y2", "numerator": [["1", [1, 0]], ["2", [0, 0]]], "denominator": DENOMINATOR}]
SYSTEM = "A: [s^3 + 3^70, t, 1; 1, s*t - 2, t^2; s, 3, s + t^4]\nb: [1, s, t]\n"


def box(fault: str = "none", prime: object = "QQ") -> list[str]:
    return ["--", sys.executable, "-BIS", str(Path(__file__).with_name("modular_box.py").resolve()), str(prime), fault]


class ProbesTest(ToolTest):
    def lines(self, name: str) -> list[str]:
        return (self.folder / name).read_text().splitlines() if (self.folder / name).exists() else []

    def report(self, *words: object, **options: Any) -> Any:
        (self.folder / "asked").unlink(missing_ok=True)
        return json.loads(self.run_tool(*words, **options).stdout)

    def solved(self, *words: object) -> Any:
        report = self.report(*words)
        self.assertEqual((report["variables"], report["fractions"]), (["s", "t"], FRACTIONS))
        self.assertLessEqual(report["chance_wrong"], 1e-9)
        return report


class Query(ProbesTest):
    def test_one_variable_over_the_rationals(self) -> None:
        report = self.report("query", "--json", "--field", "QQ", "--unknowns", 2, *box("wrong"))
        self.assertEqual([report[key] for key in ("variables", "names", "numerators", "denominator")],
                         [["x"], ["y1", "y2"], [[str(-10**25), "0", "3"], ["2", "1"]], ["2", "7"]])
        self.assertEqual(report["points"], len(self.lines("asked")))
        self.assertEqual(report["primes"], len({line.split(",")[0] for line in self.lines("asked")}))

    def test_one_named_variable_over_a_finite_field(self) -> None:
        text = self.run_tool("query", "--field", 65537, "--variables", "t", "--unknowns", 1, "--",
                             "sh", "-c", "while read t; do echo $t,$((t * t + 1)); done").stdout
        self.assertIn("y1 = t^2 + 1\n", text)

    def test_two_variables_over_a_prime_field(self) -> None:
        report = self.report("query", "--json", "--field", P, "--variables", "s, t", "--unknowns", 2, *box("wrong", P))
        monic = [{key: [[str(int(c) * pow(7, -1, P) % P), powers] for c, powers in value] if key != "name" else value
                  for key, value in fraction.items()} for fraction in FRACTIONS]
        self.assertEqual(report["fractions"], monic)

    def test_wrong_replies_are_named_for_any_number_of_copies(self) -> None:
        report = self.solved(*QUERY, *box("wrong"))
        lies = {line for line in self.lines("asked") if random.Random(line + "\n").random() < 0.1}
        self.assertTrue(report["wrong_points"])
        self.assertLessEqual({",".join(point) for point in report["wrong_points"]}, lies)
        self.assertEqual(self.solved(*QUERY, "--jobs", 3, *box("wrong")), report)

    def test_a_wrong_prime_is_named(self) -> None:
        report = self.solved(*QUERY, *box("prime"))
        primes = list(dict.fromkeys(line.split(",")[0] for line in self.lines("asked")))
        self.assertEqual(report["wrong_primes"], [primes[1]])

    def test_a_box_without_the_prime_is_shown_the_form(self) -> None:
        self.refused(r"printed '1,2'.*expected '\d+,\d+,\d+,y1,y2'", *QUERY, "--",
                     "sh", "-c", "while read line; do echo 1,2; done")

    def test_too_few_points_say_how_far_it_got(self) -> None:
        self.assertIn("0 of 2 entries", self.report(*QUERY, "--max-points", 5, *box(), status=1)["message"])
        self.assertLessEqual(len(self.lines("asked")), 5)

    def test_bad_usage(self) -> None:
        for words, why in [(["QQ", "--variables", "s,s"], "twice"), (["QQ", "--variables", "s,"], "not a name"),
                           (["QQ", "--variables", "2s"], "not a name"), (["QQ", "--df", "3"], "--df needs a finite"),
                           (["65537", "--variables", "s,t"], r"GF\(65537\) is not suited"),
                           (["QQ", "--variables", ",".join(f"x{i}" for i in range(65))], "64")]:
            self.refused(why, "query", "--unknowns", 1, "--field", *words, "--", "true")


class Saving(ProbesTest):
    def test_a_killed_query_repeats_only_the_point_in_progress(self) -> None:
        whole = self.solved(*QUERY, *box("wrong"))
        points = self.lines("asked")
        for stall in (2, len(points) // 2, len(points)):
            for name in ("asked", "probes.csv"):
                (self.folder / name).unlink(missing_ok=True)
            self.write("stall", str(stall))
            with subprocess.Popen([TOOL, *QUERY, *SAVE, *box("wrong")], cwd=self.folder) as tool:
                while len(self.lines("asked")) < stall and tool.poll() is None:
                    time.sleep(0.01)
                self.refused("another job is saving", *QUERY, *SAVE, *box())
                tool.kill()
            (self.folder / "stall").unlink()
            self.assertEqual(self.solved(*QUERY, *SAVE, *box("wrong")), {**whole, "resumed_rows": stall - 1})
            self.assertEqual(self.lines("asked"), points[stall - 1:])

    def test_points_that_gave_nothing_do_not_change_the_course(self) -> None:
        for fault in ("crash", "unknown"):
            (self.folder / "probes.csv").unlink(missing_ok=True)
            first = self.solved(*QUERY, *SAVE, *box(fault))
            self.assertTrue(any(line.endswith(",?") for line in self.lines("probes.csv")))
            self.assertEqual(self.solved(*QUERY, *SAVE, *box(fault))["points"], first["points"])
            self.assertLessEqual(len(self.lines("asked")), 2)

    def test_a_broken_box_spoils_no_point(self) -> None:
        self.refused("no usable row", *QUERY, *SAVE, "--", "false")
        self.assertEqual(self.solved(*QUERY, *SAVE, *box()), self.solved(*QUERY, *box()))

    def test_a_file_cut_short_or_damaged_is_taken_up(self) -> None:
        whole = self.solved(*QUERY, *SAVE, *box())
        saved = (self.folder / "probes.csv").read_text()
        for size in (0, 9, 40, len(saved) // 2, len(saved) - 3, len(saved) - 1):
            self.write("probes.csv", saved[:size])
            rows = max(saved[:size].count("\n") - 2, 0)
            self.assertEqual(self.solved(*QUERY, *SAVE, *box()), {**whole, "resumed_rows": rows})
            self.assertEqual((self.folder / "probes.csv").read_text(), saved)
        lines = saved.splitlines()
        self.write("probes.csv", "\n".join([*lines[:3], lines[3] + "x", "\0\0", *lines[5:], ""]))
        self.solved(*QUERY, *SAVE, *box())
        self.assertEqual(len(self.lines("asked")), 2)

    def test_systems_resume_after_a_full_disk(self) -> None:
        self.write("system.txt", SYSTEM)
        for words in (["solve"], ["reduce"], ["inverse"], ["determinant"], ["solve", "--set", "t=2", "--corrupt", 2],
                      ["solve", "--set", "t=1", "--field", 65537], ["inverse", "--set", "t=1", "--field", "GF(4)"]):
            with self.subTest(words):
                job = [*words, "system.txt", "--json"]
                (self.folder / "probes.csv").unlink(missing_ok=True)
                whole = self.report(*job, *SAVE)
                saved = (self.folder / "probes.csv").read_text()
                self.assertEqual(self.report(*job).get("fractions"), whole.get("fractions"))
                (self.folder / "probes.csv").unlink()
                size = len(saved) * 3 // 4
                self.refused("cannot write to probes.csv", *job, *SAVE, limits={resource.RLIMIT_FSIZE: size})
                rows = saved[:size].count("\n") - 2
                self.assertGreater(rows, 0)
                self.assertEqual(self.report(*job, *SAVE), {**whole, "resumed_rows": rows})
                self.assertEqual((self.folder / "probes.csv").read_text(), saved)

    def test_a_file_of_another_problem_is_left_as_it_is(self) -> None:
        job = ["solve", self.write("system.txt", SYSTEM), "--json"]
        self.report(*job, *SAVE)
        saved = self.lines("probes.csv")
        for other in (["solve", self.write("other.txt", SYSTEM.replace("70", "71"))], ["inverse", "system.txt"],
                      [*job, "--only", "y2"], [*job, "--set", "t=1"], [*job, "--field", P]):
            self.refused("another problem", *other, *SAVE)
        self.refused("another problem", *QUERY, *SAVE, *box())
        self.refused("another problem", "query", "--field", P, "--unknowns", 3, *SAVE, *box())
        self.refused("no evaluation file", "reconstruct", "probes.csv", "--field", P)
        self.assertEqual(self.lines("probes.csv"), saved)
        self.refused("holds no probes", *job, "--save", "system.txt")
        self.assertEqual((self.folder / "system.txt").read_text(), SYSTEM)


if __name__ == "__main__":
    unittest.main()
