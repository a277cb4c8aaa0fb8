import math
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import boxwood

CIRCLE = "x^2 + y^2 = 1; y = x^2"
GOLDEN = (math.sqrt(5) - 1) / 2
CIRCLE_ROOTS = [[-math.sqrt(GOLDEN), GOLDEN], [math.sqrt(GOLDEN), GOLDEN]]


def assert_roots(result, expected):
    assert result.status == "complete"
    assert result.kinds.tolist() == ["unique"] * len(expected)
    np.testing.assert_allclose(result.roots, expected, rtol=0, atol=1e-8)


def test_inline_text_gives_arrays():
    result = boxwood.solve(CIRCLE, x=(-2, 2), y=(-2, 2))
    assert_roots(result, CIRCLE_ROOTS)
    assert result.variables == ("x", "y") and len(result) == 2
    assert result.bounds.shape == (2, 2, 2) and not result.bounds.flags.writeable
    assert (result.proofs[..., 0] <= result.bounds[..., 0]).all()
    assert (result["y"] == result.bounds[:, 1]).all()


def test_no_solution_gives_empty_arrays():
    result = boxwood.solve("x^2 + 1 = 0")
    assert (result.status, result.bounds.shape, result.roots.shape) == ("complete", (0, 1, 2), (0, 1))
    assert "no boxes" in result._repr_html_()


def test_variables_with_domains_come_first():
    assert boxwood.solve(CIRCLE, y=(0, 1)).variables == ("y", "x")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.bch", "variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 = 1; y = x^2; end"),
        ("a.rp", "Variables x in [-2, 2], y in [-2, 2]; Constraints x^2 + y^2 == 1, y == x^2;"),
    ],
)
def test_both_languages_from_a_file_or_as_text(tmp_path, name, text):
    path = tmp_path / name
    path.write_text(text)
    for source in (path, str(path), text):
        assert_roots(boxwood.solve(source), CIRCLE_ROOTS)
    assert_roots(boxwood.solve(path, x=(0, None)), CIRCLE_ROOTS[1:])


def test_a_missing_file_is_an_os_error():
    with pytest.raises(FileNotFoundError):
        boxwood.solve("missing.bch")


def test_a_domain_fills_a_vector():
    model = boxwood.Model("variables v[2]; constraints v(1)^2 = 1; v(2)^2 = 4; end")
    assert_roots(model.solve(v=(0, 9)), [[1, 2]])
    assert_roots(model.solve({"v(1)": (0, 9), "v(2)": (-9, 0)}), [[1, -2]])


def test_a_variable_may_be_named_like_an_option():
    assert_roots(boxwood.solve("eps^2 = 4; first = model", {"eps": (0, 9)}, model=3), [[2, 3]])
    for name in ("eps", "first", "threads"):
        with pytest.raises(TypeError, match="domains="):
            boxwood.solve(f"{name}^2 = 4", **{name: (0, 9)})


def test_a_mistyped_option_is_refused():
    with pytest.raises(boxwood.ModelError, match="did you mean 'timeout'"):
        boxwood.solve("x = 1", timout=5)


def test_a_model_is_solved_again_and_stays_as_it_was():
    model = boxwood.Model("x^2 = a", x=(-9, 9), a=4)
    assert (model.variables, model.parameters) == (("x",), ("a",))
    assert_roots(model.solve(), [[-2], [2]])
    assert_roots(model.solve(x=(0, 9), a=9), [[3]])
    assert_roots(boxwood.solve(model, x=(-9, 0)), [[-2]])
    assert model.domains == {"x": (-9, 9), "a": (4, 4)}
    assert model.solve(a=9).verify()


@pytest.mark.parametrize("tenth", [Fraction(1, 10), Decimal("0.1"), "0.1", "1/10"])
def test_a_rational_end_is_rounded_outward(tenth):
    assert boxwood.Model("x = 0", x=(tenth, tenth)).domains["x"] == (math.nextafter(0.1, 0), 0.1)


@pytest.mark.parametrize(
    ("domain", "expected"),
    [
        ((0.1, None), (0.1, math.inf)),
        (("-oo", Decimal("inf")), (-math.inf, math.inf)),
        ((2**53 + 1, 10**400), (2**53, math.inf)),
        (("-pi", boxwood.pi), (-math.nextafter(math.pi, 4), math.nextafter(math.pi, 4))),
        (np.array([1, 2]), (1, 2)),
        (np.array([0.5, np.inf], np.float32), (0.5, math.inf)),
    ],
)
def test_ends_of_every_type(domain, expected):
    assert boxwood.Model("x = 0", x=domain).domains["x"] == expected


