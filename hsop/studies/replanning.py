"""Plans that hold in every period, from searches that see only a few."""

from collections.abc import Callable, Collection
from dataclasses import replace

from hsop.control import Control
from hsop.studies.conditions import Snapshot, TimeSeries
from schemas.run import Outcome

MOST_SEARCHES = {"plan": 5, "pareto": 2, "compare": 1}


def in_every_period(
    find: Callable[[Snapshot, Control], Outcome], conditions: Snapshot, control: Control
) -> Outcome:
    """Where a plan breaks a limit in a period that the search did not see, add it and search again."""
    outcomes = [find(conditions, control)]
    if not isinstance(conditions, TimeSeries):
        return outcomes[0]
    while (
        conditions.overlooked
        and len(outcomes) < MOST_SEARCHES[conditions.problem.study.kind]
        and not control.stopped
    ):
        conditions = conditions.watching(conditions.overlooked)
        outcomes.append(find(conditions, replace(control, on_progress=None)))
    outcome = next((each for each in reversed(outcomes) if _holds(each)), outcomes[-1])
    given, answer = outcome.given, outcome.recommended
    if given and answer and given.period != answer.period:
        # Before and after must be of one period. Which limits are out of reach is known only to the first.
        moved = conditions.given(answer.period)
        given = moved and moved.model_copy(update={"violations": given.violations})
    stopped = outcomes[-1].stopped_early or (bool(conditions.overlooked) and control.stopped)
    return with_totals(outcome.model_copy(update={"given": given, "stopped_early": stopped}), outcomes)


def with_totals(outcome: Outcome, searches: Collection[Outcome]) -> Outcome:
    """An outcome that counts the work of all these searches."""
    totals = {
        "evaluations": sum(each.evaluations for each in searches),
        "search_seconds": sum(each.search_seconds for each in searches),
    }
    return outcome.model_copy(update=totals)


def _holds(outcome: Outcome) -> bool:
    return outcome.recommended is not None and outcome.recommended.meets_limits_within_reach
