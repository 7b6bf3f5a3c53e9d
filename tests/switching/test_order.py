"""The order of steps in each situation that a control room meets. pandapower replays every sheet."""

import json
from functools import cache
from itertools import accumulate, permutations, product
from operator import xor

import pytest

from adapters.planned_feeder import apply_state
from adapters.verification.solve import solve_state
from hsop.solver import EXACT_DISPATCH, Evaluator, PowerFlow, scaled_to_its_loss
from hsop.switching import order_steps
from schemas.study import Study
from tests.engine.grids import Sketch, shared_feeder, state_of
from tests.switching.replay import replayed


def steps_to(grid, open_ids, sops=(), **changes):
    return replayed(*state_of(grid.feeder(), Study(**changes), open_ids, sops))


def sheet(steps):
    return ", ".join(f"{step.action} {step.switch}" for step in steps)


def one_ring(**fields):
    grid = Sketch()
    grid.ring(grid.source("s"), "s", **fields)
    return grid


def two_substations(shift_degree=0.0, tap=1.0):
    grid = Sketch()
    grid.source(grid.bus("hv", 110))
    grid.transformer("hv", "a")
    grid.transformer("hv", "b", shift_degree=shift_degree, to_tap_ratio=tap)
    grid.ring("a", "b")
    return grid


def test_no_change_takes_no_step():
    assert steps_to(one_ring(), ["r4-s"]) == ()


def test_it_closes_before_it_opens():
    grid = one_ring()
    grid.rows["branches"]["r4-s"]["name"] = "Mill Lane"
    closing, opening = steps = steps_to(grid, ["r2-r3"])
    assert sheet(steps) == "close r4-s, open r2-r3"
    assert (closing.name, closing.loop_closed, opening.loop_closed) == ("Mill Lane", True, False)
    assert all(step.safe and not step.interrupted_buses and step.note is None for step in steps)


@pytest.mark.parametrize(
    ("grid", "rules", "reason"),
    [
        (two_substations(shift_degree=30), {}, "angle across the switch is 29."),
        (two_substations(shift_degree=180), {}, "angle across the switch is 179."),
        (two_substations(), {"max_angle_degree": 0.1}, "above 0.1°"),
        (two_substations(), {"close_loops": False}, "allows no closed loop"),
        (two_substations(), {"never_parallel": ["r4-b"]}, "allows no loop through"),
        (two_substations(), {"max_switch_current_a": 10}, "r4-b switches"),
        (two_substations(shift_degree=5).change("r1-r2", max_i_a=70), {}, "r1-r2 carries"),
    ],
)
def test_it_opens_first_where_the_loop_may_not_close(grid, rules, reason):
    opening, closing = steps = steps_to(grid, ["r2-r3"], switching=rules)
    assert sheet(steps) == "open r2-r3, close r4-b"
    assert (opening.interrupted_buses, opening.interrupted_kw) == (("r3", "r4"), 1200)
    assert reason in opening.note
    assert opening.safe and closing.safe and not closing.interrupted_buses


@pytest.mark.parametrize("coupled", [False, True])
def test_it_says_when_a_step_puts_two_infeeds_in_parallel(coupled):
    grid = two_substations()
    if coupled:
        grid.switch("a", "b")
    notes = [step.note for step in steps_to(grid, ["r2-r3"])]
    assert notes == [None if coupled else "puts two infeeds in parallel", None]


def test_a_whole_turn_of_phase_shift_is_none():
    assert sheet(steps_to(two_substations(shift_degree=360), ["r2-r3"])) == "close r4-b, open r2-r3"


def test_unequal_sources_are_never_joined_by_switches_alone():
    grid = Sketch()
    grid.switch(grid.source("s"), grid.load("a", 100))
    grid.switch(grid.source("t", vm_pu=1.02), "a", closed=False)
    steps = steps_to(grid, ["s/a"])
    assert sheet(steps) == "open s/a, close t/a"
    assert all(step.safe for step in steps)


def test_a_meshed_low_voltage_grid_feeds_back_when_a_switch_opens_first():
    grid = one_ring(loads_kw=(100, 100, 100, 100))
    for bus in ("r2", "r3"):
        grid.transformer(bus, grid.bus(f"{bus}.lv", 0.4), 0.63, x_percent=4)
    grid.line("r2.lv", "r3.lv", 0.01, max_i_a=100)
    opening, _ = steps_to(grid, ["r2-r3"], switching={"close_loops": False})
    assert not (opening.interrupted_buses or opening.safe)
    assert "r2.lv-r3.lv carries" in opening.note


def three_feeders():
    """Feeder b has room for a's load only once it has handed its own to c."""
    grid = Sketch()
    grid.source("s")
    for feeder, ohm in (("a", 4.0), ("b", 0.5), ("c", 0.5)):
        grid.line("s", f"{feeder}1", ohm, max_i_a=45 if feeder == "b" else None)
        grid.line(f"{feeder}1", grid.load(f"{feeder}2", 1000), 0.5)
    grid.line("a2", "b1", 0.2, closed=False)
    grid.line("b2", "c1", 0.2, closed=False)
    return grid


