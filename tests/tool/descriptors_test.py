"""A file that the tool opens never takes the place of a standard descriptor that was closed."""
import subprocess
import unittest

from support import SAMPLE, TOOL, ToolTest

# y = 7, but for a crash at the third point, of which the tool warns.
BOX = "while read x; do echo >> asked; [ $(wc -l < asked) -eq 3 ] && exit 3; echo $x,7; done"
QUERY = ["query", "--field", "65537", "--unknowns", "1", "--jobs", "1", "--save", "rows.csv", "--", "sh", "-c", BOX]


class ClosedDescriptors(ToolTest):
    def run_closed(self, closing: str, *words: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(["sh", "-c", f'exec "$@" {closing}', "sh", TOOL, *words], cwd=self.folder, text=True,
                              capture_output=True)

    def take_saved(self) -> str:
        saved = (self.folder / "rows.csv").read_text()
        for name in ("rows.csv", "asked"):
            (self.folder / name).unlink()
        return saved

    def test_the_saved_rows_are_the_same_whatever_is_closed(self) -> None:
        self.assertIn("status 3", self.run_closed("", *QUERY).stderr)
        expected = self.take_saved()
        for closing, status in [("2>&-", 0), ("<&-", 0), (">&-", 2), ("<&- >&- 2>&-", 2)]:
            with self.subTest(closing):
                done = self.run_closed(closing, *QUERY)
                self.assertEqual((self.take_saved(), done.returncode), (expected, status))

    def test_closed_input_is_not_taken_for_empty_input(self) -> None:
        self.assertIn("cannot read", self.run_closed("<&-", "reconstruct", "-", "--system", SAMPLE).stderr)


if __name__ == "__main__":
    unittest.main()
