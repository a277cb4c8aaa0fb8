import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from test_solve import CIRCLE_ROOTS, assert_roots

import boxwood

x, y = boxwood.symbols("x, y")
u, v = sympy.symbols("u v")


def assert_value(expression, point, expected):
    lo, hi = boxwood.evaluate(expression, [[point]]).values[0, 0]
    assert lo == pytest.approx(expected, abs=1e-13) and hi == pytest.approx(expected, abs=1e-13)


def test_operators_compile_as_the_text_does():
    built = boxwood.dump([(1 - x) ** 2 / y + 2**x == abs(-y), x * y < 3, x >= 1])
    read = boxwood.dump("(1 - x)^2/y + 2^x = abs(-y); x*y < 3; x >= 1")

    def instructions(text):
        return [line for line in text.splitlines() if "constraint" not in line and "=" in line and '"' not in line]

    assert len(instructions(built)) > 5 and instructions(built) == instructions(read)


def test_a_system_of_expressions():
    assert_roots(boxwood.solve([x**2 + y**2 == 1, y - x**2], {x: (-2, 2)}, y=(-2, 2)), CIRCLE_ROOTS)
    assert_roots(boxwood.solve([x**2 == 4, x < 0]), [[-2]])
    assert repr(x**2 + Fraction(1, 4) >= y) == "y <= x^2 + 0.25"


def test_numpy_builds_systems():
    matrix = np.array([[2, 1], [1, 3]])
    assert_roots(boxwood.solve(matrix @ np.array([x, y]) - [4, 7], x=(-9, 9), y=(-9, 9)), [[1, 2]])


@pytest.mark.parametrize("name", [name for name in boxwood._unary.__all__ if hasattr(sympy, name)])
def test_a_function_means_what_sympys_of_the_same_name_does(name):
    point, expected = next((t, value) for t in (0.25, 1.25) if (value := getattr(sympy, name)(t)).is_real)
    for expression in (getattr(boxwood, name)(x), getattr(sympy, name)(u)):
        assert_value(expression, point, float(expected))


@pytest.mark.parametrize(
    ("expression", "point", "expected"),
    [
        (boxwood.atan2(x, -1), 1, 0.75 * math.pi),
        (boxwood.minimum(x, 3, 1) + boxwood.maximum(x, 0), 2, 3),
        (boxwood.chi(x, 1, 2), 0, 1),
        (x**3.0, -2, -8),
        (sympy.Max(u, 1, u**2) - sympy.Abs(u) * sympy.pi / sympy.E, -2, 4 - 2 * math.pi / math.e),
        (u ** sympy.Rational(-3, 2), 4, 0.125),
        (sympy.Piecewise((1, u < 0), (2, u <= 1), (3, True)), 0, 2),
        (sympy.Piecewise((1, u > 1), (2, u >= 0), (3, True)), 1, 2),
        (sympy.Piecewise((1, u > 1), (2, u >= 0), (3, True)), -1, 3),
    ],
    ids=lambda _: "",
)
def test_values(expression, point, expected):
    assert_value(expression, point, expected)


@pytest.mark.parametrize(
    "tenth", [x * Fraction(1, 10), Decimal("0.1") * x, x * "0.1", "1/10" * x, x / 10, u * sympy.Rational(1, 10)]
)
def test_rationals_stay_exact(tenth):
    lo, hi = boxwood.evaluate(tenth, [[1]]).values[0, 0]
    assert Fraction(lo) < Fraction(1, 10) < Fraction(hi) and hi - lo < 1e-16


def test_a_float_is_its_binary_value():
    (tenth,) = boxwood.solve(x == (boxwood.minimum(0.1) - Fraction(1, 10)) * 10**18).roots
    assert tenth == pytest.approx(float((Fraction(0.1) - Fraction(1, 10)) * 10**18))
    assert boxwood.range(sympy.Float(0.1)).tolist() == [0.1, 0.1]


def test_huge_integers_stay_exact():
    assert_roots(boxwood.solve(x == boxwood.minimum(10**2000 + 1) - 10**2000), [[1]])


@pytest.mark.parametrize("number", [math.nan, math.inf, "abc", "1/0", "1e999999999", Decimal("nan")])
def test_what_is_no_number_is_refused(number):
    with pytest.raises(boxwood.ModelError):
        x + number


def test_a_chained_comparison_is_refused_with_the_spelling_that_works():
    with pytest.raises(TypeError, match=r"\(a < x\) & \(x < b\)"):
        boxwood.solve(0 <= x <= 1)
    with pytest.raises(TypeError, match="its own brackets"):
        boxwood.solve(x < 0 | x > 1)
    assert_roots(boxwood.solve([x**2 == 4, (x > 0) & (x < 3)]), [[2]])


