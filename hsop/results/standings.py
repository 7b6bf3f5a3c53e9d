"""What the trials say of each algorithm."""

from collections.abc import Sequence

import numpy as np
from scipy import stats

from hsop.model.arrays import Array
from schemas.comparison import Standing, Trial

# Losses closer than this share are a tie: they are the same plan, solved from another start.
SAME_LOSS = 1e-6


def find_standings(trials: Sequence[Trial]) -> tuple[Standing, ...]:
    """One for each label, in the trials' order. Every label must have the same seeds."""
    by_label: dict[str, list[Trial]] = {}
    for trial in trials:
        by_label.setdefault(trial.label, []).append(trial)
    results = _results(list(by_label.values()))
    mean_ranks, friedman_p = stats.rankdata(results, axis=0).mean(axis=1), _friedman_p(results)
    standings = []
    for row, (label, own) in enumerate(by_label.items()):
        losses = [trial.loss_kw for trial in own if trial.feasible and trial.loss_kw is not None]
        standings.append(
            Standing(
                label=label,
                feasible_trials=len(losses),
                best_kw=min(losses, default=None),
                mean_kw=float(np.mean(losses)) if losses else None,
                deviation_kw=float(np.std(losses, ddof=1)) if len(losses) > 1 else None,
                worst_kw=max(losses, default=None),
                mean_seconds=float(np.mean([trial.seconds for trial in own])),
                mean_rank=mean_ranks[row],
                wilcoxon_p=_wilcoxon_p(results[row] - results[0]) if row else None,
                friedman_p=friedman_p,
            )
        )
    return tuple(standings)


def _results(rows: list[list[Trial]]) -> Array:
    """Loss by algorithm and seed, with ties made exact. Trials that break a limit tie far behind."""
    losses = np.array([[trial.loss_kw if trial.feasible else None for trial in row] for row in rows], float)
    feasible = ~np.isnan(losses)
    values = np.unique(losses[feasible])
    distinct = values[np.diff(values, prepend=-np.inf) > SAME_LOSS * np.abs(values)]
    losses[feasible] = distinct[np.searchsorted(distinct, losses[feasible], side="right") - 1]
    return np.where(feasible, losses, 1 + 3 * np.abs(values).max(initial=0.0))


def _friedman_p(results: Array) -> float | None:
    if len(results) < 3 or results.shape[1] < 2:
        return None
    return 1.0 if (results == results[0]).all() else float(stats.friedmanchisquare(*results).pvalue)


def _wilcoxon_p(differences: Array) -> float | None:
    """Two-sided. Seeds on which the two tie are left out, as Wilcoxon did."""
    if len(differences) < 2:
        return None
    differences = differences[differences != 0]
    return float(stats.wilcoxon(differences).pvalue) if len(differences) > 1 else 1.0
