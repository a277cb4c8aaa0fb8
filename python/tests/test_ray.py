"""Real Ray clusters, on the loopback address alone."""

import ipaddress
import json
import math
import os
import shutil
from contextlib import suppress

import numpy as np
import pytest
import ray
import test_optimize
from ray.cluster_utils import Cluster
from test_process import ENDLESS, run

import boxwood
import boxwood.ray
from boxwood.ray._driver import Driver
from boxwood.ray._session import LOOPBACK, confined

# Ray ships it, and puts it on the path.
psutil = pytest.importorskip("psutil")

# Its 81 roots lie where boxes are cut. The second factors are never zero, but it takes many boxes to show that.
GRID = """
variables x in [-4, 4]; y in [-4, 4];
constraints
  sin(pi*x)*(sin(x*y)^2 + cos(x*y)^2 - 0.997) = 0;
  sin(pi*y)*(sin(x*y)^2 + cos(x*y)^2 - 0.997) = 0;
end
"""


@pytest.fixture(scope="module")
def expected():
    result = boxwood.solve(GRID)
    assert result.status == "complete" and len(result) == 81
    return result


def assert_same_roots(result, expected):
    assert result.status == "complete" and result.kinds.tolist() == expected.kinds.tolist()
    np.testing.assert_allclose(result.bounds, expected.bounds, rtol=0, atol=1e-8)


def descendants():
    """The processes that these tests started, with their command lines."""
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            yield process, " ".join(process.cmdline())


def before_each_wait(monkeypatch, action):
    wait = ray.wait

    def watched(*arguments, **options):
        action()
        return wait(*arguments, **options)

    monkeypatch.setattr(ray, "wait", watched)


def test_with_no_address_a_local_ray_starts_stays_on_loopback_and_stops(monkeypatch):
    addresses, commands = set(), set()

    def look():
        for process, command in [(psutil.Process(), ""), *descendants()]:
            commands.add(command)
            with suppress(psutil.Error):
                addresses.update(
                    end.ip for link in process.net_connections() for end in (link.laddr, link.raddr) if end
                )

    before_each_wait(monkeypatch, look)
    result = boxwood.ray.solve("x^2 = 4", x=(-9, 9), workers=1)
    assert result.roots.round(6).tolist() == [[-2], [2]] and not ray.is_initialized()
    assert any("raylet" in command for command in commands)
    assert not any("dashboard.py" in command for command in commands)
    assert addresses and all(ipaddress.ip_address(ip.removeprefix("::ffff:")).is_loopback for ip in addresses)


def test_a_local_ray_undoes_only_its_own_changes_to_the_environment(monkeypatch):
    monkeypatch.setattr(os, "environ", {"RAY_USAGE_STATS_ENABLED": "1", "CHANGED": "old", "REMOVED": "old"})
    monkeypatch.setattr(ray, "init", lambda **_: os.environ.update(SET_BY_RAY="1", SET_BY_BOTH="ray"))
    monkeypatch.setattr(ray, "shutdown", lambda: None)
    with boxwood.ray.local():
        assert os.environ["RAY_USAGE_STATS_ENABLED"] == "0"
        os.environ.update(CHANGED="new", ADDED="new", SET_BY_BOTH="new")
        del os.environ["REMOVED"]
    assert os.environ == {"RAY_USAGE_STATS_ENABLED": "1", "CHANGED": "new", "ADDED": "new", "SET_BY_BOTH": "new"}


def test_bad_arguments_are_refused_before_ray_starts(monkeypatch, tmp_path):
    monkeypatch.delattr(ray, "init")
    (tmp_path / "taken").write_text("something else")
    for options in ({"resume": True}, {"workers": 0}, {"periodic": "x"}, {"checkpoint": tmp_path / "taken"}):
        with pytest.raises(boxwood.Error):
            boxwood.ray.solve("x = 1", **options)
    assert (tmp_path / "taken").read_text() == "something else"


