"""What makes a step unsafe, one rule at a time. The sheet closes `tie`, and then opens `bc`."""

import pytest

from adapters.verification.audit import Audit
from adapters.verification.checks.replay import Sheet, replay_sheets
from adapters.verification.physics.grid import State
from adapters.verification.solve import solve_state
from schemas import Study, VerificationError
from schemas.feeder import Source
from schemas.switching import Step
from tests.verification.plans import CONTROLLED, RING, changed, sop, true_steps

MOVES = ["tie", "bc"]
LEVELS = changed(RING, "sources", "grid", short_circuit_mva=2000)


def two_sources(feeder, va_degree):
    """`d` and `e` have a source of their own, and no conductor has a rating."""
    source = Source(id="second", bus="d", vm_pu=1.0, va_degree=-150 + va_degree)
    branches = tuple(b.model_copy(update={"max_i_a": None}) for b in feeder.branches if b.id != "ad")
    transformers = tuple(t.model_copy(update={"max_loading_percent": None}) for t in feeder.transformers)
    tables = {"sources": (*feeder.sources, source), "branches": branches, "transformers": transformers}
    return changed(feeder.model_copy(update=tables), "switches", "coupler", max_i_a=None)


def replay(feeder, study, steps, before=None):
    start = frozenset(feeder.open_ids if before is None else before)
    goal = start.copy()
    for step in steps:
        goal ^= {step.switch} if step.action in ("open", "close") else set()
    audit = Audit(feeder, study)
    replay_sheets(audit, [Sheet("the sheet", State(start), steps, State(goal))], "the sheet")
    return audit.all_findings


def marked(steps, unsafe):
    verdict = {"safe": False, "note": "why"}
    return [step.model_copy(update=verdict) if at in unsafe else step for at, step in enumerate(steps)]


@pytest.mark.parametrize(
    ("feeder", "switching", "unsafe", "reason"),
    [
        (RING, {"close_loops": False}, {0}, "closes a loop, which the study forbids"),
        (RING, {"max_angle_degree": 0.01}, {0}, "angle across the switch"),
        (RING, {"max_switch_current_a": 5}, {0, 1}, "switches a loop current"),
        (RING, {"never_parallel": ["tie"]}, {0}, "puts tie on a loop"),
        (RING, {"never_parallel": ["ab"]}, {0}, "puts ab on a loop"),
        (RING, {"never_parallel": ["de"]}, {0}, "puts isolator on a loop"),
        (changed(RING, "branches", "tie", max_i_a=36), {}, {1}, "overload of .* at tie"),
        (changed(RING, "branches", "tie", r_ohm=30), {}, {1}, "undervoltage of .* at c"),
        (two_sources(RING, 8), {}, {0}, "has no rating, and carries"),
        (LEVELS, {"max_fault_current_ka": 3}, {0}, "fault current at bus [bcde]"),
        (changed(LEVELS, "switches", "coupler", short_circuit_ka=3.8), {}, {0}, "fault current at bus c"),
    ],
)
def test_just_the_steps_that_break_a_rule_are_unsafe(feeder, switching, unsafe, reason):
    study = Study(switching=switching)
    steps = true_steps(feeder, study, feeder.open_ids, MOVES)
    assert replay(feeder, study, marked(steps, unsafe)) == ()
    for step in unsafe:
        with pytest.raises(VerificationError, match=f"step {step + 1} .* marked safe, but .*{reason}"):
            replay(feeder, study, marked(steps, unsafe - {step}))
    for step in {0, 1} - unsafe:
        with pytest.raises(VerificationError, match=f"step {step + 1} .* marked unsafe, but keeps"):
            replay(feeder, study, marked(steps, unsafe | {step}))


@pytest.mark.parametrize(
    ("feeder", "switching"),
    [
        (RING, {"never_parallel": ["t1", "be"]}),
        (changed(RING, "branches", "ab", max_i_a=40), {}),
        (two_sources(RING, 0), {}),
        (two_sources(RING, 8), {"max_switch_current_a": 2000}),
        (
            changed(
                changed(LEVELS, "switches", "coupler", short_circuit_ka=1), "switches", "coupler", bus="a"
            ),
            {},
        ),
        (RING, {"max_fault_current_ka": 0.1}),
    ],
)
def test_what_the_steps_make_no_worse_leaves_them_safe(feeder, switching):
    study = Study(switching=switching)
    assert replay(feeder, study, true_steps(feeder, study, feeder.open_ids, MOVES)) == ()


