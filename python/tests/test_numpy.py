"""Models as SciPy's users write them."""

import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
import scipy.optimize
import scipy.special
from matplotlib.figure import Figure
from test_expressions import assert_value
from test_solve import CIRCLE_ROOTS, assert_roots

import boxwood
from boxwood._numpy import RULES

x, y = boxwood.symbols("x y")
SQUARE = [(-2, 2), (-2, 2)]


def circle(v, radius=1):
    return np.array([np.sum(v**2) - radius**2, v[1] - v[0] ** 2])


@pytest.mark.parametrize("bounds", [SQUARE, tuple(SQUARE), np.array(SQUARE), scipy.optimize.Bounds([-2, -2], 2)])
def test_a_function_is_traced_once(bounds):
    calls = []
    result = boxwood.solve(lambda v: calls.append(v) or circle(v), bounds)
    assert_roots(result, CIRCLE_ROOTS)
    assert len(calls) == 1 and result.variables == ("x[0]", "x[1]")
    assert pickle.loads(pickle.dumps(result)).verify()


def test_each_way_to_give_a_functions_arguments():
    assert_roots(boxwood.solve(circle, bounds=SQUARE, args=(1,)), CIRCLE_ROOTS)
    assert_roots(boxwood.solve(lambda b, a: circle(np.array([a, b])), a=(-2, 2), b=(-2, 2)), CIRCLE_ROOTS)
    assert_roots(boxwood.solve(np.cos, (0, 5)), [[math.pi / 2], [1.5 * math.pi]])
    model = boxwood.Model(circle, SQUARE, radius=2)
    assert model.parameters == ("radius",)
    assert_roots(model.solve(radius=1), CIRCLE_ROOTS)
    assert_roots(model.solve(radius=1, x=(0, 2)), CIRCLE_ROOTS[1:])
    assert boxwood.range(lambda v: v[0], [(1, 2), (3, 4)]).tolist() == [1, 2]


def test_a_variable_that_a_function_ignores_keeps_its_place():
    result = boxwood.solve(lambda v: v[1] - 1, SQUARE, eps=1)
    assert result["x[0]"].min() == -2 and result["x[1]"] == pytest.approx(1)


def test_a_function_may_fill_an_array():
    def residuals(v):
        out = np.zeros_like(v)
        out[0] = v @ v
        out[1:] += v[1] - v[0] ** 2
        out -= [1, 0]
        return out

    assert_roots(boxwood.solve(residuals, SQUARE), CIRCLE_ROOTS)


def test_arrays_compare_entry_by_entry():
    matrix, v = np.array([[2.0, 1], [1, 3]]), boxwood.vector("v", 2)
    assert_roots(boxwood.solve(matrix @ v == [4, 7], v=(-9, 9)), [[1, 2]])
    assert_roots(boxwood.solve(np.array([4, 7]) == np.dot(matrix, boxwood.array([x, y]))), [[1, 2]])
    assert_roots(boxwood.solve([v**2 == 4, np.all((v > 0) | (v < -5))]), [[2, 2]])
    assert_roots(boxwood.solve(lambda v: [v**2 == [1, 4], v[0] < 0, v[1] > 0], [(-3, 3)] * 2), [[-1, 2]])
    assert repr(boxwood.vector("m", (2, 3))[1, 2]) == "m[1,2]"


DATA = np.array([0.5, -1.5, 2.0])
UFUNCS = [
    ufunc
    for name in RULES
    if isinstance(ufunc := getattr(np, name, None) or getattr(scipy.special, name, None), np.ufunc)
    and not any(kind.endswith("?") for kind in ufunc.types)
]


@pytest.mark.parametrize("ufunc", UFUNCS, ids=lambda ufunc: ufunc.__name__)
def test_a_ufunc_means_what_it_does_on_numbers(ufunc):
    leading = [2][: ufunc.nin - 1]
    with np.errstate(invalid="ignore"):
        point, expected = next((t, value) for t in (0.25, 1.25) if np.isfinite(value := ufunc(*leading, t)))
    for operand in (x, boxwood.array([x, 1])):
        assert_value(np.ravel(ufunc(*leading, operand))[0], point, expected)


@pytest.mark.parametrize(
    "function",
    [
        lambda t: np.linalg.norm(t * DATA),
        lambda t: np.linalg.norm(t * DATA, 1) + np.linalg.norm(DATA - t, np.inf) + np.linalg.norm(t * DATA, 3),
        lambda t: np.linalg.norm(np.outer(t * DATA, DATA), axis=0)[1],
        lambda t: np.linalg.det(np.diag(DATA) + t),
        lambda t: np.mean(np.exp(-t * DATA)) + np.prod(DATA + t) + np.max(np.outer(t * DATA, DATA)),
        lambda t: np.sum(np.sin([t, 2 * t])) + np.cumsum(t * DATA)[1] + np.var(t * DATA),
        lambda t: np.polyval(DATA, t) + np.sinc(t) + np.clip(t, 0, 0.5) + np.sum((DATA > 0) * t),
        lambda t: np.sum(np.where(t * DATA > 0, t, DATA)) + np.where(DATA > 1, t, 0)[2],
        lambda t: np.select([t < 0, t < 1], [1, t], 3),
        lambda t: np.sum(np.concatenate([t * DATA, [1.0]]) ** 2) + np.trace(np.eye(2) * t) + np.float32(0.5) * t,
        lambda t: scipy.optimize.rosen(t * DATA / 4),
        lambda t: scipy.special.lambertw(t) + scipy.special.lambertw(-t / 4, -1),
    ],
)
def test_numpys_functions_mean_what_they_do_on_numbers(function):
    assert_value(function(x), 0.75, np.real(function(0.75)))


