import base64
import json
import pickle
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from test_solve import CIRCLE, CIRCLE_ROOTS, assert_roots

import boxwood


@pytest.fixture
def result():
    return boxwood.solve(CIRCLE, y=(-2, 2), x=("-2.1", 2))


def test_a_pickle_keeps_the_boxes_and_the_model(result):
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.bounds == result.bounds).all() and repr(copy) == repr(result)
    assert copy.model.domains == result.model.domains and copy.verify()
    assert_roots(copy.model.solve(x=(0, 1)), [CIRCLE_ROOTS[1][::-1]])


def test_the_first_pickle_format_still_loads():
    result = pickle.loads((Path(__file__).parent / "result-1.pickle").read_bytes())
    assert_roots(result, [[-2], [2]])
    assert (result.reasons.tolist(), result.exists.tolist(), result.notes) == (["", ""], [False, False], ())
    assert result.verify()
    assert_roots(result.model.solve(a=9), [[-3], [3]])


@pytest.mark.parametrize("module", ["_result", "_model"])
def test_another_pickle_format_is_refused(result, monkeypatch, module):
    with monkeypatch.context() as patch:
        patch.setattr(f"boxwood.{module}.PICKLE_VERSION", 99)
        data = pickle.dumps(result)
    with pytest.raises(boxwood.Error, match="has format 99"):
        pickle.loads(data)


def test_a_notebook_gets_a_table_and_a_picture_in_which_names_stay_text():
    name = "<script>alert('&')</script>"
    page = ElementTree.fromstring(boxwood.solve(boxwood.symbol(name) ** 2 == 4)._repr_html_())
    assert [cell.text for cell in page.iter("th")] == [None, "kind", name]
    assert len(page.findall("table/tr")) == 3
    picture = ElementTree.fromstring(base64.b64decode(page.find("img").get("src").split(",")[1]))
    assert name in picture.itertext()


def test_a_long_table_is_cut():
    assert len(re.findall("<tr>", boxwood.solve("sin(x) = 0", x=(1, 1000))._repr_html_())) == 21


def test_repr_is_bounded_and_str_is_whole():
    result = boxwood.solve("sin(x) = 0", x=(1, 10000))
    assert len(repr(result)) < 2000 and repr(result).endswith("exactly 3183 solutions.")
    assert "Solution 3183\n" in str(result)


def test_the_roots_are_computed_once(result):
    assert result.roots is result.roots and not result.roots.flags.writeable


def test_saving(result, tmp_path):
    result.save(tmp_path / "a.json")
    assert [box["bounds"] for box in json.loads((tmp_path / "a.json").read_text())["boxes"]] == result.bounds.tolist()
    result.save(tmp_path / "a.png", axes=["x"])
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(boxwood.Error, match=r"\.json"):
        result.save(tmp_path / "a.doc")
    with pytest.raises(boxwood.Error, match="no variable"):
        result.plot("z")


def test_verify_refutes_the_roots_of_another_model(result):
    assert result.verify().verdicts == ("confirmed", "confirmed")
    check = boxwood.verify("y^2 + x^2 = 2; y = x^2", result)
    assert not check and check.verdicts == ("refuted", "refuted") and set(check.reasons) == {0, 1}
    with pytest.raises(boxwood.Error, match="another model"):
        boxwood.verify("z = 1", result)


def test_verify_checks_the_pieces_of_a_set():
    disc = boxwood.solve("x^2 + y^2 <= 1", x=(-1, 1), y=(-1, 1), eps=0.3)
    assert set(disc.verify().verdicts) == {"confirmed", "no claim"}
    assert "refuted" in boxwood.verify("x^2 + y^2 <= 0.1", disc).verdicts


def test_range():
    assert boxwood.range("x^3 - x", x=(1, 2), extension="natural") == pytest.approx([-1, 7])
    assert boxwood.range("x^3 - x", x=(1, 2)) == pytest.approx([0, 6], abs=1e-12)
    lo, hi = boxwood.range("x^3 - x", x=(0, 1), tolerance=1e-6)
    assert 0 <= -2 / 27**0.5 - lo <= 1e-6 and 0 <= hi <= 1e-6
    assert np.isnan(boxwood.range("sqrt(x)", x=(-2, -1))).all()
    with pytest.raises(boxwood.Error, match="natural"):
        boxwood.range("x", extension="best")


def test_inner():
    result = boxwood.inner("x^2 = r^2", x=(0, 9), parameters={"r": (1, 2)}, start=[1.5])
    ((lo, hi),) = result["x"]
    assert result.kinds.tolist() == ["inner"] and 1 <= lo < 1.001 and 1.999 < hi <= 2
    assert result.verify()
    with pytest.raises(boxwood.Error, match="starting point"):
        boxwood.inner("x <= 1", x=(0, 9), start=[5])


def test_batch_evaluation():
    model = boxwood.Model("x*y = a; sqrt(x) <= 0", a=1)
    points = np.random.default_rng(0).uniform(0, 1, (2501, 2))
    expected = np.stack([points.prod(axis=1) - 1, np.sqrt(points[:, 0])], axis=1)
    values = model.evaluate(points).values
    np.testing.assert_allclose(values, np.stack([expected, expected], axis=-1), rtol=0, atol=1e-15)
    boxes = model.evaluate([[[-1, 4], [1, 2]], [[-2, -1], [0, 0]]])
    np.testing.assert_allclose(boxes.values, [[[-3, 7], [0, 2]], [[-1, -1], [np.nan, np.nan]]], atol=1e-14)
    assert boxes.defined.tolist() == [[True, False], [True, False]]
    assert model.evaluate(np.empty((0, 2))).values.shape == (0, 2, 2)


@pytest.mark.parametrize("boxes", [[[1, 2]], [[[2, 1]]], [[np.nan]], [[2**53 + 1]], [[1j]], [1]])
def test_a_bad_batch_is_refused(boxes):
    with pytest.raises((boxwood.Error, TypeError), match="box|shape"):
        boxwood.evaluate("x^2", boxes)


def test_a_count_of_complex_roots_shows_that_none_was_lost(tmp_path):
    v = boxwood.vector("v", 7)
    dense = np.random.default_rng(1).integers(-9, 10, (7, 7, 7))
    result = pickle.loads(pickle.dumps(boxwood.solve(dense @ v @ v == np.arange(1, 8), v=(-99, 99), threads=1)))
    assert len(result) > 0 and result.verify().completeness == "confirmed"
    result.save(tmp_path / "roots.json")
    assert "count" in json.loads((tmp_path / "roots.json").read_text())
    no_boxes = boxwood.solve(v**2 == -1)._outcome[0]
    forged = boxwood.Result(result.model, (no_boxes, *result._outcome[1:]), None).verify()
    assert not forged and forged.completeness == "refuted"
    assert boxwood.solve("sin(x) = 0", x=(3, 4)).verify().completeness == "no claim"
