"""Answers that are true but would mislead without a warning."""

from fractions import Fraction
from pathlib import Path

import pytest

import boxwood

pytestmark = pytest.mark.filterwarnings("error")


def test_no_solution_of_an_overdetermined_system_says_how_to_allow_a_tolerance():
    with pytest.warns(boxwood.ResultWarning, match="over-determined.*tolerance") as caught:
        result = boxwood.solve("3*x = 1; x = 0.333333")
    assert len(result) == 0 and result.notes == (str(caught[0].message),)
    assert Path(caught[0].filename) == Path(__file__)
    assert boxwood.solve("x^2 = -1").notes == ()


def test_a_precision_finer_than_doubles_is_noted():
    with pytest.warns(boxwood.ResultWarning, match="^eps 1e-50 is finer than doubles"):
        boxwood.solve("x^2 = 2", eps=1e-50)


def test_range_says_that_constraints_do_not_restrict_it():
    with pytest.warns(boxwood.ResultWarning, match="not only where the constraints hold"):
        rows = boxwood.range("x = 1; x >= y", x=(0, 1), y=(2, 3))
    assert rows.round(9).tolist() == [[-1, 0], [1, 3]]


def test_roots_says_what_it_leaves_out():
    result = boxwood.solve("sin(x) = 0", x=(1, 1000), first=True)
    with pytest.warns(boxwood.ResultWarning, match=r"leaves out .*\d+ pending") as caught:
        assert len(result.roots) >= 1
    assert Path(caught[0].filename) == Path(__file__)


def test_a_result_in_the_place_of_a_model_is_called_one(tmp_path):
    result, path = boxwood.solve("x^2 = 2"), tmp_path / "a.json"
    result.save(path)
    for source in (path, str(path)):
        with pytest.raises(boxwood.ModelError, match="a result, and not a model"):
            boxwood.solve(source)
    with pytest.raises(TypeError, match="a result, and not a model"):
        boxwood.verify(result, "x^2 = 2")


def test_a_plain_constant_cannot_be_set_and_a_starred_one_can():
    model = "constants Tc = 300; variables x; constraints x = Tc; end"
    with pytest.raises(boxwood.ModelError, match=r"`\*Tc = VALUE;`"):
        boxwood.solve(model, Tc=301)
    assert boxwood.solve(model.replace("Tc =", "*Tc ="), Tc=301).roots.item() == pytest.approx(301)


@pytest.mark.parametrize("source", ["(x - 2)^(1/3) + 2 = 0", (boxwood.symbol("x") - 2) ** Fraction(1, 3) + 2 == 0])
def test_the_warning_of_a_negative_base_follows_the_domains(source):
    with pytest.warns(boxwood.ModelWarning, match="negative"):
        warned = boxwood.Model(source, x=(-9, 9))
    warned.solve(x=(-8, 8))
    quiet = boxwood.Model(source, x=(3, 9))
    with pytest.warns(boxwood.ModelWarning, match="negative"):
        quiet.solve(x=(-9, 9))
