"""Grids as operators have them, planned, verified by pandapower, and held against enumeration."""

from itertools import combinations, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hsop
from adapters.verification.verify import verify_outcome
from hsop.model.problem import compile_problem
from hsop.results.plans import describe_plan
from hsop.solver import PowerFlow
from schemas.findings import InputError
from schemas.study import Study
from tests.engine.grids import Sketch, random_grid, state_of
from tests.engine.planned import (
    RING,
    assert_is_best,
    low_voltage_below,
    planned,
    ring_at_a_source,
    ring_below,
)


@pytest.mark.parametrize("joined_by", ["nothing", "end switches", "breakers", "cables"])
def test_parallel_transformers_stay_in_parallel(joined_by):
    grid = ring_below()
    for name in ("t1", "t2"):
        grid.transformer("hv", name if joined_by in ("breakers", "cables") else "s", name=name)
        if joined_by == "end switches":
            grid.end_switch(name, "s", kind="breaker")
        elif joined_by == "breakers":
            grid.switch(name, "s", kind="breaker")
        elif joined_by == "cables":
            grid.line(name, "s", 0.02)
    plan, codes = planned(grid)
    assert plan.loops == 1
    assert "closed_loops" not in codes
    assert_is_best(plan, grid, RING)


@pytest.mark.parametrize("with_joints", [False, True])
def test_parallel_cables_stay_in_parallel(with_joints):
    grid = Sketch()
    grid.source("far")
    grid.ring("s", "s")
    for name in ("one", "two"):
        for number, ends in enumerate(pairwise(("far", name, "s") if with_joints else ("far", "s"))):
            grid.end_switch(grid.line(*ends, name=f"{name}{number}"), ends[0])
    plan, codes = planned(grid)
    assert (plan.loops, codes) == (1, {"parallel_equipment"})
    assert_is_best(plan, grid, RING)


def two_busbars(coupled):
    grid = Sketch()
    grid.source(grid.bus("hv", 110))
    grid.transformer("hv", "a")
    grid.transformer("hv", "b", 16.0)
    grid.switch("a", "b", kind="breaker", closed=coupled)
    return grid, grid.ring("a", "b")


@pytest.mark.parametrize("coupled", [True, False])
def test_a_busbar_coupler_stays_as_it_is(coupled):
    grid, ring = two_busbars(coupled)
    plan, _ = planned(grid)
    assert plan.loops == coupled
    assert_is_best(plan, grid, ring, also_open=() if coupled else ("a/b",))


def test_a_coupler_above_parallel_transformers_needs_no_finding():
    grid = ring_below()
    grid.switch("hv", grid.bus("hv2", 110))
    for high in ("hv", "hv2"):
        grid.transformer(high, "s")
    assert planned(grid)[1] == set()


def test_a_study_may_let_a_coupler_open():
    plan, _ = planned(two_busbars(coupled=True)[0], scope={"operable": ["a/b"]})
    assert plan.loops == 0


def meshed_above(high_kv):
    grid = Sketch()
    mesh = [grid.bus(name, high_kv) for name in ("h1", "h2", "h3")]
    grid.source("h1")
    for ends in pairwise((*mesh, "h1")):
        grid.line(*ends, 0.5)
    grid.transformer("h2", "a")
    grid.transformer("h3", "b")
    return grid, grid.ring("a", "b")


@pytest.mark.parametrize("high_kv", [110.0, 33.0])
def test_a_meshed_level_above_the_feeders_stays_meshed(high_kv):
    grid, ring = meshed_above(high_kv)
    plan, codes = planned(grid)
    assert (plan.loops, codes) == (1, {"meshed_level"})
    assert_is_best(plan, grid, ring)


def test_findings_name_the_level_and_the_switch():
    grid, _ = meshed_above(110.0)
    grid.switch("a", "b", name="Coupler")
    meshed, parallel = (each.cause for each in hsop.check(grid.feeder(), Study()).findings)
    assert meshed.endswith(": 3 at 110 kV.")
    assert parallel.endswith(": Coupler (a/b).")


