"""Linear systems: `solve`, `reduce`, `inverse` and `determinant`."""
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, overload

from . import _native
from ._answers import ParametricAnswer, Parts, require_sound_system
from ._entries import Reader, read_symbol, require_distinct
from ._native import Error, Expression
from ._notation import notation_for
from ._numbers import count, domain_of, is_sympy, is_sympy_matrix, listed, read_options, shown

Entries = list[tuple[int, int, Expression]]


class Matrix:
    """A SymPy matrix or a list of rows, as cells (row, column, place, entry). A flat list may stand for a column."""

    def __init__(self, name: str, given: Any, may_be_flat: bool = False) -> None:
        self.from_sympy = is_sympy_matrix(given)
        self.is_flat = False
        if self.from_sympy:
            self.rows, self.columns = given.shape
            self.cells = [(i, j, f"{name}[{i}, {j}]", entry) for (i, j), entry in given.todok().items()]
        elif is_sympy(given):
            raise Error(f"{name}: expected an explicit matrix or a list, but found {shown(given)}")
        else:
            self._read_rows(name, listed(name, given), may_be_flat)
        if self.rows == 0 or self.columns == 0:
            raise Error(f"{name} is empty")

    def _read_rows(self, name: str, rows: list[Any], may_be_flat: bool) -> None:
        self.is_flat = may_be_flat and all(isinstance(row, str) or not hasattr(row, "__iter__") for row in rows)
        rows = [[row] if self.is_flat else listed(f"{name}[{i}]", row) for i, row in enumerate(rows)]
        self.rows, self.columns = len(rows), len(rows[0]) if rows else 0
        for i, row in enumerate(rows):
            if len(row) != self.columns:
                raise Error(f"the rows differ in length: {name}[0] has {self.columns}, and {name}[{i}] has {len(row)}")
        self.cells = [(i, j, f"{name}[{i}]" if self.is_flat else f"{name}[{i}][{j}]", entry)
                      for i, row in enumerate(rows) for j, entry in enumerate(row) if type(entry) is not int or entry]


class Job:
    """A system on its way to the library and back."""

    def __init__(self, reader: Reader, options: dict[str, int]) -> None:
        self.reader = reader
        self.options, self._threads = read_options(options)
        self.notation = notation_for(reader.domain, reader.variables, reader.from_sympy)
        self.unknowns = [self.notation.symbol(unknown) for unknown in reader.unknowns]
        self.left: Entries = []
        self.right: Entries = []
        self._places: list[tuple[str, Expression]] = []

    @classmethod
    def of_matrices(cls, field: Any, options: dict[str, int], *sides: Matrix) -> "Job":
        entries = [(place, entry) for side in sides for _, _, place, entry in side.cells]
        job = cls(Reader(domain_of(field), entries, from_sympy=any(side.from_sympy for side in sides)), options)
        for side, target in zip(sides, (job.left, job.right)):
            target += [(i, j, value) for i, j, place, entry in side.cells for _, value in job.read(place, entry)]
        return job

    def read(self, place: str, entry: Any) -> list[tuple[int | None, Expression]]:
        try:
            terms = self.reader.read(place, entry)
        except RecursionError:
            raise Error(f"{place}: the nesting is too deep for Python's recursion limit") from None
        self._places += [(place, value) for _, value in terms]
        return terms

    def want(self, columns: list[int]) -> None:
        if not columns:
            raise Error("only is empty; leave it out to get all unknowns")
        self.options.only = columns

    def run(self, call: "_native.SystemCall", shape: tuple[int, int, int], arrange: Callable[[Parts], Any],
            full: bool) -> Any:
        """The shape is the equations, the unknowns and the right sides."""
        domain = self.reader.domain
        system = _native.ParametricSystem(self.left, self.right, *shape, len(self.reader.variables))
        try:
            found = call(domain, system, self.options, self._threads)
        except Error as error:
            raise self._placed(error) from None
        require_sound_system(found, "equations" if self.unknowns else "A", self.options.corrupt == 0)
        answer = ParametricAnswer(found, domain.name, self.notation, arrange, self.unknowns)
        return answer if full else answer.value

    def _placed(self, error: Error) -> Error:
        """The library refuses a system as a whole, so this looks for the entry."""
        for place, value in self._places:
            try:
                self.reader.domain.check(value)
            except Error as own:
                return Error(f"{place}: {own}")
        return error


def as_rows(parts: Parts, rows: Sequence[int], columns: int, as_matrix: bool) -> Any:
    table = [[parts[row, column][0][0] for column in range(columns)] for row in rows]
    return sys.modules["sympy"].Matrix(table) if as_matrix else table


def square(given: Any) -> Matrix:
    a = Matrix("A", given)
    if a.rows != a.columns:
        raise Error(f"A is not square: it is {a.rows} by {a.columns}")
    return a


@overload
def solve(A: Any, b: Any, *, field: Any = ..., only: Iterable[int] | None = ..., full: Literal[True],
          **options: int) -> ParametricAnswer: ...


@overload
def solve(A: Any, b: Any, *, field: Any = ..., only: Iterable[int] | None = ..., full: bool = ...,
          **options: int) -> Any: ...


