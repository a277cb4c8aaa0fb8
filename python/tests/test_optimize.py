"""Global optimisation."""

import json
import math
import pickle

import numpy as np
import pytest
import scipy.optimize
import sympy

import boxwood

x, y, n = boxwood.symbols("x y n")
u, v = sympy.symbols("u v")
# No search closes its gap, since interval arithmetic cannot see that it is zero everywhere.
ENDLESS = "sin(x*y*z + w) - sin(x*y*z)*cos(w) - cos(x*y*z)*sin(w)"
ENDLESS_BOX = dict.fromkeys("xyzw", (-9, 9))


def assert_optimum(optimum, value, point=None):
    lo, hi = optimum.objective
    assert optimum.success and lo - 1e-14 <= value <= hi + 1e-14 and hi - lo <= 1e-6 * max(1, abs(lo), abs(hi))
    assert optimum.verify() and optimum.fun in (lo, hi)
    assert point is None or optimum.x.tolist() == pytest.approx(point, abs=1e-2)


@pytest.mark.parametrize(
    ("objective", "constraints"),
    [
        ("x + y", "x^2 + y^2 = 2"),
        (x + y, x**2 + y**2 == 2),
        (x + y, "x^2 + y^2 <= 2"),
        (u + v, [sympy.Eq(u**2 + v**2, 2)]),
        ("variables x; y; minimize x + y; constraints x^2 + y^2 = 2; end", None),
    ],
)
def test_each_kind_of_model_in_both_senses(objective, constraints):
    least, greatest = boxwood.minimize(objective, constraints), boxwood.maximize(objective, constraints=constraints)
    assert_optimum(least, -2, [-1, -1])
    assert_optimum(greatest, 2, [1, 1])
    assert (least.fun, greatest.fun) == (least.objective[1], greatest.objective[0])


def test_a_model_keeps_its_sense_and_takes_other_values():
    model = boxwood.Model("constants *a = 2; variables x in [0, 9]; maximize x*(a - x);")
    assert_optimum(boxwood.optimize(model), 1, [1])
    optimum = boxwood.optimize(model, a=6)
    assert_optimum(optimum, 9, [3])
    assert optimum["a"] == 6 and optimum.variables == ("x",)


def test_a_function_with_many_local_minima():
    def rastrigin(p, depth):
        return np.sum((p - 1) ** 2 + depth * (1 - np.cos(2 * np.pi * (p - 1))))

    assert_optimum(boxwood.minimize(rastrigin, [(-5, 5)] * 3, args=(10,)), 0, [1, 1, 1])
    assert_optimum(boxwood.minimize(scipy.optimize.rosen, [0, 0], bounds=scipy.optimize.Bounds(-2, 2)), 0, [1, 1])
    assert_optimum(boxwood.maximize(lambda t: t * np.exp(-t), (0, 9)), 1 / math.e, [1])


@pytest.mark.parametrize(
    "constraints",
    [
        {"type": "ineq", "fun": lambda p, most: most - p[0] - p[1], "args": [4.5]},
        [{"type": "eq", "fun": lambda p: np.sum(p) - 4.5}],
        scipy.optimize.LinearConstraint([1, 1], ub=4.5),
        scipy.optimize.NonlinearConstraint(lambda p: [p[0] + p[1], p[0] ** 2], [1, -np.inf], [4.5, 99]),
        lambda p: np.sum(p) <= 4.5,
    ],
)
def test_scipys_constraints_and_integrality(constraints):
    assert_optimum(boxwood.maximize(np.prod, [(0, 9)] * 2, constraints=constraints), 2.25**2, [2.25, 2.25])
    assert_optimum(boxwood.maximize(np.prod, [(0, 9)] * 2, constraints=constraints, integrality=[0, 1]), 5, [2.5, 2])


def test_an_integer_and_every_optimiser():
    optimum = boxwood.minimize((x**2 - n) ** 2 + (n - 3.7) ** 2, boxwood.integer(n), x=(-9, 9), n=(0, 9), all=True)
    assert_optimum(optimum, 0.09)
    assert optimum[n] == 4 and np.sort(optimum.boxes[:, 0], axis=0) == pytest.approx(
        np.array([[-2, -2], [2, 2]]), abs=0.01
    )


def test_no_optimum_is_an_outcome_and_no_error():
    nothing = boxwood.minimize(x, x**2 <= -1)
    assert (nothing.outcome, nothing.success, nothing.x) == ("infeasible", False, None)
    assert math.isnan(nothing.fun) and nothing.objective == (math.inf, math.inf) and "no point" in nothing.message
    endless = boxwood.minimize(x)
    assert (endless.outcome, endless.obstacle, endless.objective[0]) == ("open", "unbounded", -math.inf)
    early = boxwood.minimize(ENDLESS, ENDLESS_BOX, max_nodes=5)
    assert early.status == "limit" and early.objective[0] <= 0 <= early.objective[1] and not early.success


def test_relaxed_equations():
    rounded = [x == 0.1, 3 * x == 0.3]
    with pytest.warns(boxwood.ResultWarning, match="eq_tol"):
        assert not boxwood.minimize(x, rounded).success
    assert_optimum(boxwood.minimize(x, rounded, eq_tol=1e-3), 0.299 / 3)


def test_an_optimum_is_pickled_printed_and_saved(tmp_path, monkeypatch):
    optimum = pickle.loads(pickle.dumps(boxwood.minimize("(x - 1)^2", "x >= 2")))
    assert_optimum(optimum, 1, [2])
    assert "global minimum" in repr(optimum)
    optimum.save(tmp_path / "best.json")
    assert json.loads((tmp_path / "best.json").read_text())["objective"] == list(optimum.objective)
    with monkeypatch.context() as patch:
        patch.setattr("boxwood._report.PICKLE_VERSION", 99)
        later = pickle.dumps(optimum)
    with pytest.raises(boxwood.Error, match="has format 99"):
        pickle.loads(later)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: boxwood.minimize("x^2 = 1"), "no objective"),
        (lambda: boxwood.minimize([x, y]), "one expression"),
        (lambda: boxwood.minimize("x", x >= 0), "text too"),
        (lambda: boxwood.minimize(x, rel_gap=-1), "not negative"),
        (lambda: boxwood.minimize(np.sum, [1.0, 2.0]), "not a starting point"),
        (lambda: boxwood.minimize(np.sum, [(0, 1)], constraints=np.sum), "must return comparisons"),
        (lambda: boxwood.minimize(np.sum, [(0, 1)], integrality=[1, 1]), "for each variable"),
        (lambda: boxwood.minimize("variables v[2]; minimize v(1);", "v(1) >= 0"), "no plain name"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises((TypeError, boxwood.Error), match=message):
        call()
