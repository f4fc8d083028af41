"""Expected values are planted, worked by hand, or computed by SymPy's own elimination."""
import random
import subprocess
import sys
from fractions import Fraction

import numpy
import pytest
import sympy
from sympy import Eq, I, Matrix, Rational, Symbol, cancel, symbols

import polymend

x, z, u, v, w = symbols("x z u v w")


def same(a, b):
    return cancel(a - b) == 0


def random_polynomial(rng, variables):
    return sum(rng.randint(-9, 9) * sympy.prod(t**rng.randint(0, 2) for t in variables) for _ in range(3))


def random_matrix(rng, rows, columns, variables):
    return Matrix(rows, columns, lambda i, j: random_polynomial(rng, variables))


@pytest.mark.parametrize("variables", [(), (x,), (x, z)])
def test_planted_solution(variables):
    rng = random.Random(1)
    a = random_matrix(rng, 4, 3, variables)
    y = random_matrix(rng, 3, 2, variables) / (sum(variables) + 3)
    answer = polymend.solve(a, a * y, full=True)
    assert isinstance(answer.value, Matrix) and answer.value.shape == (3, 2)
    assert all(map(same, answer.value, y))
    assert answer.variables == list(variables) and answer.field == "QQ" and answer.rank == 3
    assert answer.verified == (len(variables) < 2) and answer.chance_wrong <= 1e-9
    assert all(map(same, polymend.solve(a, a * y, only=[2, 0]), y[[2, 0], :]))


def test_inverse_and_determinant_agree_with_sympy():
    a = random_matrix(random.Random(2), 3, 3, (x, z))
    determinant = a.det(method="berkowitz").expand()
    assert polymend.determinant(a) == determinant
    assert all(map(same, polymend.inverse(a), a.adjugate(method="berkowitz") / determinant))
    assert polymend.determinant(Matrix([[x, x * z], [1, z]])) is sympy.S.Zero


def test_results_are_in_sympys_own_form():
    t = sympy.IndexedBase("t")[1]
    for value in [x**10 * z - x * z**2 * t - 3 * z + 1, -x, -x * z, sympy.S.NegativeOne, x / 2 + 1, 3 * x / (z - 1)]:
        assert polymend.determinant([[value]]) == value


def test_lists_give_numbers_and_strings():
    assert polymend.solve([[2, 1], [1, 3]], [1, Fraction(1, 2)]) == [Fraction(1, 2), 0]
    assert polymend.solve([["x", 1], [1, "x"]], [[1, "x"], [0, 1]]) == [["x/(x**2 - 1)", 1], ["-1/(x**2 - 1)", 0]]
    assert polymend.solve(numpy.array([[2, 0], [0, 4]]), numpy.array([1, 8])) == [Fraction(1, 2), 2]
    assert polymend.inverse([["2 x y"]]) == [["1/(2*x*y)"]]
    assert polymend.inverse([["0.25"]]) == [[4]]
    assert polymend.solve([[x]], ["x^2 + y"]) == [(x**2 + Symbol("y")) / x]


def test_strings_can_be_given_back():
    a = [["x^2", "-1/y", 3], [Fraction(-2, 7), "x*y", 0], [1, 0, "-x"]]
    inverse = polymend.inverse(a)
    assert all(map(same, Matrix(polymend.inverse(inverse)), Matrix(a)))


def test_long_integers():
    huge = -7**6000
    assert polymend.determinant([[huge, 1], [2**64, 2**63]]) == huge * 2**63 - 2**64
    assert polymend.determinant(Matrix([[huge * x]])) == huge * x
    assert polymend.solve([[huge]], polymend.solve([["1/x"]], [huge])) == ["x"]
    assert polymend.solve([["x"]], polymend.solve([[Fraction(1, huge)]], ["x"])) == [huge]
    assert polymend.determinant([[huge]], field=101) == huge % 101


def test_finite_fields():
    assert polymend.solve([["x", 1], [1, "x"]], [1, 0], field=101) == ["x/(x**2 + 100)", "100/(x**2 + 100)"]
    assert polymend.solve(Matrix([[2 * x]]), [Rational(1, 3)], field=sympy.GF(7)) == Matrix([6 / x])
    assert polymend.determinant([[2 * x + 3]], field=2) == 1
    assert polymend.inverse([[0x53]], field="GF(2^8):0x11b") == [[0xca]]  # the example of FIPS 197
    assert polymend.determinant([["0x57*x", 0], [0, 0x83]], field="GF(2^8):0x11b") == "0xc1*x"


