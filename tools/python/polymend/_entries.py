"""From numbers, strings and SymPy's expressions to the library's, which are never expanded."""
from collections.abc import Iterable, Sequence
from numbers import Integral, Rational
from typing import Any

from ._native import Domain, Error, Expression, Formula
from ._numbers import element, is_sympy, pattern, refusal, shown

# The coefficient of each unknown by its column, and the constant part under None. Terms of one column add up.
Linear = list[tuple[int | None, Expression]]

ONE = Expression(1)


def spelling(symbol: Any) -> str:
    """How a string writes a symbol: J[2,0] for SymPy's J[2, 0]."""
    return symbol if isinstance(symbol, str) else str(symbol).replace(" ", "")


def read_symbol(place: str, symbol: Any) -> Any:
    if isinstance(symbol, str):
        formula = Formula(place, symbol, False)
        if formula.is_name:
            return formula.names[0]
    elif is_sympy(symbol) and getattr(symbol, "_diff_wrt", False) and symbol.is_commutative:
        return symbol  # a symbol, an indexed one, or an undefined function such as J(2, 0)
    raise Error(f"{place}: {shown(symbol)} is not a name or a SymPy symbol")


def require_distinct(place: str, symbols: Iterable[Any]) -> None:
    seen = set()
    for symbol in symbols:
        if symbol in seen:
            raise Error(f"{place} has {shown(symbol)} twice")
        seen.add(symbol)


def is_variable(node: Any) -> bool:
    return bool(node.is_commutative and (node.is_Symbol or node.is_Indexed and all(i.is_Integer for i in node.indices)))


