"""Holds the long integers against Python's. usage: python_test.py PATH/TO/integer-calculator"""
import math
import random
import subprocess
import sys
import unittest

CALCULATOR = sys.argv.pop(1)
if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)


def ask(question: str, cases: list[list[int]]) -> list[list[int]]:
    lines = "".join(f"{question} {' '.join(map(str, case))}\n" for case in cases)
    done = subprocess.run([CALCULATOR], input=lines, stdout=subprocess.PIPE, text=True, check=True)
    return [list(map(int, line.split())) for line in done.stdout.splitlines()]


def draw(chance: random.Random, bits: int) -> int:
    """Not zero. Long runs of equal bits try the carries and the estimates of quotients."""
    magnitude = chance.choice([chance.getrandbits(bits), (1 << bits) - chance.getrandbits(bits // 3 + 1)])
    return chance.choice([-1, 1]) * (magnitude or 1)


def primes_below(limit: int, count: int) -> list[int]:
    """These bases decide it below 2^64."""
    def is_prime(n: int) -> bool:
        twos = ((n - 1) & (1 - n)).bit_length() - 1
        return all((x := pow(base, n >> twos, n)) == 1 or any(pow(x, 1 << k, n) == n - 1 for k in range(twos))
                   for base in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37))
    found = filter(is_prime, range(limit - 1, 37, -2))
    return [next(found) for _ in range(count)]


PRIMES = primes_below(2**31, 150) + primes_below(2**63, 150)


class Integers(unittest.TestCase):
    def check(self, question: str, cases: list[list[int]], expected: list[list[int]]) -> None:
        """Names the cases that differ, as they are too long to print."""
        pairs = zip(ask(question, cases), expected, strict=True)
        self.assertEqual([i for i, (got, right) in enumerate(pairs) if got != right], [])

    def test_arithmetic_and_decimal_text_up_to_a_hundred_thousand_digits(self) -> None:
        chance = random.Random(1)
        sizes = [(int(2**chance.uniform(0, 14)), int(2**chance.uniform(0, 14))) for _ in range(400)]
        cases, expected = [], []
        for first, second in [*sizes, (333_000, 110_000)]:
            common = draw(chance, 1 + chance.randrange(min(first, second, 5000)))
            a, b = common * draw(chance, first), common * draw(chance, second)
            quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
            cases.append([a, b])
            expected.append([a + b, a - b, a * b, quotient, a - quotient * b, math.gcd(a, b)])
        self.check("arithmetic", cases, expected)

    def test_remaindering(self) -> None:
        chance = random.Random(2)
        cases, expected = [], []
        for count in [*range(1, 70), 300]:
            primes = chance.sample(PRIMES, count)
            half = math.prod(primes) // 2
            x = chance.choice([chance.randint(-half, half), half, -half])
            cases.append([n for p in primes for n in (p, x % p)])
            expected.append([x])
        self.check("remainders", cases, expected)

    def test_rational_reconstruction_with_one_wrong_prime(self) -> None:
        chance = random.Random(3)
        cases, expected = [], []
        for count in range(12, 300, 7):
            wrong, *right = chance.sample(PRIMES, count)
            rest = math.prod(right)
            bits = rest.bit_length() - 128
            share = chance.randrange(1, bits)
            a, b = draw(chance, share), abs(draw(chance, bits - share))
            a, b = a // math.gcd(a, b), b // math.gcd(a, b)
            cases.append([a * pow(b, -1, rest) % rest + rest * chance.randrange(wrong), rest * wrong])
            expected.append([a, b])
        self.check("rational", cases, expected)


if __name__ == "__main__":
    unittest.main()