def test_a_meshed_level_that_the_study_names_is_made_radial():
    plan, _ = planned(meshed_above(110.0)[0], scope={"levels_kv": 110})
    assert (plan.loops, set(plan.open)) == (0, {"h2-h3", "r4-b"})


def test_a_meshed_high_voltage_grid_alone_is_left_alone():
    grid = Sketch()
    for name in ("s", "r1", "r2", "r3", "r4"):
        grid.bus(name, 110)
    grid.change(grid.ring(grid.source("s"), "s")[-1], closed=True)
    plan, codes = planned(grid)
    assert (plan.switch_ops, codes) == (0, {"meshed_level", "nothing_to_switch"})


def test_low_voltage_below_counts_and_keeps_its_mesh():
    grid = ring_at_a_source()
    grid.line(low_voltage_below(grid, "r2"), low_voltage_below(grid, "r3", 300), 0.05)
    plan, codes = planned(grid)
    assert (plan.loops, codes) == (1, {"meshed_level", "parallel_below"})
    assert_is_best(plan, grid, [line for line in RING if line != "r2-r3"])


def test_low_voltage_that_two_feeders_supply_keeps_both():
    grid = ring_at_a_source()
    grid.line(low_voltage_below(grid, "r2"), low_voltage_below(grid, "other"), 0.05)
    grid.line("s", "other")
    plan, _ = planned(grid)
    assert_is_best(plan, grid, RING[2:])


def test_no_level_is_fed_from_the_one_below_it():
    grid = ring_at_a_source()
    grid.load("d", 20)
    cable = grid.line("r1", "d", switchable=False)
    ends = [grid.end_switch(cable, bus, closed=False) for bus in ("r1", "d")]
    tie = grid.line(low_voltage_below(grid, "r2"), low_voltage_below(grid, "d", 10), 0.05, closed=False)
    plan, _ = planned(grid, scope={"locked": ["r2.lv-r2.end", "d.lv-d.end"]})
    assert tie in plan.open
    assert not set(ends) & set(plan.open)


def test_a_standby_transformer_stays_out():
    grid = ring_below()
    grid.transformer("hv", "s")
    grid.transformer(grid.bus("top", 110), "bottom")
    breakers = grid.switch("hv", "top", closed=False), grid.switch("bottom", "s", closed=False)
    assert_is_best(planned(grid)[0], grid, RING, also_open=breakers)


@pytest.mark.parametrize("second_source", [False, True])
def test_a_loop_closed_on_arrival_is_opened_at_the_best_place(second_source):
    grid = Sketch()
    ring = grid.ring(grid.source("s"), grid.source("t", vm_pu=1.01) if second_source else "s")
    grid.change(ring[-1], closed=True)
    plan, codes = planned(grid)
    assert (plan.loops, plan.switch_ops, codes) == (0, 1, {"closed_loops"})
    assert_is_best(plan, grid, ring)


def test_feeders_with_one_plant_at_a_lower_medium_voltage_are_still_planned():
    grid = ring_at_a_source().change("r4-s", closed=True)
    grid.transformer("r1", grid.bus("plant", 6.0))
    grid.load("plant", 400)
    assert_is_best(planned(grid)[0], grid, RING)


def test_a_closed_loop_that_is_locked_stays_closed():
    grid = ring_at_a_source().change("r4-s", closed=True)
    plan, _ = planned(grid, scope={"locked": RING})
    assert (plan.loops, plan.switch_ops) == (1, 0)


def test_with_a_switch_at_each_end_the_best_end_opens():
    grid, switches = Sketch(), []
    for line in grid.ring(grid.source("s"), "s"):
        grid.change(line, closed=True, switchable=False, b_us=400)
        switches += [grid.end_switch(line, bus) for bus in line.split("-")]
    grid.change(switches[-1], closed=False)
    plan, _ = planned(grid)
    assert_is_best(plan, grid, switches)
    line = plan.open[0].split("@")[0]
    assert plan.branches.i_a[plan.branches.id.index(line)] == pytest.approx(400e-6 * 20e3 / 3**0.5, rel=0.02)


