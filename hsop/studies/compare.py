"""`hsop compare`: algorithms side by side, and a plan by any one of them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hsop.control import Control
from hsop.results.standings import find_standings
from hsop.search.best import Best
from hsop.search.planner import search_ladder, switching_alone
from hsop.search.rivals.contenders import Contender, list_contenders, paper_budget
from hsop.search.rivals.trials import Attempt, attempt
from hsop.solver import ranking
from hsop.studies.conditions import Snapshot
from hsop.studies.plan import conclude
from hsop.studies.replanning import in_every_period
from schemas.findings import Finding, InputError
from schemas.run import Outcome


def run(conditions: Snapshot, control: Control) -> Outcome:
    """Every trial, the standings, and the best plan of all."""
    return in_every_period(run_experiment, conditions, control)


def run_experiment(conditions: Snapshot, control: Control) -> Outcome:
    """For a comparison, every trial, the standings and the best plan of all. Else one algorithm's plan."""
    study, settings = conditions.problem.study, conditions.problem.study.compare
    if study.kind != "compare":
        return _best_of(conditions, _run(conditions, [Contender(study.algorithm)], 1, control), control)
    contenders = list_contenders(settings)
    attempts = _run(conditions, contenders, settings.seeds, control)
    outcome, trials = _best_of(conditions, attempts, control), tuple(each.trial for each in attempts)
    findings = outcome.findings
    if outcome.stopped_early:
        findings += (_cut_short(len(trials) // len(contenders), settings.seeds),)
    return outcome.model_copy(
        update={"trials": trials, "standings": find_standings(trials), "findings": findings}
    )


def _run(
    conditions: Snapshot, contenders: Sequence[Contender], seeds: int, control: Control
) -> list[Attempt]:
    """Seed by seed. A stop drops the seed that it falls in, unless that is the first."""
    _check_searchable(conditions, contenders)
    problem, total, attempts = conditions.problem, seeds * len(contenders), list[Attempt]()
    allowance = paper_budget(problem)[1]
    if Contender("annealing") in contenders:
        # It has a kernel of its own, and no trial's time should hold the compiling.
        attempt(problem, Contender("annealing"), 0, 0, 1, Control())
    for number in range(total):
        round_, place = divmod(number, len(contenders))
        part = control.part(number / total, (number + 1) / total)
        attempts.append(
            attempt(problem, contenders[place], number, problem.study.seed + round_, allowance, part)
        )
        if control.stopped and round_:
            return attempts[: round_ * len(contenders)]
    return attempts


def _check_searchable(conditions: Snapshot, contenders: Sequence[Contender]) -> None:
    problem = conditions.problem
    if not problem.ties or not (problem.scope.movable.any() or problem.sop_slots > problem.installed):
        cause = "No switch may move and no SOP may be placed, so an algorithm has nothing to search."
        fix = "Allow switching or SOPs, or use `hsop plan` with the default algorithm."
        raise InputError.of("nothing_to_search", cause, fix)
    unfit = dict.fromkeys(each.algorithm for each in contenders if not each.solves_set_points)
    if unfit and conditions.profiles and problem.sop_slots:
        cause = f"Profiles need set-points for each period, and {', '.join(unfit)} can find only one set."
        fix = "Leave out the profiles or the SOPs, or choose an algorithm that solves set-points."
        raise InputError.of("conflicting_settings", cause, fix, column="profiles")


def _best_of(conditions: Snapshot, attempts: Sequence[Attempt], control: Control) -> Outcome:
    problem = conditions.problem
    winner = attempts[ranking(np.concatenate([each.score for each in attempts]))[0]]
    history = tuple(step for each in attempts for step in each.history)
    evaluations = sum(each.trial.evaluations for each in attempts)
    best = no_sop = Best(problem, winner.candidate, winner.trial.feasible, history, evaluations)
    if winner.score["sops"][0]:
        # SOPs are appraised against the best switching alone, whichever algorithm placed them.
        rng, quiet = np.random.default_rng(problem.study.seed), replace(control, on_progress=None)
        no_sop = switching_alone(search_ladder(problem, {problem.installed: 1.0}, rng, quiet)[0], best, quiet)
    seconds = sum(each.trial.seconds for each in attempts)
    return conclude(conditions, best, no_sop, seconds, control, dispatch=winner.contender.solves_set_points)


def _cut_short(done: int, wanted: int) -> Finding:
    cause = f"The comparison was stopped, and covers {done} of {wanted} seeds."
    if done == 1:
        cause += " The algorithms may have had unequal numbers of evaluations."
    fix = "Allow more time, or ask for fewer seeds or evaluations."
    return Finding(severity="warning", code="comparison_cut_short", cause=cause, fix=fix)
