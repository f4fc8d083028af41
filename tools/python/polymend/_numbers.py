"""Fields, counts and options, checked on their way to the library."""
import sys
from numbers import Integral, Number, Rational
from typing import Any

from ._native import Domain, Error, ParametricOptions

MAX_POINTS = 2**24
MAX_DEGREE = 2**22
MAX_THREADS = 1024
MAX_WORD = 2**64 - 1


def is_sympy(value: object) -> bool:
    """SymPy is never imported for this: if the caller has not done so, nothing comes from it."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, (sympy.Basic, sympy.MatrixBase))


def is_sympy_matrix(value: object) -> bool:
    return is_sympy(value) and isinstance(value, sys.modules["sympy"].MatrixBase)


def shown(value: object) -> str:
    """For a message: cut short if it is long."""
    try:
        text = repr(value)
    except ValueError:  # Python prints no integer of thousands of digits
        return "this value"
    return text if len(text) <= 48 else text[:45] + "..."


def literal(integer: int) -> str:
    """As the parser reads it. Python may refuse to print more than 640 digits in decimal."""
    return hex(integer) if integer.bit_length() > 2000 else str(integer)


def pattern(domain: Domain) -> str:
    """What an integer is in GF(p^k)."""
    return "bit pattern" if domain.characteristic == 2 else "digit pattern"


def refusal(place: str, value: object, wanted: str) -> Error:
    if isinstance(value, Number) and not isinstance(value, Rational):
        return Error(f"{place}: {shown(value)} is a float, which may have been rounded; give {wanted}")
    return Error(f"{place}: expected {wanted}, but found {shown(value)}, a {type(value).__name__}")


def listed(place: str, items: Any) -> list[Any]:
    """The items of a list, an array, an iterator or a SymPy vector. Strings are no lists, and sets have no order."""
    if is_sympy_matrix(items) and 1 in items.shape:
        return list(items)
    if isinstance(items, (str, bytes, dict, set, frozenset)) or not hasattr(items, "__iter__"):
        raise Error(f"{place}: expected a list, but found {shown(items)}")
    return list(items.tolist() if hasattr(items, "dtype") else items)


def count(name: str, value: Any, least: int, most: int) -> int:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise Error(f"{name} needs an integer from {least} to {most}, not {shown(value)}")
    return int(value)


def domain_of(field: Any) -> Domain:
    if isinstance(field, str):
        return Domain(field)
    if isinstance(field, Integral):
        return Domain(literal(int(field)))
    if type(field).__module__.startswith("sympy.polys.domains"):
        domain = Domain(str(field))
        if domain.degree:
            raise Error(f"SymPy's {field} is the integers modulo {domain.max_integer + 1}, which are no field")
        return domain
    raise Error(f"field needs 'QQ', a prime, or a name such as 'GF(2^8)', not {shown(field)}")


def finite_domain_of(field: Any) -> Domain:
    domain = domain_of(field)
    if not domain.max_integer:
        raise Error("this needs a finite field, such as 'GF(65537)', and not QQ")
    return domain


def element(place: str, value: Any, prime: int, domain: Domain) -> int:
    """An integer modulo the prime, or in GF(p^k) the pattern of its digits in base p."""
    if not isinstance(value, (int, Integral)):
        raise refusal(place, value, "an integer")
    if not domain.degree:
        return int(value) % prime
    if not 0 <= int(value) <= domain.max_integer:
        raise Error(f"{place}: {shown(value)} is out of range: an element of {domain.name} is a {pattern(domain)} "
                    f"from 0 to {domain.max_integer}")
    return int(value)


def read_options(options: dict[str, int]) -> tuple[ParametricOptions, int]:
    """The library's options, and the threads."""
    limits = {"max_errors": (0, MAX_POINTS), "corrupt": (0, MAX_POINTS), "max_points": (1, sys.maxsize),
              "seed": (0, MAX_WORD)}
    chosen = ParametricOptions()
    for name, value in options.items():
        if name in limits:
            setattr(chosen, name, count(name, value, *limits[name]))
        elif name != "threads":
            raise TypeError(f"unexpected keyword argument {name!r}; the options are {', '.join(limits)} and threads")
    return chosen, count("threads", options.get("threads", 0), 0, MAX_THREADS)


def from_decimal(digits: str) -> int:
    """Of any length, whatever limit Python sets to `int`."""
    if len(digits) <= 640:
        return int(digits)
    if digits[0] == "-":
        return -from_decimal(digits[1:])
    half = len(digits) // 2
    shift: int = 10**half
    return from_decimal(digits[:-half]) * shift + from_decimal(digits[-half:])
