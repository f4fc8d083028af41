"""The command `shards` on a disk that fails. FAULTS names the library that is built from faults.c."""
import os
import re
import subprocess
import unittest
from pathlib import Path

from shard_sets import NAMES, PIECE, SHAPE, ShardTest
from support import TOOL

ENCODE = ("shards", "encode", *SHAPE, "--force", *NAMES)


def faults(**settings: object) -> dict[str, str]:
    """AddressSanitizer would otherwise insist on being loaded first."""
    return {**os.environ, "LD_PRELOAD": os.path.abspath(os.environ["FAULTS"]),
            "ASAN_OPTIONS": "verify_asan_link_order=0", **{name: str(value) for name, value in settings.items()}}


class Reading(ShardTest):
    def test_a_shard_is_missing_from_its_read_error_on(self) -> None:
        self.make(3 * PIECE)
        bad = PIECE + 8192
        self.overwrite([1, 2, 3], bad - 600, bad - 100)  # which takes every check, so s0 must count up to the error
        warning = self.repair([0, 1, 2, 3], env=faults(BAD_FILE="s0", BAD_OFFSET=bad))
        self.assertIn(f"cannot read s0: Input/output error, at offset {bad}", warning)

    def test_a_shard_that_cannot_be_opened_is_missing(self) -> None:
        self.make(100)
        self.assertIn("cannot read s6", self.repair([6], env=faults(BAD_FILE="s6", BAD_OFFSET=-1)))

    def test_bytes_that_are_lost_after_their_first_reading(self) -> None:
        self.make(3 * PIECE)
        self.overwrite([4], PIECE + 10, PIECE + 20)
        self.assertIn("at offset 1024", self.repair([4], env=faults(BAD_FILE="s4", BAD_OFFSET=1024, GOOD_READS=2)))

    def test_one_read_error_too_many(self) -> None:
        self.make(2000)
        for name in NAMES[5:]:
            os.remove(self.folder / name)
        self.assertIn("5 shards are missing", self.repair(None, status=1, env=faults(BAD_FILE="s0", BAD_OFFSET=1024)))

    def test_encoding_stops_at_a_read_error(self) -> None:
        self.make(2000)
        for offset in [-1, 1024]:
            self.refused("cannot read s1", *ENCODE, env=faults(BAD_FILE="s1", BAD_OFFSET=offset))
            self.assertEqual(self.contents("."), self.sent)


class Writing(ShardTest):
    def test_a_failed_commit_puts_the_old_parity_back(self) -> None:
        self.make(100)
        self.overwrite([0], 0, 100)
        os.remove(self.folder / "s6")
        before = self.contents(".")
        for settings in [*({"BAD_RENAME": call} for call in range(1, 5)),
                         *({"BAD_RENAME": call, "NO_LINKS": 1} for call in range(1, 8)),
                         {"BAD_RENAME": 2, "BAD_LATER": 1}, {"BAD_FOLDER_SYNC": 1}]:
            with self.subTest(settings):
                self.refused("cannot .*: Input/output error", *ENCODE, env=faults(**settings))
                self.assertEqual(self.contents("."), before)
        self.run_tool(*ENCODE, env=faults(NO_LINKS=1))
        self.assertEqual(sorted(self.contents(".")), NAMES)
        self.run_tool("shards", "verify", *SHAPE, *NAMES)

    def test_old_parity_that_cannot_be_put_back_is_named(self) -> None:
        self.make(100)
        done = self.run_tool(*ENCODE, status=2, env=faults(BAD_RENAME=3, BAD_LATER=1, NO_LINKS=1))
        kept = re.search(r"the old s5 is now (\S+)", done.stderr)
        assert kept, done.stderr
        self.assertEqual((self.folder / kept[1]).read_bytes(), self.sent["s5"])

    def test_files_are_synced_before_their_names_and_folders_after(self) -> None:
        self.make(100)
        os.remove(self.folder / "s2")
        self.run_tool("shards", "repair", *SHAPE, "--out", "new/out", *NAMES, env=faults(SYNC_LOG="log"))
        log = (self.folder / "log").read_text().replace(str(self.folder.resolve()), "TOP")
        self.assertRegex(log, r"^fsync TOP\nfsync TOP/new\nfsync TOP/new/out/\.s2\S*\nrename new/out/s2\n"
                              r"fsync TOP/new/out\n$")

    def test_new_shards_are_as_private_as_the_old(self) -> None:
        def mode(path: Path) -> int:
            return path.stat().st_mode & 0o777

        self.addCleanup(os.umask, os.umask(0o022))
        for private in [0o644, 0o640, 0o600]:
            self.make(100)
            (self.folder / "s3").chmod(private)
            self.run_tool(*ENCODE)
            self.assertEqual(mode(self.folder / "s8"), private)
            os.remove(self.folder / "s0")
            self.repair([0])
            self.assertEqual(mode(self.folder / "out/s0"), private)
            for name in ["out/s0", *NAMES[5:]]:
                os.remove(self.folder / name)

    def test_stale_hidden_files_are_no_obstacle(self) -> None:
        self.make(100)
        script = 'for end in part 0.part 1.part 0.old; do echo stale > .s5.$$.$end; done; exec "$@"'
        subprocess.run(["sh", "-c", script, "sh", TOOL, *map(str, ENCODE)], cwd=self.folder, check=True,
                       stdout=subprocess.DEVNULL)
        files = self.contents(".")
        self.assertEqual({name: files.pop(name) for name in NAMES}, self.sent)
        self.assertEqual(list(files.values()), [b"stale\n"] * 4)


if __name__ == "__main__":
    unittest.main()
