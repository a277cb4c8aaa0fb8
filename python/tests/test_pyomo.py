"""Real Pyomo, with the `boxwood` command as its solver."""

import math
import pickle
from pathlib import Path

import pyomo.environ as pyomo
import pytest

import boxwood


def solve(model, **options):
    results = pyomo.SolverFactory("asl:boxwood").solve(model, options=options, load_solutions=False)
    if len(results.solution):
        model.solutions.load_from(results)
    return str(results.solver.termination_condition), str(results.solver.message)


@pytest.fixture
def model():
    """It has each group of variables that a .nl file orders apart, and an integer in each."""
    m = pyomo.ConcreteModel()
    m.x = pyomo.Var(["both", "rows", "objective", "linear"], bounds=(-3, 3))
    m.n = pyomo.Var(["both", "rows", "objective", "linear"], bounds=(-3, 3), within=pyomo.Integers)
    m.on = pyomo.Var(within=pyomo.Binary)
    m.wells = pyomo.Expression(expr=(m.x["both"] ** 2 - 1) ** 2)
    m.side = pyomo.Constraint(expr=m.wells + m.n["both"] ** 2 <= 5)
    m.band = pyomo.Constraint(expr=(0.5, pyomo.exp(m.x["rows"]), 2))
    m.square = pyomo.Constraint(expr=m.n["rows"] ** 2 <= 6)
    m.link = pyomo.Constraint(expr=m.x["linear"] + m.n["linear"] + m.on == 5.5)
    kink = pyomo.Expr_if(m.x["objective"] <= 0.25, 0.25 - m.x["objective"], 2 * m.x["objective"] - 0.5)
    m.cost = pyomo.Objective(
        expr=m.wells * (2 - pyomo.tanh(m.x["both"]))
        + (m.x["both"] + 1) ** 2
        + kink
        + (m.n["both"] - 2.8) ** 2
        + (m.n["objective"] + 1.3) ** 2
        - m.x["rows"]
        - m.n["rows"]
        + m.x["linear"]
        + 7
    )
    return m


BEST = 0.8**2 + 0.3**2 - math.log(2) - 2 + 1.5 + 7


@pytest.mark.parametrize("sign", [1, -1])
def test_a_design_with_integers(model, sign):
    model.cost.expr, model.cost.sense = sign * model.cost.expr, sign
    model.lower_bound, model.upper_bound = (pyomo.Suffix(direction=pyomo.Suffix.IMPORT) for _ in range(2))
    assert solve(model, abs_gap=1e-8, rel_gap=0)[0] == "optimal"
    assert [each.value for each in [*model.n.values(), model.on]] == [2, 2, -1, 3, 1]
    assert [each.value for each in model.x.values()] == pytest.approx([-1, math.log(2), 0.25, 1.5], abs=1e-3)
    bounds = [model.lower_bound[model.cost], model.upper_bound[model.cost]]
    assert bounds[0] - 1e-14 <= sign * BEST <= bounds[1] + 1e-14 and bounds[1] - bounds[0] <= 1e-8


def test_a_model_with_no_objective_gets_a_solution():
    m = pyomo.ConcreteModel()
    m.x = pyomo.Var(bounds=(0, 9))
    m.fixed_point = pyomo.Constraint(expr=pyomo.cos(m.x) == m.x)
    condition, message = solve(m)
    assert condition == "optimal" and "there is a solution" in message
    assert m.x.value == pytest.approx(0.7390851332151607, abs=1e-12)
    m.x.setlb(1)
    assert solve(m)[0] == "infeasible"


def test_the_example_of_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "ampl.md").read_text(encoding="utf-8")
    names = {}
    exec(manual.partition("```python")[2].partition("```")[0], names)
    assert names["m"].x.value == pytest.approx(2.5)


def test_a_timeout_is_a_limit(model):
    condition, message = solve(model, timeout=0)
    assert condition == "maxIterations" and "the time ran out" in message


def test_python_reads_the_file_with_its_names_and_keeps_them(model, tmp_path):
    model.write(str(tmp_path / "design.nl"), io_options={"symbolic_solver_labels": True})
    pickled = pickle.dumps(boxwood.optimize(tmp_path / "design.nl"))
    (tmp_path / "design.col").unlink()
    optimum = pickle.loads(pickled)
    assert optimum.fun == pytest.approx(BEST, abs=1e-5) and optimum["n[linear]"] == 3 and optimum.verify()