@pytest.mark.parametrize(
    "condition",
    [
        lambda t: t < 1,
        lambda t: t >= 1,
        lambda t: t == 1,
        lambda t: t != 1,
        lambda t: (t > 0) & (t <= 1) | (t == 3),
    ],
)
def test_where_agrees_with_python_at_the_edges(condition):
    values = boxwood.evaluate(boxwood.where(condition(x), 10, 20), [[0], [1], [2], [3]]).values
    assert values[:, 0].tolist() == [[10 if condition(t) else 20] * 2 for t in range(4)]


def test_only_the_chosen_branch_needs_to_be_defined():
    assert_roots(boxwood.solve(boxwood.where(x > 0, np.log(x), x + 2), x=(-5, -1)), [[-2]])


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (lambda v: v[0] if v[0] > 0 else -v[0], "boxwood.where"),
        (lambda v: max(v), "boxwood.where"),
        (lambda v: v[0] or v[1], "boxwood.where"),
        (lambda v: np.array([v[0], v[1]]) == 1, "boxwood.array"),
        (lambda v: math.sin(v[0]), "not those of `math`"),
        (lambda v: np.zeros(2).__setitem__(0, v[0]), "zeros_like"),
        (lambda v: np.zeros(2).__iadd__(v), "zeros_like"),
        (lambda v: None, "must return expressions"),
    ],
)
def test_what_cannot_be_traced_gets_advice(function, advice):
    with pytest.raises(TypeError, match=advice):
        boxwood.solve(function, SQUARE)


def test_a_starting_point_and_an_unknown_ufunc_are_refused():
    with pytest.raises(TypeError, match="not a starting point"):
        boxwood.solve(circle, [0.0, 1.0])
    with pytest.raises(TypeError, match="needs bounds"):
        boxwood.solve(circle)
    with pytest.raises(boxwood.ModelError, match="ufunc dawsn"):
        scipy.special.dawsn(x)


def test_derivatives():
    assert_roots(boxwood.solve(boxwood.diff(x**3 - 3 * x, x)), [[-1], [1]])
    assert_value(boxwood.diff(np.sin(2 * x), "x", x), 0.3, -4 * math.sin(0.6))
    matrix = boxwood.jacobian([x**2 * y, x + 5 * y == x * y], [x, y])
    values = [[boxwood.range(entry + 0 * x * y, x=2, y=3).mean() for entry in row] for row in matrix]
    assert np.array(values) == pytest.approx(np.array([[12, 4], [-2, 3]]))
    with pytest.raises(TypeError, match="by a symbol"):
        boxwood.diff(x**3, x, 2)


def test_a_frame_has_centres_and_bounds():
    result = boxwood.solve("x^2 + y^2 = 1; y = x^2", x=(-2, 2), y=(-2, 2))
    frame = result.to_pandas()
    assert list(frame) == ["kind", "x", "y", "x_lo", "x_hi", "y_lo", "y_hi"] and list(frame.kind) == ["unique"] * 2
    assert (frame[["x", "y"]].to_numpy() == result.roots).all() and (frame.y_hi == result["y"][:, 1]).all()
    assert boxwood.solve("x^2 = -1").to_pandas().shape == (0, 4)


def test_a_result_draws_on_an_axis():
    roots, disc, empty = Figure().subplots(3)
    assert boxwood.solve(circle, SQUARE).plot("x[1]", "x[0]", ax=roots) is roots
    assert roots.lines[0].get_xydata() == pytest.approx(np.fliplr(CIRCLE_ROOTS)) and roots.get_xlabel() == "x[1]"
    boxwood.solve(x**2 + y**2 <= 1, eps=0.1).plot(ax=disc)
    assert "inner" in disc.get_legend_handles_labels()[1] and disc.get_xlim() == pytest.approx((-1.1, 1.1), abs=0.1)
    boxwood.solve(boxwood.symbol(r"$\nothing$") ** 2 == -1).plot(ax=empty)
    empty.figure.draw_without_rendering()


def test_the_other_libraries_stay_optional():
    code = "import boxwood, sys; boxwood.solve(lambda x: x - 1, (0, 2)); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "numpy" in loaded and not {"matplotlib", "pandas", "scipy", "sympy"} & set(loaded)
