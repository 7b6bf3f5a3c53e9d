"""The summary of a comparison."""

from flows.summary.blocks import Block, Line, Table
from flows.summary.words import NOTHING, count, figure
from schemas import Run
from schemas.comparison import Standing

_HEADERS = ["Algorithm", ">Feasible", ">Best", ">Mean", ">Deviation", ">Worst", ">Seconds", ">Rank", ">p"]


def describe_comparison(run: Run) -> list[Block]:
    """The standings, best mean rank first, and what their statistics say."""
    outcome, seeds = run.outcome, len({trial.seed for trial in run.outcome.trials})
    first = outcome.standings[0]
    ranked = sorted(outcome.standings, key=lambda standing: standing.mean_rank)
    leaders = [standing.label for standing in ranked if standing.mean_rank == ranked[0].mean_rank]
    friedman = (
        "" if first.friedman_p is None else f" Friedman's test over all gives p = {_p(first.friedman_p)}."
    )
    budget = count(max(trial.evaluations for trial in outcome.trials), "evaluation")
    return [
        Line(f"Loss in kW over {count(seeds, 'seed')}, with up to {budget} a trial", "heading"),
        Table(_HEADERS, [_row(standing) for standing in ranked]),
        Line(f"Losses are those of feasible trials. p is Wilcoxon's, against {first.label}.", "quiet"),
        Line("Result", "heading"),
        Line(f"Best mean rank: {', '.join(leaders)}.{friedman}"),
        *([] if outcome.feasible else [Line("No trial found a plan that meets the limits.", "bad")]),
    ]


def _row(standing: Standing) -> list[str]:
    losses_kw = (standing.best_kw, standing.mean_kw, standing.deviation_kw, standing.worst_kw)
    return [
        standing.label,
        str(standing.feasible_trials),
        *(figure(loss_kw, 2) for loss_kw in losses_kw),
        figure(standing.mean_seconds, 2),
        figure(standing.mean_rank, 2),
        _p(standing.wilcoxon_p),
    ]


def _p(value: float | None) -> str:
    return NOTHING if value is None else f"{value:.2g}"
