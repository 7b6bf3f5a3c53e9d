"""Carries out steps one by one in pandapower, and holds each to what it says."""

import pytest

from adapters.planned_feeder import apply_state
from adapters.verification.physics.wiring import Wiring
from adapters.verification.solve import NoSolutionError, solve_state
from hsop.results.plans import describe_sops, open_ids
from hsop.switching import order_steps
from schemas.feeder import Switch

SET_POINTS = ("p_from_mw", "q_from_mvar", "p_to_mw", "q_to_mvar")


def replayed(problem, goal, start=None):
    """The steps from one candidate to another, once pandapower has confirmed them."""
    start = start or problem.as_given()
    steps = order_steps(problem, start, goal)
    first, last = (
        (open_ids(problem, each.closed[0]), describe_sops(problem, each.sops[0], each.set_points[0, 0]))
        for each in (start, goal)
    )
    replay(problem.network.feeder, problem.study, first, steps, last)
    return steps


def replay(feeder, study, first, steps, last):
    """`first` and `last` are each the open switches and the SOPs."""
    opened, sops = set(first[0]), {sop.site: sop for sop in first[1]}
    planned, running = {sop.site: sop for sop in last[1]}, set(sops)
    before = _solve(feeder, study, opened, sops)
    ever_supplied = _supplied(feeder, opened)
    for step in steps:
        _carry_out(step, opened, sops, running, planned)
        after = _solve(feeder, study, opened, sops)
        assert (after is None) == (step.vmin_pu is None), step
        if after:
            ever_supplied |= after.vm_pu.keys()
            _check_supply(feeder, step, after, ever_supplied)
            _check_figures(feeder, step, after)
            assert not running.intersection(after.stranded_sops), step
        _check_switch_current(step, after if step.action == "close" else before)
        assert step.safe or step.note
        before = after
    assert opened == set(last[0])
    assert sum(step.action in ("open", "close") for step in steps) == len(set(first[0]) ^ opened)
    assert sops.keys() == planned.keys()
    for site, sop in planned.items():
        assert sops[site].model_dump() == pytest.approx(sop.model_dump(), abs=2e-6)
    assert not steps or not steps[-1].loop_closed


def _supplied(feeder, opened):
    wiring = Wiring(feeder)
    live = wiring.supplied(wiring.conducting(opened))
    return {bus for bus, node in wiring.node_of.items() if live[node]}


def _carry_out(step, opened, sops, running, planned):
    site = step.switch
    if step.action in ("open", "close"):
        assert (site in opened) == (step.action == "close"), step
        assert step.action == "open" or site not in sops, step
        opened ^= {site}
    elif step.action == "stop_sop":
        running.remove(site)
        stopped = sops.pop(site).model_copy(update=dict.fromkeys(SET_POINTS, 0.0))
        if site in planned:
            sops[site] = stopped
    else:
        assert (site in running) == (step.action == "set_sop"), step
        running.add(site)
        sops[site] = planned[site].model_copy(update={name: getattr(step, name) for name in SET_POINTS})


def _solve(feeder, study, opened, sops):
    """An SOP at a closed site is put in as at an open one, with the site's switch closed across it."""
    for sop in (sop for sop in sops.values() if sop.site not in opened):
        on_branch = any(branch.id == sop.site for branch in feeder.branches)
        feeder = apply_state(feeder, study, opened | {sop.site}, [sop])
        if on_branch and study.sop_model == "physical":
            one, other = feeder.generators[-2:]
            bypass = Switch(id=f"bypass {sop.site}", bus=one.bus, to_bus=other.bus)
            feeder = feeder.model_copy(update={"switches": (*feeder.switches, bypass)})
    try:
        return solve_state(feeder, study, opened, [sop for sop in sops.values() if sop.site in opened])
    except NoSolutionError:
        return None


def _check_supply(feeder, step, solved, ever_supplied):
    lost = {bus.id for bus in feeder.buses} & ever_supplied - solved.vm_pu.keys()
    assert set(step.interrupted_buses) == lost, step
    assert step.interrupted_kw == pytest.approx(sum(load.p_kw for load in feeder.loads if load.bus in lost))


def _check_figures(feeder, step, solved):
    voltages = [solved.vm_pu[bus.id] for bus in feeder.buses if bus.id in solved.vm_pu]
    assert step.vmin_pu == pytest.approx(min(voltages), abs=1e-6), step
    if not solved.undetermined:
        highest = max(solved.loading_percent.values(), default=0.0)
        assert (step.max_loading_percent or 0.0) == pytest.approx(highest, abs=0.01), step


def _check_switch_current(step, when_closed):
    if step.action in ("open", "close") and when_closed and step.switch not in when_closed.undetermined:
        current_a = when_closed.i_a.get(f"bypass {step.switch}", when_closed.i_a.get(step.switch, 0.0))
        assert step.switch_current_a == pytest.approx(current_a, abs=0.01), step