def test_reduce():
    equations = [Eq(x * u + v, 1 - w), (u - w) / z, Eq(u, u)]
    answer = polymend.reduce(equations, [u, v, w], full=True)
    assert answer.free == [w] and answer.rank == 2 and list(answer.value) == [u, v]
    assert same(answer.value[u], w) and same(answer.value[v], 1 - w - x * w)
    assert polymend.reduce(equations, ["u", "v", "w"], only=["u", w]) == {u: w}
    assert polymend.reduce(["x*u + v == 1 - w", "2(u - w)/z", "t"], ["t", "u", "v", "w"]) == {
        "t": 0, "u": "w", "v": "1 + (-x - 1)*w"}
    assert polymend.reduce(["J[+2, 0] = -J[1,0]/2"], ["J[2,0]", "J[1,0]"]) == {"J[2,0]": "-1/2*J[1,0]"}
    f = sympy.Function("f")
    assert polymend.reduce([f(2) - x * f(1)], [f(2), f(1)]) == {f(2): x * f(1)}
    assert polymend.reduce(Matrix([u - v, v - x]), Matrix([u, v])) == {u: x, v: x}
    assert polymend.reduce([], ["u"]) == {}


def test_fractions_need_no_conversion():
    answer = polymend.reduce([2 * z * u + (x - 2) * v], [u, v], full=True)
    assert answer.fractions == [(0, 0, 1, [(-1, (1, 0)), (2, (0, 0))], [(2, (0, 1))])]
    assert "value" not in vars(answer)


def test_wrong_evaluations_are_named():
    answer = polymend.solve([["x^3", 1], [1, "x"]], [1, 0], field=2**31 - 1, corrupt=3, full=True)
    assert answer.value == ["x/(x**4 + 2147483646)", "2147483646/(x**4 + 2147483646)"]
    assert len(answer.wrong_points) == 3 and answer.verified


def test_symbols_of_one_name_stay_apart():
    positive, dummies = Symbol("x", positive=True), [sympy.Dummy("x"), sympy.Dummy("x")]
    assert polymend.determinant([[x, 1], [positive, 1]]) == x - positive
    assert polymend.determinant([[dummies[0], 1], [dummies[1], 1]]) == dummies[0] - dummies[1]
    assert polymend.determinant([[positive, 0], [0, "x"]]) == positive**2
    with pytest.raises(polymend.Error, match="'x' is ambiguous"):
        polymend.determinant([[positive, x], [0, "x"]])
    with pytest.raises(polymend.Error, match="another symbol of that name"):
        polymend.reduce([positive - 1], [x])


@pytest.mark.parametrize("entry, message", [
    (0.5, "float"), (0.0, "float"), (numpy.float32(2), "float"), (1j, "float"), (sympy.Float(2), "float"),
    (2.0 * x, "float"), (x**2.0, "float"), (True, "truth value"), (None, "expected an integer"),
    (sympy.sin(x), r"sin\(x\) is not a rational function"), (sympy.sqrt(2) * x, r"sqrt\(2\) is not"),
    (x + I, "I is not"), (sympy.pi, "pi is not"), (2**x, "is not"), (sympy.zoo, "is not"), (sympy.nan, "is not"),
    (Symbol("n", commutative=False), "commuting"), (sympy.MatrixSymbol("M", 1, 1), "is not"), (Eq(x, 1), "is not"),
    (sympy.Poly(x, modulus=5), "as_expr"), (x**2**70, "exponent"), (x**2**30, "degree"),
    (1 / ((x + 1)**2 - x**2 - 2 * x - 1), "division by zero"), ("1/(x - x)", "division by zero"),
    ("sin(x)", "unknown function 'sin'"), ("f(x)", "unknown function 'f'"), ("1/2x", "ambiguous"), ("", "expected"),
    ("x = 1", "expected an operator"), ("x\ny", "own string"), ("Mod(1, 7)", "no value in QQ"),
    ("__import__('os').getpid()", ":1:"),
])
def test_bad_entries_are_refused_by_place(entry, message):
    with pytest.raises(polymend.Error, match=rf"^A\[1\]\[0\](?=:).*{message}"):
        polymend.determinant([[2, x**2], [entry, 2 * x]])


@pytest.mark.parametrize("call, message", [
    (lambda: polymend.reduce([u * v], [u, v]), "multiplies unknowns"),
    (lambda: polymend.reduce([x / (u + 1)], [u]), "divides by an unknown"),
    (lambda: polymend.reduce([u**2], [u]), "power of an unknown"),
    (lambda: polymend.reduce(["u = 1", "u*v = 1"], ["u", "v"]), r"equations\[1\]:1:3: .* multiplies unknowns"),
    (lambda: polymend.reduce([u == 1], [u]), "Eq makes an equation"),
    (lambda: polymend.reduce([Eq(u, u + 1)], [u]), "False"),
    (lambda: polymend.reduce([u > 1], [u]), "is not a rational"),
    (lambda: polymend.reduce([u], [u, "u"]), "twice"),
    (lambda: polymend.reduce([u], [2 * u]), "not a name"),
    (lambda: polymend.reduce(["u"], "u"), "expected a list"),
    (lambda: polymend.reduce([u], {u, v}), "expected a list"),
    (lambda: polymend.reduce([u], [u], only=[v]), "not among the unknowns"),
    (lambda: polymend.solve([[1]], [1], only=[]), "only is empty"),
    (lambda: polymend.solve([[1]], [1], only=[1]), "from 0 to 0"),
    (lambda: polymend.solve([[1], [1]], [1]), "A has 2, and b has 1"),
    (lambda: polymend.solve([[1, 2], [1]], [1, 1]), "differ in length"),
    (lambda: polymend.solve(["x"], [1]), "expected a list"),
    (lambda: polymend.solve([], []), "empty"),
    (lambda: polymend.inverse([[1, 2]]), "not square"),
    (lambda: polymend.inverse([[1]], seed=-1), "seed needs an integer"),
    (lambda: polymend.inverse([[1]], field=15), "neither a prime nor a power of 2"),
    (lambda: polymend.inverse([[1]], field=sympy.GF(4)), "no field"),
    (lambda: polymend.inverse([["x + y"]], field=101), r"GF\(101\) is not suited"),
    (lambda: polymend.inverse([[Fraction(1, 7)]], field=7), "division by zero"),
    (lambda: polymend.inverse([[x + x]], field=256), "bit patterns"),
    (lambda: polymend.inverse([[256]], field=256), "not an element"),
    (lambda: polymend.inverse([[Fraction(1, 3)]], field=256), "ambiguous"),
    (lambda: polymend.inverse([["a + 1"]], field=256), "generator"),
])
def test_bad_calls_are_refused(call, message):
    with pytest.raises(polymend.Error, match=message) as raised:
        call()
    assert not isinstance(raised.value, polymend.Unsolved)


