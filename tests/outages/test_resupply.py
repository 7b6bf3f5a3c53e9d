import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hsop
from hsop.control import Control
from hsop.studies.conditions import Snapshot
from hsop.studies.resupply import FaultConditions
from schemas import Study
from tests.engine.controlled_grids import with_controls
from tests.engine.grids import Sketch, random_grid, shared_feeder
from tests.outages.enumeration import least_unserved
from tests.outages.grids import actions, faults_of, outcome_of, two_feeders


def unverified(feeder, control=None, **settings):
    return hsop.solve(feeder, Study(**{"kind": "outages", "threads": 1} | settings), None, control)


@pytest.mark.parametrize(
    ("name", "vmin"), [("ieee33", 0.9), ("ieee69", 0.9), ("tpc84", 0.9), ("ieee118", 0.86)]
)
def test_every_fault_has_the_exact_least_unserved_load_by_fewest_operations(shared, name, vmin):
    feeder, rows = (
        shared_feeder(shared, name),
        json.loads((shared / f"reference/resupply-{name}.json").read_text()),
    )
    for ops in (1, 3):
        faults = unverified(feeder, vmin=vmin, max_switch_ops=ops).outages.faults
        assert [fault.element for fault in faults] == [row["fault"] for row in rows]
        for field, column in (("interrupted_kw", "interrupted_kw"), ("unserved_kw", f"unserved_kw_{ops}")):
            assert [getattr(f, field) for f in faults] == pytest.approx(
                [row[column] for row in rows], abs=1e-3
            )
        assert [fault.switch_ops for fault in faults] == [len(row[f"operate_{ops}"]) for row in rows]
        assert all(fault.exhaustive and fault.feasible and fault.safe for fault in faults)
    unlimited = unverified(feeder, vmin=vmin).outages.faults
    assert all(
        fault.unserved_kw <= row["unserved_kw_3"] + 1e-3 for fault, row in zip(unlimited, rows, strict=True)
    )


def assert_as_good_as_enumeration(feeder, most_ops, **study):
    conditions = FaultConditions.of(Snapshot.prepare(feeder, Study(sops=0, threads=1, **study), None))
    grid = conditions.standing(conditions.problem.as_given())
    for case in grid.stage.search(grid.stage.isolator.elements, most_ops, Control()) if grid else ():
        found = (
            (pytest.approx(grid.unserved_kw(case)), len(case.found.operated))
            if case.found.within_limits
            else None
        )
        assert least_unserved(grid, case.isolation, most_ops) == found, case.isolation


@settings(max_examples=5)
@given(st.integers(0, 10**6), st.sampled_from([0.95, 0.98, 0.99]))
def test_no_set_of_three_operations_does_better_on_random_grids(seed, vmin):
    assert_as_good_as_enumeration(random_grid(seed, size=8, ties=3), 3, vmin=vmin)


def weak_grid(seed, size=11):
    """Loads alone on long lines, some with much reactance, so that the search leans on its estimates."""
    grid, rng = Sketch(), random.Random(seed)
    buses, x_over_r = [grid.source("s")], rng.choice((0.3, 1, 3, 6))
    for bus in map(str, range(size)):
        above, ohm = "s" if len(buses) < 3 else rng.choice(buses[-3:]), rng.uniform(1, 9) / (1 + x_over_r)
        grid.line(above, bus, ohm, x_ohm=x_over_r * ohm, max_i_a=rng.choice((None, None, 220, 330)))
        grid.add("loads", bus, {"bus": bus, "p_kw": rng.uniform(50, 1800), "q_kvar": rng.uniform(0, 300)})
        buses.append(bus)
    for number in range(3):
        grid.line(
            *rng.sample(buses, 2),
            rng.uniform(1, 9),
            f"tie{number}",
            closed=False,
            max_i_a=rng.choice((None, 120)),
        )
    return grid.feeder()


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.sampled_from([0.75, 0.85, 0.92]))
def test_the_estimates_pass_over_no_better_resupply_on_weak_grids(seed, vmin):
    assert_as_good_as_enumeration(weak_grid(seed), 3, vmin=vmin)


def test_a_resupply_that_only_a_moving_tap_allows_is_found():
    feeder = random_grid(0, size=8, ties=3)
    loads = [
        load.model_copy(update={"p_kw": 2 * load.p_kw, "q_kvar": 2 * load.q_kvar}) for load in feeder.loads
    ]
    assert_as_good_as_enumeration(
        with_controls(feeder.model_copy(update={"loads": tuple(loads)}), 0), 3, vmin=0.98, vmax=1.1
    )


@settings(max_examples=10)
@given(st.integers(0, 10**6), st.booleans(), st.booleans())
def test_pandapower_confirms_every_fault_of_random_grids(seed, controlled, remote_only):
    feeder = random_grid(seed, size=9, ties=3)
    switches = [
        each.model_copy(update={"remote": number % 2 == 0}) for number, each in enumerate(feeder.switches)
    ]
    feeder = feeder.model_copy(update={"switches": tuple(switches)})
    rates = {"transformer_failures_per_year": 0.02}
    feeder = with_controls(feeder, seed) if controlled else feeder
    faults = faults_of(feeder, vmin=0.97, outages=rates, scope={"remote_only": remote_only})
    assert all(
        fault.unserved_kw <= fault.interrupted_kw <= fault.tripped_kw + 1e-9 for fault in faults.values()
    )
    assert any(fault.verification for fault in faults.values())