@pytest.mark.parametrize("domain", [(2, 1), (0, math.nan), (math.inf, None), (0, "1 +"), (1, 2, 3), None, (1j, 0)])
def test_a_bad_domain_names_its_variable(domain):
    with pytest.raises((boxwood.Error, TypeError), match="'x'"):
        boxwood.solve("x = 1", x=domain)


@pytest.mark.parametrize("option", [{"eps": -1}, {"timeout": math.nan}, {"threads": 0}, {"max_boxes": 2**70}])
def test_a_bad_option_is_named(option):
    with pytest.raises(boxwood.Error, match=next(iter(option))):
        boxwood.solve("x = 1", **option)


def test_an_early_stop_still_covers_every_root():
    result = boxwood.solve("sin(x) = 0", x=(1, 1000), max_nodes=10)
    assert result.status == "limit" and "pending" in result.kinds
    assert all(
        ((result["x"][:, 0] - 1e-9 <= x) & (x <= result["x"][:, 1] + 1e-9)).any() for x in np.arange(1, 319) * np.pi
    )


def test_the_ends_of_a_period_are_one_point():
    a = boxwood.symbol("a")
    model = boxwood.Model(boxwood.sin(a) == 0, a=("-pi", "pi"))
    assert [len(model.solve(periodic=names)) for names in ("a", a, ["a"], [])] == [2, 2, 2, 3]
    with pytest.raises(boxwood.Error, match="period"):
        model.solve(a=(0, 5), periodic="a")
    with pytest.raises(TypeError, match="domains="):
        boxwood.solve("periodic^2 = 4", periodic=(0, 9))


def test_an_undecided_box_says_why_also_after_a_pickle():
    pole = boxwood.solve("1/cos(x) - tan(x) = 7", x=(1, 2))
    for result in (pole, pickle.loads(pickle.dumps(pole))):
        assert (result.reasons.tolist(), result.exists.tolist()) == (["undefined"], [False])
        assert "tan(x)" in result.constraints[0] and "undefined here" in str(result)
    triple = boxwood.solve("exp(x^2 - 2) - 1 - (x^2 - 2) - (x^2 - 2)^2/2 = 0", x=(1, 2))
    assert triple.exists.tolist() == [True] and triple.verify().verdicts == ("confirmed",)


def test_a_paving_brackets_the_area():
    result = boxwood.solve("x^2 + y^2 <= 1", x=(-2, 2), y=(-2, 2), eps=0.02)
    areas = np.diff(result.bounds).prod(axis=1)
    assert 3 < areas[result.kinds == "inner"].sum() < math.pi < areas.sum() < 3.3


def test_a_curve_has_free_variables():
    result = boxwood.solve("y = x^2", x=(-1, 1), y=(-2, 2), eps=0.1)
    pieces = result.kinds == "manifold"
    assert pieces.any() and (result.free.sum(axis=1) == pieces).all()
    assert result.verify()


def test_an_error_carries_the_marked_source():
    with pytest.raises(boxwood.ModelError) as caught:
        boxwood.solve("variables speed;\nconstraints sped^2 = 1; end")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.line, error.column) == (2, 13) and error.message.startswith("unknown name `sped`")
        assert str(error).endswith(" 2 | constraints sped^2 = 1; end\n   |             ^^^^")


def test_a_warning_points_at_the_caller():
    with pytest.warns(boxwood.ModelWarning, match="nothing uses the variable `y`") as caught:
        boxwood.Model("variables x; y; constraints x = 1; end")
    assert Path(caught[0].filename) == Path(__file__)


@pytest.mark.parametrize("source", [None, ["x = 1"], {boxwood.symbol("x"): 1}, b"x = 1"])
def test_what_is_no_model_is_refused(source):
    with pytest.raises(TypeError, match="text"):
        boxwood.solve(source)


def test_an_expression_is_no_system():
    with pytest.raises(boxwood.ModelError, match="compares nothing"):
        boxwood.Model("x^2 - 2").solve()
    with pytest.raises(boxwood.ModelError):
        boxwood.solve("1 = 1")
