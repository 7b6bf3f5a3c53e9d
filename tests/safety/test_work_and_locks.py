"""What is earthed, tagged out or locked stays as it is."""

from pathlib import Path

import pandapower.networks
import pytest

import flows
from schemas import Study
from tests.engine.grids import Sketch


def test_nothing_is_closed_onto_an_earthed_cable():
    model = Path(__file__).parents[1] / "cim/faults/earthed-section/model"
    plan = flows.plan(model, Study(sops=1)).outcome.recommended
    assert (plan.steps, plan.sops) == ((), ())
    assert plan.loss_kw == pytest.approx(33.04, abs=0.01)


@pytest.mark.parametrize("mark", ["earthed", "tagged_out"])
def test_a_loaded_section_under_work_stays_dead_and_takes_no_sop(mark):
    grid = Sketch()
    grid.ring(grid.source("west"), grid.source("east"))
    grid.load(grid.bus("work", **{mark: True}), 400)
    isolators = {grid.line("west", "work", 0.1, closed=False), grid.line("work", "r4", 0.1, closed=False)}
    run = flows.pareto(grid.feeder(), Study(sops=1, sop_model="ideal", population=8, iterations=3))
    for plan in run.outcome.plans:
        assert isolators <= set(plan.open)
        assert not isolators & {step.switch for step in plan.steps}
    assert "held_for_work" in {finding.code for finding in run.outcome.findings}


def test_a_locked_line_stands_for_its_switches():
    study = Study(sops=0, freeze_controls=True, scope={"locked": ["line:8"]})
    plan = flows.plan(pandapower.networks.mv_oberrhein(), study).outcome.recommended
    assert "switch:14" in plan.open
    assert plan.loss_kw == pytest.approx(971.486, abs=0.01)


def test_one_closed_loop_does_not_hold_a_whole_level():
    plan = flows.plan(pandapower.networks.lv_schutterwald(), Study(sops=0, vmin=0.85)).outcome.recommended
    assert plan.feasible
    assert plan.loss_kw < 100.581 - 1
