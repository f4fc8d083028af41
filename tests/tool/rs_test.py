"""The command `rs`, on word files and on streams of frames."""
import random
import resource
import subprocess
import unittest

from support import TOOL, ToolTest

MATRIX = ("--code", "data-matrix", "--parity", 5)
CODEWORD = ["142", "164", "186", "114", "25", "5", "88", "102"]
CCSDS = ("--code", "ccsds", "--binary", "--depth", 5)
LINK = ("--sync", "1acffc1d", "--randomizer", "ccsds")


class Words(ToolTest):
    def test_published_codewords(self) -> None:
        self.assertEqual(self.json("rs", "encode", "-", *MATRIX, input="142,164,186\r\n")["words"], [CODEWORD])
        for code in [("--code", "pdf417"), ("--field", "GF(929)")]:
            done = self.run_tool("rs", "encode", "-", *code, "--parity", 4, input="5 453 178 121 239\n")
            self.assertEqual(done.stdout, "5 453 178 121 239 452 327 657 619\n")

    def test_errors_and_erasures(self) -> None:
        answer = self.json("rs", "decode", "-", *MATRIX, input="? ? 186 0 25 5 88 ?\n")
        self.assertEqual(answer, {"status": "solved", "grounds": "half_distance", "certain_up_to": 1,
                                  "wrong_positions": [3], "words": [CODEWORD]})

    def test_a_burst_needs_joint_decoding(self) -> None:
        draw = random.Random(1)
        code = ("--field", "GF(2^61-1)", "--parity", 8)
        data = "".join(" ".join(str(draw.randrange(1 << 60)) for _ in range(20)) + "\n" for _ in range(3))
        sent = self.json("rs", "encode", "-", *code, input=data)["words"]
        received = "".join(" ".join(word[:4] + [str(draw.randrange(1 << 60)) for _ in range(6)] + word[10:]) + "\n"
                           for word in sent)
        answer = self.json("rs", "decode", "-", *code, input=received)
        self.assertEqual((answer["words"], answer["grounds"], answer["wrong_positions"]),
                         (sent, "joint", [4, 5, 6, 7, 8, 9]))
        report = self.run_tool("rs", "decode", "-", *code, input=received).stdout
        self.assertEqual(self.json("rs", "decode", "-", *code, input=report)["wrong_positions"], [])
        answer = self.json("rs", "decode", "-", *code, "--word-by-word", input=received, status=1)
        self.assertEqual(sorted(answer), ["message", "status"])

    def test_erased_columns_that_leave_no_check_explain_nothing(self) -> None:
        noise = "1 2 3 ? 5 6 7\n9 9 9 9 ? 9 1\n4 1 1 7 7 200 3\n"
        answer = self.json("rs", "decode", "-", "--field", 65537, "--parity", 2, input=noise, status=1)
        self.assertEqual(answer["status"], "failed")

    def test_max_errors(self) -> None:
        received = "142 0 186 114 25 5 88 102\n"
        for most, status in [(0, "failed"), (1, "solved"), (4, "solved"), (5, "ambiguous")]:
            answer = self.json("rs", "decode", "-", *MATRIX, "--max-errors", most, input=received,
                               status=int(status != "solved"))
            self.assertEqual((answer["status"], answer.get("words")), (status, [CODEWORD] if most else None))

    def test_bad_words(self) -> None:
        for action, text, cause in [
            ("decode", "1 2 3 4 5 6\n1 2 3 4 5\n", "w:2:10: this row has 5 cells"),
            ("decode", "1 2 3 4 5 256\n", "w:1:11"),
            ("decode", "1 2 3 4 5\n", "no room for data"),
            ("decode", "# nothing\n", "there is no word"),
            ("encode", "1 ? 3\n", "w:1:3: .*erasure"),
            ("encode", "1 " * 251, "256 symbols .* too many"),
        ]:
            self.refused(cause, "rs", action, self.write("w", text), *MATRIX)
        self.refused("erased", "rs", "decode", "-", *MATRIX, input="? ? ? ? ? ? ?\n", status=1)

    def test_bad_usage(self) -> None:
        for cause, *words in [
            ("did you mean 'decode'", "decod", "-", "--code", "dvb"),
            ("did you mean 'ccsds'", "decode", "-", "--code", "ccds"),
            ("give --code, or --field", "decode", "-"),
            ("--parity", "decode", "-", "--code", "qr"),
            ("fixes the parity at 16", "decode", "-", "--code", "dvb", "--parity", "8"),
            ("--depth needs --binary", "decode", "-", "--code", "dvb", "--depth", "2"),
            ("at most 256 elements", "decode", "-", "--binary", "--field", "257", "--parity", "2"),
            ("bytes in hexadecimal", "decode", "-", "--binary", "--code", "dvb", "--sync", "1acffc1"),
            ("--log is only for decoding", "encode", "-", "--binary", "--code", "dvb", "--log", "log"),
            ("both be written", "decode", "-", "--binary", "--code", "dvb", "--log", "a", "--out", "./a"),
            ("needs --out", "decode", "-", "--binary", "--code", "dvb", "--json"),
        ]:
            self.refused(cause, "rs", *words, input="")