def test_a_misspelled_option_is_refused():
    with pytest.raises(TypeError, match="feild"):
        polymend.inverse([[2]], feild=7)


@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize("call, cause", [
    (lambda **options: polymend.solve([["x", 1], ["2x", 2]], [1, 2], **options), "singular_system"),
    (lambda **options: polymend.inverse([[0]], **options), "singular_system"),
    (lambda **options: polymend.solve([[1], [1]], [1, "x"], **options), "inconsistent_system"),
    (lambda **options: polymend.reduce([u - 1, u - x], [u], **options), "inconsistent_system"),
    (lambda **options: polymend.determinant([["(x + 1)^500"]], max_points=50, **options), "out_of_points"),
])
def test_a_failed_answer_raises(call, cause, full):
    with pytest.raises(polymend.Unsolved) as raised:
        call(full=full)
    assert (raised.value.status, raised.value.cause, raised.value.answer) == ("failed", cause, None)


@pytest.mark.parametrize("field", ["QQ", 101])
def test_a_failure_says_what_is_wrong(field):
    def failure(call, *arguments):
        with pytest.raises(polymend.Unsolved) as raised:
            call(*arguments, field=field)
        return str(raised.value).split("; ")[-1], raised.value.undetermined, raised.value.contradiction

    singular = [["x", 0, 1], [0, 1, 0], ["2x", 5, 2]]
    assert failure(polymend.solve, singular, [1, 0, 2]) == ("not determined: y[0], y[2]", [0, 2], None)
    assert failure(polymend.inverse, singular) == ("not determined: y[0], y[2]", [0, 2], None)
    assert failure(polymend.inverse, [[0] * 10] * 10)[0].endswith("y[6], y[7] and 2 more")
    assert failure(polymend.solve, singular, [1, 0, 3]) == ("the equation of A[2] contradicts those before it", [], 2)
    assert failure(polymend.reduce, ["u = x", "2u = x", "v = 1"], ["u", "v"]) == (
        "the equation of equations[1] contradicts those before it", [], 1)
    assert failure(polymend.solve, [[0]], [1]) == ("the equation of A[0] cannot hold", [], 0)


def test_the_dense_route_is_taken_for_polynomials():
    """Cramer's rule takes no points."""
    direct = polymend.solve([["x", 1], [0, "x + 1"]], [1, "x + 1"], field=101, full=True)
    divided = polymend.solve([[1, "1/x"], [0, "x + 1"]], ["1/x", "x + 1"], field=101, full=True)
    assert direct.points == 0 < divided.points
    assert direct.value == divided.value == [0, 1]


def run_python(script):
    return subprocess.check_output([sys.executable, "-c", script], text=True, timeout=120)


def test_sympy_and_numpy_are_not_needed():
    assert run_python("""
import sys
sys.modules["sympy"] = sys.modules["numpy"] = None
import polymend
print(polymend.solve([["x"]], [1]), polymend.Codec("qr", length=3, parity=2).encode([0]))
""") == "['1/x'] [0, 0, 0]\n"


def test_other_threads_run_and_ctrl_c_stops_a_call():
    """The call would take hours. The other thread can signal only if the call has let go of the lock."""
    assert run_python("""
import os, signal, sys, threading, time
import polymend

def interrupt():
    while sys._current_frames()[threading.main_thread().ident].f_code.co_name != "run":
        time.sleep(0.01)
    time.sleep(0.3)
    os.kill(os.getpid(), signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt, daemon=True).start()
try:
    polymend.determinant([[f"1/({i}*x + {j}*y + {i * j}*z + {i**j})" for j in range(60)] for i in range(1, 61)])
except KeyboardInterrupt:
    print(polymend.determinant([[5]]))
""") == "5\n"
