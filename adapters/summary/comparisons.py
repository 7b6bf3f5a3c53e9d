"""The summary of a comparison."""

from statistics import fmean

from adapters.summary.blocks import Block, Line, Table, Verdict
from adapters.summary.plans import PLAN, plan_document
from adapters.summary.steps import steps_verdict
from adapters.summary.subject import Document, Kind, Subject
from adapters.summary.words import count, figure, short, table_of
from schemas import Outcome, Run
from schemas.comparison import Standing

_SIGNIFICANT = 0.05
_PACE = {
    ">Iterations to 95 %": ("iterations_to_95", 1),
    ">Iterations to 99 %": ("iterations_to_99", 1),
    ">Early gain, kW": ("early_rate_kw", 3),
    ">Middle gain, kW": ("middle_rate_kw", 3),
    ">Late gain, kW": ("late_rate_kw", 3),
}


def _answer(run: Run) -> Outcome | None:
    return run.outcome if run.outcome.standings else None


def _verdict(subject: Subject[Outcome]) -> Verdict:
    outcome, ranked = subject.answer, _ranked(subject.answer)
    leaders = [standing.label for standing in ranked if standing.mean_rank == ranked[0].mean_rank]
    checked = []
    if (p := ranked[0].friedman_p) is not None:
        differ = "differ" if p < _SIGNIFICANT else "are not shown to differ"
        checked.append(
            Line(f"Friedman's test gives p = {short(p, 2)}: the algorithms {differ} at the 5 % level.")
        )
    found = any(standing.feasible_trials for standing in ranked)
    verdict = Verdict(
        warnings=[] if found else [Line("No trial found a plan that meets the limits.", "bad")],
        result=[Line(f"Best mean rank: {', '.join(leaders)}.")],
        checked=checked,
    )
    return steps_verdict(outcome.recommended, subject.names) + verdict if outcome.recommended else verdict


def standings(subject: Subject[Outcome]) -> list[Block]:
    """The algorithms, best mean rank first."""
    outcome = subject.answer
    seeds = count(len({trial.seed for trial in outcome.trials}), "seed")
    budget = count(max(trial.evaluations for trial in outcome.trials), "evaluation")
    against = f"p is Wilcoxon's, against {outcome.standings[0].label}."
    return [
        Line(f"Loss in kW over {seeds}, with up to {budget} a trial", "heading"),
        table_of([_cells(standing) for standing in _ranked(outcome)]),
        Line(f"Losses are those of the trials within the limits. {against}", "quiet"),
    ]


def pace(outcome: Outcome) -> Table:
    """How soon each algorithm makes its gains, as means over its seeds."""

    def mean(label: str, field: str, decimals: int) -> str:
        values = [getattr(trial, field) for trial in outcome.trials if trial.label == label]
        known = [value for value in values if value is not None]
        return figure(fmean(known) if known else None, decimals)

    rows = [
        [each.label, *(mean(each.label, *column) for column in _PACE.values())] for each in _ranked(outcome)
    ]
    return Table(["Algorithm", *_PACE], rows)


def _document(subject: Subject[Outcome]) -> Document:
    best = subject.answer.recommended
    of_plan = plan_document(Subject(subject.run, PLAN, best, subject.names)) if best else {}
    return of_plan | subject.answer.model_dump(mode="json", include={"standings", "trials"})


def _ranked(outcome: Outcome) -> list[Standing]:
    return sorted(outcome.standings, key=lambda standing: standing.mean_rank)


def _cells(standing: Standing) -> dict[str, str]:
    return {
        "Algorithm": standing.label,
        ">Within limits": str(standing.feasible_trials),
        ">Best": figure(standing.best_kw, 2),
        ">Mean": figure(standing.mean_kw, 2),
        ">Deviation": figure(standing.deviation_kw, 2),
        ">Worst": figure(standing.worst_kw, 2),
        ">Seconds": figure(standing.mean_seconds, 2),
        ">Rank": figure(standing.mean_rank, 2),
        ">p": short(standing.wilcoxon_p, 2),
    }


COMPARISON = Kind("comparison", "Comparison", _answer, _verdict, standings, _document)
