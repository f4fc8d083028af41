"""From the library's terms to what a caller gets: SymPy's expressions, or else numbers and strings."""
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from ._native import Domain, Error, Terms
from ._numbers import from_decimal, literal, pattern


def terms_of(terms: Terms) -> Iterator[tuple[str, tuple[int, ...]]]:
    """Each coefficient, in decimal, with its exponents."""
    coefficients, exponents = terms.coefficients, tuple(terms.exponents)
    width = len(exponents) // max(len(coefficients), 1)
    return ((digits, exponents[i * width:(i + 1) * width]) for i, digits in enumerate(coefficients))


class Plain:
    """A constant is an int or a Fraction. Anything else is a string, which can be given back as an entry."""

    def __init__(self, domain: Domain, variables: Sequence[str]) -> None:
        self._domain = domain
        self._is_extension = domain.degree > 0
        self._generator = domain.generator
        self.variables = [self.symbol(variable) for variable in variables]

    def symbol(self, name: Any) -> Any:
        if name == self._generator:
            raise Error(f"{name} is the generator of {self._domain.name}; choose another name")
        return name

    def polynomial(self, terms: Terms) -> Any:
        if not any(terms.exponents):
            return sum(map(from_decimal, terms.coefficients))
        return self._joined([self._term(*term) for term in terms_of(terms)])

    def quotient(self, numerator: Any, denominator: Any) -> Any:
        if denominator == 1 or numerator == 0:
            return numerator
        if isinstance(numerator, int) and isinstance(denominator, int):
            return Fraction(numerator, denominator)
        divisor = self._text(denominator)
        return f"{self._factor(numerator)}/" + (f"({divisor})" if " " in divisor or "*" in divisor else divisor)

    def combination(self, parts: Sequence[tuple[Any, Any]]) -> Any:
        """The sum of the fractions, each times its free unknown if it has one."""
        if all(of is None for _, of in parts):
            return sum(value for value, _ in parts) if len(parts) != 1 else parts[0][0]
        return self._joined([self._text(value) if of is None else of if value == 1 else f"-{of}" if value == -1
                             else f"{self._factor(value)}*{of}" for value, of in parts])

    def _term(self, digits: str, exponents: tuple[int, ...]) -> str:
        powers = [name if power == 1 else f"{name}**{power}" for name, power in zip(self.variables, exponents) if power]
        if powers and digits in ("1", "-1"):
            return digits[:-1] + "*".join(powers)
        if self._is_extension:
            digits = self._factor(int(digits)) if powers else self._text(int(digits))
        return "*".join([digits, *powers])

    def _text(self, value: Any) -> str:
        if isinstance(value, str):
            return value
        if isinstance(value, Fraction):
            return f"{self._text(value.numerator)}/{self._text(value.denominator)}"
        if self._is_extension and value > 1:
            return self._domain.spell(value).replace("^", "**") if self._generator else hex(value)
        return literal(value)

    def _factor(self, value: Any) -> str:
        text = self._text(value)
        return f"({text})" if " " in text else text

    @staticmethod
    def _joined(terms: list[str]) -> str:
        return " + ".join(terms).replace(" + -", " - ")


class Symbolic:
    """The same in SymPy. Building its expressions costs more than solving, so each monomial is made once."""

    def __init__(self, domain: Domain, variables: Sequence[Any]) -> None:
        if domain.degree:
            raise Error(f"SymPy computes with integers, but those of {domain.name} are {pattern(domain)}s; "
                        "give strings")
        import sympy
        self._sympy = sympy
        self.variables = [self.symbol(variable) for variable in variables]
        self._monomials: dict[tuple[int, ...], tuple[Any, ...]] = {}

    def symbol(self, given: Any) -> Any:
        return self._sympy.Symbol(given) if isinstance(given, str) else given

    def polynomial(self, terms: Terms) -> Any:
        return self._sympy.Add(*(self._term(*term) for term in terms_of(terms)))

    def quotient(self, numerator: Any, denominator: Any) -> Any:
        return numerator / denominator

    def combination(self, parts: Sequence[tuple[Any, Any]]) -> Any:
        return self._sympy.Add(*(value if of is None else value * of for value, of in parts))

    def _term(self, digits: str, exponents: tuple[int, ...]) -> Any:
        """A product in SymPy's own form, which is the coefficient and then the factors of the monomial."""
        sympy = self._sympy
        if exponents not in self._monomials:
            powers = [variable**power for variable, power in zip(self.variables, exponents) if power]
            self._monomials[exponents] = sympy.Mul.make_args(sympy.Mul(*powers)) if powers else ()
        coefficient = () if digits == "1" else (sympy.Integer(from_decimal(digits)),)
        return sympy.Mul(*coefficient, *self._monomials[exponents], evaluate=False)


Notation = Plain | Symbolic


def notation_for(domain: Domain, variables: Sequence[Any], from_sympy: bool) -> Notation:
    return Symbolic(domain, variables) if from_sympy else Plain(domain, variables)
