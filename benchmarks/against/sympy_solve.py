"""Times the Python package beside SymPy's DomainMatrix.solve_den, from SymPy matrices to SymPy matrices.

The system counts the non-adjacent squares on a strip of width 6, by length (x) and number (z). It needs SymPy 1.13.
"""
import time
from collections.abc import Callable
from typing import Any

import sympy
from sympy.core.cache import clear_cache
from sympy.polys.matrices import DomainMatrix

import polymend

WIDTH = 6


def solve_den(a: Any, b: Any) -> Any:
    left, right = DomainMatrix.from_Matrix(a).unify(DomainMatrix.from_Matrix(b))
    numerators, denominator = left.solve_den(right)
    return numerators.to_Matrix() / left.domain.to_sympy(denominator)


def timed(name: str, solve: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
    clear_cache()
    start = time.process_time()
    solution = solve(a, b)
    print(f"{name}: {time.process_time() - start:.3f} s of processor time")
    return solution


def main() -> None:
    x, z = sympy.symbols("x z")
    rows = [row for row in range(2**WIDTH) if not row & row << 1]
    transfer = sympy.Matrix([[0 if row & after else z**after.bit_count() for after in rows] for row in rows])
    a, b = sympy.eye(len(rows)) - x * transfer, sympy.ones(len(rows), 1)
    ours, theirs = timed("polymend", polymend.solve, a, b), timed(f"SymPy {sympy.__version__}", solve_den, a, b)
    if any(sympy.cancel(p - q) != 0 for p, q in zip(ours.subs(z, 7), theirs.subs(z, 7))):
        raise SystemExit("the solutions differ")


if __name__ == "__main__":
    main()
