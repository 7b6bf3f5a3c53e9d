"""Algorithms side by side, and a plan by any one of them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hsop.case import Case
from hsop.comparison.entrants import Entrant, list_entrants, paper_budget
from hsop.comparison.standings import find_standings
from hsop.comparison.trials import Attempt, attempt
from hsop.control import Control
from hsop.planner import Best, conclude, search_ladder, switching_alone
from hsop.search.population import ranking
from schemas.findings import Finding, InputError
from schemas.run import Outcome


def run_experiment(case: Case, control: Control) -> Outcome:
    """For a comparison, every trial, the standings and the best plan of all. Else one algorithm's plan."""
    study, settings = case.problem.study, case.problem.study.compare
    if study.kind != "compare":
        return _best_of(case, _run(case, [Entrant(study.algorithm)], 1, control), control)
    entrants = list_entrants(settings)
    attempts = _run(case, entrants, settings.seeds, control)
    outcome, trials = _best_of(case, attempts, control), tuple(each.trial for each in attempts)
    findings = outcome.findings
    if outcome.stopped_early:
        findings += (_cut_short(len(trials) // len(entrants), settings.seeds),)
    return outcome.model_copy(
        update={"trials": trials, "standings": find_standings(trials), "findings": findings}
    )


def _run(case: Case, entrants: Sequence[Entrant], seeds: int, control: Control) -> list[Attempt]:
    """Seed by seed. A stop drops the seed that it falls in, unless that is the first."""
    _check_searchable(case, entrants)
    problem, total, attempts = case.problem, seeds * len(entrants), list[Attempt]()
    allowance = paper_budget(problem)[1]
    if Entrant("annealing") in entrants:
        # It has a kernel of its own, and no trial's time should hold the compiling.
        attempt(problem, Entrant("annealing"), 0, 0, 1, Control())
    for number in range(total):
        round_, place = divmod(number, len(entrants))
        part = control.part(number / total, (number + 1) / total)
        attempts.append(
            attempt(problem, entrants[place], number, problem.study.seed + round_, allowance, part)
        )
        if control.stopped and round_:
            return attempts[: round_ * len(entrants)]
    return attempts


def _check_searchable(case: Case, entrants: Sequence[Entrant]) -> None:
    problem = case.problem
    if not problem.ties or not (problem.scope.movable.any() or problem.sop_slots > problem.installed):
        cause = "No switch may move and no SOP may be placed, so an algorithm has nothing to search."
        fix = "Allow switching or SOPs, or use `hsop plan` with the default algorithm."
        raise InputError.of("nothing_to_search", cause, fix)
    unfit = dict.fromkeys(each.algorithm for each in entrants if not each.solves_set_points)
    if unfit and case.profiles and problem.sop_slots:
        cause = f"Profiles need set-points for each period, and {', '.join(unfit)} can find only one set."
        fix = "Leave out the profiles or the SOPs, or choose an algorithm that solves set-points."
        raise InputError.of("conflicting_settings", cause, fix, column="profiles")


def _best_of(case: Case, attempts: Sequence[Attempt], control: Control) -> Outcome:
    problem, stopped = case.problem, control.stopped
    winner = attempts[ranking(np.concatenate([each.score for each in attempts]))[0]]
    history = tuple(step for each in attempts for step in each.history)
    evaluations = sum(each.trial.evaluations for each in attempts)
    best = no_sop = Best(problem, winner.candidate, winner.trial.feasible, history, evaluations)
    if winner.score["sops"][0]:
        # SOPs are appraised against the best switching alone, whichever algorithm placed them.
        rng, quiet = np.random.default_rng(problem.study.seed), replace(control, on_progress=None)
        no_sop = switching_alone(search_ladder(problem, {problem.installed: 1.0}, rng, quiet)[0], best, quiet)
    seconds = sum(each.trial.seconds for each in attempts)
    return conclude(case, best, no_sop, seconds, stopped, dispatch=winner.entrant.solves_set_points)


def _cut_short(done: int, wanted: int) -> Finding:
    cause = f"The comparison was stopped, and covers {done} of {wanted} seeds."
    if done == 1:
        cause += " The algorithms may have had unequal numbers of evaluations."
    fix = "Allow more time, or ask for fewer seeds or evaluations."
    return Finding(severity="warning", code="comparison_cut_short", cause=cause, fix=fix)