def test_a_dead_part_with_load_gets_supply():
    grid = ring_at_a_source()
    grid.load("d", 600)
    ties = [grid.line(bus, "d", closed=False) for bus in ("r1", "r3")]
    plan, codes = planned(grid)
    assert (plan.load_kw, codes) == (3000, {"supply_restored"})
    assert_is_best(plan, grid, (*RING, *ties), 2)


def test_a_dead_part_behind_a_locked_switch_is_reported():
    grid = ring_at_a_source()
    tie = grid.line("r1", grid.load("d", 600), closed=False)
    plan, codes = planned(grid, scope={"locked": [tie]})
    assert (plan.load_kw, codes) == (2400, {"stays_unsupplied"})
    assert_is_best(plan, grid, RING, also_open=[tie])


def test_a_dead_part_without_load_stays_dead():
    grid = ring_at_a_source()
    spare = grid.line("r1", "d", closed=False)
    grid.line("d", "e", b_us=50)
    plan, _ = planned(grid)
    assert "d" not in plan.buses.id
    assert_is_best(plan, grid, RING, also_open=[spare])


def test_an_installed_sop_with_a_dead_side_is_refused():
    grid = ring_at_a_source()
    site = grid.line("r1", "d", closed=False)
    with pytest.raises(InputError, match="r1-d has a side with no supply"):
        planned(grid, sites={"installed": [{"site": site, "rating_mva": 1}]})


def test_a_dead_cable_is_taken_into_use_where_that_pays():
    grid = ring_at_a_source()
    cable = grid.line("s", "r2", 0.1, switchable=False)
    ends = {grid.end_switch(cable, bus, closed=False) for bus in ("s", "r2")}
    plan, _ = planned(grid)
    assert not ends & set(plan.open)
    assert_is_best(plan, grid, RING, 2)


def test_equipment_out_of_service_is_ignored():
    grid = ring_at_a_source()
    grid.line("s", "r2", 0.01, in_service=False)
    grid.end_switch(grid.line("s", "r3", 0.01, in_service=False), "s")
    grid.line("r1", grid.load(grid.bus("gone", in_service=False), 5000))
    grid.source("r3", in_service=False)
    plan, clean = planned(grid)[0], planned(ring_at_a_source())[0]
    assert (plan.open, plan.loss_kw) == (clean.open, pytest.approx(clean.loss_kw))


def test_a_single_phase_switch_never_feeds_three_phase_load():
    grid = ring_at_a_source()
    direct = grid.switch("s", "r2", closed=False, phases=1)
    grid.line("s", grid.load("lateral", 10), 0.01, phases=1)
    through_lateral = grid.switch("lateral", "r3", closed=False)
    plan, codes = planned(grid, scope={"operable": [direct]})
    assert codes == {"partial_phases"}
    assert_is_best(plan, grid, RING, also_open=[direct, through_lateral])


def test_a_loop_through_a_single_phase_switch_is_not_opened_elsewhere():
    grid = ring_at_a_source()
    grid.switch("s", "r2", phases=1)
    plan, codes = planned(grid)
    assert (plan.loops, codes) == (1, {"partial_phases"})
    assert_is_best(plan, grid, RING[2:])


@pytest.mark.parametrize(
    ("fields", "scope", "moves"),
    [
        ({"kind": "load_break"}, {}, True),
        ({"kind": "disconnector"}, {}, False),
        ({"kind": "fuse"}, {}, False),
        ({"kind": "fuse", "switchable": True}, {}, True),
        ({"kind": "disconnector"}, {"operable_kinds": ["disconnector"]}, True),
        ({"kind": "breaker"}, {"operable_kinds": ["disconnector"]}, False),
        ({"switchable": False}, {"operable": ["s/r2"]}, True),
        ({}, {"operable": ["s/r2"], "locked": ["s/r2"]}, False),
        ({}, {"remote_only": True}, False),
        ({"remote": True}, {"remote_only": True}, True),
    ],
)
def test_which_switches_move(fields, scope, moves):
    grid = ring_at_a_source()
    for line in RING:
        grid.change(line, remote=True)
    grid.switch("s", "r2", closed=False, **fields)
    assert ("s/r2" not in planned(grid, scope=scope)[0].open) == moves


