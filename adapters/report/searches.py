"""How the searches of a run went: one curve for each search, or for each algorithm over its seeds."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from adapters.report.view import rounded
from schemas.comparison import Progress, Trial
from schemas.run import Outcome

_SAMPLES = 150
# A search whose loss moves by less than this share draws a flat line.
_FLAT = 1e-3


def convergence_data(outcome: Outcome) -> list[dict[str, Any]]:
    """A curve for each search, or none if all are flat."""
    curves = [_curve(number, steps) for number, steps in _searches(outcome).items()]
    return curves if any(np.ptp(curve["loss"]) > _FLAT * max(curve["loss"]) for curve in curves) else []


def algorithms_data(outcome: Outcome) -> list[dict[str, Any]]:
    """Each algorithm's trials, and the quartiles of their convergence."""
    algorithms: dict[str, list[Trial]] = defaultdict(list)
    for trial in outcome.trials:
        algorithms[trial.label].append(trial)
    searches = _searches(outcome)
    return [_algorithm(label, trials, searches) for label, trials in algorithms.items()]


def _searches(outcome: Outcome) -> dict[int, list[Progress]]:
    searches: dict[int, list[Progress]] = defaultdict(list)
    for progress in outcome.convergence:
        if progress.loss_kw is not None:
            searches[progress.trial].append(progress)
    return searches


def _curve(number: int, steps: list[Progress]) -> dict[str, Any]:
    return {
        "trial": number,
        "evaluations": [step.evaluations for step in steps],
        "loss": rounded((step.loss_kw for step in steps), 3),
        "feasible": [step.feasible for step in steps],
    }


def _algorithm(label: str, trials: list[Trial], searches: dict[int, list[Progress]]) -> dict[str, Any]:
    return {
        "label": label,
        "seeds": [trial.seed for trial in trials],
        "loss": rounded((trial.loss_kw for trial in trials), 3),
        "feasible": [trial.feasible for trial in trials],
        **_quartiles([searches[trial.trial] for trial in trials if trial.trial in searches]),
    }


def _quartiles(searches: Sequence[list[Progress]]) -> dict[str, list[Any]]:
    """The best loss so far at the same counts of evaluations. A search that has ended keeps its last."""
    if not searches:
        return {"evaluations": [], "quartiles": [[], [], []]}
    first = max(1, *(steps[0].evaluations for steps in searches))
    last = max(first, *(steps[-1].evaluations for steps in searches))
    counts = np.unique(np.geomspace(first, last, _SAMPLES).round().astype(int))
    losses = [
        np.array([step.loss_kw for step in steps])[
            np.searchsorted([step.evaluations for step in steps], counts, side="right") - 1
        ]
        for steps in searches
    ]
    quartiles = np.percentile(losses, [25, 50, 75], axis=0)
    return {"evaluations": counts.tolist(), "quartiles": quartiles.round(3).tolist()}
