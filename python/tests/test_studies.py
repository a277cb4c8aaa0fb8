"""The work around a root: sweeps, derived values, digits, Jacobians and complex unknowns."""

import cmath
import json
import math
import pickle
from decimal import Context, Decimal

import numpy as np
import pytest
from matplotlib.figure import Figure
from test_solve import assert_roots

import boxwood

x, y, a, z = boxwood.symbols("x y a z")
CUBIC = "constants a = 0; b = 3 + 0*a; variables x in [-3, 3]; constraints cube = x^3; cube - b*x = a; end"


def holds(bounds, values, width=1e-9):
    lo, hi = np.moveaxis(np.asarray(bounds), -1, 0)
    slack = 1e-15 * np.abs(values)
    return bool(np.all((lo - slack <= values) & (values <= hi + slack) & (hi - lo <= width)))


@pytest.mark.parametrize(
    ("model", "domains"), [(CUBIC, None), (x**3 - 3 * x == a, {x: (-3, 3)}), (lambda t, a: t**3 - 3 * t - a, (-3, 3))]
)
def test_a_sweep_counts_the_roots_between_the_folds(model, domains):
    sweep = pickle.loads(pickle.dumps(boxwood.sweep(model, domains, over=a, a=(-4, 4))))
    assert (sweep.status, sweep.over, sweep.variables) == ("complete", "a", ("x",))
    assert [each.roots or each.event for each in sweep.ranges] == [1, "fold", 3, "fold", 1]
    assert holds([event.bounds[1] for event in sweep.events], [-2, 2], 1e-6)
    for branch in sweep.branches:
        assert branch.points[:, 0] ** 3 - 3 * branch.points[:, 0] == pytest.approx(branch.points[:, 1], abs=1e-3)
    assert sweep.verify().verdicts.count("confirmed") == 6
    results = boxwood.solve_each(model, domains, over="a", values=np.array([-4, 0, 18 / 16]))
    assert [len(result) for result in results] == [1, 3, 3] and results[2].model.domains["a"] == (1.125, 1.125)
    assert_roots(results[1], [[-math.sqrt(3)], [0], [math.sqrt(3)]])
    assert results[2].verify()


def test_a_sweep_is_saved_drawn_and_tabulated(tmp_path):
    sweep = boxwood.sweep("x^2 = a", over="a", a=(-1, 1), x=(-2, 2))
    sweep.save(tmp_path / "s.json")
    assert json.loads((tmp_path / "s.json").read_text())["ranges"][-1]["roots"] == 2
    assert "Fold at" in str(sweep) and "<svg" in sweep.plot("x").svg
    ax = sweep.plot(ax=Figure().subplots())
    assert ax.get_legend_handles_labels()[1] == ["branch", "fold"] and ax.get_xlabel() == "a"
    frame = sweep.to_pandas()
    assert set(frame.branch) == {0, 1} and list(frame.x**2) == pytest.approx(list(frame.a), abs=1e-3)
    with pytest.raises(boxwood.Error, match="must be finite"):
        boxwood.sweep("x^2 = a", over="a")
    with pytest.raises(boxwood.ModelError, match="no variable or parameter 'b'"):
        boxwood.sweep("x^2 = a", over="b")


def test_values_at_the_roots():
    assert holds(boxwood.solve(CUBIC).value("cube/b"), [-math.sqrt(3), 0, math.sqrt(3)])
    for model in ("x*y = a; x = 2", [x * y == a, x == 2]):
        result = boxwood.solve(model, y=(0, 9), a=6)
        assert holds(result.value("log10(y + 7) + a"), [7]) and result.value(x).shape == (1, 2)
        assert holds(result.value([a - y, 10 * x]), [[3, 20]])
        assert holds(result.value(lambda v: v[0] / v[1]), [1.5]) and holds(result.value(lambda x, y: x - y), [-1])
    with pytest.raises(boxwood.ModelError, match='no variable or parameter "z"'):
        result.value(z)
    assert np.isnan(boxwood.solve("sin(x) = 0", x=(1, 99), timeout=0).value(x)[-1]).all()


def test_digits_of_a_root_and_of_a_value():
    result, exact = boxwood.solve(x**2 == 2, x=(0, 2)), Context(80)
    for (lo, hi), expected in [(result.digits(50)[0, 0], exact.sqrt(2)), (result.digits(50, x**3)[0], exact.sqrt(8))]:
        assert lo <= expected <= hi and hi - lo < Decimal("1e-48")
    with pytest.warns(boxwood.ResultWarning, match="no more digits"):
        assert boxwood.solve(x == a, parameters={a: (1, 2)}, x=(0, 3)).digits(20)[0, 0, 0].is_nan()


def test_the_jacobian_tells_which_steady_state_is_stable():
    result = boxwood.solve(lambda v: [v[1], v[0] - v[0] ** 3 - v[1], v[0] > -0.5], [(-2, 2)] * 2)
    assert holds(result.jacobian_bounds, [[[0, 1], [1, -1]], [[0, 1], [-2, -1]]])
    assert (np.linalg.eigvals(result.jacobians).real < 0).all(axis=1).tolist() == [False, True]
    assert boxwood.solve(x**2 == -1).jacobians.shape == (0, 1, 1)


@pytest.mark.parametrize("model", ["z^3 = i", z**3 == 1j, lambda z: z**3 - 1j])
def test_a_domain_with_complex_corners_makes_an_unknown_complex(model):
    result = pickle.loads(pickle.dumps(boxwood.solve(model, z=(-2 - 2j, 2 + 2j))))
    expected = [cmath.rect(1, math.radians(angle)) for angle in (150, 270, 30)]
    assert result.variables == ("z.re", "z.im") and result.complex_roots[:, 0] == pytest.approx(expected)
    assert result.verify() and holds(result.value(z**3), [[0, 1]] * 3) and holds(result.value(abs(z)), [1] * 3)
    assert result.model.solve(z=(0, 1 + 1j)).complex_roots.tolist() == [[pytest.approx(expected[2])]]


def test_complex_arrays_parameters_and_parts():
    result = boxwood.solve(lambda v: [np.exp(v[0]) + 1, v[1] * np.conj(v[0]) - 1], [(-1, 1 + 4j), (-1 - 1j, 1 + 1j)])
    assert result.complex_roots.tolist() == [pytest.approx([math.pi * 1j, 1j / math.pi])]
    model = boxwood.Model([z**2 == a, z.real > 0], z=(-9 - 9j, 9 + 9j), a=3 + 4j)
    assert [model.solve(a=value).complex_roots.item() for value in (3 + 4j, 4)] == pytest.approx([2 + 1j, 2])
    assert_roots(boxwood.solve((x + 1j * y) * (1 + 1j) == 2j), [[1, 1]])
    assert holds(boxwood.range(np.linalg.norm(boxwood.array([z, 12])) + np.angle(z - 3), z=3 + 4j), 13 + math.pi / 2)
    with pytest.raises(boxwood.ModelError, match="has no order"):
        boxwood.solve(z > 0, z=(0, 1j))
