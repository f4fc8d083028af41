"""Fractions from their values, of which some may be wrong: `query` and `reconstruct`."""
import warnings
from collections.abc import Callable, Iterable
from typing import Any, Literal, overload

from . import _native
from ._answers import Answer, ParametricAnswer, require_solved
from ._entries import read_symbol, require_distinct
from ._native import Domain, Error
from ._notation import notation_for
from ._numbers import (MAX_DEGREE, MAX_POINTS, MAX_THREADS, count, domain_of, element, finite_domain_of, is_sympy,
                       listed, read_options)

Box = Callable[..., Iterable[int] | None]

QUERY_POINTS = 10**6
# A box that divides by zero at so many points in a row has a fault, and no pole.
MAX_POLES = 100


class Asker:
    """Calls a box for the library, and checks its replies."""

    def __init__(self, box: Box, domain: Domain, outputs: int) -> None:
        self._box, self._domain, self._outputs = box, domain, outputs
        self._is_finite = domain.characteristic > 0
        self._poles = 0

    def __call__(self, prime: int, point: list[int]) -> list[int] | None:
        try:
            reply = self._box(*point) if self._is_finite else self._box(prime, *point)
            values = None if reply is None else listed("the reply", reply)
        except (ZeroDivisionError, ValueError) as error:
            self._poles += 1
            if self._poles < MAX_POLES and (isinstance(error, ZeroDivisionError) or "not invertible" in str(error)):
                return None
            raise
        self._poles = 0
        if values is not None and len(values) != self._outputs:
            raise Error(f"the reply has length {len(values)}, but unknowns is {self._outputs}")
        return values and [element("the reply", value, prime, self._domain) for value in values]


@overload
def query(box: Box, *, variables: Iterable[Any] = ..., unknowns: int, field: Any = ..., full: Literal[True],
          **options: int) -> ParametricAnswer: ...


@overload
def query(box: Box, *, variables: Iterable[Any] = ..., unknowns: int, field: Any = ..., full: bool = ...,
          **options: int) -> Any: ...


def query(box: Box, *, variables: Iterable[Any] = ("x",), unknowns: int, field: Any = "QQ", full: bool = False,
          **options: int) -> Any:
    """The list of rational functions that a callable computes, although some of its replies may be wrong.

    Over a finite field the call is box(x1, ..., xv). Over QQ it is box(p, x1, ..., xv), for the values modulo the prime
    p. It returns `unknowns` integers, or None to leave the point out. A division by zero, also in `pow`, is taken for a
    pole and leaves the point out too; any other exception ends the query. The box runs on the calling thread. The
    variables are names or SymPy symbols. See `help(polymend)` for the options.

    >>> query(lambda p, x: [pow(3 * x + 1, -1, p)], unknowns=1)
    ['1/(3*x + 1)']
    """
    domain = domain_of(field)
    chosen, threads = read_options({"max_points": QUERY_POINTS, **options})
    outputs = count("unknowns", unknowns, 1, MAX_POINTS)
    symbols = [read_symbol(f"variables[{i}]", symbol) for i, symbol in enumerate(listed("variables", variables))]
    domain.require_suited(len(symbols))
    notation = notation_for(domain, symbols, any(map(is_sympy, symbols)))
    require_distinct("variables", notation.variables)
    found = _native.query(domain, len(symbols), outputs, Asker(box, domain, outputs), chosen, threads)
    answer = ParametricAnswer(found, domain.name, notation, lambda parts: [parts[i, 0][0][0] for i in range(outputs)])
    if answer.thin_evidence:
        warnings.warn("the evidence is thin: faults that look alike could pass for this answer with a chance of "
                      f"{answer.chance_wrong:.2g}", RuntimeWarning, stacklevel=2)
    return answer if full else answer.value


def reconstruct(points: Iterable[int], values: Iterable[Iterable[int] | None], *, field: Any, numerator_degree: int,
                denominator_degree: int, max_errors: int | None = None, threads: int = 0) -> Answer:
    """Recovers y = f/g over a finite field from its values at given points, and names the wrong ones.

    `values` has a row y1, ..., yn for each point, or None if it is missing. The degrees are upper bounds. At most
    `max_errors` rows are wrong; by default, as many as are found. Without a certain answer it raises `Unsolved`.

    >>> answer = reconstruct(range(6), [[1], [3], [5], [0], [9], [11]], field=101, numerator_degree=1,
    ...                      denominator_degree=0)
    >>> answer.numerators, answer.denominator, answer.wrong_points
    ([[1, 2]], [1], [3])
    """
    domain = finite_domain_of(field)
    prime = domain.characteristic
    all_points = [element(f"points[{i}]", point, prime, domain) for i, point in enumerate(listed("points", points))]
    rows = listed("values", values)
    if len(rows) != len(all_points):
        raise Error(f"the lengths differ: points has {len(all_points)}, and values has {len(rows)}")
    present, missing, entries, unknowns = [], [], [], 0
    for i, (point, row) in enumerate(zip(all_points, rows)):
        if row is None:
            missing.append(point)
            continue
        place = f"values[{i}]"
        row = listed(place, row)
        unknowns = unknowns or len(row)
        if not row or len(row) != unknowns:
            raise Error(f"{place} has length {len(row)}, but the rows before it have {unknowns}" if row
                        else f"{place} is empty; a missing row is None")
        present.append(point)
        entries += [element(place, value, prime, domain) for value in row]
    call = _native.reconstruct_wide if domain.is_wide else _native.reconstruct
    found = call(domain, unknowns or 1, present, entries, missing,
                 count("numerator_degree", numerator_degree, 0, MAX_DEGREE),
                 count("denominator_degree", denominator_degree, 0, MAX_DEGREE),
                 None if max_errors is None else count("max_errors", max_errors, 0, MAX_POINTS),
                 count("threads", threads, 0, MAX_THREADS))
    answer = Answer(found.numerators, found.denominator, found.wrong_points, found.skipped_points, found.points,
                    found.certain_up_to)
    require_solved(found, answer)
    return answer
