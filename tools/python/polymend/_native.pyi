from collections.abc import Callable, MutableSequence
from typing import TypeAlias

version: str
code_names: list[str]

class Error(ValueError): ...

class Expression:
    def __init__(self, integer: int, /) -> None: ...
    @staticmethod
    def integer(decimal: str, /) -> Expression: ...
    @staticmethod
    def variable(index: int, /) -> Expression: ...
    def __add__(self, other: Expression, /) -> Expression: ...
    def __mul__(self, other: Expression, /) -> Expression: ...
    def __truediv__(self, other: Expression, /) -> Expression: ...
    def __neg__(self) -> Expression: ...
    def __pow__(self, exponent: int, /) -> Expression: ...

class Domain:
    name: str
    degree: int  # k for GF(p^k), and otherwise 0
    is_wide: bool
    generator: str | None  # its name in strings, for GF(p^k) with an odd p
    characteristic: int
    max_integer: int  # q - 1, or 0 for QQ
    def __init__(self, name: str, /) -> None: ...
    def require_suited(self, variables: int, /) -> None: ...
    def spell(self, element: int, /) -> str: ...
    def check(self, entry: Expression, /) -> None: ...

class Formula:
    names: list[str]
    is_name: bool
    def __init__(self, place: str, text: str, is_equation: bool, /) -> None: ...
    def terms(self, domain: Domain, bindings: list[Expression | int], /) -> list[tuple[int | None, Expression]]: ...

class ParametricSystem:
    def __init__(self, left: list[tuple[int, int, Expression]], right: list[tuple[int, int, Expression]],
                 equations: int, unknowns: int, right_sides: int, variables: int, /) -> None: ...

class ParametricOptions:
    only: list[int]
    max_errors: int
    corrupt: int
    max_points: int
    seed: int

class Terms:
    coefficients: list[str]
    exponents: list[int]

class Fraction:
    row: int
    column: int
    of: int | None
    numerator: Terms
    denominator: int

# What the three answers have in common. The module has no such class.
class Outcome:
    status: str
    cause: str
    message: str

class ParametricAnswer(Outcome):
    verified: bool
    chance_wrong: float
    thin_evidence: bool
    fractions: list[Fraction]
    denominators: list[Terms]
    free: list[int]
    rank: int
    points: int
    wrong_points: list[list[int]]
    primes: int
    wrong_primes: list[int]
    extension_degree: int
    entries: int
    finished_entries: int
    undetermined: list[int]
    contradiction: int | None

class Answer(Outcome):
    numerators: list[list[int]]
    denominator: list[int]
    certain_up_to: int
    points: int
    wrong_points: list[int]
    skipped_points: list[int]

class Decoding(Outcome):
    grounds: str
    certain_up_to: int

class CyclicCode:
    length: int
    parity: int
    first_root: int
    root_step: int

# Over a wide field this is a WideCodec. Otherwise a frame is an array of bytes or of 64-bit words.
class Codec:
    def encode(self, frame: MutableSequence[int], /) -> None: ...
    def decode(self, frame: MutableSequence[int], erasures: list[int], max_errors: int | None, joint: bool,
               /) -> tuple[Decoding, list[int]]: ...

class ChosenCode:
    domain: Domain
    code: CyclicCode
    def make(self, length: int, source: str, /) -> Codec: ...

# The last argument of these is the threads.
SystemCall: TypeAlias = Callable[[Domain, ParametricSystem, ParametricOptions, int], ParametricAnswer]
solve: SystemCall
reduce: SystemCall
inverse: SystemCall
determinant: SystemCall

def query(domain: Domain, variables: int, outputs: int, box: Callable[[int, list[int]], list[int] | None],
          options: ParametricOptions, threads: int, /) -> ParametricAnswer: ...

# They take the unknowns; points, entries and missing points; both degrees; max_errors and the threads.
Reconstruction: TypeAlias = Callable[[Domain, int, list[int], list[int], list[int], int, int, int | None, int], Answer]
reconstruct: Reconstruction
reconstruct_wide: Reconstruction

def named_code(index: int, /) -> ChosenCode: ...
def full_code(domain: Domain, parity: int, generator: int | None, /) -> ChosenCode: ...
