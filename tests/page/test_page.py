"""The HTML page of `boxwood plot`, in headless Chromium.

Needs `pip install pytest playwright`, and `chromium` on the PATH. BOXWOOD names the command, and SCREENSHOTS a folder
that gets a picture of each page.
"""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

BOXWOOD = os.environ.get("BOXWOOD", str(Path(__file__).parents[2] / "target/release/boxwood"))
INNER, UNIQUE = [0x56, 0xB4, 0xE9], [0x00, 0x9E, 0x73]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    assert chromium, "chromium is not on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def show(browser, tmp_path, request):
    """Runs the command and opens its page, which must load nothing else and raise no error."""
    page = browser.new_page(viewport={"width": 1000, "height": 900}, offline=True)
    path, faults = tmp_path / "page.html", []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda fetch: fetch.url != path.as_uri() and faults.append(fetch.url))

    def run(*arguments, result=""):
        subprocess.run([BOXWOOD, *arguments, "--plot", path], input=result, text=True, check=True)
        page.goto(path.as_uri())
        settle(page)
        return page

    yield run
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{request.node.name}.png")
    page.close()
    assert faults == []


def result_of(variables, boxes):
    stats = {"nodes": 1, "seconds": 0}
    return json.dumps({"format": 1, "status": "complete", "variables": variables, "boxes": boxes, "stats": stats})


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def on_canvas(page, x, y):
    settle(page)
    return page.evaluate(
        """([x, y]) => [area.left + area.width * (x - view.x[0]) / span(view.x),
                        area.top + area.height * (view.y[1] - y) / span(view.y)]""",
        [x, y],
    )


def colour_at(page, x, y):
    return page.evaluate("([x, y]) => [...context.getImageData(x, y, 1, 1).data.slice(0, 3)]", on_canvas(page, x, y))


def point_at(page, x, y):
    (left, top), corner = on_canvas(page, x, y), page.locator("#plot").bounding_box()
    place = corner["x"] + left, corner["y"] + top
    page.mouse.move(*place)
    return place


def hovered_bounds(page):
    pairs = re.findall(r"\[(.*), (.*)\]", page.inner_text("#tip"))
    return [(float(lo), float(hi)) for lo, hi in pairs]


def test_roots_are_marked_listed_and_drawn_on_any_axes(show):
    page = show("solve", "x^2 = 1; y = 2*x; z = 10 - x", "--var", "x=-5:5")
    assert colour_at(page, 1, 2) == colour_at(page, -1, -2) == UNIQUE != colour_at(page, 1, -2)
    assert page.locator("#roots tr").count() == 3
    page.select_option("#up", "z")
    assert colour_at(page, 1, 9) == UNIQUE
    point_at(page, -1, 11)
    assert [round(lo) for lo, _ in hovered_bounds(page)] == [-1, -2, 11]


def test_a_paving_pans_and_zooms_about_the_pointer(show):
    page = show("solve", "x^2 + y^2 <= 1; x^2 + y^2 >= 0.25", "--eps", "0.02")
    x, y = point_at(page, 0.55, 0.52)
    before, width = hovered_bounds(page), page.evaluate("span(view.x)")
    assert before[0][0] < 0.56 and before[0][1] > 0.54 and page.inner_text("#tip").startswith("inner box")
    page.mouse.wheel(0, -400)
    settle(page)
    assert page.evaluate("span(view.x)") < width / 2
    page.mouse.down()
    page.mouse.move(x - 150, y + 80, steps=3)
    page.mouse.up()
    assert point_at(page, 0.55, 0.52) == pytest.approx((x - 150, y + 80), abs=2)
    page.click("#reset")
    assert page.evaluate("span(view.x)") == width
    point_at(page, 0.1, 0.1)
    assert page.is_hidden("#tip")


def test_100000_boxes_take_few_drawing_calls(show):
    cells = [(i, j) for i in range(400) for j in range(400) if (i // 40 + j // 40) % 3]
    boxes = [{"kind": "inner", "bounds": [[i, i + 1], [j, j + 1]]} for i, j in cells]
    page = show("plot", "-", result=result_of(["x", "y"], boxes))
    assert len(boxes) > 100_000 and f"inner ({len(boxes)})" in page.inner_text("#legend")
    assert colour_at(page, 60, 20) == INNER != colour_at(page, 20, 20)
    calls, milliseconds = page.evaluate(
        """() => {
            let calls = 0;
            const fill = context.fillRect.bind(context), start = performance.now();
            context.fillRect = (...edges) => { calls++; fill(...edges); };
            for (let frame = 0; frame < 50; frame++) draw();
            return [calls / 50, (performance.now() - start) / 50];
        }"""
    )
    print(f"{milliseconds:.1f} ms a frame")
    assert calls < 100
    page.uncheck("#legend input")
    assert colour_at(page, 60, 20) != INNER
    page.check("#legend input")


def test_one_variable_and_infinite_bounds(show):
    boxes = [{"kind": "inner", "bounds": [["-inf", -1]]}, {"kind": "unique", "bounds": [[2, 2]]}]
    page = show("plot", "-", result=result_of(["t"], boxes))
    assert colour_at(page, -1.07, 0) == INNER and colour_at(page, 2, 0) == UNIQUE
    point_at(page, -1.07, 0)
    assert page.inner_text("#tip") == "inner box 1\nt in [-inf, -1]"


def test_names_stay_text(show):
    names = ["</script><b>bold</b>", "<!--{{title}}&amp;\"'"]
    page = show("plot", "-", result=result_of(names, [{"kind": "unique", "bounds": [[1, 1], [2, 2]]}]))
    point_at(page, 1, 2)
    assert page.locator("#across option").all_text_contents() == names
    assert page.locator("th").all_text_contents() == ["Box", *names]
    assert names[0] in page.inner_text("#tip") and page.locator("b").count() == 0


def test_an_empty_result_says_so(show):
    assert show("solve", "x^2 = -1").inner_text("#legend") == "no solution"