def test_load_is_shed_by_opening_a_switch_before_the_tie_closes():
    fault = faults_of(two_feeders().change("b1-b2", max_i_a=64).feeder())["s-a1"]
    assert actions(fault) == ["open a2-a3@a2", "close a3/b2"]
    assert (fault.interrupted_kw, fault.unserved_kw, fault.unserved_buses) == (700, 300, ("a1", "a2"))
    assert set(fault.open) == {"s-a1@s", "a1-a2@a1", "a2-a3@a2"}


def test_healthy_load_moves_to_a_third_feeder_to_make_room_and_keeps_its_supply():
    grid = Sketch()
    grid.source("s")
    for bus in "ab":
        grid.line("s", bus, max_i_a=65)
    grid.line("s", "c")
    grid.line("b", "spur")
    for bus, p_kw in ("a", 900), ("b", 1000), ("spur", 800):
        grid.load(bus, p_kw)
    grid.line("a", "b", closed=False)
    grid.line("spur", "c", closed=False)
    assert faults_of(grid.feeder(), max_switch_ops=2)["s-a"].unserved_kw == 900
    fault = faults_of(grid.feeder(), max_switch_ops=3)["s-a"]
    assert (fault.unserved_kw, actions(fault)) == (0, ["close spur-c", "open b-spur", "close a-b"])
    assert fault.steps[0].loop_closed and not any(step.interrupted_kw for step in fault.steps)


def test_a_locked_tie_and_no_operations_each_leave_the_load_dark():
    feeder = two_feeders().feeder()
    assert faults_of(feeder)["s-a1"].unserved_kw == 100
    for study in ({"scope": {"locked": ["a3/b2"]}}, {"max_switch_ops": 0}, {"reconfigure": False}):
        assert faults_of(feeder, **study)["s-a1"].unserved_kw == 700


def test_an_earthed_cable_carries_no_resupply():
    grid = two_feeders()
    del grid.rows["switches"]["a3/b2"]
    spare = grid.line("a3", "b2", switchable=False)
    ends = [grid.end_switch(spare, bus, closed=False) for bus in ("a3", "b2")]
    assert sorted(actions(faults_of(grid.feeder())["s-a1"])) == [f"close {end}" for end in ends]
    assert faults_of(grid.change(spare, earthed=True).feeder())["s-a1"].steps == ()


def substations(second_mva):
    grid = Sketch()
    grid.source(grid.bus("h", 110))
    grid.bus("far", 110)
    grid.line("h", "far")
    for high, low, sn_mva in ("far", "m", 10), ("h", "n", second_mva):
        grid.end_switch(grid.transformer(high, low, sn_mva), low, kind="breaker")
    grid.load("far", 50)
    grid.load("m", 3000)
    grid.load("n", 2000)
    return grid


def test_no_level_is_fed_from_the_one_below_it():
    grid = substations(10)
    grid.switch("m", "n", closed=False)
    fault = faults_of(grid.feeder())["h-far"]
    assert (actions(fault), fault.unserved_buses) == (["open far>m@m", "close m/n"], ("far",))


def test_the_overload_of_a_parallel_transformer_is_reported_where_nothing_mends_it():
    grid = substations(4)
    grid.switch("m", "n")
    grid.end_switch("far>m", "far", kind="breaker")
    fault = faults_of(grid.feeder())["far>m"]
    assert (fault.interrupted_kw, fault.feasible) == (0, False)
    assert [(each.kind, each.element) for each in fault.violations] == [("overload", "h>n")]


def test_limits_that_are_broken_before_any_fault_stay_about_as_they_are(shared):
    outcome = outcome_of(shared_feeder(shared, "ieee33"), vmin=0.95, max_switch_ops=3)
    faults = outcome.outages.faults
    assert "limits_broken_before_faults" in {finding.code for finding in outcome.findings}
    assert min(fault.vmin_pu for fault in faults) >= outcome.given.vmin_pu - 0.005 - 1e-6
    assert any(fault.steps for fault in faults) and not any(fault.violations for fault in faults)


def test_threads_change_nothing_and_an_interrupt_still_gives_every_fault(shared):
    feeder, control = shared_feeder(shared, "ieee118"), Control()
    alone, together = (
        unverified(feeder, vmin=0.86, max_switch_ops=3, threads=count).outages for count in (1, 2)
    )
    assert alone == together
    control.stop.set()
    stopped = unverified(feeder, control, vmin=0.86)
    assert stopped.stopped_early
    assert stopped.outages.faults == tuple(
        fault.model_copy(update={"exhaustive": not fault.unserved_buses})
        for fault in unverified(feeder, vmin=0.86, max_switch_ops=1).outages.faults
    )
