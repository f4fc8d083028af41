"""The command `shards`: its answers, and what it leaves behind when it fails."""
import os
import random
import resource
import signal
import subprocess
import time
import unittest

from shard_sets import NAMES, PIECE, SHAPE, ShardTest
from support import CAPPED, TOOL


class Shards(ShardTest):
    def test_published_parity(self) -> None:
        names = list("abcdevwxyz")
        for name, first in zip(names, [0, 4, 2, 6, 8]):
            (self.folder / name).write_bytes(bytes([first, first + 1]))
        self.run_tool("shards", "encode", "--data", 5, "--parity", 5, "--out", "out", *names)
        self.assertEqual(self.contents("out"), {name: bytes([first, first + 1])
                                                for name, first in zip("vwxyz", [12, 10, 14, 90, 94])})

    def test_verify(self) -> None:
        self.make(1000)
        self.assertEqual(self.json("shards", "verify", *SHAPE, *NAMES)["mended"], [])
        self.refused("give --layout vandermonde", "shards", "verify", *SHAPE, "--layout", "cauchy", *NAMES, status=1)
        self.overwrite([1, 7], 0, 1000)
        os.remove(self.folder / "s4")
        before = self.contents(".")
        answer = self.json("shards", "verify", *SHAPE, *NAMES, status=1)
        self.assertEqual((answer["missing"], answer["corrupt"], answer["grounds"]), ([4], [1, 7], "joint"))
        self.assertEqual(self.contents("."), before)
        self.repair([1, 4, 7])

    def test_damage_across_the_edges_of_pieces(self) -> None:
        self.make(4 * PIECE + 1)
        self.overwrite([0, 1, 2], PIECE - 1, 2 * PIECE + 1)
        self.overwrite([3, 5, 8], 4 * PIECE - 100, 4 * PIECE + 1)
        self.repair([0, 1, 2, 3, 5, 8])

    def test_empty_shards(self) -> None:
        self.make(0)
        os.remove(self.folder / "s2")
        self.repair([2])

    def test_wrong_lengths(self) -> None:
        self.make(100)
        os.truncate(self.folder / "s0", 99)
        os.truncate(self.folder / "s6", 101)
        self.repair([0, 6])

    def test_the_commonest_length_is_not_trusted(self) -> None:
        self.make(100)
        for name in NAMES[:5]:
            os.truncate(self.folder / name, 0)
        self.assertIn("5 shards are missing or of the wrong length", self.repair(None, status=1))
        for name, text in [("a", "abc"), ("b", "ab"), ("c", "ab")]:
            self.write(name, text)
        words = ("shards", "verify", "--data", 1, "--parity", 2, "a", "b", "c")
        self.refused("give it with --size", *words, status=1)
        self.assertEqual(self.json(*words, "--size", 3, status=1)["mended"], [1, 2])

    def test_a_longer_length_that_two_files_share_is_not_cut_off(self) -> None:
        self.make(100)
        for name in NAMES[:7]:
            os.truncate(self.folder / name, 99)
        self.assertIn("give it with --size", self.repair(None, status=1))
        os.truncate(self.folder / "s0", 98)
        os.truncate(self.folder / "s1", 97)
        os.truncate(self.folder / "s2", 96)
        self.assertIn("7 shards are missing", self.repair(None, status=1))

    def test_short_files_are_used_up_to_their_ends(self) -> None:
        self.make(2 * PIECE + 50)
        for name in NAMES[:4]:
            os.truncate(self.folder / name, PIECE + 7)
        self.overwrite([4, 5], 100, 5000)
        self.assertEqual(self.json("shards", "verify", *SHAPE, *NAMES, status=1)["unchecked_bytes"], PIECE + 43)
        self.assertIn("nothing was left to check with", self.repair([0, 1, 2, 3, 4, 5]))

    def test_damage_that_runs_past_the_last_check_is_not_mended(self) -> None:
        self.make(4 * PIECE)
        for name in NAMES[:4]:
            os.truncate(self.folder / name, PIECE)
        self.overwrite([4], 0, 4 * PIECE)
        self.repair(None, status=1)
        answer = self.json("shards", "verify", *SHAPE, "--partial", *NAMES, status=1)
        self.assertEqual((answer["mended"], answer["unmended"]), ([4], [[PIECE, 4 * PIECE]]))

    def test_zero_padded(self) -> None:
        self.make(1000)
        for name, size in [("s1", 700), ("s2", 300), ("s3", 300), ("s4", 0)]:
            os.truncate(self.folder / name, size)
        self.run_tool("shards", "encode", *SHAPE, "--zero-padded", "--force", *NAMES)
        self.sent = self.contents(".")
        self.repair([], "--zero-padded")
        self.overwrite([1, 6], 0, 700)
        os.truncate(self.folder / "s0", 900)
        self.repair([0, 1, 6], "--zero-padded")

    def test_exchanged_files(self) -> None:
        self.make(2 * PIECE + 1)
        self.write_bytes("s1", self.sent["s7"][:PIECE - 5])
        self.write_bytes("s7", self.sent["s1"])
        self.overwrite([3], 10, 20)
        self.assertEqual(self.json("shards", "verify", *SHAPE, *NAMES, status=1)["swapped"], [1, 7])
        self.repair([1, 3, 7])

    def test_an_exchange_that_only_a_later_piece_can_name(self) -> None:
        draw = random.Random(1)
        words = ("--data", 4, "--parity", 2, "a", "b", "c", "d")
        for tail in [0, 100]:
            for name, zeros in zip("abcd", [0, 0, 2 * PIECE, 2 * PIECE]):
                self.write_bytes(name, bytes(zeros) + draw.randbytes(2 * PIECE + tail - zeros))
            self.run_tool("shards", "encode", *words, "p", "q", "--force")
            answer = self.json("shards", "verify", *words, "q", "p", status=1)
            self.assertEqual(answer.get("swapped"), [4, 5] if tail else None)

    def test_a_file_that_is_named_twice(self) -> None:
        self.make(10)
        os.link(self.folder / "s0", self.folder / "hard")
        os.symlink("s0", self.folder / "soft")
        os.symlink("gone", self.folder / "dangling")
        for pair in [("s0", "./s0"), ("s0", "hard"), ("soft", "s0"), ("gone", "./gone"), ("gone", "dangling")]:
            self.refused("named twice", "shards", "repair", *SHAPE, "--out", "out", *pair, *NAMES[2:])

    def test_shards_of_one_name_keep_their_folders(self) -> None:
        self.make(10)
        paths = ["d0/part", f"../{self.folder.name}/d1/part", str(self.folder / "d2/part"), "d3/s3", *NAMES[4:]]
        self.run_tool("shards", "repair", *SHAPE, "--out", "out", *paths)
        inside = self.folder.resolve().relative_to("/")
        written = {str(path.relative_to(self.folder / "out")): path.read_bytes()
                   for path in self.folder.glob("out/**/*") if path.is_file()}
        self.assertEqual(written, {"d0/part": self.sent["s0"], f"{inside}/d1/part": self.sent["s1"],
                                   f"{self.folder.relative_to('/')}/d2/part": self.sent["s2"], "s3": self.sent["s3"]})

    def test_partial(self) -> None:
        self.make(3 * PIECE)
        self.overwrite([0, 1, 2, 3], PIECE - 511, PIECE + 1)
        self.overwrite([3, 8], 2 * PIECE, 2 * PIECE + 100)
        received = self.contents(".")["s3"]
        answer = self.json("shards", "repair", *SHAPE, "--partial", "--out", "out", *NAMES, status=1)
        self.assertEqual((answer["status"], answer["unmended"]), ("failed", [[PIECE - 511, PIECE + 1]]))
        self.assertTrue(self.contents("out") == {"s3": received[:2 * PIECE] + self.sent["s3"][2 * PIECE:],
                                                 "s8": self.sent["s8"]})

    def test_turning_data_into_zeros_is_warned_of(self) -> None:
        self.make_sparse(1000)
        self.sent = {"s0": bytes(1000)}
        self.write("s0", "the only copy".ljust(1000, "\0"))
        self.assertIn("turns data into zeros", self.repair([0]))

    def test_late_failure_leaves_nothing(self) -> None:
        self.make(3 * PIECE)
        self.overwrite([2], 0, 10)
        self.overwrite([0, 1, 2, 3], 3 * PIECE - 50, 3 * PIECE)
        self.assertIn("too many shards are damaged between", self.repair(None, status=1))

    def test_full_disk_leaves_nothing(self) -> None:
        self.make(3 * PIECE)
        self.overwrite([2], 0, 10)
        small = {resource.RLIMIT_FSIZE: 2 * PIECE}
        self.assertIn("cannot write to out/s2", self.repair(None, status=2, limits=small))
        self.refused("cannot write", "shards", "encode", *SHAPE, "--force", *NAMES, limits=small)
        self.assertEqual(sorted(self.contents(".")), NAMES)
        self.assertTrue(self.contents(".")["s8"] == self.sent["s8"])

    def make_sparse(self, size: int) -> None:
        """All shards but the first, full of zeros, which are codewords and take no room on the disk."""
        for name in NAMES[1:]:
            os.truncate(self.folder / self.write(name, ""), size)

    def test_interrupt_leaves_nothing(self) -> None:
        self.make_sparse(1 << 32)
        with subprocess.Popen([TOOL, "shards", "repair", *map(str, SHAPE), "--out", "out", *NAMES],
                              cwd=self.folder) as tool:
            while tool.poll() is None and not list(self.folder.glob("out/*")):
                time.sleep(0.001)
            tool.terminate()
            self.assertEqual(tool.wait(), -signal.SIGTERM)
        self.assertEqual(os.listdir(self.folder / "out"), [])

    @unittest.skipUnless(CAPPED, "needs a cap on the address space")
    def test_memory_does_not_grow_with_the_shards(self) -> None:
        small = {resource.RLIMIT_AS: 64 << 20}
        self.make_sparse(80 << 20)
        self.assertEqual(self.json("shards", "repair", *SHAPE, "--out", "out", *NAMES, limits=small)["mended"], [0])
        self.assertEqual(os.path.getsize(self.folder / "out/s0"), 80 << 20)
        many = [f"m{index}" for index in range(256)]
        for name in many[1:]:
            os.truncate(self.folder / self.write(name, ""), (1 << 20) - 1)
        answer = self.json("shards", "repair", "--data", 250, "--parity", 6, "--out", "out", *many, limits=small)
        self.assertEqual(answer["mended"], [0])

    def test_inputs_are_never_replaced(self) -> None:
        self.make(100)
        self.overwrite([3], 0, 100)
        before = self.contents(".")
        self.refused("would replace the input ./s3", "shards", "repair", *SHAPE, "--out", ".", *NAMES)
        self.refused("s4 exists; --force", "shards", "encode", "--data", 4, "--parity", 5, *NAMES)
        self.refused("would replace the input s0", "shards", "encode", "--data", 1, "--parity", 1, "--force",
                     "s0", "s0")
        self.assertEqual(self.contents("."), before)

    def test_bad_usage(self) -> None:
        self.make(10)
        self.write("short", "x")
        os.mkfifo(self.folder / "pipe")
        pair = ("--data", 2, "--parity", 2)
        for cause, *words in [
            ("did you mean 'repair'", "repiar", *SHAPE, *NAMES),
            ("expected 9 shards", "verify", *SHAPE, *NAMES[1:]),
            ("--out", "repair", *SHAPE, *NAMES),
            ("the limit is 256", "verify", "--data", 250, "--parity", 7, "a"),
            ("no such files", "verify", *pair, "a", "b", "c", "d"),
            ("pipe is not a regular file", "verify", *pair, "s0", "pipe", "s1", "s2"),
            ("equal length", "encode", *pair, "s0", "short", "p", "q"),
            ("named twice", "encode", *pair, "s0", "s1", "p", "./p"),
            ("raid6 has no code with 5 data and 4 parity", "verify", *SHAPE, "--layout", "raid6", *NAMES),
            ("--partial does not apply to encode", "encode", *SHAPE, "--partial", *NAMES),
            ("cannot create the folder", "encode", *pair, "--out", "s0/out", "s0", "s1", "p", "q"),
        ]:
            self.refused(str(cause), "shards", *words)
        self.assertEqual(self.contents("out"), {})


if __name__ == "__main__":
    unittest.main()