class Reader:
    """Reads the entries, or the equations, of one system. Equal parts become one Expression, which is evaluated once.

    A symbol is a SymPy object, or else a name. SymPy's symbols are equal only if SymPy says so, and a name stands for
    the one that is spelled like it. `variables` has all symbols but the unknowns and the field's generator, sorted by
    name.
    """

    def __init__(self, domain: Domain, entries: Sequence[tuple[str, Any]], unknowns: Sequence[Any] = (),
                 from_sympy: bool = False) -> None:
        self.domain = domain
        self.from_sympy = from_sympy or any(map(is_sympy, unknowns))
        self._formulas: dict[str, Formula] = {}
        self._read: dict[Any, Linear] = {}
        self._place = ""

        symbols = dict.fromkeys(filter(is_sympy, unknowns))
        visited = set(symbols)
        for place, entry in entries:
            if isinstance(entry, str) and entry not in self._formulas:
                self._formulas[entry] = Formula(place, entry, bool(unknowns))
            elif is_sympy(entry) and entry.__hash__ is not None:
                self.from_sympy = True
                self._find_symbols(entry, visited, symbols)
        self._by_spelling: dict[str, list[Any]] = {}
        for symbol in symbols:
            self._by_spelling.setdefault(spelling(symbol), []).append(symbol)
        for formula in self._formulas.values():
            symbols.update(dict.fromkeys(map(self.symbol, formula.names)))

        self.unknowns = [self.symbol(unknown) for unknown in unknowns]
        require_distinct("unknowns", self.unknowns)
        self.columns = {unknown: column for column, unknown in enumerate(self.unknowns)}
        self.variables = sorted((s for s in symbols if s not in self.columns and s != domain.generator), key=spelling)
        self._check_variables()
        self._values = {symbol: Expression.variable(index) for index, symbol in enumerate(self.variables)}
        if domain.generator:
            self._values[domain.generator] = self._integer(domain.characteristic)

    def symbol(self, given: Any) -> Any:
        spelled = self._by_spelling.get(given, [given]) if isinstance(given, str) else [given]
        if len(spelled) > 1:
            raise Error(f"the name {given!r} is ambiguous: SymPy has two symbols of that name here")
        return spelled[0]

    def read(self, place: str, entry: Any) -> Linear:
        self._place = place
        if isinstance(entry, str):
            if entry not in self._read:
                formula = self._formulas[entry]
                symbols = map(self.symbol, formula.names)
                self._read[entry] = formula.terms(self.domain, [self.columns.get(s, self._values.get(s, ONE))
                                                                for s in symbols])
            return self._read[entry]
        if is_sympy(entry) and entry.__hash__ is not None:
            return self._equation(entry) if self.unknowns else self._linear(entry)
        if isinstance(entry, bool):
            raise Error(f"{place}: {entry} is a truth value; SymPy's == compares at once, and Eq makes an equation")
        if isinstance(entry, Integral):
            return [(None, self._integer(int(entry)))] if entry else []
        if isinstance(entry, Rational):
            return [(None, self._quotient(int(entry.numerator), int(entry.denominator)))]
        raise refusal(place, entry, "an integer, a Fraction, a string or a SymPy expression")

    @staticmethod
    def _find_symbols(entry: Any, visited: set[Any], symbols: dict[Any, None]) -> None:
        pending = [entry]
        while pending:
            node = pending.pop()
            if node not in visited:
                visited.add(node)
                if is_variable(node):
                    symbols[node] = None
                elif node.is_Add or node.is_Mul or node.is_Pow or node.is_Equality:
                    pending.extend(node.args)

    def _check_variables(self) -> None:
        names = set(map(spelling, self.unknowns))
        for variable in self.variables:
            if spelling(variable) in names and not variable.is_Dummy:
                raise Error(f"{variable} is an unknown, but the equations have another symbol of that name, "
                            "with other assumptions")
        try:
            self.domain.require_suited(len(self.variables))
        except Error as error:
            raise Error(f"with the variables {shown(self.variables)}, {error}") from None

    def _integer(self, value: int) -> Expression:
        if abs(value) < 2**63:
            return Expression(value)
        if self.domain.generator:  # where the number in a string would be a multiple of 1
            magnitude = Expression.integer(str(element(self._place, abs(value), 0, self.domain)))
            return -magnitude if value < 0 else magnitude
        return Formula(self._place, hex(value), False).terms(self.domain, [])[0][1]

    def _quotient(self, numerator: int, denominator: int) -> Expression:
        if denominator == 1:
            return self._integer(numerator)
        if self.domain.degree:
            raise Error(f"{self._place}: an integer of {self.domain.name} is a {pattern(self.domain)}, so a Fraction "
                        "is ambiguous")
        return self._integer(numerator) / self._integer(denominator)

    def _equation(self, node: Any) -> Linear:
        """SymPy settles some equations as it makes them, such as Eq(u, u)."""
        if node.is_Equality:
            return self._linear(node.lhs) + [(column, -value) for column, value in self._linear(node.rhs)]
        if node.is_Boolean and node.is_Atom:
            if node:
                return []
            raise Error(f"{self._place}: SymPy has already turned this equation into False; "
                        "give the difference of its sides")
        return self._linear(node)

    def _linear(self, node: Any) -> Linear:
        if node not in self._read:
            self._read[node] = self._translate(node)
        return self._read[node]

    def _translate(self, node: Any) -> Linear:
        if node in self.columns:
            return [(self.columns[node], ONE)]
        if node in self._values:
            return [(None, self._values[node])]
        if node.is_Rational:
            return [(None, self._quotient(int(node.p), int(node.q)))]
        if not node.is_Matrix:
            if node.is_Add:
                return self._sum(node)
            if node.is_Mul:
                return self._product(node)
            if node.is_Pow and node.exp.is_Integer:
                return self._power(node)
        if node.is_Float or node.is_Pow and node.exp.is_Float:
            raise Error(f"{self._place}: {shown(node)} has a float, which may have been rounded; give a Rational")
        if node.is_Poly:
            raise Error(f"{self._place}: a Poly has a domain of its own; give its as_expr(), and the field")
        raise Error(f"{self._place}: {shown(node)} is not a rational function of commuting symbols with rational "
                    "coefficients; if it is to be a variable, substitute a symbol for it")

    def _sum(self, node: Any) -> Linear:
        sums: dict[int | None, Expression] = {}
        for term in node.args:
            for column, value in self._linear(term):
                sums[column] = sums[column] + value if column in sums else value
        return list(sums.items())

    def _product(self, node: Any) -> Linear:
        scale, linear = ONE, None
        for factor in map(self._linear, node.args):
            if len(factor) == 1 and factor[0][0] is None:
                scale = times(scale, factor[0][1])
            elif linear is None:
                linear = factor
            else:
                raise Error(f"{self._place}: {shown(node)} is not linear: it multiplies unknowns")
        return [(column, times(scale, value)) for column, value in linear or [(None, ONE)]]

    def _power(self, node: Any) -> Linear:
        base, exponent = self._linear(node.base), int(node.exp)
        if len(base) > 1 or base[0][0] is not None:
            raise Error(f"{self._place}: {shown(node)} is not linear: it "
                        + ("divides by an unknown" if exponent < 0 else "has a power of an unknown"))
        if abs(exponent) >= 2**63:
            raise Error(f"{self._place}: the exponent exceeds the limit of 2^63 - 1")
        return [(None, base[0][1]**exponent)]


def times(a: Expression, b: Expression) -> Expression:
    return b if a is ONE else a if b is ONE else a * b
