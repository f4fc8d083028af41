"""The wide fields, against schoolbook arithmetic on Python's own integers."""
import itertools
import random
from fractions import Fraction

import numpy
import pytest
import sympy

import polymend
from polymend import Codec, Error, Unsolved

P255 = 2**255 - 19


class Field:
    """GF(p^k) on digit patterns, with x^k + tail as its modulus."""

    def __init__(self, name, p, k=1, tail=0):
        self.name, self.p, self.k, self.tail, self.q = name, p, k, tail, p**k

    def digits(self, a):
        return [a // self.p**i % self.p for i in range(self.k)]

    def add(self, a, b, times=1):
        if self.p == 2:
            return a ^ b if times % 2 else a
        return sum((x + times * y) % self.p * self.p**i for i, (x, y) in enumerate(zip(self.digits(a), self.digits(b))))

    def multiply(self, a, b):
        product = 0
        for digit in reversed(self.digits(b)):
            carry, rest = divmod(product * self.p, self.q)
            product = self.add(self.add(rest, self.tail, -carry), a, digit)
        return product

    def at(self, coefficients, x):
        value = 0
        for coefficient in reversed(coefficients):
            value = self.add(self.multiply(value, x), coefficient)
        return value

    def inverse(self, a):
        """The package's, once it has passed the check."""
        [[inverse]] = polymend.inverse([[a]], field=self.name)
        assert self.multiply(a, inverse) == 1
        return inverse

    def samples(self, count):
        """The largest element, and random ones that are not 0 or 1."""
        rng = random.Random(self.q)
        return [self.q - 1] + [rng.randrange(2, self.q - 1) for _ in range(count - 1)]


FIELDS = [Field(2**64 + 13, 2**64 + 13), Field("GF(2^255-19)", P255), Field(2**521 - 1, 2**521 - 1),
          Field("GF(2^128)", 2, 128, 0x87), Field("GF(2^163):x^163+x^7+x^6+x^3+1", 2, 163, 0xc9),
          Field("GF(2^576):" + hex(2**576 + 0x2019), 2, 576, 0x2019), Field("GF(3^5)", 3, 5, 7),
          Field(343, 7, 3, 6 * 49 + 4), Field("GF(2013265921^4):x^4-11", 2013265921, 4, 2013265921 - 11),
          Field("GF((2^64-2^32+1)^2):x^2-7", 2**64 - 2**32 + 1, 2, 2**64 - 2**32 + 1 - 7)]
each_field = pytest.mark.parametrize("field", FIELDS, ids=lambda field: str(field.name)[:16])


def terms(coefficients):
    return [(c, (degree,)) for degree, c in reversed(list(enumerate(coefficients))) if c]


def fractions(answer):
    return [(fraction.numerator, fraction.denominator) for fraction in answer.fractions]


@each_field
def test_systems(field):
    a, b, c = field.samples(3)
    matrix = [["x", a], [b, c]]
    det = [field.add(0, field.multiply(a, b), -1), c]
    answer = polymend.determinant(matrix, field=field.name, full=True)
    assert fractions(answer) == [(terms(det), terms([1]))]
    # A string that comes back means the same when it is given back.
    assert fractions(polymend.determinant([[answer.value]], field=field.name, full=True)) == fractions(answer)

    scale = field.inverse(c)
    monic = terms([field.multiply(det[0], scale), 1])
    solution = polymend.solve(matrix, [1, 0], field=field.name, corrupt=2, full=True)
    assert solution.verified and len(solution.wrong_points) == 2
    assert fractions(solution) == [(terms([1]), monic), (terms([field.add(0, field.multiply(b, scale), -1)]), monic)]
    assert [row[0] for row in polymend.inverse(matrix, field=field.name)] == solution.value
    assert polymend.solve([[solution.value[1]]], [solution.value[1]], field=field.name) == [1]

    general = polymend.reduce([f"u = ({answer.value})*v"], ["u", "v"], field=field.name, full=True)
    assert fractions(general) == fractions(answer) and general.value == {"u": f"({answer.value})*v"}
    assert polymend.determinant([[-a]], field=field.name) == field.add(0, a, -1)
    with pytest.raises(Unsolved, match="not determined"):
        polymend.inverse([[a, b], [field.multiply(a, c), field.multiply(b, c)]], field=field.name)


@each_field
def test_query(field):
    a, b = field.samples(2)
    calls, wrong = itertools.count(), []

    def box(x):
        divisor = field.add(x, b)
        if next(calls) == 2 or divisor == 0:
            return None
        if not wrong:
            wrong.append((x,))
            return [field.add(field.at([b, a], x), 1), 1, 1]
        return [field.at([b, a], x), field.multiply(a, field.inverse(divisor)), 0]

    answer = polymend.query(box, unknowns=3, field=field.name, full=True)
    assert fractions(answer) == [(terms([b, a]), terms([1])), (terms([a]), terms([b, 1])), ([], terms([1]))]
    assert answer.wrong_points == wrong and answer.chance_wrong <= 1e-9 and not answer.thin_evidence


@each_field
def test_reconstruct(field):
    a, b, c = field.samples(3)
    points = [field.q - 1, *range(1, 8)]
    values = [[field.at([a, b], x), field.at([c], x)] for x in points]
    values[0][0], values[3][1], values[5] = field.add(values[0][0], 1), 0, None
    answer = polymend.reconstruct(points, values, field=field.name, numerator_degree=1, denominator_degree=0)
    assert (answer.numerators, answer.denominator) == ([[a, b], [c]], [1])
    assert (answer.wrong_points, answer.skipped_points) == ([3, field.q - 1], [5])


@each_field
def test_codec(field):
    generator = 5 if field.k == 1 else None
    codec = Codec(field=field.name, length=7, parity=4, generator=generator)
    data = field.samples(3)
    frame = codec.encode(data)
    assert frame[:3] == data == field.samples(3)
    root = 1
    for _ in range(4):
        root = field.multiply(root, generator or field.p)
        assert field.at(frame[::-1], root) == 0
    decoding = codec.decode([0, 0, 1, *frame[3:]], erasures=[1, 2])
    assert (decoding.data, decoding.frame, decoding.wrong_symbols) == (data, frame, [0])
    with pytest.raises(Unsolved):
        codec.decode([0, *frame[1:]], max_errors=0)
    with pytest.raises(Error, match="out of range"):
        codec.encode([field.q, 0, 0])


def test_a_small_extension_takes_bytes_and_arrays():
    codec = Codec(field="GF(3^5)", length=9, parity=4)
    frame = codec.encode(list(b"hello"))
    assert codec.encode(b"hello") == bytes(frame) and codec.decode(bytes([0, *frame[1:]])).data == b"hello"
    assert codec.encode(numpy.array(frame[:5], dtype="int16")).tolist() == frame


def test_integers_of_a_wide_prime_are_residues():
    x = sympy.Symbol("x")
    assert polymend.determinant([[-7**900]], field=P255) == -7**900 % P255
    assert polymend.determinant([[Fraction(2**300, 3)]], field=P255) == 2**300 * pow(3, -1, P255) % P255
    assert polymend.solve([[2 * x]], [1], field=sympy.GF(P255)) == [pow(2, -1, P255) / x]
    assert polymend.query(lambda t: [-t], variables=[x], unknowns=1, field=P255) == [(P255 - 1) * x]


def test_numbers_in_strings_are_multiples_of_one():
    assert polymend.determinant([["5"]], field=9) == 2 and polymend.determinant([[5]], field=9) == 5
    assert polymend.determinant([["z2^2"]], field="GF(3^2):x^2+1") == 2
    assert polymend.determinant([["(2*z5^2 + 1)*x + z5 + 4"]], field=243) == "(2*z5**2 + 1)*x + z5 + 1"


def test_options_of_a_wide_query():
    answer = polymend.query(lambda x: [x * x, 3], unknowns=2, field=P255, corrupt=5, max_errors=1, full=True)
    assert answer.value == ["x**2", 3] and len(answer.wrong_points) == 5
    assert polymend.query(lambda: [-1], variables=[], unknowns=1, field=P255) == [P255 - 1]
    rng = random.Random(1)
    with pytest.raises(Unsolved, match="after 50 points") as raised:
        polymend.query(lambda x: [rng.randrange(P255)], unknowns=1, field=P255, max_points=50)
    assert raised.value.cause == "out_of_points"
    with pytest.raises(Unsolved) as raised:
        polymend.query(lambda x: [rng.randrange(9)], unknowns=1, field=9)
    assert raised.value.cause == "out_of_points"
    with pytest.warns(RuntimeWarning, match="thin"):
        assert polymend.query(lambda x: [x], unknowns=1, field=P255, max_points=15, full=True).thin_evidence
    with pytest.raises(KeyError):
        polymend.query(lambda x: {}[x], unknowns=1, field=P255)


@pytest.mark.parametrize("call, message", [
    (lambda: polymend.inverse([[1]], field=2**255 - 21), "neither a prime"),
    (lambda: polymend.inverse([[1]], field=2**607 - 1), "576"),
    (lambda: polymend.inverse([[1]], field=10**5000), "576"),
    (lambda: polymend.inverse([[1]], field="GF(5^2):x^2+1"), "reducible"),
    (lambda: polymend.inverse([[1]], field="GF(2^163)"), "no default modulus"),
    (lambda: polymend.inverse([[1]], field=sympy.GF(9)), "no field"),
    (lambda: polymend.inverse([["x*y"]], field=P255), "several variables"),
    (lambda: polymend.inverse([[Fraction(1, P255)]], field=P255), r"A\[0\]\[0\]: division by zero"),
    (lambda: polymend.inverse([[243]], field=243), r"A\[0\]\[0\].*not an element"),
    (lambda: polymend.inverse([[10**5000]], field=243), r"A\[0\]\[0\].*out of range"),
    (lambda: polymend.inverse([[2**128]], field="GF(2^128)"), r"A\[0\]\[0\].*out of range"),
    (lambda: polymend.inverse([[Fraction(1, 2)]], field=243), "ambiguous"),
    (lambda: polymend.inverse([[sympy.Symbol("x")]], field=243), "digit patterns"),
    (lambda: polymend.inverse([["a + 1"]], field=243), "write the generator as z5"),
    (lambda: polymend.reduce(["z5 = 1"], ["z5"], field=243), "is the generator"),
    (lambda: polymend.query(lambda x: [x], variables=["z5"], unknowns=1, field=243), "is the generator"),
    (lambda: polymend.query(lambda x: [243], unknowns=1, field=243), "out of range"),
    (lambda: polymend.reconstruct([-1], [[1]], field=243, numerator_degree=0, denominator_degree=0), "out of range"),
    (lambda: Codec(field=P255, length=9, parity=2), "generator is needed"),
    (lambda: Codec(field=P255, length=9, parity=2, generator=2**64), "generator needs an integer"),
    (lambda: Codec(field="GF(2^128)", length=3, parity=2).encode(b"x"), "cannot hold"),
    (lambda: Codec(field=243, length=3, parity=2).encode(b"\xff"), "not an element"),
])
def test_refusals(call, message):
    with pytest.raises(Error, match=message):
        call()
