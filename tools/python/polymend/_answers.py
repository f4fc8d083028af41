"""Answers, with what they rest on."""
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from . import _native
from ._notation import Notation, terms_of
from ._numbers import from_decimal

Terms = list[tuple[int, tuple[int, ...]]]
# For each row and column that has any: its fractions, each with its free unknown or None.
Parts = dict[tuple[int, int], list[tuple[Any, Any]]]

MOST_NAMED_UNKNOWNS = 8


class Unsolved(_native.Error):
    """The input is sound, but has no certain answer.

    status         "failed", or "ambiguous" if another answer may be as good as the nearest
    cause          such as "singular_system", "inconsistent_system", "too_many_errors" or "uncorrectable"
    answer         the nearest one, if the status is "ambiguous"; otherwise None
    undetermined   for a singular system: the unknowns that are not determined, as columns of A from 0
    contradiction  for an inconsistent one: the first row or equation that contradicts those before it, from 0
    """

    def __init__(self, message: str, status: str = "failed", cause: str = "none", answer: Any = None,
                 undetermined: Sequence[int] = (), contradiction: int | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.cause = cause
        self.answer = answer
        self.undetermined = list(undetermined)
        self.contradiction = contradiction


def require_solved(outcome: "_native.Outcome", answer: Any = None, remark: str = "") -> None:
    if outcome.status != "solved":
        raise Unsolved(outcome.message + remark, outcome.status, outcome.cause,
                       answer if outcome.status == "ambiguous" else None)


def how_far(found: _native.ParametricAnswer) -> str:
    return f"; after {found.points} points, {found.finished_entries} of {found.entries} entries were finished"


def require_sound_system(found: _native.ParametricAnswer, rows: str, is_exact: bool) -> None:
    """Says what is wrong with a system, whose equations are the items of the argument `rows`."""
    message = found.message
    if found.undetermined:
        named = ", ".join(f"y[{column}]" for column in found.undetermined[:MOST_NAMED_UNKNOWNS])
        more = len(found.undetermined) - MOST_NAMED_UNKNOWNS
        message += f"; not determined: {named}" + (f" and {more} more" if more > 0 else "")
    elif found.contradiction is not None:
        fault = "contradicts those before it" if found.contradiction else "cannot hold"
        message += f"; the equation of {rows}[{found.contradiction}] {fault}"
    elif is_exact and found.cause in ("too_many_errors", "check_failed"):
        message = f"no answer passed its test{how_far(found)}. Another seed takes other points"
    elif not found.cause.endswith("_system"):
        return
    raise Unsolved(message, found.status, found.cause, None, found.undetermined, found.contradiction)


class Fraction(NamedTuple):
    """One entry, or for `reduce` the part of an unknown that multiplies the free unknown `of`. Indices count from 0."""

    row: int
    column: int
    of: int | None
    numerator: Terms
    denominator: Terms


class ParametricAnswer:
    """What `full=True` returns. Nothing is converted until `value` or `fractions` is read.

    field             its name
    variables         in the order of the exponents and of the coordinates of points
    verified          whether A f = g b was proved, in the field itself
    chance_wrong      0 if it was; otherwise a bound on the chance that a wrong answer passed the tests at fresh points
    thin_evidence     for `query`: right replies lack their full lead over wrong ones, so the chance may exceed 1e-9
    points            how many evaluations it took
    wrong_points      the coordinates of each wrong one, after its prime over QQ
    primes            how many were used, over QQ
    wrong_primes      those whose image was unlucky or wrong
    extension_degree  1, or k if the field was small and the points lie in its extension of degree k
    rank              of A
    free              for `reduce`: the free unknowns
    """

    def __init__(self, found: _native.ParametricAnswer, field: str, notation: Notation,
                 arrange: Callable[[Parts], Any], unknowns: Sequence[Any] = ()) -> None:
        require_solved(found, remark=how_far(found))
        self._found, self._notation, self._arrange, self._unknowns = found, notation, arrange, unknowns
        self.field = field
        self.variables: list[Any] = notation.variables
        self.verified = found.verified
        self.chance_wrong = found.chance_wrong
        self.thin_evidence = found.thin_evidence
        self.points = found.points
        self.wrong_points = [tuple(point) for point in found.wrong_points]
        self.primes = found.primes
        self.wrong_primes = found.wrong_primes
        self.extension_degree = found.extension_degree
        self.rank = found.rank
        self.free = [unknowns[column] for column in found.free]

    @cached_property
    def value(self) -> Any:
        """What the call returns without `full`."""
        denominators = [self._notation.polynomial(terms) for terms in self._found.denominators]
        parts: Parts = {}
        for fraction in self._found.fractions:
            value = self._notation.quotient(self._notation.polynomial(fraction.numerator),
                                            denominators[fraction.denominator])
            of = None if fraction.of is None else self._unknowns[fraction.of]
            parts.setdefault((fraction.row, fraction.column), []).append((value, of))
        return self._arrange(parts)

    @cached_property
    def fractions(self) -> list[Fraction]:
        """Named tuples (row, column, of, numerator, denominator), each in lowest terms.

        A polynomial is a list of its non-zero terms (coefficient, exponents), in descending lexicographic order.
        """
        def converted(terms: _native.Terms) -> Terms:
            return [(from_decimal(digits), exponents) for digits, exponents in terms_of(terms)]

        denominators = [converted(terms) for terms in self._found.denominators]
        return [Fraction(f.row, f.column, f.of, converted(f.numerator), denominators[f.denominator])
                for f in self._found.fractions]

    def __repr__(self) -> str:
        return (f"<ParametricAnswer over {self.field} in {self.variables}: verified={self.verified}, "
                f"chance_wrong={self.chance_wrong:.2g}, points={self.points}, {len(self.wrong_points)} wrong>")


@dataclass(frozen=True)
class Answer:
    """y = f/g, with g monic and no common factor. Coefficients run from degree 0, and zero has none.

    No other solution within the degree bounds disagrees with `certain_up_to` evaluations, or fewer. `points` counts
    the distinct points, and `skipped_points` were set aside without being known to be wrong.
    """

    numerators: list[list[int]]
    denominator: list[int]
    wrong_points: list[int]
    skipped_points: list[int]
    points: int
    certain_up_to: int
