"""A black box for y = (x^3 + 1, 2x, 5, x^2 + 7) / (x^2 + 3) over GF(65537), that misbehaves on request.

usage: black_box.py FAULT PERIOD    commits FAULT at the points that are multiples of PERIOD

It appends its process id, and those of the processes it starts, to the file `pids`, and each point to `asked`.
"""
import os
import signal
import sys
import time

P = 65537


def log(name: str, number: int) -> None:
    with open(name, "a") as file:
        file.write(f"{number}\n")


def start_family() -> None:
    """A grandchild in our process group, and an orphan in a session of its own. Both hold our output open."""
    for leaves in (False, True):
        if (child := os.fork()) == 0:
            if leaves:
                os.setsid()
            if (grandchild := os.fork()) == 0:
                signal.signal(signal.SIGTERM, signal.SIG_IGN)
                time.sleep(120)
            else:
                log("pids", grandchild)
            os._exit(0)
        os.waitpid(child, 0)


def reply(x: int, fault: str) -> str:
    g, f = x * x + 3, [x**3 + 1, 2 * x, 5, x * x + 7]
    y = [value * pow(g, -1, P) % P for value in f]
    if fault in ("crash", "family-crash"):
        os.kill(os.getpid(), signal.SIGKILL)
    if fault in ("stall", "family-stall"):
        time.sleep(120)
    if fault == "half":
        print(f"{x},{y[0]},{y[1]},{y[2]},{y[3] // 10}", end="", flush=True)
        sys.exit(1)
    while fault in ("endless", "endless-comments"):
        sys.stdout.write("1" * 4096 if fault == "endless" else "# working\n" * 400)
    cells: dict[str, list[object]] = {
        "wrong": [x, *(pow(x + 2, 1000 + i, P) for i in range(4))],
        "nonsense": ["Segmentation fault \x00\x1b[2J"],
        "other-point": [x + 1, *y],
        "narrow": [x, *y[1:]],
        "wide": [x, *y, 1],
        "real": [x, 0.5, *y[1:]],
        "unknown": [x, "?"],
        "raw": [x, *(g * (i == j) for i in range(4) for j in range(4)), *f],
        "brackets": [f"{x} {y}"],
        "formulas": [f"[Mod({x}, {P})", *(f"{value}/{g}" for value in f[:3]), f"Mod({y[3]}, {P})]~"],
        "chatty": [f"# at {x}\r\n\r\nx;y1;y2;y3;y4\r\n{x}; {y[0] - P}; {hex(y[1])}; {y[2]}; {y[3]}\r"],
    }
    return ",".join(map(str, cells.get(fault, [x, *y])))


def main(fault: str, period: int) -> None:
    log("pids", os.getpid())
    if fault.startswith("family"):
        start_family()
    if fault == "banner":
        print("Loading 4 tables\n2024 edition", flush=True)
    for line in sys.stdin:
        x = int(line)
        log("asked", x)
        print(reply(x, fault if x % period == 0 else "none"), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
