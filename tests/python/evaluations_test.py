"""The boxes and the tables compute planted fractions with Python's own arithmetic."""
import itertools
import random

import pytest
import sympy

import polymend

P = 2**31 - 1


def test_query_over_the_rationals_in_two_variables():
    s, t = sympy.symbols("s t")
    found = polymend.query(lambda p, a, b: [(a - 10**30 * b) * pow(3 * a * b + 1, -1, p), -a], variables=[t, s],
                           unknowns=2, max_points=10000)
    assert found == [(t - 10**30 * s) / (3 * s * t + 1), -t]


def test_query_names_the_wrong_replies():
    calls, lies = itertools.count(), []

    def box(x):
        call = next(calls)
        if call in (1, 4):
            lies.append((x,))
            return [call, 12345]
        return None if call == 2 else [x**5 * pow(x + 2, -1, P), 7]

    answer = polymend.query(box, unknowns=2, field=P, full=True)
    assert answer.value == ["x**5/(x + 2)", 7]
    assert answer.wrong_points == sorted(lies) and not answer.verified and answer.chance_wrong <= 1e-9


def test_query_over_a_binary_field():
    assert polymend.query(lambda x: [x ^ 0x1f], unknowns=1, field="GF(2^32)") == ["x + 0x1f"]


def test_a_pole_is_left_out_but_a_box_that_always_divides_by_zero_is_not():
    for pole in (lambda: 1 // 0, lambda: pow(0, -1, P)):
        calls = itertools.count()
        assert polymend.query(lambda x: [x if next(calls) else pole()], unknowns=1, field=P) == ["x"]
    with pytest.raises(ZeroDivisionError):
        polymend.query(lambda p, x: [1 // 0], unknowns=1)


@pytest.mark.parametrize("exception", [ValueError, KeyboardInterrupt])
def test_an_exception_of_the_box_ends_the_query(exception):
    calls = []

    def box(p, x):
        calls.append(x)
        raise exception

    with pytest.raises(exception):
        polymend.query(box, unknowns=1)
    assert len(calls) == 1


@pytest.mark.parametrize("reply, message", [([0.5], "float"), ([1, 2], "length 2"), (3, "expected a list")])
def test_bad_replies_are_refused(reply, message):
    with pytest.raises(polymend.Error, match=message):
        polymend.query(lambda p, x: reply, unknowns=1)


def test_thin_evidence_draws_a_warning():
    with pytest.warns(RuntimeWarning, match="the evidence is thin"):
        answer = polymend.query(lambda p, x: [7], unknowns=1, max_points=15, full=True)
    assert answer.thin_evidence and answer.value == [7]
    assert not polymend.query(lambda p, x: [7], unknowns=1, full=True).thin_evidence


def test_noise_has_no_answer():
    rng = random.Random(1)
    with pytest.raises(polymend.Unsolved):
        polymend.query(lambda x: [rng.randrange(P)], unknowns=1, field=P, max_points=300)


def table(points):
    """Of (x, -1)/(x^2 + 1)."""
    return [[x * pow(x * x + 1, -1, P), -pow(x * x + 1, -1, P)] for x in points]


def test_reconstruct():
    values = table(range(10))
    values[3], values[4], values[8] = [5, 6], None, [7, 1]
    answer = polymend.reconstruct(range(10), values, field=P, numerator_degree=1, denominator_degree=2)
    assert (answer.numerators, answer.denominator) == ([[0, 1], [P - 1]], [1, 0, 1])
    assert (answer.wrong_points, answer.skipped_points, answer.points) == ([3, 8], [4], 10)
    assert answer.certain_up_to >= 2


def test_reconstruct_raises_without_a_certain_answer():
    degrees = {"field": P, "numerator_degree": 1, "denominator_degree": 2}
    with pytest.raises(polymend.Unsolved) as raised:
        polymend.reconstruct(range(2), table(range(2)), **degrees)
    assert raised.value.cause == "too_few_points"
    with pytest.raises(polymend.Unsolved) as raised:
        polymend.reconstruct(range(5), [[1], [1], [1], [2], [3]], field=P, numerator_degree=0, denominator_degree=0,
                             max_errors=3)
    assert raised.value.status == "ambiguous" and raised.value.answer.numerators == [[1]]


@pytest.mark.parametrize("points, values, field, message", [
    ([1, 2], [[1], [2]], "QQ", "finite field"), ([1, 2], [[1]], P, "lengths differ"),
    ([1, 2], [[1], [2, 3]], P, r"values\[1\] has length 2"), ([1, 2], [[1], [2.0]], P, "float"),
    ([1, 256], [[1], [2]], 256, r"points\[1\]: 256 is out of range"),
])
def test_bad_tables_are_refused(points, values, field, message):
    with pytest.raises(polymend.Error, match=message):
        polymend.reconstruct(points, values, field=field, numerator_degree=0, denominator_degree=0)
