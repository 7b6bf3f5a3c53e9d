"""How the grid as it stands, and each plan, fares after faults."""

from adapters.verification.audit import Audit
from adapters.verification.checks import reliability
from adapters.verification.checks.figures import POWER_KW, compare
from adapters.verification.checks.resupply import FaultedGrid, period_of_highest_load
from schemas.plan import Plan
from schemas.reliability import Indices, Reliability
from schemas.run import Outcome

LEAST_SAMPLE = 4


def verify(audit: Audit, outcome: Outcome) -> Outcome:
    """The grid as it stands, the answer, and all other plans together may each have as much solved."""
    if len({each.reliability is None for each in (outcome.given, *outcome.plans) if each}) > 1:
        audit.require("the reliability figures", ["some states have them and others do not"])
    if outcome.given and outcome.given.reliability:
        _check(
            audit, outcome.given, outcome.given.reliability, "the grid as it stands", audit.most_states // 3
        )
    for number, plan in enumerate(outcome.plans):
        if plan.reliability:
            most = audit.most_states // (3 if plan.recommended else 3 * len(outcome.plans))
            _check(audit, plan, plan.reliability, f"plan {number}", max(most, LEAST_SAMPLE))
    return outcome


def _check(audit: Audit, plan: Plan, own: Reliability, whose: str, most_states: int) -> None:
    grid, most_ops = FaultedGrid(audit, plan, period_of_highest_load(audit)), audit.study.outages.resupply_ops
    with_crew, by_remote = (
        [each for each in own.resupplies if each.remote_stage == it] for it in (False, True)
    )
    outcomes, remote, indices = reliability.follow(grid, with_crew, most_ops, whose, crew=True), {}, Indices()
    if reliability.has_failure_data(grid):
        remote = reliability.remote_stage(grid, by_remote, most_ops, whose)
        indices = reliability.Year(grid, outcomes, remote).indices()
    unserved_kw = sum(grid.load_kw(dark) for _, dark in outcomes.values())
    audit.require(
        f"the reliability of {whose}",
        compare("the unserved load", own.unserved_kw, unserved_kw, POWER_KW, "kW"),
        reliability.check_indices(own, indices),
    )
    for each in (outcomes, remote):
        reliability.solve_sample(grid, each, most_states, whose)