def test_on_a_limit_either_verdict_passes():
    steps = true_steps(RING, Study(), RING.open_ids, MOVES)
    study = Study(switching={"max_switch_current_a": max(step.switch_current_a for step in steps)})
    highest = {max((0, 1), key=lambda at: steps[at].switch_current_a)}
    assert replay(RING, study, steps) == replay(RING, study, marked(steps, highest)) == ()


def test_a_step_without_a_solution_is_unsafe():
    feeder = changed(RING, "branches", "tie", r_ohm=500)
    closing = true_steps(feeder, Study(), feeder.open_ids, ["tie", "tie"])[0]
    opening = Step(action="open", switch="bc")
    assert replay(feeder, Study(), marked([closing, opening], {1})) == ()
    with pytest.raises(VerificationError, match="marked safe, but the state after it has no solution"):
        replay(feeder, Study(), [closing, opening])


def test_an_interruption_must_be_stated():
    steps = true_steps(RING, Study(), RING.open_ids, MOVES[::-1])
    assert (steps[0].interrupted_buses, steps[0].interrupted_kw) == (("c",), 1500)
    assert replay(RING, Study(), steps) == ()
    for lie, message in (
        ({"interrupted_buses": ()}, "supply of bus c"),
        ({"interrupted_kw": 0}, "interrupted load"),
    ):
        with pytest.raises(VerificationError, match=message):
            replay(RING, Study(), [steps[0].model_copy(update=lie), steps[1]])


def test_a_sheet_may_start_from_a_fault():
    faulted = (*RING.open_ids, "ad")
    steps = true_steps(RING, Study(), faulted, ["tie"])
    assert steps[0].may_stop
    assert replay(RING, Study(), steps, faulted) == ()


def test_steps_are_judged_before_the_taps_move():
    study, audit = Study(), Audit(CONTROLLED, Study())
    positions = solve_state(CONTROLLED, study, RING.open_ids).positions
    steps = true_steps(CONTROLLED, study, RING.open_ids, MOVES)
    goal = State(frozenset(("bc", "end", "coupler")))
    replay_sheets(
        audit, [Sheet("it", State(frozenset(RING.open_ids), positions=positions), steps, goal)], "it"
    )
    with pytest.raises(VerificationError, match="lowest voltage"):
        replay_sheets(audit, [Sheet("it", State(frozenset(RING.open_ids)), steps, goal)], "it")


def test_an_sop_stops_before_it_loses_supply():
    study, unit = Study(), sop("coupler", Study())
    start, cut = State(frozenset(RING.open_ids), (unit,)), Step(action="open", switch="bc")
    with pytest.raises(VerificationError, match="SOP at coupler runs with a terminal without supply"):
        replay_sheets(Audit(RING, study), [Sheet("it", start, [cut], start)], "it")


def test_of_very_many_steps_the_worst_and_a_sample_are_solved(monkeypatch):
    monkeypatch.setattr("adapters.verification.audit.WORK_ALLOWED", 0)
    steps = list(true_steps(RING, Study(), RING.open_ids, [*MOVES, "bc", "tie"])) * 20
    (finding,) = replay(RING, Study(), steps)
    assert finding.code == "partly_verified"
    assert finding.cause.startswith("Of the 80 switching steps of the sheet,")
    for at in range(40, 44):
        for lie in {"vmin_pu": 0.9}, {"loop_closed": not steps[at].loop_closed}:
            with pytest.raises(VerificationError, match=f"step {at + 1} "):
                replay(RING, Study(), [*steps[:at], steps[at].model_copy(update=lie), *steps[at + 1 :]])


def test_an_empty_sheet_does_not_reach_a_plan_that_moves_switches():
    start = frozenset(RING.open_ids)
    with pytest.raises(VerificationError, match="in the wrong state"):
        replay_sheets(Audit(RING, Study()), [Sheet("it", State(start), (), State(start ^ {*MOVES}))], "it")
