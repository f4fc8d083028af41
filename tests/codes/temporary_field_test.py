"""A code or a point set keeps its field's address, so the compiler must warn of a temporary one, and only of that.

usage: temporary_field_test.py COMPILER [ARGUMENT...]
"""
import re
import subprocess
import sys

CALLS = [
    "ReedSolomon<Binary8>::make({}, CyclicCode{{255, 32}}, work)",
    "ReedSolomon<Binary8>::make({}, presets::dvb(), work)",
    "ReedSolomon<Binary8>::make({}, points, points, 2, work)",
    "PointSet<Binary8>::make({}, points, work)",
    "ShardCode::make({}, 4, 2, ShardLayout::cauchy, work)",
]
OPENING = [
    '#include "polymend/codes/reed_solomon.hpp"',
    '#include "polymend/codes/shards.hpp"',
    '#include "polymend/poly/point_set.hpp"',
    "using namespace polymend;",
    "void use(const Binary8& named, const Result<Binary8>& held, ConstSpan<Binary8> points, Workspace& work) {",
]
TEMPORARY = "*Binary8::make(8)"

body = [f"(void){call.format(field)};" for call in CALLS for field in ("named", "*held", TEMPORARY)]
lines = [*OPENING, *body, "}"]
done = subprocess.run([*sys.argv[1:], "-std=c++20", "-fsyntax-only", "-xc++", "-"], input="\n".join(lines),
                      text=True, stderr=subprocess.PIPE)
warned = {int(line) for line in re.findall(r"<stdin>:(\d+):\d+: warning: .*must outlive", done.stderr)}
expected = {number for number, line in enumerate(lines, 1) if TEMPORARY in line}
if done.returncode != 0 or warned != expected:
    sys.exit(f"{done.stderr}\nexpected warnings on lines {sorted(expected)}, and got them on {sorted(warned)}")