def test_alternatives():
    choice = (x**2 == 4) & (x < 0) | (boxwood.log(x) == 0)
    assert repr(choice) == "x^2 - 4 = 0 and x < 0 or ln(x) = 0"
    assert_roots(boxwood.solve(pickle.loads(pickle.dumps(choice)), x=(-9, 9)), [[-2], [1]])
    assert repr(x != 1) == "x - 1 != 0"
    assert_roots(boxwood.solve([x**2 == 4, x != 1], x=(0, 9)), [[2]])


def test_a_constraint_that_is_also_an_alternative_is_still_required():
    positive = x > 0
    assert_roots(boxwood.solve([positive | (x < -1), positive, x**2 == 4]), [[2]])


def test_sympy_alternatives():
    choice = sympy.Or(sympy.Eq(u, 3), sympy.And(sympy.Eq(u**2, 4), u < 0))
    assert_roots(boxwood.solve([choice, sympy.Ne(u, 1)], {u: (-9, 9)}), [[-2], [3]])
    assert_roots(boxwood.solve([u**3 - 4 * u, (u > 1) | (u < -1)], {u: (-9, 9)}), [[-2], [2]])


def test_warnings_take_the_given_domains_into_account():
    assert_roots(boxwood.solve("e^1.5 = 8", e=(0, 9)), [[4]])
    with pytest.warns(boxwood.ModelWarning, match="Euler"):
        boxwood.Model("e^x = 3*x", x=(0, 9))
    for model in ("x^(1/3) = -2", x ** Fraction(1, 3) == -2):
        with pytest.warns(boxwood.ModelWarning, match="base is negative"):
            boxwood.Model(model, x=(-9, 9))
    with pytest.warns(boxwood.ModelWarning, match="constant integer exponent"):
        boxwood.Model("x^n = 4", n=2)


def test_a_domain_that_only_exact_arithmetic_shows_to_be_empty_is_refused():
    for ends in [("pi", "3.141592653589793"), (boxwood.pi, math.pi), (sympy.pi, math.pi), (0.1, Fraction(1, 10))]:
        with pytest.raises(boxwood.Error, match="is empty"):
            boxwood.Model("x <= a", parameters={"a": ends})
    assert boxwood.range(x, x=("0.1", Fraction(1, 10))).tolist() == [0.09999999999999999, 0.1]


def test_depth_costs_no_stack():
    deep = x
    for _ in range(20_000):
        deep = abs(deep)
    assert_roots(boxwood.solve(pickle.loads(pickle.dumps(deep == 2)), x=(1, 3)), [[2]])
    assert len(repr(deep)) < 1000


def test_sharing_is_not_expanded():
    shared = x
    for _ in range(200):
        shared = boxwood.maximum(shared, shared)
    assert_value(shared, 2, 2)


def test_sympy_systems():
    domains = {u: (-2, 2), v: (0, sympy.oo)}
    assert_roots(boxwood.solve([sympy.Eq(u**2 + v**2, 1), v - u**2], domains), CIRCLE_ROOTS)
    assert_roots(boxwood.solve(sympy.Matrix([u**2 + v**2 - 1, v - u**2]), domains), CIRCLE_ROOTS)
    assert_roots(boxwood.solve(sympy.Eq(sympy.Matrix([u, v]), sympy.Matrix([1, 2])), domains), [[1, 2]])
    assert_roots(boxwood.solve(sympy.Eq(sympy.sin(u), 0) & (u > 1), {u: (-sympy.pi / 2, 4)}), [[math.pi]])


def test_a_sympy_polynomial():
    assert_roots(boxwood.solve(sympy.Poly(u**2 - 4)), [[-2], [2]])


def test_sympy_assumptions_hold():
    positive, whole = sympy.Symbol("p", positive=True), sympy.Symbol("n", integer=True)
    assert_roots(boxwood.solve(positive**2 - 4), [[2]])
    with pytest.raises(boxwood.ModelError, match="integer"):
        boxwood.solve(whole**2 - 4)
    with pytest.raises(boxwood.ModelError, match="two different symbols"):
        boxwood.solve([positive - 1, sympy.Symbol("p") - 2])


@pytest.mark.parametrize(
    ("bad", "name"),
    [
        (sympy.zeta(u), "zeta"),
        (sympy.I * u, "ImaginaryUnit"),
        (sympy.Function("sin")(u), "sin"),
        (sympy.Xor(u > 1, v < 0), "Xor"),
        (sympy.Or(u, v > 0), "Or"),
    ],
)
def test_what_sympy_has_and_boxwood_lacks_is_refused(bad, name):
    with pytest.raises(boxwood.ModelError, match=f"SymPy's {name}"):
        boxwood.solve(bad)


def test_a_python_comparison_of_sympy_is_explained():
    with pytest.raises(TypeError, match="Eq"):
        boxwood.solve([u**2 == 1])
