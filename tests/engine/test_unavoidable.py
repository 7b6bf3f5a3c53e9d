"""A limit that no switching can mend is reported, and does not hide the best plan for the rest."""

import pytest

from adapters.verification.solve import solve_state
from schemas.study import Study
from tests.engine.grids import Sketch
from tests.engine.planned import (
    RING,
    assert_is_best,
    low_voltage_below,
    planned,
    ring_at_a_source,
    ring_below,
)


def _overloaded_transformer(grid):
    grid.transformer("hv", "s", 2.0, x_percent=2)
    return {"hv>s"}


def _overloaded_parallel_transformers(grid):
    grid.switch("s", "s2")
    return {grid.transformer("hv", bus, 1.0, x_percent=2) for bus in ("s", "s2")}


def _overloaded_spur(grid):
    grid.transformer("hv", "s")
    return {grid.line("r2", grid.load("spur", 100), max_i_a=1)}


def _sagging_spur(grid):
    grid.transformer("hv", "s")
    grid.line("s", grid.load("spur", 1000), 30.0)
    return {"spur"}


def _sagging_low_voltage(grid):
    grid.transformer("hv", "s")
    return {low_voltage_below(grid, "r4", ohm=0.08)}


def _source_beyond_its_band(grid):
    grid.transformer("hv", "s", from_tap_ratio=1.07)
    return {grid.source("hv", vm_pu=1.08)}


@pytest.mark.parametrize(
    "spoil",
    [
        _overloaded_transformer,
        _overloaded_parallel_transformers,
        _overloaded_spur,
        _sagging_spur,
        _sagging_low_voltage,
        _source_beyond_its_band,
    ],
)
def test_a_violation_out_of_reach_does_not_hide_the_best_plan(spoil):
    grid = ring_below()
    elements = spoil(grid)
    plan, _ = planned(grid)
    assert {(each.element, each.out_of_reach) for each in plan.violations} == {
        (each, True) for each in elements
    }
    assert_is_best(plan, grid, RING)


def test_a_limit_that_switching_can_mend_is_kept_beside_one_that_it_cannot():
    grid = Sketch()
    grid.ring(grid.source("s"), "s", ohm=2.0)
    hopeless = low_voltage_below(grid, "r4", ohm=0.08)
    mendable = low_voltage_below(grid, "r1")
    voltages = {line: solve_state(grid.feeder(), Study(), [line]).vm_pu[mendable] for line in RING}
    grid.bus(mendable, 0.4, vmin_pu=(voltages["r1-r2"] + voltages["r2-r3"]) / 2)
    plan, _ = planned(grid)
    assert [(each.element, each.out_of_reach) for each in plan.violations] == [(hopeless, True)]
    assert plan.open == ("r1-r2",)


def test_an_overload_that_switching_can_ease_is_eased():
    grid = ring_at_a_source().change("s-r1", switchable=False, max_i_a=1)
    grid.line("s", "r1", name="twin", switchable=False, max_i_a=1)
    plan, _ = planned(grid)
    assert plan.open == ("r1-r2",)
    assert [each.out_of_reach for each in plan.violations] == [False, False]