def test_it_makes_room_before_it_moves_load():
    steps = steps_to(three_feeders(), ["a1-a2", "b1-b2"])
    assert sheet(steps) == "close b2-c1, open b1-b2, close a2-b1, open a1-a2"
    assert all(step.safe for step in steps)


def swap(max_i_a):
    """Two feeders trade their loads, so one of them carries both for a moment."""
    grid = Sketch()
    for own, other in ("ab", "ba"):
        grid.line(grid.source("s"), f"{own}1", max_i_a=max_i_a)
        grid.line(f"{own}1", grid.load(f"{own}2", 1000))
        grid.line(f"{other}1", f"{own}2", closed=False)
    return grid


def test_a_swap_is_safe_within_the_short_time_rating():
    steps = steps_to(swap(55), ["a1-a2", "b1-b2"])
    assert all(step.safe and not step.interrupted_buses for step in steps)
    assert 100 < max(step.max_loading_percent for step in steps) < 120


def test_it_says_so_where_no_order_is_safe():
    unsafe = [step for step in steps_to(swap(40), ["a1-a2", "b1-b2"]) if not step.safe]
    assert unsafe
    assert all("above 120 %" in step.note for step in unsafe)


def test_a_limit_that_is_broken_already_makes_no_step_unsafe():
    grid = one_ring()
    grid.line("s", grid.load("far", 1500), 30.0, max_i_a=20)
    steps = steps_to(grid, ["r2-r3"])
    assert all(step.safe and step.vmin_pu < 0.9 and step.max_loading_percent > 200 for step in steps)


def test_a_limit_that_only_the_plan_breaks_makes_its_steps_unsafe():
    steps = steps_to(one_ring().change("r4-s", max_i_a=20), ["r1-r2"])
    assert sheet(steps) == "close r4-s, open r1-r2"
    assert not steps[-1].safe
    assert "above 120 %" in steps[-1].note


def test_a_start_with_no_solution_is_left_at_the_first_step():
    grid = one_ring(loads_kw=(5000, 5000, 5000, 5000), ohm=2.5)
    grid.ring("s", "s", "q")
    steps = steps_to(grid, ["r2-r3", "q2-q3"], vmin=0.8)
    assert sheet(steps) == "close r4-s, open r2-r3, close q4-s, open q2-q3"
    assert all(step.safe for step in steps)


def test_a_phase_shift_is_seen_in_a_start_with_no_solution():
    grid = two_substations(shift_degree=30)
    grid.load("r4", 25_000)
    assert sheet(steps_to(grid, ["r3-r4"], vmin=0.8)) == "open r3-r4, close r4-b"


def test_a_loop_closed_on_arrival_opens_before_another_closes():
    grid = one_ring().change("r4-s", closed=True)
    grid.ring("s", "s", "q")
    steps = steps_to(grid, ["r2-r3", "q2-q3"])
    assert sheet(steps) == "open r2-r3, close q4-s, open q2-q3"
    assert [step.loop_closed for step in steps] == [False, True, False]


def test_a_dead_part_is_split_before_it_gets_supply():
    grid = one_ring()
    grid.line(grid.load("d", 100), grid.load("e", 100))
    grid.line("r1", "d", closed=False)
    grid.line("r3", "e", closed=False)
    steps = steps_to(grid, ["r4-s", "d-e"])
    assert (sheet(steps[:1]), steps[0].switch_current_a) == ("open d-e", 0)
    assert not any(step.loop_closed or step.interrupted_buses for step in steps)


def tie_with_end_switches(near_closed):
    grid = one_ring().change("r4-s", closed=True, switchable=False, b_us=300)
    grid.end_switch("r4-s", "s", closed=near_closed)
    grid.end_switch("r4-s", "r4", closed=False)
    return grid


def test_a_line_open_at_both_ends_is_charged_and_then_closes_the_loop():
    steps = steps_to(tie_with_end_switches(near_closed=False), ["r2-r3"])
    assert [(step.action, step.loop_closed) for step in steps] == [
        ("close", False),
        ("close", True),
        ("open", False),
    ]


@pytest.mark.parametrize("close_loops", [True, False])
def test_the_open_point_moves_to_the_other_end_of_its_line(close_loops):
    steps = steps_to(
        tie_with_end_switches(near_closed=True), ["r4-s@s"], switching={"close_loops": close_loops}
    )
    assert steps[0].action == ("close" if close_loops else "open")
    assert not any(step.interrupted_buses for step in steps)


def test_an_sop_that_no_step_needs_starts_last():
    steps = steps_to(one_ring(), ["r2-r3"], [("r2-r3", "to", (0.1, -0.2, -0.2))])
    assert sheet(steps) == "close r4-s, open r2-r3, start_sop r2-r3"


