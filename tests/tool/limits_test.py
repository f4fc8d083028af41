"""Input past the limits is refused, input below them is read in linear time, and no failed write passes for success.

The limit on processor time is far above what any case needs, and far below what expanding or rereading would take.
"""
import os
import resource
import unittest

from support import CAPPED, SAMPLE, ToolTest

BRIEF = {resource.RLIMIT_CPU: 5 if CAPPED else 60}


def system(a: str, b: str = "1") -> str:
    return f"field: GF(2^61-1)\nA: [{a}]\nb: [{b}]\n"


class Limits(ToolTest):
    def test_systems(self) -> None:
        for text, cause in [
            (system("(x+1)^4194305"), "degree exceeds"),
            (system(",".join(["1"] * 4097)), "4096 rows or columns"),
            (system(";".join(["1"] * 4097)), "4096 rows or columns"),
            (system(";".join([",".join(["1"] * 4096)] * 4097)), "4096 rows or columns"),
            (system(",".join(["[" + ",".join(["x"] * 4096) + "]"] * 4097)), "4096 rows or columns"),
            (system("(" * 1000000), "too deep"),
            (system("[" * 1000000), "too deep"),
            (system("x" + "^1" * 1000000), "too deep"),
            ("A: [1]\nb: [1]\nfield: " + "(" * 1000000, "too deep"),
        ]:
            with self.subTest(text[:60]):
                self.refused(cause, "solve", "-", input=text, limits=BRIEF)

    def test_expansions(self) -> None:
        for text, cause in [
            (system("(x+1)^4194305"), "degree exceeds"),
            (system("+".join(["(x+1)^4000000"] * 500)), "expanding it exceeds"),
            (system(",".join(["x^4000000"] * 4000)), "expanding it exceeds"),
            (system("(" * 190 + "x^4000000+1" + ")*x+1" * 190), "expanding it exceeds"),
            (system("x^3000000, 1; 1, x^3000000", "1, 1"), "degree 6000000, which exceeds"),
        ]:
            with self.subTest(text[:60]):
                self.refused(cause, "evaluate", "-", input=text, limits=BRIEF)

    def test_solve_leaves_the_dense_route_at_its_limits(self) -> None:
        for text in [system("x^3000000, 0; 0, x^3000000", "x^3000000, x^3000000"),
                     system("(" * 190 + "x^4000000+1" + ")*x+1" * 190, "0")]:
            answer = self.json("solve", "-", input=text, limits=BRIEF)
            self.assertEqual(answer["denominator"], ["1"])

    def test_options(self) -> None:
        for words in [["solve", SAMPLE, "--errors", 2 ** 24], ["solve", SAMPLE, "--corrupt", 2 ** 64],
                      ["evaluate", SAMPLE, "--points", 2 ** 24 + 1], ["experiment", "--unknowns", 4097],
                      ["plan", "--unknowns", 1, "--df", 2 ** 22 + 1, "--dg", 0, "--errors", 0]]:
            self.refused("exceeds the limit", *words, limits=BRIEF)

    def test_tables(self) -> None:
        bounds = ["--field", 7, "--df", 0, "--dg", 0]
        self.refused(":16777217:1: .*limit", "reconstruct", self.write("long.csv", "1,1\n" * (2 ** 24 + 1)), *bounds,
                     limits=BRIEF)
        self.refused("limit of 4097 cells", "reconstruct", "-", *bounds, input="1" + ",1" * 4097, limits=BRIEF)

    def test_file_size(self) -> None:
        os.truncate(self.folder / self.write("huge.txt", "field: 7\n"), 2 ** 30 + 1)
        self.refused("limit of 1 GiB", "solve", "huge.txt", limits=BRIEF)
        self.refused("not text", "solve", "/dev/zero", limits=BRIEF)

    @unittest.skipUnless(CAPPED, "needs a cap on memory")
    def test_memory(self) -> None:
        wide = system(";".join(",".join(["x"] * i + ["1"] * (64 - i)) for i in range(64)), ",".join(["1"] * 64))
        needs = r"more memory .*: at least \d+ MiB|its size overflows"  # the second, in 32 bits
        self.refused(needs, "evaluate", "-", "--raw", "--points", 2 ** 20, input=wide, limits=BRIEF)
        self.refused(needs, "solve", "-", "--errors", 2 ** 23, input=wide, limits=BRIEF)
        self.refused(needs, "experiment", "--field", "2^61-1", "--unknowns", 4096, "--df", 2 ** 22, limits=BRIEF)

    @unittest.skipUnless(CAPPED, "needs a cap on memory")
    def test_memory_that_runs_out_in_the_work(self) -> None:
        for command in ["solve", "reduce", "inverse", "determinant"]:
            done = self.run_tool(command, "-", "--json", "--errors", 2 ** 23, input="A: [x, 1; 2, x]\nb: [1, 0]",
                                 status=2, limits={resource.RLIMIT_AS: 64 << 20})
            self.assertIn("more memory", done.stderr)
            self.assertEqual(done.stdout, "")

    @unittest.skipUnless(CAPPED, "needs a cap on memory")
    def test_more_threads_than_memory(self) -> None:
        self.run_tool("experiment", "--trials", 2, "--threads", 1024)

    def test_long_input_is_read_in_linear_time(self) -> None:
        count = 300000
        for entry, degree in [("+".join(f"3*x^{i}" for i in range(count + 1)), count),
                              ("+".join(f"x^{i}" for i in range(count, 0, -1)), count),
                              ("*".join(["x"] * count), count),
                              ("".join(f"(x-{i})" for i in range(count // 4)), count // 4),
                              ("-" * count + "9" * 10 * count + "*x", 1)]:
            plan = self.json("plan", "--system", "-", "--errors", 0, input=system(entry), limits=BRIEF)
            self.assertEqual(plan["dg"], degree)
        table = "title\n" * count + "# df: 0\nx,y1\n1,5\n2,?\n" * count
        answer = self.json("reconstruct", "-", "--field", 7, "--dg", 0, input=table, limits=BRIEF)
        self.assertEqual((answer["numerators"], answer["skipped_points"]), ([["5"]], ["2"]))


class Writing(ToolTest):
    commands: list[list[object]] = [["solve", SAMPLE], ["evaluate", SAMPLE, "--points", 30000], ["info"], ["--help"],
                                    ["plan", "--system", SAMPLE, "--errors", 9, "--field", 7]]

    def test_closed_pipe(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for words in self.commands:
            self.refused("cannot write to standard output: Broken pipe", *words, stdout=writer)

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_full_disk(self) -> None:
        with open("/dev/full", "w") as full:
            for words in self.commands:
                self.refused("cannot write to standard output: No space left", *words, stdout=full)

    def test_a_chart_that_does_not_fit_leaves_the_old_one(self) -> None:
        chart = self.write("chart.svg", "old")
        self.refused("cannot write to chart.svg", "experiment", "--trials", 1, "--svg", chart,
                     limits={resource.RLIMIT_FSIZE: 1000})
        self.assertEqual({path.name: path.read_text() for path in self.folder.iterdir()}, {chart: "old"})


if __name__ == "__main__":
    unittest.main()
