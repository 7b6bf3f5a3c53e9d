"""The standings of a comparison, which must follow from its trials."""

import statistics
from collections.abc import Iterator, Sequence

from adapters.verification.audit import Audit
from adapters.verification.checks.figures import compare
from schemas.comparison import Standing, Trial
from schemas.run import Outcome

ROUNDING = 1e-6


def verify(audit: Audit, outcome: Outcome) -> Outcome:
    """Only the best trial's plan is published, so the others cannot be solved again."""
    if outcome.standings:
        audit.admit("Only the best plan was solved again. The loss of each trial is the search's own figure.")
    if {trial.label for trial in outcome.trials} != {standing.label for standing in outcome.standings}:
        audit.require("the comparison", ["its standings are not those of its trials"])
    for standing in outcome.standings:
        trials = [trial for trial in outcome.trials if trial.label == standing.label]
        audit.require(f"the standing of {standing.label}", _check(standing, trials))
    return outcome


def _check(standing: Standing, trials: Sequence[Trial]) -> Iterator[str]:
    losses = [trial.loss_kw for trial in trials if trial.feasible and trial.loss_kw is not None]
    for what, own, theirs, unit in (
        ("the number of feasible trials", standing.feasible_trials, len(losses), ""),
        ("the least loss", standing.best_kw, min(losses, default=None), "kW"),
        ("the mean loss", standing.mean_kw, statistics.fmean(losses) if losses else None, "kW"),
        ("the deviation", standing.deviation_kw, statistics.stdev(losses) if len(losses) > 1 else None, "kW"),
        ("the greatest loss", standing.worst_kw, max(losses, default=None), "kW"),
        ("the mean time", standing.mean_seconds, statistics.fmean(trial.seconds for trial in trials), "s"),
    ):
        yield from compare(what, own, theirs, ROUNDING, unit)
