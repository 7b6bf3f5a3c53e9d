"""The one plan with the least loss."""

import time
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from hsop.case import Case, no_solution_error
from hsop.control import Control
from hsop.describe import terminal_injections
from hsop.economics import appraise
from hsop.efforts import COMBED, DISPATCHED, EXACT, POLISHED
from hsop.evaluator import Evaluator
from hsop.kernels.layout import NONE, Candidate
from hsop.model.problem import Problem
from hsop.reach import excuse_out_of_reach, without_limits
from hsop.search.default import default_budget, search_default
from hsop.search.neighbours import neighbours, with_an_sop_turned
from hsop.search.population import better, identities, join, ranking, take
from schemas.comparison import Progress
from schemas.run import Outcome

NEIGHBOURS_TURNED = 30


@dataclass(frozen=True)
class Best:
    """The result of a search, and the problem that it is the best for."""

    problem: Problem
    candidate: Candidate
    feasible: bool
    history: tuple[Progress, ...]
    evaluations: int


def search_best(
    problem: Problem, seeds: Candidate, rng: Generator, control: Control, share: float = 1.0
) -> Best:
    """The default search, with this share of its usual iterations, and its best plan polished."""
    evaluator = Evaluator(problem)
    if problem.ties == 0:
        candidate, history = take(seeds, [0]), []
    else:
        search = search_default(evaluator, default_budget(problem, share), seeds, rng, control)
        candidate, history = search.best.candidates, search.history
    if not control.stopped:
        candidate = _polished(evaluator, candidate)
    score = evaluator.score(candidate, DISPATCHED if control.stopped else EXACT)[0]
    return Best(problem, candidate, bool(score["violation"] == 0), tuple(history), evaluator.evaluations)


def _polished(evaluator: Evaluator, candidate: Candidate) -> Candidate:
    """Try what the estimates advise against: they mislead where a limit binds."""
    evaluator.score(candidate, COMBED)
    score = evaluator.score(candidate, POLISHED)
    while evaluator.problem.rules["keeps_conductor"] and score["sops"][0]:
        turned = with_an_sop_turned(join((candidate, neighbours(evaluator, candidate, NEIGHBOURS_TURNED))))
        best = take(turned, ranking(evaluator.score(turned, DISPATCHED))[:1])
        best_score = evaluator.score(best, POLISHED)
        if not better(best_score, score)[0] or identities(best) == identities(candidate):
            break
        candidate, score = best, best_score
    return candidate


def search_ladder(problem: Problem, shares: dict[int, float], rng: Generator, control: Control) -> list[Best]:
    """The best plan for each limit on SOPs, each seeded by the one before, so that more SOPs are never worse.

    `shares` gives each limit, in rising order, its share of a usual search. Limits of the grid that prove out
    of reach are excused, and the search repeated. Evaluations add up along the list.
    """
    work = np.cumsum([0, *(share * (1 + count) for count, share in shares.items())])
    spent = 0
    while True:
        ladder: list[Best] = []
        for rung, (count, share) in enumerate(shares.items()):
            seeds = join([*(best.candidate for best in ladder[-1:]), problem.nearest_radial()])
            part = control.part(work[rung] / work[-1], work[rung + 1] / work[-1])
            best = search_best(problem.with_rules({"max_sops": count}), seeds, rng, part, share)
            spent += best.evaluations
            ladder.append(replace(best, problem=problem, evaluations=spent))
        excused = problem if best.feasible else excuse_out_of_reach(problem, best.candidate)
        if (excused.excused_nodes, excused.excused_edges) == (problem.excused_nodes, problem.excused_edges):
            return ladder
        problem = excused


def search_within_reach(problem: Problem, rng: Generator, control: Control) -> tuple[Best, Best]:
    """What switching alone gives, and the best plan with new SOPs."""
    ladder = search_ladder(problem, {problem.installed: 1.0, problem.sop_slots: 1.0}, rng, control)
    return switching_alone(ladder[0], ladder[-1], control), ladder[-1]


def switching_alone(no_sop: Best, with_sops: Best, control: Control) -> Best:
    """What new SOPs are appraised against: `no_sop` if it meets the limits, and else the least loss.

    A plan that strains toward limits beyond it has more loss, which SOPs must not be credited with saving.
    For that reason, finish the result without dispatching it again.
    """
    installed = no_sop.problem.installed
    if no_sop.feasible or (with_sops.candidate.sops["edge"][:, installed:] == NONE).all():
        return no_sop
    problem = without_limits(no_sop.problem).with_rules({"max_sops": installed})
    rng, quiet = np.random.default_rng(problem.study.seed), replace(control, on_progress=None)
    return search_best(problem, take(no_sop.candidate, [0]), rng, quiet)


def with_smallest_ratings(problem: Problem, candidate: Candidate) -> Candidate:
    """Give each new SOP the smallest rating on offer that carries its set-points."""
    candidate, ratings = take(candidate, slice(None)), np.sort(problem.study.sop_mva)
    needed = np.abs(terminal_injections(candidate.set_points, problem.study.loss_share)).max(axis=(1, 3))
    fitting = ratings[np.minimum(np.searchsorted(ratings, needed), len(ratings) - 1)]
    candidate.sops["rating"] = np.where(candidate.sops["installed"], candidate.sops["rating"], fitting)
    return candidate


def find_plan(case: Case, control: Control) -> Outcome:
    """Search, and finish the best plan or the nearest one."""
    study, started = case.problem.study, time.perf_counter()
    no_sop, best = search_within_reach(case.problem, np.random.default_rng(study.seed), control)
    return conclude(case, best, no_sop, time.perf_counter() - started, control.stopped)


def conclude(
    case: Case, best: Best, no_sop: Best, seconds: float, stopped: bool, *, dispatch: bool = True
) -> Outcome:
    """Finish and appraise a search's best plan. Without `dispatch` its set-points stay as they are."""
    case, study = replace(case, problem=best.problem), best.problem.study
    given = case.given()
    plan = case.finish(with_smallest_ratings(best.problem, best.candidate), dispatch=dispatch)
    if plan is None:
        raise no_solution_error(case.problem.network.feeder, "in any state that was tried")
    builds = any(not sop.installed for sop in plan.sops)
    reference = case.finish(no_sop.candidate, dispatch=False) if builds else plan
    economics = appraise(plan, given, reference, study.economics, case.horizon_hours)
    reason = "It has the least loss of the plans found within the limits."
    if not plan.feasible:
        reason = "It has the least loss within the limits that switching can affect."
    if not plan.meets_limits_within_reach:
        reason = "No plan was found that meets the limits. This one comes nearest."
    return Outcome(
        given=given,
        plans=(plan.model_copy(update={"economics": economics, "recommended": True, "reason": reason}),),
        convergence=best.history,
        findings=case.findings,
        evaluations=best.evaluations,
        search_seconds=seconds,
        stopped_early=stopped,
    )
