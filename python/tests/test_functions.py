"""The shorthand and the special functions, against SymPy's values."""

import numpy as np
import pytest
import sympy

import boxwood

(x,) = boxwood.symbols("x")
u = sympy.Symbol("u")


def assert_holds(expression, point, expected):
    lo, hi = boxwood.evaluate(expression, [[point]]).values[0, 0]
    assert lo <= expected.subs(u, sympy.Rational(point)).evalf(30) <= hi and hi - lo < 1e-12


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (boxwood.log10(x), sympy.log(u, 10)),
        (boxwood.log2(x), sympy.log(u, 2)),
        (boxwood.cot(x), sympy.cot(u)),
        (boxwood.sec(x) - boxwood.csc(x), sympy.sec(u) - sympy.csc(u)),
        (boxwood.arctanh(x), sympy.atanh(u)),
        (boxwood.round(-11 * x), sympy.floor(-11 * u)),
        (boxwood.hypot(x, 2) * boxwood.norm([2, x]), u**2 + 4),
        (boxwood.det([[1, x], [3, 4]]), 4 - 3 * u),
        (boxwood.cbrt(-x), -sympy.cbrt(u)),
        (boxwood.nthroot(-x, 7), -sympy.root(u, 7)),
        (boxwood.erf(x), sympy.erf(u)),
        (boxwood.erfc(x), sympy.erfc(u)),
        (boxwood.gamma(-x), sympy.gamma(-u)),
        (boxwood.lgamma(x), sympy.loggamma(u)),
        (boxwood.digamma(x), sympy.digamma(u)),
        (boxwood.polygamma(1, x), sympy.polygamma(1, u)),
        (boxwood.lambertw(x), sympy.LambertW(u)),
        (boxwood.lambertw(-x, -1), sympy.LambertW(-u, -1)),
        (boxwood.besselj(-3, x), sympy.besselj(-3, u)),
        (boxwood.bessely(1, x), sympy.bessely(1, u)),
        (boxwood.besseli(2, x), sympy.besseli(2, u)),
        (boxwood.besselk(1, x), sympy.besselk(1, u)),
    ],
    ids=lambda value: str(value) if isinstance(value, sympy.Basic) else "",
)
def test_a_function_and_its_counterpart_in_sympy_have_the_true_value(ours, theirs):
    assert_holds(ours, 0.25, theirs)
    assert_holds(theirs, 0.25, theirs)


def test_the_zeros_of_j0():
    roots = boxwood.solve(boxwood.besselj(0, x) == 0, x=(0, 9)).roots
    assert np.sort(roots.ravel()) == pytest.approx([2.4048255577, 5.5200781103, 8.6537279129])


@pytest.mark.parametrize("wrong", [boxwood.besselj(0.5, x), boxwood.lambertw(x, 1), sympy.besselk(u, 2)], ids=range(3))
def test_an_order_must_be_a_constant_integer(wrong):
    with pytest.raises(boxwood.ModelError, match="its order|the branch"):
        boxwood.evaluate(wrong, [[1]])


def test_a_star_import_leaves_round_alone():
    assert "round" not in boxwood.__all__
