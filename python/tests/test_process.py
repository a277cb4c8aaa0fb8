"""Threads, signals and the command."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import test_optimize

import boxwood

COMMAND = str(Path(sys.executable).with_name("boxwood"))
# It has no solution, but only tiny boxes show that, and there are far too many of them.
ENDLESS = "sin(2*x*y) = 2*sin(x*y)*cos(x*y) + 1e-12; sin(2*x - 2*y) = 2*sin(x - y)*cos(x - y) + 1e-12"


@pytest.fixture
def ctrl_c_is_heard():
    """A shell starts a background job with SIGINT ignored."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def interrupted(work):
    """The partial result of some work that Ctrl-C has stopped."""
    # The timer is Python code, so it can run only if the work has released the GIL.
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            work()
    finally:
        timer.cancel()
    # No thread may go on with the work.
    before = time.process_time()
    time.sleep(0.3)
    assert time.process_time() - before < 0.03
    return caught.value.result


def test_ctrl_c_stops_a_search_and_keeps_what_it_found(ctrl_c_is_heard):
    model = boxwood.Model(ENDLESS, x=(1, 9), y=(1, 9))
    result = interrupted(lambda: model.solve(eps=0))
    assert result.status == "interrupted" and set(result.kinds) == {"pending"} and result.nodes > 0
    assert len(boxwood.solve("x^2 = 2")) == 2


def test_ctrl_c_stops_an_optimisation_and_keeps_its_bounds(ctrl_c_is_heard):
    optimum = interrupted(lambda: boxwood.minimize(test_optimize.ENDLESS, test_optimize.ENDLESS_BOX))
    assert optimum.status == "interrupted" and -3.1 < optimum.objective[0] <= 0 <= optimum.objective[1] < 1e-9


def test_ctrl_c_stops_a_range_and_keeps_bounds_that_hold(ctrl_c_is_heard):
    model = boxwood.Model("; ".join(f"sin({k}*x*y)^2 + cos({k}*x*y)^2 = 0" for k in range(1, 50)), x=(1, 9), y=(1, 9))
    rows = interrupted(lambda: model.range(tolerance=1e-12))
    assert rows.shape == (49, 2) and (rows[:, 0] <= 1).all() and (rows[:, 1] >= 1).all() and rows[0, 1] < 3


def test_ctrl_c_stops_an_inner_box_and_keeps_it(ctrl_c_is_heard):
    identities = "; ".join(f"sin(x{k}*x{k + 1})^2 + cos(x{k}*x{k + 1})^2 <= 1.00001" for k in range(100))
    result = interrupted(boxwood.Model(identities, {f"x{k}": (1, 9) for k in range(101)}).inner)
    assert result.status == "interrupted" and set(result.kinds) <= {"inner"}


def test_ctrl_c_stops_a_check_and_leaves_the_rest_undecided(ctrl_c_is_heard):
    disc = boxwood.solve("x^2 + y^2 <= 64", x=(-9, 9), y=(-9, 9), eps=0.1)
    # It holds everywhere, but only tiny boxes show that.
    identity = boxwood.Model("sin(x*y)^2 + cos(x*y)^2 <= 1 + 1e-12", x=(-9, 9), y=(-9, 9))
    check = interrupted(lambda: identity.verify(disc, effort=1000))
    assert len(check.verdicts) == len(disc) and "refuted" not in check.verdicts
    assert "the check was interrupted" in check.reasons.values()


def test_threads_share_a_model():
    model = boxwood.Model("x^2 = a", x=(0, 99), a=0)
    with ThreadPoolExecutor(4) as pool:
        roots = list(pool.map(lambda k: model.solve(a=k * k).roots.item(), range(1, 30)))
    assert roots == pytest.approx(range(1, 30))


def run(*arguments, **options):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, **options)


def test_the_command_has_its_exit_statuses(tmp_path):
    assert run("solve", "x^2 = 2", "--output", "a.json", cwd=tmp_path).returncode == 0
    assert run("verify", "x^2 = 2", "a.json", cwd=tmp_path).returncode == 0
    assert run("verify", "x^2 = 3", "a.json", cwd=tmp_path).returncode == 1
    failed = run("solve", "x^ = 2")
    assert failed.returncode == 2 and "Traceback" not in failed.stderr and "error" in failed.stderr
    assert run("solve", "sin(x) = 0", "--var", "x=1:1000", "--first").returncode == 3
    assert run("--version").stdout == f"boxwood {boxwood.__version__}\n"


def test_the_command_verifies_what_python_saved(tmp_path):
    boxwood.solve("x^2 = 2").save(tmp_path / "a.json")
    assert "2 confirmed" in run("verify", "x^2 = 2", tmp_path / "a.json").stdout


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_makes_the_command_print_what_it_has(tmp_path, number):
    checkpoint = tmp_path / "a.checkpoint"
    arguments = [COMMAND, "solve", ENDLESS, "--var=x=1:9", "--var=y=1:9", "--eps=0", "--format=json"]
    arguments += ["--checkpoint", checkpoint]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not checkpoint.exists():
            time.sleep(0.01)
        process.send_signal(number)
        output, errors = process.communicate()
    assert (process.returncode, json.loads(output)["status"]) == (3, "interrupted") and "Traceback" not in errors


def test_importing_loads_nothing_heavy():
    code = "import sys, boxwood; print({'numpy', 'sympy', 'ray'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_stubs_match_the_engine():
    assert (Path(boxwood.__file__).parent / "py.typed").exists()
    declared = (Path(boxwood.__file__).parent / "_native.pyi").read_text()
    for owner in (boxwood._native, boxwood._native.Model, boxwood._native.Merger):
        assert [name for name in vars(owner) if not name.startswith("_") and name not in declared] == []
