#!/usr/bin/env python3
"""Runs `polymend query` on black boxes that misbehave. usage: query_test.py PATH/TO/polymend"""
import json
import os
import resource
import signal
import subprocess
import sys
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

from support import TOOL, ToolTest

QUERY = ["query", "--field", "65537", "--unknowns", "4"]
SOLUTION = [[["1", "0", "0", "1"], ["0", "2"], ["5"], ["7", "0", "1"]], ["3", "0", "1"]]


def box(fault: str = "none", period: int = 1) -> list[str]:
    return ["--", sys.executable, "-BIS", str(Path(__file__).with_name("black_box.py").resolve()), fault, str(period)]


def is_alive(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


class QueryTest(ToolTest):
    def numbers(self, name: str) -> list[int]:
        path = self.folder / name
        return list(map(int, path.read_text().split())) if path.exists() else []

    def survivors(self) -> list[int]:
        return list(filter(is_alive, self.numbers("pids")))

    def wait_until(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def report(self, *words: object, **options: Any) -> Any:
        (self.folder / "asked").unlink(missing_ok=True)
        report = self.json(*words, **options)
        self.assertEqual(self.survivors(), [])
        return report

    def json(self, *words: object, **options: Any) -> Any:
        """Here --json must come before the box's command."""
        return json.loads(self.run_tool(words[0], "--json", *words[1:], **options).stdout)

    def solved(self, *words: object) -> Any:
        report = self.report(*words)
        self.assertEqual([report["numerators"], report["denominator"]], SOLUTION)
        self.assertLessEqual(report["chance_wrong"], 1e-9)
        return report

    def asked_multiples(self, period: int) -> list[str]:
        multiples = [str(x) for x in sorted(self.numbers("asked")) if x % period == 0]
        self.assertTrue(multiples)
        return multiples

    def saved_points(self) -> list[int]:
        lines = (self.folder / "rows.csv").read_text().splitlines()
        return [int(line.split(",")[0]) for line in lines if not line.startswith("#")]

    def test_wrong_replies_are_named_for_any_number_of_copies(self) -> None:
        reports = [self.solved(*QUERY, "--jobs", jobs, *box("wrong", 4)) for jobs in (1, 3)]
        self.assertEqual(reports[0], reports[1])
        self.assertEqual(reports[0]["wrong_points"], self.asked_multiples(4))
        self.assertEqual(reports[0]["points"], len(self.numbers("asked")))
        self.assertEqual(reports[0]["assumption"],
                         "df <= 256, dg <= 256, random points, "
                         "and at most a third of the replies wrong other than at random")
        self.assertFalse(reports[0]["thin_evidence"])
        self.assertEqual(len(self.numbers("pids")), 4)

    def test_systems_bounds_and_loose_formats(self) -> None:
        self.solved("query", "--field", 65537, "--shape", "4x4", *box("raw"))
        self.assertEqual(self.solved(*QUERY, *box("chatty"))["faults"], 0)
        report = self.solved(*QUERY, "--df", 3, "--dg", 2, "--errors", 4, *box("wrong", 7))
        self.assertEqual((report["points"], report["chance_wrong"]), (11, 0))

    def test_start_up_lines_brackets_and_formulas_cost_no_point(self) -> None:
        plain = self.solved(*QUERY, *box())
        for habit in ("banner", "brackets", "formulas"):
            with self.subTest(habit):
                self.assertEqual(self.solved(*QUERY, "--jobs", 2, *box(habit)), plain)

    def test_an_unusable_reply_is_shown_with_the_form_expected(self) -> None:
        self.refused(r"printed 'y = 5', .*; expected '\d+,y1,\.\.\.,y4'", *QUERY, "--timeout", 1000, "--",
                     "sh", "-c", "while read x; do echo y = 5; done", timeout=500)
        self.refused(r"printed '(\d+),1' with no line end\); expected '\1,y1", *QUERY, "--",
                     "sh", "-c", "read x; printf $x,1")

    def test_a_silent_box_gets_a_hint_long_before_its_timeout(self) -> None:
        with subprocess.Popen([TOOL, *QUERY, "--timeout", "1000", "--", "sleep", "1000"], stderr=subprocess.PIPE,
                              text=True) as tool:
            assert tool.stderr
            hint = tool.stderr.readline()
            tool.kill()
        self.assertRegex(hint, "no row yet.*flush")

    def test_bounds_that_cannot_fit_are_refused_before_the_box_starts(self) -> None:
        self.refused("memory.* at least [0-9]+ MiB", "query", "--field", "2^61-1", "--unknowns", 4096, "--df", 2**22,
                     "--dg", 2**22, "--errors", 2**23, *box())
        self.assertEqual(self.numbers("pids"), [])

    def test_reconstruct_finds_the_degrees(self) -> None:
        def table(count: int, wrong: int) -> str:
            values = [(x**3 + 1) * pow(x * x + 3, -1, 65537) if x >= wrong else 7**x for x in range(count)]
            return self.write("rows.csv", "# field: 65537\n" + str(list(enumerate(values))))

        for bounds in ([], ["--df", 9], ["--errors", 12]):
            report = self.json("reconstruct", table(60, 12), *bounds)
            self.assertEqual([report["numerators"][0], report["denominator"]], [SOLUTION[0][0], SOLUTION[1]])
            self.assertEqual(report["wrong_points"], list(map(str, range(12))))
            self.assertLessEqual(report["chance_wrong"], 1e-9)
            self.assertIn("dg <= 256, random points", report["assumption"])
        self.refused("no solution .* within the bounds", "reconstruct", table(60, 12), "--df", 2, status=1)
        self.refused("too few to confirm.* --df 3 --dg 2", "reconstruct", table(8, 0), status=1)
        self.refused("no solution was found from 5 usable points", "reconstruct", table(5, 0), status=1)

    def test_thin_evidence_is_said(self) -> None:
        rows = self.write("rows.csv", "# field: 65537\n" + "".join(f"{x},{x * x + 1}\n" for x in range(1000, 1014)))
        saved = (self.folder / rows).read_text()
        box = ["--max-points", 14, "--", "sh", "-c", "while IFS=, read p x; do echo $p,$x,7; done"]
        rational = ["query", "--field", "QQ", "--unknowns", 1, "--save", "probes.csv"]
        finite = ["query", "--field", 65537, "--unknowns", 1, "--save", rows]
        for words in (["reconstruct", rows], [*finite, "--", "false"], [*rational, *box], [*rational, "--", "false"]):
            with self.subTest(words):
                done = self.run_tool(*words)
                self.assertIn('thin_evidence = "yes"', done.stdout)
                self.assertRegex(done.stderr, "the evidence is thin.*6.1e-05")
                self.assertTrue(self.json(*words)["thin_evidence"])
        self.assertEqual((self.folder / rows).read_text(), saved)

    def test_a_generator_without_a_modulus_gets_one_warning(self) -> None:
        for field, warnings in (("GF(256)", 1), ("GF(2^8):0x11b", 0)):
            done = self.run_tool("reconstruct", "-", "--field", field, "--df", 1, "--dg", 0, input="a,a\n1,1\n0xa,0xa")
            self.assertEqual((done.stdout.split("\n")[0], done.stderr.count("ffgen")), ("y1 = x", warnings))

    def test_a_fault_costs_its_point(self) -> None:
        for fault in ("crash", "half", "nonsense", "other-point", "narrow", "wide", "real", "endless",
                      "endless-comments", "unknown", "family-crash"):
            with self.subTest(fault):
                report = self.solved(*QUERY, "--jobs", 2, *box(fault, 5))
                self.assertEqual((report["skipped_points"], report["wrong_points"]), (self.asked_multiples(5), []))
                self.assertEqual(report["faults"], 0 if fault == "unknown" else len(report["skipped_points"]))

    def test_a_stall_costs_its_point(self) -> None:
        report = self.solved(*QUERY, "--jobs", 4, "--timeout", 0.7, *box("family-stall", 5))
        self.assertLessEqual(set(self.asked_multiples(5)), set(report["skipped_points"]))

    def test_a_box_that_never_gives_a_row_is_refused(self) -> None:
        for command, why in [(["--", "false"], "ended with status 1"), (["--", "yes"], "printed 'y'"),
                             (["--", "cat"], "not a row of 5 cells"), (box("unknown"), "lacks a value"),
                             (["--timeout", "0.05", "--", "sleep", "100"], "within --timeout"),
                             (["--max-points", "2", "--", "true"], "ended with status 0")]:
            with self.subTest(why):
                self.refused("gave no usable row for .*" + why, *QUERY, *command)
        self.refused("cannot start './absent': No such file", *QUERY, "--", "./absent")

    def test_a_box_that_stops_working_is_given_up(self) -> None:
        once = "[ -e used ] && exit 3; : > used; read x; echo $x,1,2,3,4"
        self.refused("gave 1 usable row and then no more.*status 3", *QUERY, "--", "sh", "-c", once)

    def test_a_box_that_is_always_wrong_fails(self) -> None:
        report = self.report(*QUERY, "--max-points", 300, *box("wrong"), status=1)
        self.assertEqual((report["status"], report["points"], len(self.numbers("asked"))), ("failed", 300, 300))
        self.assertIn("raise --max-points", report["message"])

    def test_copies_see_the_end_of_their_input_and_leave_no_family(self) -> None:
        self.run_tool(*QUERY, "--", "sh", "-c", "while read x; do echo $x,1,2,3,4; done; : > ended")
        self.assertTrue((self.folder / "ended").exists())
        self.solved(*QUERY, "--jobs", 2, *box("family"))
        self.assertEqual(len(self.numbers("pids")), 6)

    def test_a_killed_query_leaves_nothing_behind_and_goes_on_from_its_file(self) -> None:
        whole = self.solved(*QUERY, *box())
        points = self.numbers("asked")
        for kill in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT):
            for name in ("asked", "rows.csv"):
                (self.folder / name).unlink(missing_ok=True)
            with subprocess.Popen([TOOL, *QUERY, "--save", "rows.csv", *box("family-stall", points[7])],
                                  cwd=self.folder, start_new_session=True,
                                  preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as tool:
                self.wait_until(lambda: points[7] in self.numbers("asked"))
                self.refused("another query is saving", *QUERY, "--save", "rows.csv", *box())
                os.killpg(tool.pid, kill)
            self.wait_until(lambda: not self.survivors())
            self.assertEqual(self.saved_points(), points[:7])
            self.assertEqual(self.solved(*QUERY, "--save", "rows.csv", *box()), {**whole, "resumed_rows": 7})
            self.assertEqual((self.numbers("asked"), self.saved_points()), (points[7:], points))
        self.solved(*QUERY, "--save", "rows.csv", "--", "false")
        self.assertEqual(self.json("reconstruct", "rows.csv", "--df", 3, "--dg", 2)["numerators"], SOLUTION[0])

    def test_a_file_cut_short_at_any_place_is_taken_up(self) -> None:
        for size in (5, 19, 100, 103, 110):
            (self.folder / "rows.csv").unlink(missing_ok=True)
            self.refused("cannot write to rows.csv", *QUERY, "--save", "rows.csv", "--", "sh", "-c",
                         "while read x; do echo $x,10000,20000,30000,40000; done", limits={resource.RLIMIT_FSIZE: size})
            report = self.json(*QUERY, "--save", "rows.csv", "--", "sh", "-c",
                               "while read x; do echo $x,10000,20000,30000,40000; done")
            self.assertEqual((report["wrong_points"], report["points"], len(self.saved_points())), ([], 30, 30))

    def test_a_foreign_file_is_left_as_it_is(self) -> None:
        for text, why in [("# field: GF(7)\n1,2,3,4,5\n1,2", "contradict"), ("1,2,3\n4,5", "another shape"),
                          ("# shape: 1x2\n", "another shape"), ("Dear diary\n12", "not an evaluation file")]:
            self.refused(why, *QUERY, "--save", self.write("rows.csv", text), *box())
            self.assertEqual((self.folder / "rows.csv").read_text(), text)
        self.assertEqual(self.numbers("pids"), [])

    def test_bad_usage(self) -> None:
        self.refused("COMMAND", *QUERY)
        self.refused("--field", "query", "--unknowns", 1, "--", "true")
        self.refused("give --unknowns", "query", "--field", 7, "--", "true")
        self.refused("--shape", *QUERY, "--shape", "2x2", "--", "true")
        self.refused("--jobs", *QUERY, "--jobs", 0, "--", "true")
        self.refused("cannot open", *QUERY, "--save", "absent/rows.csv", "--", "true")
        for timeout in ("0", "-1", "nan", "1s", "1e99"):
            self.refused("--timeout needs", *QUERY, "--timeout", timeout, "--", "true")


if __name__ == "__main__":
    unittest.main()
