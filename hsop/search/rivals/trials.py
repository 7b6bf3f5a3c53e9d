"""One algorithm on one seed."""

import time
from dataclasses import dataclass

import numpy as np

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.network import KW_PER_MW
from hsop.model.problem import Problem
from hsop.search.rivals.contenders import Contender
from hsop.search.rivals.meter import MeteredEvaluator
from hsop.solver import EXACT_DISPATCH, EXACT_POWER_FLOW, Evaluator
from schemas.comparison import Progress, Trial

EARLY_SHARE, LATE_SHARE = 0.2, 0.8
KEPT_STEPS = 60


@dataclass(frozen=True)
class Attempt:
    """A trial, with the plan that it found and how it got there."""

    contender: Contender
    trial: Trial
    candidate: Candidate
    score: Array
    history: tuple[Progress, ...]


def attempt(
    problem: Problem, contender: Contender, number: int, seed: int, allowance: int, control: Control
) -> Attempt:
    """Run trial `number`. Its loss is that of its best plan, solved exactly."""
    meter, started = MeteredEvaluator(problem, allowance), time.perf_counter()
    search = contender.search(meter, np.random.default_rng(seed), control)
    seconds, candidate = time.perf_counter() - started, search.best.candidates
    most = max(allowance, int(search.best.scores["evaluations"][0]))
    # The loop counts from its own start, after the given state was refined.
    last = search.history[-1]
    history = [
        step.model_copy(
            update={
                "trial": number,
                "evaluations": min(step.evaluations + meter.evaluations - last.evaluations, most),
                "seconds": step.seconds + seconds - last.seconds,
            }
        )
        for step in thinned(search.history)
    ]
    score = Evaluator(problem).score(
        candidate, EXACT_DISPATCH if contender.solves_set_points else EXACT_POWER_FLOW
    )
    trial = Trial(
        trial=number,
        label=contender.label,
        seed=seed,
        loss_kw=KW_PER_MW * score["loss"][0] if score["converged"][0] else None,
        feasible=bool(score["violation"][0] == 0),
        evaluations=history[-1].evaluations,
        seconds=seconds,
    )
    return Attempt(contender, trial.model_copy(update=pace(search.history)), candidate, score, tuple(history))


def pace(history: list[Progress]) -> dict[str, float]:
    """The paper's convergence measures (its section 5.6), from the first plan within the limits on."""
    losses = [step.loss_kw for step in history if step.feasible]
    if not losses:
        return {}
    start, last = len(history) - len(losses), len(history) - 1
    gains = losses[0] - np.array(losses, float)
    measures: dict[str, float] = {
        f"iterations_to_{percent}": start + int(np.argmax(gains >= percent / 100 * gains[-1]))
        for percent in (95, 99)
    }
    if last:
        marks = last * np.array([0, EARLY_SHARE, LATE_SHARE, 1])
        rates = np.diff(np.interp(marks, np.arange(start, last + 1), gains)) / np.diff(marks)
        measures.update(zip(("early_rate_kw", "middle_rate_kw", "late_rate_kw"), rates.tolist(), strict=True))
    return measures


def thinned(history: list[Progress]) -> list[Progress]:
    """The first and last steps, and those that bring a new best. Of too many, late ones go first."""
    states = [(step.loss_kw, step.feasible) for step in history]
    news = [at for at in range(1, len(history)) if states[at] != states[at - 1]]
    if len(news) > KEPT_STEPS:
        news = [news[at - 1] for at in np.geomspace(1, len(news), KEPT_STEPS).round().astype(int)]
    return [history[at] for at in sorted({0, *news, len(history) - 1})]
