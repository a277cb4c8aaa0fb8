import doctest
from pathlib import Path

import boxwood

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


def test_the_examples_of_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # A fence would count as part of the output before it.
    text = MANUAL.read_text(encoding="utf-8").replace("```", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, MANUAL.name, str(MANUAL), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted > 30 and not failed


def test_the_example_of_the_package():
    assert doctest.testmod(boxwood) == (0, 2)