class TestTwoNodes:
    @pytest.fixture(scope="class", autouse=True)
    @classmethod
    def cluster(cls):
        node = {"num_cpus": 1, "node_ip_address": LOOPBACK, "resources": {"TPU": 0}, "include_dashboard": False}
        with confined():
            cluster = Cluster()
            try:
                cluster.add_node(**node)
                cluster.add_node(**node)
                yield cluster
            finally:
                ray.shutdown()
                cluster.shutdown()

    @pytest.fixture
    def connection(self, cluster):
        if not ray.is_initialized():
            ray.init(address=cluster.address)

    def test_a_killed_worker_loses_no_root(self, cluster, expected, monkeypatch):
        nodes, killed = set(), []

        def kill_one_once_both_nodes_work():
            busy = [process for process, command in descendants() if command.startswith("ray::search")]
            nodes.update(process.ppid() for process in busy)
            if busy and len(nodes) == 2 and not killed:
                busy[0].kill()
                killed.append(busy[0])

        before_each_wait(monkeypatch, kill_one_once_both_nodes_work)
        # The search waits for the second node's first worker, however slowly that starts.
        for _ in range(20):
            if not killed:
                result = boxwood.ray.solve(GRID, address=cluster.address)
                assert_same_roots(result, expected)
        assert killed and result.verify()

    def test_an_interrupted_run_is_resumed_here_or_by_the_command(self, connection, expected, monkeypatch, tmp_path):
        path, copy, submit = tmp_path / "a.checkpoint", tmp_path / "b.checkpoint", Driver._submit

        def interrupt(*_, **__):
            raise KeyboardInterrupt

        def interrupt_once_begun(driver):
            submit(driver)
            if driver.nodes:
                patch.setattr(ray, "wait", interrupt)

        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt) as caught:
            patch.setattr(Driver, "_submit", interrupt_once_begun)
            boxwood.ray.solve(GRID, checkpoint=path)
        assert caught.value.result.status == "interrupted" and "pending" in caught.value.result.kinds
        copy.write_bytes(path.read_bytes())
        saved = boxwood.ray.solve(GRID, checkpoint=path, resume=True, timeout=0)
        assert saved.status == "timeout" and saved.nodes > 0 and "pending" in saved.kinds
        assert_same_roots(boxwood.ray.solve(GRID, checkpoint=path, resume=True), expected)
        written = json.loads(run("solve", "-", "--checkpoint", copy, "--resume", "--format=json", input=GRID).stdout)
        np.testing.assert_allclose([box["bounds"] for box in written["boxes"]], expected.bounds, rtol=0, atol=1e-8)
        with pytest.raises(boxwood.Error, match="other domains"):
            boxwood.ray.solve(GRID, x=(0, 1), checkpoint=path, resume=True)

    def test_an_optimisation_is_shared_out_saved_and_resumed(self, connection, monkeypatch, tmp_path):
        monkeypatch.setattr("boxwood.ray._driver.SHORTEST_SLICE", 0.002)
        monkeypatch.setattr("boxwood.ray._driver.LONGEST_SLICE", 0.002)
        # The first terms are 1 everywhere, but it takes many boxes to show that.
        model, path = (
            "variables x in [1, 3]; y in [1, 3]; maximize sin(x*y)^2 + cos(x*y)^2 - (x - y)^2;",
            tmp_path / "a",
        )
        early = boxwood.ray.optimize(model, abs_gap=0.003, checkpoint=path, timeout=0)
        assert (early.status, early.outcome) == ("timeout", "open") and early.objective[1] >= 1
        best = boxwood.ray.optimize(model, abs_gap=0.003, checkpoint=path, resume=True)
        assert best.success and 0.997 <= best.objective[0] <= 1 <= best.objective[1] <= 1.003 and best.verify()
        assert boxwood.ray.minimize("x + y", "x^2 + sin(y) <= -2").outcome == "infeasible"
        stopped = boxwood.ray.maximize(test_optimize.ENDLESS, test_optimize.ENDLESS_BOX, timeout=1)
        assert stopped.status == "timeout" and stopped.objective[0] <= 0 <= stopped.objective[1]

    def test_reasons_and_periods_reach_the_result(self, connection):
        # How the tasks share the domain decides whether a second box stays undecided beside the pole.
        pole = boxwood.ray.solve("1/cos(x) - tan(x) = 7", x=(1, 2))
        [[[lo, hi]]] = pole.bounds[pole.reasons == "undefined"]
        assert 1.56 < lo < np.pi / 2 < hi < 1.58
        assert len(boxwood.ray.solve("sin(a) = 0", a=("-pi", "pi"), periodic="a")) == 2

    def test_a_save_that_fails_costs_no_root(self, connection, monkeypatch, tmp_path):
        folder = tmp_path / "gone"
        folder.mkdir()
        before_each_wait(monkeypatch, lambda: shutil.rmtree(folder, ignore_errors=True))
        with pytest.warns(RuntimeWarning, match="cannot save"):
            result = boxwood.ray.solve("sin(x) = 0", x=(1, 1000), checkpoint=folder / "a", checkpoint_every=0)
        assert result.status == "complete" and len(result.roots) == 318

    @pytest.mark.parametrize("eps", [0.002, None])
    def test_a_paving_brackets_the_area(self, connection, eps):
        result = boxwood.ray.solve("x^2 + y^2 <= 1", x=(-2, 2), y=(-2, 2), eps=eps)
        areas = np.diff(result.bounds).prod(axis=1)
        assert 3.1 < areas[result.kinds == "inner"].sum() < math.pi < areas.sum() < 3.2

    def test_limits_stop_it_with_the_rest_pending(self, connection):
        stopped = boxwood.ray.solve(ENDLESS, x=(1, 9), y=(1, 9), eps=0, timeout=0.3)
        assert stopped.status == "timeout" and set(stopped.kinds) == {"pending"}
        first = boxwood.ray.solve("sin(x) = 0", x=(1, 1000), first=True)
        assert first.status == "limit" and 1 <= (first.kinds == "unique").sum() < 318
