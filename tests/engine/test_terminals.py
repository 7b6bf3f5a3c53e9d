"""Which points have voltage limits: an SOP's terminal does, and a point inside equipment does not."""

import numpy as np
import pytest

import hsop
from adapters.planned_feeder import apply_state
from adapters.verification.solve import solve_state
from hsop.model.problem import compile_problem
from hsop.results.plans import describe_plan
from hsop.results.violations import find_violations
from hsop.solver import Horizon, PowerFlow, as_carried_out, scaled_to_its_loss
from schemas.plan import terminal_id
from schemas.study import Study
from tests.engine.grids import Sketch, profiles_of, state_of


def farm(*, end_switch=False):
    """A solar farm overloads its line, and a long tie leads to the town."""
    grid = Sketch()
    for bus in ("station", "town", "farm"):
        grid.bus(bus, 11.0)
    grid.source("station", vm_pu=1.04)
    grid.line("station", "town", 0.5, x_ohm=0.4)
    grid.line("station", "farm", 1.0, x_ohm=0.8, max_i_a=40)
    grid.line("farm", "town", 7.0, "tie", x_ohm=4.0, closed=end_switch, switchable=not end_switch)
    if end_switch:
        grid.end_switch("tie", "farm", closed=False)
    grid.add("loads", "town", {"bus": "town", "p_kw": 300, "q_kvar": 100})
    grid.add("generators", "pv", {"bus": "farm", "p_kw": 2000})
    return grid.feeder()


def highest_pu(feeder, study, plan):
    """By pandapower, with the terminal as a bus of its own."""
    built = apply_state(feeder, study, plan.open, plan.sops)
    return max(solve_state(built, study, built.open_ids).vm_pu.values())


@pytest.mark.parametrize(("site", "end"), [("tie", "from"), ("tie@farm", "from"), ("tie@farm", "to")])
def test_a_terminal_beyond_its_band_is_a_violation(site, end):
    feeder, study = farm(end_switch=site != "tie"), Study(sops=1)
    problem, state = state_of(feeder, study, [site], [(site, end, (1.3, 0.0, 0.0))])
    plan = describe_plan(PowerFlow(problem), state)
    (violation,) = plan.violations
    assert (violation.kind, violation.element, violation.limit) == ("overvoltage", terminal_id(site), 1.05)
    assert violation.value == pytest.approx(plan.vmax_pu) == pytest.approx(highest_pu(feeder, study, plan))
    assert plan.vmax_pu > 1.1


def test_the_search_puts_the_sop_at_the_end_that_keeps_the_band():
    feeder, study = farm(), Study(sops=1, reconfigure=False, threads=1)
    (plan,) = hsop.solve(feeder, study).plans
    assert plan.feasible
    assert [sop.end for sop in plan.sops] == ["to"]
    assert plan.loss_kw == pytest.approx(127.8, abs=0.1)


def test_dispatch_holds_a_terminal_at_its_limit():
    feeder, study = farm(), Study(sops=1, vmax=1.09)
    problem, state = state_of(feeder, study, ["tie"], [("tie", "from", (0.0, 0.0, 0.0))])
    plan = describe_plan(PowerFlow(problem), as_carried_out(scaled_to_its_loss(problem), state))
    assert plan.feasible
    assert highest_pu(feeder, study, plan) == pytest.approx(1.09, abs=1e-5)


def test_periods_report_the_terminal_and_the_power_at_the_sources():
    feeder = farm()
    problem, state = state_of(feeder, Study(sops=1), ["tie"], [("tie", "from", (0.0, 0.0, 0.0))])
    solved = Horizon(scaled_to_its_loss(problem), profiles_of(feeder, [0.1, 1.6])).solve_throughout(state)
    assert solved.within_limits.tolist() == [True, False]
    assert terminal_id("tie") in {each.element for each in find_violations(problem, solved.envelope)}
    net_load_mw = np.array([0.1, 1.6]) * (0.3 - 2.0)
    assert solved.figures["source"] == pytest.approx(net_load_mw + solved.figures["loss"])


def test_a_bus_inside_equipment_has_no_limits_and_is_not_the_highest():
    grid = Sketch()
    grid.source(grid.bus("hv", 110.0))
    grid.transformer("hv", grid.bus("star", 110.0, internal=True), to_tap_ratio=1.09)
    grid.transformer("star", "mv", from_tap_ratio=1.09)
    grid.load("mv", 1000)
    problem = compile_problem(grid.feeder(), Study(sops=0, vmax=1.05))
    plan = describe_plan(PowerFlow(problem), problem.as_given())
    assert max(plan.buses.vm_pu) > 1.08
    assert plan.feasible
    assert plan.vmax_pu == pytest.approx(1.0)
    assert plan.source_kw == pytest.approx(plan.branches.p_from_kw[0])
