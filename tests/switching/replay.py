"""Has verification replay the engine's steps, all of them."""

from contextlib import suppress

from adapters.verification.audit import Audit
from adapters.verification.checks.replay import replay_sheets
from adapters.verification.checks.sheet import Progress, Sheet
from adapters.verification.physics.circuit import NoSolutionError
from adapters.verification.physics.grid import State
from hsop.results.plans import describe_sops, open_ids
from hsop.switching import order_steps


def replayed(problem, goal, start=None):
    """The steps from one candidate to another, once pandapower has confirmed them."""
    start = start or problem.as_given()
    steps = order_steps(problem, start, goal)
    first, last = (
        State(
            frozenset(open_ids(problem, each.closed[0])),
            describe_sops(problem, each.sops[0], each.set_points[0, 0]),
        )
        for each in (start, goal)
    )
    audit, sheet = Audit(problem.network.feeder, problem.study), Sheet("the sheet", first, steps, last)
    audit.most_states = len(steps)
    replay_sheets(audit, [sheet], "the sheet")
    assert audit.all_findings == ()
    _check_beyond_verification(audit, sheet)
    return steps


def _check_beyond_verification(audit, sheet):
    """No operation is wasted, no SOP is shorted even while stopped, and no solution is missed."""
    operations = sum(step.action in ("open", "close") for step in sheet.steps)
    assert operations == len(sheet.start.open ^ sheet.goal.open)
    progress = Progress(sheet, audit.rules)
    for step in sheet.steps:
        assert step.action != "close" or all(sop.site != step.switch for sop in progress.state.sops), step
        progress.carry_out(step)
        if step.vmin_pu is None:
            with suppress(NoSolutionError):
                assert not audit.grid.solve(progress.state), step