@pytest.mark.parametrize("model", ["ideal", "physical"])
@pytest.mark.parametrize(("site", "end"), [("s-r1", "from"), ("s-r1", "to"), ("s/r0", "from")])
def test_an_sop_that_is_needed_at_once_starts_across_its_closed_switch(model, site, end):
    grid = one_ring(loads_kw=(2000, 100)).change("r2-s", max_i_a=20, r_ohm=8)
    if site == "s/r0":
        grid.switch("s", "r0")
        grid.change("s-r1", from_bus="r0")
    steps = steps_to(grid, [site], [(site, end, (2.0, 0.0, -0.6))], sop_model=model)
    assert sheet(steps) == f"close r2-s, start_sop {site}, open {site}"
    assert all(step.safe for step in steps)
    assert steps[-1].switch_current_a < 10


def with_installed_sop(open_ids, before, after, **rules):
    grid = one_ring()
    grid.line("r3", "s", 2.0, closed=False)
    study = Study(sops=0, sites={"installed": [{"site": "r3-s", "rating_mva": 2.5}]}, switching=rules)
    problem, start = state_of(grid.feeder(), study, ["r4-s", "r3-s"], [("r3-s", "from", before)])
    _, goal = state_of(grid.feeder(), study, [*open_ids, "r3-s"], [("r3-s", "from", after)])
    return sheet(replayed(problem, goal, start))


def test_an_sop_in_service_only_changes_its_set_point():
    assert with_installed_sop(["r4-s"], (-0.5, 0, 0), (-0.2, 0, 0)) == "set_sop r3-s"
    assert with_installed_sop(["r2-r3"], (-0.5, 0, 0), (-0.5, 0, 0)) == "close r4-s, open r2-r3"


def test_an_sop_stops_while_one_side_has_no_supply():
    steps = with_installed_sop(["r2-r3"], (-0.5, 0, 0), (-0.5, 0, 0), close_loops=False)
    assert steps == "stop_sop r3-s, open r2-r3, close r4-s, start_sop r3-s"


def test_sops_that_lean_on_each_other_are_raised_in_stages():
    grid = Sketch()
    grid.line(grid.source("s"), "a", max_i_a=20)
    sites = [grid.line("s", "a", name=name, closed=False) for name in ("in", "out")]
    steps = steps_to(grid, sites, [("in", "from", (2, 0, 0)), ("out", "from", (-2, 0, 0))], sop_model="ideal")
    assert len(steps) > 2
    assert all(step.safe for step in steps)


def _lowest_voltage_of_each_order(feeder, opens, closes):
    """By trying in pandapower every order of exchanges that cuts nobody off."""

    @cache
    def lowest(opened):
        voltages = solve_state(feeder, Study(), opened).vm_pu
        return min(voltages.values()) * (len(voltages) == len(feeder.buses))

    for closing, opening in product(permutations(closes), permutations(opens)):
        changes = ({switch} for pair in zip(closing, opening, strict=True) for switch in pair)
        if vmin_pu := min(map(lowest, accumulate(changes, xor, initial=frozenset(feeder.open_ids)))):
            yield vmin_pu


def test_the_safest_order_is_found_when_the_limit_leaves_no_other(shared):
    opens, closes = ("7", "9", "14"), ("11", "33", "34")
    feeder = apply_state(shared_feeder(shared, "ieee33"), Study(), (*closes, "28", "32"), ())
    voltages = list(_lowest_voltage_of_each_order(feeder, opens, closes))
    vmin_pu = max(voltages) - 1e-5
    assert sum(each > vmin_pu for each in voltages) < len(voltages) / 2
    study = Study(sops=0, vmin=vmin_pu, switching={"voltage_margin_pu": 0})
    steps = replayed(*state_of(feeder, study, (*opens, "28", "32")))
    assert all(step.safe and step.vmin_pu > vmin_pu for step in steps)


@pytest.mark.parametrize("name", ["ieee33", "ieee69", "ieee118", "sweden533"])
def test_the_best_known_plans_are_reached_safely_and_with_no_interruption(shared, name):
    feeder, plans = (
        shared_feeder(shared, name),
        json.loads((shared / "reference/best-plans.json").read_text()),
    )
    for plan in (plan for plan in plans if plan["feeder"] == name):
        study = Study(sops=plan["max_sops"], sop_model=plan["sop_model"], vmin=plan["vmin_limit_pu"])
        sops = [(sop["site"], sop.get("end"), 0.0) for sop in plan["sops"]]
        problem, goal = state_of(feeder, study, plan["open"], sops)
        Evaluator(scaled_to_its_loss(problem)).score(goal, EXACT_DISPATCH)
        steps = (
            replayed(problem, goal) if name == "ieee33" else order_steps(problem, problem.as_given(), goal)
        )
        assert all(step.safe and not step.interrupted_buses for step in steps)
        assert steps[-1].vmin_pu == pytest.approx(PowerFlow(problem).solve(goal).score["vmin"])