def test_the_best_plan_is_found_round_a_locked_switch():
    grid = ring_at_a_source()
    plan, _ = planned(grid, scope={"locked": ["r2-r3"]})
    assert_is_best(plan, grid, [line for line in RING if line != "r2-r3"])


def test_only_the_named_area_is_planned():
    grid = ring_at_a_source()
    grid.ring("s", "s", "q")
    for name in ("s", "r1", "r2", "r3", "r4"):
        grid.bus(name, area="north")
    assert_is_best(planned(grid, scope={"areas": "north"})[0], grid, RING, also_open=["q4-s"])


@pytest.mark.parametrize(
    ("levels_kv", "opened"), [((), "r2-r3 q2-q3"), (20, "r2-r3 q4-lv"), (0.4, "r4-s q2-q3")]
)
def test_only_the_named_level_is_planned(levels_kv, opened):
    grid = ring_at_a_source()
    for name in ("lv", "q1", "q2", "q3", "q4"):
        grid.bus(name, 0.4)
    grid.transformer("r1", "lv", 0.63)
    grid.ring("lv", "lv", "q", (10, 30, 17, 23), 0.01)
    assert planned(grid, scope={"levels_kv": levels_kv})[0].open == tuple(opened.split())


@pytest.mark.parametrize("sops", [0, 2])
def test_a_grid_with_no_ties(sops):
    grid = ring_at_a_source().change("r4-s", in_service=False)
    plan, codes = planned(grid, sops=sops)
    assert (plan.open, plan.sops, plan.feasible, codes) == ((), (), True, {"nothing_to_switch"})


@pytest.mark.parametrize("p_kw", [None, 100])
def test_a_grid_of_one_bus(p_kw):
    grid = Sketch()
    grid.source("s", vm_pu=1.02)
    if p_kw:
        grid.load("s", p_kw)
    plan, _ = planned(grid, sops=2)
    assert (plan.loss_kw, plan.load_kw, plan.vmin_pu, plan.feasible) == (0, p_kw or 0, 1.02, True)


def test_with_no_load_nothing_is_switched_or_bought():
    grid = Sketch()
    grid.ring(grid.source("s"), "s", loads_kw=(0, 0, 0))
    plan, _ = planned(grid, sops=2)
    assert (plan.loss_kw, plan.switch_ops, plan.sops) == (0, 0, ())


def test_a_grid_with_no_solution_as_it_stands_is_still_planned():
    grid = Sketch()
    ring = grid.ring(grid.source("s"), "s", loads_kw=(5000, 5000, 5000, 5000), ohm=2.5)
    with pytest.raises(InputError, match="no solution"):
        hsop.check(grid.feeder(), Study())
    assert planned(grid, vmin=0.7)[0].open == (ring[2],)


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.sampled_from(["ideal", "physical"]))
def test_plans_with_sops_on_random_grids_verify(seed, model):
    feeder, study = random_grid(seed), Study(sop_model=model, threads=1, iterations=4)
    assert verify_outcome(feeder, study, hsop.solve(feeder, study), None).plans[0].verification


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_plans_on_random_grids_are_the_best_by_enumeration(seed):
    # Enumeration knows nothing of the way there, so no way is ruled out.
    study = Study(sops=0, threads=1, switching={"allow_interruptions": True, "close_loops": False})
    feeder = random_grid(seed, size=7, ties=2, odd=False)
    best = hsop.solve(feeder, study).plans[0]
    problem = compile_problem(feeder, study)
    free = [
        part.id for part, moves in zip(problem.network.parts, problem.scope.movable, strict=True) if moves
    ]
    fixed, solver = set(feeder.open_ids) - set(free), PowerFlow(problem)
    _, candidate = state_of(feeder, study, fixed)
    for opened in combinations(
        free, int((~problem.nearest_radial().closed[0] & problem.scope.movable).sum())
    ):
        closed = candidate.closed.copy()
        closed[0, [problem.network.part_edges[each] for each in opened]] = False
        other = describe_plan(solver, candidate._replace(closed=closed))
        if other and other.feasible and (other.buses.id, other.loops) == (best.buses.id, best.loops):
            assert best.feasible
            assert best.loss_kw <= other.loss_kw * (1 + 1e-5)