class Frames(ToolTest):
    def setUp(self) -> None:
        super().setUp()
        self.draw = random.Random(2)
        self.data = self.draw.randbytes(100 * 5 * 223)
        (self.folder / "data").write_bytes(self.data)
        self.assertEqual(self.json("rs", "encode", "data", *CCSDS, "--out", "sent"), {"frames": 100})
        self.sent = (self.folder / "sent").read_bytes()

    def test_counts(self) -> None:
        received = bytearray(self.sent)
        for frame, burst in [(0, 1), (51, 80), (52, 130), (99, 200)]:
            received[1275 * frame + 500:1275 * frame + 500 + burst] = self.draw.randbytes(burst)
        (self.folder / "received").write_bytes(received)
        answer = self.json("rs", "decode", "received", *CCSDS, "--out", "decoded", status=1)
        self.assertEqual([answer[key] for key in ["clean", "corrected", "joint", "failed"]], [96, 3, 1, 1])
        self.assertEqual((self.folder / "decoded").read_bytes(), self.sent[:-1275] + received[-1275:])

    def test_data_only(self) -> None:
        done = self.run_tool("rs", "decode", "sent", *CCSDS, "--data-only", encoding="latin-1")
        self.assertIn("100 frames: 100 clean", done.stderr)
        self.run_tool("rs", "decode", "sent", *CCSDS, "--data-only", "--out", "decoded")
        self.assertEqual((self.folder / "decoded").read_bytes(), self.data)

    def test_each_frame_leaves_before_the_next_arrives(self) -> None:
        with subprocess.Popen([TOOL, "rs", "decode", "-", *map(str, CCSDS)], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as tool:
            assert tool.stdin and tool.stdout
            for arrived, frame in [(self.sent[:1300], self.sent[:1275]), (self.sent[1300:2550], self.sent[1275:2550])]:
                tool.stdin.write(arrived)
                tool.stdin.flush()
                self.assertEqual(tool.stdout.read(1275), frame)
            tool.stdin.close()
            self.assertEqual(tool.wait(), 0)

    def test_a_recording(self) -> None:
        self.run_tool("rs", "encode", "data", *CCSDS, *LINK, "--out", "pass")
        recording = bytearray((self.folder / "pass").read_bytes())
        self.assertEqual(recording[:6], bytes.fromhex("1acffc1d") + bytes([self.sent[0] ^ 0xff, self.sent[1] ^ 0x48]))
        recording[100:103] = (byte ^ 1 for byte in recording[100:103])
        del recording[1279 + 4]
        (self.folder / "pass").write_bytes(b"noise" + recording[:-9])
        answer = self.json("rs", "decode", "pass", *CCSDS, *LINK, "--data-only", "--drop-failed", "--log", "log",
                           "--out", "decoded", status=1)
        self.assertEqual([answer[key] for key in ["clean", "corrected", "failed", "skipped_bytes"]], [97, 1, 1, 1275])
        self.assertEqual((self.folder / "decoded").read_bytes(), self.data[:1115] + self.data[2230:-1115])
        rows = (self.folder / "log").read_text().splitlines()
        self.assertEqual((len(rows), rows[:3]), (99, ["5,corrected,3", "1284,failed,", "2562,clean,0"]))
        answer = self.json("rs", "decode", "pass", *CCSDS, *LINK, "--max-errors", 0, "--out", "decoded", status=1)
        self.assertEqual((answer["corrected"], answer["failed"]), (0, 2))

    def test_markers_that_are_not_declared(self) -> None:
        self.run_tool("rs", "encode", "data", *CCSDS, *LINK, "--out", "pass")
        recording = (self.folder / "pass").read_bytes()
        for stream in [recording, recording[:1279], recording[700:], self.draw.randbytes(5000) + recording]:
            (self.folder / "pass").write_bytes(stream)
            for words in [(), ("--randomizer", "ccsds")]:
                self.refused("give --sync 1acffc1d", "rs", "decode", "pass", *CCSDS, *words, "--out", "new")
        self.assertFalse((self.folder / "new").exists())

    def test_the_likely_cause_when_every_frame_fails(self) -> None:
        for sent, given, cause in [
            ("--code g709 --depth 16", "--code g709", "decodes with --depth 16$"),
            ("--code ccsds", "--code ccsds-conventional", "decodes in the dual basis, with --code ccsds$"),
            ("--code ccsds --depth 5 --randomizer ccsds", "--code ccsds --depth 5", "decodes with --randomizer ccsds$"),
            ("--code ccsds --depth 4 --sync 1acffc1d", "--code ccsds --sync 1acffc1d", "decodes with --depth 4$"),
            ("--code g709", "--code ccsds", "check --depth"),
        ]:
            (self.folder / "data").write_bytes(self.data[:(239 if "g709" in sent else 223) * 80])
            self.run_tool("rs", "encode", "data", "--binary", *sent.split(), "--out", "frames")
            self.refused(cause, "rs", "decode", "frames", "--binary", *given.split(), "--out", "new", status=1)

    def test_no_partial_output(self) -> None:
        self.refused("ends with 625 bytes of a frame of 1275", "rs", "decode", "-", *CCSDS, "--out", "new",
                     input="\0" * 1900)
        self.refused("cannot write to new", "rs", "decode", "sent", *CCSDS, "--out", "new",
                     limits={resource.RLIMIT_FSIZE: 100000})
        self.refused("is the input", "rs", "decode", "sent", *CCSDS, "--out", "./sent")
        self.refused("offset 12 is not an element", "rs", "encode", "-", "--binary", "--field", 16, "--parity", 4,
                     "--out", "new", input="\1" * 12 + "x" * 10)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["data", "sent"])


if __name__ == "__main__":
    unittest.main()
