"""The Python interface of the last release still holds. Names and optional arguments may be added."""

import inspect
import pkgutil

import pytest

import boxwood

UNARY = "sqrt exp log sign floor ceil saw sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh sinc"
SEARCH = "eps=None, rel_eps=0.0, timeout=None, max_boxes=None, first=False, pave=False"

SIGNATURES = {
    **dict.fromkeys(UNARY.split(), "x"),
    "atan2": "y, x",
    "minimum": "first, *others",
    "maximum": "first, *others",
    "chi": "a, b, c",
    "symbol": "name",
    "symbols": "names",
    "backend": "",
    "solve": f"model, /, domains=None, *, parameters=None, {SEARCH}, threads=None, max_nodes=None, **named",
    "inner": "model, /, domains=None, *, parameters=None, start=None, order=None, **named",
    "range": "expression, /, domains=None, *, extension=None, tolerance=None, **named",
    "evaluate": "model, boxes, /, domains=None, **named",
    "dump": "model, /, domains=None, **named",
    "verify": "model, result, /, domains=None, *, parameters=None, effort=1, **named",
    "Evaluation": "values, defined, continuous",
    "Model": "source, /, domains=None, *, parameters=None, **named",
    "Model.with_domains": "self, domains=None, /, **named",
    "Model.solve": "self, /, domains=None, **options",
    "Model.inner": "self, *, start=None, order=None",
    "Model.range": "self, *, extension=None, tolerance=None",
    "Model.evaluate": "self, boxes",
    "Model.verify": "self, result, *, effort=1",
    "Model.dump": "self",
    "ModelError": "text, message='', line=None, column=None",
    "ModelWarning": "text, message='', line=None, column=None",
    "Picture": "svg",
    "Result.verify": "self, *, effort=1",
    "Result.plot": "self, *axes",
    "Result.save": "self, path, *, axes=()",
    "Verification": "verdicts, reasons",
    "ray.local": "cpus=None",
    "ray.solve": "model, /, domains=None, *, parameters=None, address=None, workers=None, checkpoint=None, "
    f"checkpoint_every=60.0, resume=False, {SEARCH}, **named",
}

ATTRIBUTES = {
    "EXTENSIONS": "",
    "Constraint": "__bool__",
    "Error": "",
    "Expr": "__add__ __radd__ __sub__ __rsub__ __mul__ __rmul__ __truediv__ __rtruediv__ __pow__ __rpow__ "
    "__neg__ __pos__ __abs__",
    "Model": "variables parameters constraints domains",
    "Picture": "_repr_svg_",
    "Result": "model variables status nodes seconds kinds bounds proofs free roots __len__ __getitem__ _repr_html_",
    "Verification": "__bool__",
    "pi": "",
}


def find(name):
    if name.startswith("ray."):
        pytest.importorskip("ray")
    return pkgutil.resolve_name(f"boxwood.{name}")


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_released_call_still_fits(name):
    released = inspect.signature(eval(f"lambda {SIGNATURES[name]}: None")).parameters
    current = inspect.signature(find(name)).parameters
    for place, old in enumerate(released.values()):
        if old.kind in (old.VAR_POSITIONAL, old.VAR_KEYWORD):
            assert any(new.kind == old.kind for new in current.values()), old
            continue
        new = list(current.values())[place] if old.kind == old.POSITIONAL_ONLY else current[old.name]
        assert new.kind in (old.kind, old.POSITIONAL_OR_KEYWORD), old
        assert old.default in (old.empty, new.default), old
        if old.kind == old.POSITIONAL_OR_KEYWORD:
            assert list(current).index(old.name) == place, old
    for new in list(current.values())[sum(old.kind == old.POSITIONAL_ONLY for old in released.values()) :]:
        is_optional = new.default is not new.empty or new.kind in (new.VAR_POSITIONAL, new.VAR_KEYWORD)
        assert new.name in released or is_optional, new


def test_the_released_names_are_exported():
    assert {name for name in SIGNATURES | ATTRIBUTES if "." not in name} <= set(boxwood.__all__)
    for name, attributes in ATTRIBUTES.items():
        assert set(attributes.split()) <= set(dir(find(name))), name
    assert isinstance(boxwood.__version__, str)


def test_the_released_exceptions_keep_their_bases():
    assert issubclass(boxwood.ModelError, boxwood.Error) and issubclass(boxwood.Error, ValueError)
    assert issubclass(boxwood.ModelWarning, UserWarning)
