"""A set of 5 + 4 shard files, for the tests of the command `shards`."""
import random
from typing import Any

from support import ToolTest

NAMES = [f"s{index}" for index in range(9)]
SHAPE = ("--data", 5, "--parity", 4)
PIECE = 1 << 18  # what the tool decodes at a time


class ShardTest(ToolTest):
    def make(self, size: int) -> None:
        self.draw = random.Random(size)
        for name in NAMES[:5]:
            self.write_bytes(name, self.draw.randbytes(size))
        self.assertEqual(self.json("shards", "encode", *SHAPE, *NAMES), {"written": [5, 6, 7, 8]})
        self.sent = self.contents(".")

    def write_bytes(self, name: str, content: bytes) -> None:
        (self.folder / name).write_bytes(content)

    def contents(self, folder: str) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in (self.folder / folder).glob("*") if path.is_file()}

    def overwrite(self, shards: list[int], begin: int, end: int) -> None:
        for shard in shards:
            with open(self.folder / NAMES[shard], "r+b") as file:
                file.seek(begin)
                file.write(self.draw.randbytes(end - begin))

    def repair(self, mended: list[int] | None, *words: object, status: int = 0, **options: Any) -> str:
        """Checks that the inputs stay as they are, and that `out` holds the mended shards and nothing else."""
        before = self.contents(".")
        done = self.run_tool("shards", "repair", *SHAPE, "--out", "out", *words, *NAMES, status=status, **options)
        self.assertTrue(self.contents(".") == before)
        self.assertTrue(self.contents("out") == {NAMES[shard]: self.sent[NAMES[shard]] for shard in mended or []})
        return done.stderr
