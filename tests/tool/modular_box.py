"""A black box for y = (3 s^2 t - 10^25, s + 2) / (7 s + t^3 + 1), where t is 1 if a point has one coordinate.

usage: modular_box.py PRIME FAULT    PRIME is QQ if each line starts with its own

It appends each line that it reads to the file `asked`, and stalls at the line whose number is in the file `stall`.
"""
import random
import sys
import time
from pathlib import Path


def main(prime: str, fault: str) -> None:
    primes: dict[int, int] = {}
    stall = int(Path("stall").read_text()) if Path("stall").exists() else 0
    for number, line in enumerate(sys.stdin, 1):
        with open("asked", "a") as log:
            log.write(line)
        if number == stall:
            time.sleep(600)
        p, s, t, *_ = *map(int, (line if prime == "QQ" else f"{prime},{line}").split(",")), 1
        y: list[object] = [f * pow(7 * s + t**3 + 1, -1, p) % p for f in (3 * s * s * t - 10**25, s + 2)]
        chance = random.Random(line)
        if primes.setdefault(p, len(primes)) == 1 and fault == "prime":
            y.reverse()
        if chance.random() < 0.1 and fault != "prime":
            if fault == "crash":
                sys.exit(3)
            y = {"wrong": [chance.randrange(p), chance.randrange(p)], "unknown": ["?"], "none": y}[fault]
        print(line.strip(), *y, sep=",", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