def solve(A: Any, b: Any, *, field: Any = "QQ", only: Iterable[int] | None = None, full: bool = False,
          **options: int) -> Any:
    """The one solution of A y = b, with each entry in lowest terms.

    A and b are SymPy matrices or lists of rows, and b may be a flat list. The result is a SymPy matrix if either is
    one, and otherwise a list like b. `only` lists the rows of y that are wanted, from 0. A singular or an inconsistent
    system raises `Unsolved`. See `help(polymend)` for the entries and the options.

    >>> solve([[2, 1], [1, 3]], [1, "t"])
    ['(-t + 3)/5', '(2*t - 1)/5']
    """
    left, right = Matrix("A", A), Matrix("b", b, may_be_flat=True)
    if left.rows != right.rows:
        raise Error(f"the rows do not fit together: A has {left.rows}, and b has {right.rows}")
    job = Job.of_matrices(field, options, left, right)
    rows = list(range(left.columns))
    if only is not None:
        rows = [count("only", row, 0, left.columns - 1) for row in listed("only", only)]
        require_distinct("only", rows)
        job.want(rows)
    as_matrix, is_flat, columns = left.from_sympy or right.from_sympy, right.is_flat, right.columns

    def arrange(parts: Parts) -> Any:
        table = as_rows(parts, rows, columns, as_matrix)
        return [row[0] for row in table] if is_flat and not as_matrix else table

    return job.run(_native.solve, (left.rows, left.columns, columns), arrange, full)


@overload
def reduce(equations: Iterable[Any], unknowns: Iterable[Any], *, field: Any = ..., only: Iterable[Any] | None = ...,
           full: Literal[True], **options: int) -> ParametricAnswer: ...


@overload
def reduce(equations: Iterable[Any], unknowns: Iterable[Any], *, field: Any = ..., only: Iterable[Any] | None = ...,
           full: bool = ..., **options: int) -> Any: ...


def reduce(equations: Iterable[Any], unknowns: Iterable[Any], *, field: Any = "QQ", only: Iterable[Any] | None = None,
           full: bool = False, **options: int) -> Any:
    """The general solution: a dict that gives each unknown that is not free in terms of the free ones.

    An equation is a string with `=`, a SymPy `Eq`, or an entry that is to be zero. It must be linear as it is written.
    The unknowns are names or SymPy symbols, and all other symbols are variables. The first unknowns are eliminated
    first, so the last stay free. `only` lists the unknowns that are wanted. An inconsistent system raises `Unsolved`.
    See `help(polymend)` for the entries and the options.

    >>> reduce(["x*u + v = 1"], ["u", "v"])
    {'u': '1/x - 1/x*v'}
    """
    entries = [(f"equations[{i}]", equation) for i, equation in enumerate(listed("equations", equations))]
    symbols = [read_symbol(f"unknowns[{i}]", unknown) for i, unknown in enumerate(listed("unknowns", unknowns))]
    if not symbols:
        raise Error("unknowns is empty")
    reader = Reader(domain_of(field), entries, symbols)
    job = Job(reader, options)
    for row, (place, equation) in enumerate(entries):
        for column, value in job.read(place, equation):
            if column is None:
                job.right.append((row, 0, -value))
            else:
                job.left.append((row, column, value))
    wanted = list(range(len(symbols)))
    if only is not None:
        symbols = [reader.symbol(read_symbol("only", unknown)) for unknown in listed("only", only)]
        require_distinct("only", symbols)
        for symbol in symbols:
            if symbol not in reader.columns:
                raise Error(f"only: {shown(symbol)} is not among the unknowns")
        wanted = [reader.columns[symbol] for symbol in symbols]
        job.want(wanted)
    notation, keys = job.notation, job.unknowns

    def arrange(parts: Parts) -> Any:
        free = set(answer.free)
        return {keys[row]: notation.combination(parts.get((row, 0), [])) for row in wanted if keys[row] not in free}

    answer = job.run(_native.reduce, (len(entries), len(keys), 1), arrange, full=True)
    return answer if full else answer.value


@overload
def inverse(A: Any, *, field: Any = ..., full: Literal[True], **options: int) -> ParametricAnswer: ...


@overload
def inverse(A: Any, *, field: Any = ..., full: bool = ..., **options: int) -> Any: ...


def inverse(A: Any, *, field: Any = "QQ", full: bool = False, **options: int) -> Any:
    """The inverse of A, as a SymPy matrix or a list of rows like A. A singular matrix raises `Unsolved`.

    See `help(polymend)` for the entries and the options.

    >>> inverse([[1, 2], [3, 4]], field=7)
    [[5, 1], [5, 3]]
    """
    a = square(A)
    size, as_matrix = a.rows, a.from_sympy
    return Job.of_matrices(field, options, a).run(_native.inverse, (size, size, 1),
                                                  lambda parts: as_rows(parts, range(size), size, as_matrix), full)


@overload
def determinant(A: Any, *, field: Any = ..., full: Literal[True], **options: int) -> ParametricAnswer: ...


@overload
def determinant(A: Any, *, field: Any = ..., full: bool = ..., **options: int) -> Any: ...


def determinant(A: Any, *, field: Any = "QQ", full: bool = False, **options: int) -> Any:
    """det A, which may be 0. See `help(polymend)` for the entries and the options.

    >>> determinant([["a", "b"], ["c", "d"]])
    'a*d - b*c'
    """
    a = square(A)
    return Job.of_matrices(field, options, a).run(_native.determinant, (a.rows, a.rows, 1),
                                                  lambda parts: parts[0, 0][0][0], full)
