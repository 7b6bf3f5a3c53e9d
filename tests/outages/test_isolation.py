import pytest

import flows
from adapters.report import render_report
from tests.engine.grids import Sketch, shared_feeder
from tests.outages.grids import faults_of, outcome_of, two_feeders


def cleared(fault):
    return fault.tripped, fault.tripped_kw, set(fault.isolated_by), fault.interrupted_kw


def test_the_nearest_breaker_or_fuse_trips_and_the_switches_around_the_fault_isolate_it(shared):
    faults = faults_of(shared_feeder(shared, "rbts2"))
    assert cleared(faults["S4"]) == (("CB1",), 3645, {"D4", "D7"}, 2575)
    assert cleared(faults["T3"]) == cleared(faults["S5"]) == (("FU3",), 535, {"FU3"}, 535)
    assert (faults["S4"].unserved_kw, set(faults["S4"].open)) == (1101, {"D4", "D7", "TIE2"})


@pytest.mark.parametrize(
    ("fields", "scope", "isolates"),
    [
        ({"kind": "disconnector"}, {}, True),
        ({"kind": "disconnector", "switchable": False}, {}, False),
        ({"kind": "jumper"}, {}, False),
        ({"tagged_out": True}, {}, False),
        ({}, {"locked": ["a2-a3@a2"]}, False),
        ({}, {"areas": ["elsewhere"]}, True),
    ],
)
def test_isolation_passes_a_switch_that_may_not_open(fields, scope, isolates):
    fault = faults_of(two_feeders().change("a2-a3@a2", **fields).feeder(), scope=scope)["a2-a3"]
    assert (fault.isolated_by, fault.unserved_kw) == (
        (("a2-a3@a2",), 400) if isolates else (("a1-a2@a1",), 600)
    )


def test_with_remote_switches_only_a_manual_breaker_stays_open():
    grid, scope = two_feeders().change("a1-a2@a1", remote=True), {"remote_only": True}
    assert cleared(faults_of(grid.feeder(), scope=scope)["a2-a3"])[2:] == ({"s-a1@s", "a1-a2@a1"}, 700)
    grid.change("s-a1@s", remote=True)
    assert cleared(faults_of(grid.feeder(), scope=scope)["a2-a3"])[2:] == ({"a1-a2@a1"}, 600)


def test_a_breaker_is_assumed_at_each_feeders_head_and_parts_only_that_end():
    grid = Sketch()
    grid.source(grid.bus("h", 110))
    grid.transformer("h", "s")
    grid.ring("s", "other", loads_kw=(100, 200))
    grid.line("s", "other")
    outcome = outcome_of(grid.change("s-r1", switchable=False).feeder())
    faults = {fault.element: fault for fault in outcome.outages.faults}
    assert cleared(faults["r1-r2"]) == (("s-r1",), 300, {"r1-r2"}, 200)
    assert (set(faults["s-r1"].isolated_by), faults["s-r1"].unserved_kw) == ({"s-r1", "r1-r2"}, 100)
    assert (faults["h>s"].tripped, faults["h>s"].unserved_kw) == (("h>s",), 300)
    assert "breakers_assumed" in {finding.code for finding in outcome.findings}


def test_a_closed_ring_is_cleared_from_both_ends():
    fault = faults_of(two_feeders().change("a3/b2", closed=True).feeder())["a1-a2"]
    assert cleared(fault) == (("s-a1@s", "s-b1@s"), 3100, {"a1-a2@a1", "a2-a3@a2"}, 200)


def test_a_line_between_two_sources_trips_alone():
    grid = two_feeders()
    grid.source("other", vm_pu=1.01)
    grid.line("s", "other", switchable=False)
    faults = faults_of(grid.feeder())
    assert cleared(faults["s-other"]) == (("s-other",), 0, {"s-other"}, 0)
    assert all(fault.verification for fault in faults.values())


def test_a_grid_with_nothing_that_can_fail_has_no_faults():
    grid = Sketch()
    grid.source("s")
    grid.load("s", 100)
    run = flows.outages(grid.feeder())
    assert run.outcome.outages.faults == ()
    assert "No branch or transformer has supply." in render_report(run)
