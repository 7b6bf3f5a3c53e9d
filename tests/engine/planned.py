"""Small grids, planned and verified, and the enumeration that their plans are held against."""

from itertools import combinations

import pytest

import hsop
from adapters.verification.solve import solve_state
from adapters.verification.verify import verify_outcome
from schemas.study import Study
from tests.engine.grids import Sketch

RING = ("s-r1", "r1-r2", "r2-r3", "r3-r4", "r4-s")


def planned(grid, **changes):
    """The verified plan, and the codes of its findings."""
    feeder, study = grid.feeder(), Study(**{"sops": 0, "threads": 1} | changes)
    outcome = verify_outcome(feeder, study, hsop.solve(feeder, study), None)
    assert outcome.plans[0].verification
    return outcome.plans[0], {finding.code for finding in outcome.findings}


def assert_is_best(plan, grid, free, count=1, also_open=()):
    """No way to open `count` of the `free` switches supplies as much at less loss in pandapower."""
    states = [solve_state(grid.feeder(), Study(), (*each, *also_open)) for each in combinations(free, count)]
    most_kw = max(state.load_kw for state in states)
    assert plan.loss_kw == pytest.approx(
        min(each.loss_kw for each in states if each.load_kw == most_kw), abs=1e-3
    )
    assert set(plan.open) - set(free) == set(also_open)


def ring_at_a_source():
    grid = Sketch()
    grid.ring(grid.source("s"), "s")
    return grid


def ring_below(high_kv=110.0):
    """The ring, and a source above it that nothing connects yet."""
    grid = Sketch()
    grid.source(grid.bus("hv", high_kv))
    grid.ring("s", "s")
    return grid


def low_voltage_below(grid, bus, p_kw=150, ohm=0.01):
    grid.transformer(bus, grid.bus(f"{bus}.lv", 0.4), 0.63, shift_degree=150, x_percent=4)
    grid.line(f"{bus}.lv", grid.bus(f"{bus}.end", 0.4), ohm)
    return grid.load(f"{bus}.end", p_kw)
