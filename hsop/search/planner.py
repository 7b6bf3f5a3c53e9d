"""The search for the plan with the least loss."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator

from hsop.control import Control
from hsop.model.arrays import NONE
from hsop.model.candidates import Candidate, identities, join, take, with_an_sop_turned
from hsop.model.problem import Problem
from hsop.search.best import Best
from hsop.search.default import default_budget, search_default
from hsop.search.enumeration import all_plans
from hsop.search.in_parts import search_in_parts
from hsop.search.partition import partition
from hsop.search.unavoidable import eased_further, exempt_unavoidable, without_limits
from hsop.solver import (
    DISPATCH,
    EXACT_DISPATCH,
    EXACT_LOCAL_SEARCH,
    WIDE_LOCAL_SEARCH,
    Evaluator,
    better,
    neighbours,
    ranking,
)

NEIGHBOURS_TURNED = 30
FURTHER_SLACKS, MOST_SLACKS = (1, 2, 4, 8, 16), 1000


def search_best(
    problem: Problem,
    seeds: Candidate,
    rng: Generator,
    control: Control,
    share: float = 1.0,
    *,
    switches_searched: bool = False,
) -> Best:
    """The default search, with this share of its usual iterations. A large grid is searched in parts."""
    search, (subgrids, ties_left_out) = partial(_search_whole, share=share), partition(problem, seeds)
    if not subgrids:
        return search(problem, seeds, rng, control)
    return search_in_parts(
        problem,
        subgrids,
        seeds,
        rng,
        control,
        search,
        ties_left_out=ties_left_out,
        switches_searched=switches_searched,
    )


def _search_whole(problem: Problem, seeds: Candidate, rng: Generator, control: Control, share: float) -> Best:
    evaluator, unrefined = Evaluator(problem), take(seeds, slice(None))
    if problem.ties == 0:
        candidate, history = take(seeds, [0]), []
    else:
        search = search_default(evaluator, default_budget(problem, share), seeds, rng, control)
        candidate, history = search.best.candidates, search.history
    # Refinement passes through violations on its way, and so can lose a seed that has none.
    finalists = join(
        [candidate, unrefined, *filter(None, [all_plans(problem, [problem.rules["new_sop_mva"]])])]
    )
    candidate = take(finalists, ranking(evaluator.score(finalists, DISPATCH))[:1])
    if not control.stopped:
        candidate = _polished(evaluator, candidate)
    score = evaluator.score(candidate, DISPATCH if control.stopped else EXACT_DISPATCH)[0]
    return Best(problem, candidate, bool(score["violation"] == 0), tuple(history), evaluator.evaluations)


def _polished(evaluator: Evaluator, candidate: Candidate) -> Candidate:
    """Try what the estimates advise against: they mislead where a limit binds."""
    evaluator.score(candidate, WIDE_LOCAL_SEARCH)
    score = evaluator.score(candidate, EXACT_LOCAL_SEARCH)
    while evaluator.problem.rules["keeps_conductor"] and score["sops"][0]:
        turned = with_an_sop_turned(join((candidate, neighbours(evaluator, candidate, NEIGHBOURS_TURNED))))
        best = take(turned, ranking(evaluator.score(turned, DISPATCH))[:1])
        best_score = evaluator.score(best, EXACT_LOCAL_SEARCH)
        if not better(best_score, score)[0] or identities(best) == identities(candidate):
            break
        candidate, score = best, best_score
    return candidate


def search_ladder(problem: Problem, shares: dict[int, float], rng: Generator, control: Control) -> list[Best]:
    """The best plan for each limit on SOPs, each seeded by the one before, so that more SOPs are never worse.

    `shares` gives each limit, in rising order, its share of a usual search. Limits of the grid that prove out
    of reach are eased, and the search repeated. Evaluations add up along the list.
    """
    work, spent = np.cumsum([0, *(share * (1 + count) for count, share in shares.items())]), 0

    def climb(problem: Problem) -> list[Best]:
        nonlocal spent
        ladder: list[Best] = []
        for rung, (count, share) in enumerate(shares.items()):
            seeds = join([*(best.candidate for best in ladder[-1:]), problem.nearest_radial()])
            part = control.part(work[rung] / work[-1], work[rung + 1] / work[-1])
            limited = problem.with_rules({"max_sops": count})
            best = search_best(limited, seeds, rng, part, share, switches_searched=rung > 0)
            spent += best.evaluations
            ladder.append(replace(best, problem=problem, evaluations=spent))
        return ladder

    ladder, as_set = climb(problem), problem
    while (
        not ladder[-1].feasible
        and (eased := exempt_unavoidable(problem, ladder[-1].candidate)) is not problem
    ):
        problem, ladder = eased, climb(eased)
    if ladder[-1].feasible or problem is as_set:
        return ladder
    # Mending the other limits may need an eased one to get worse. It then gets no worse than that needs.
    if not (widest := climb(eased_further(problem, MOST_SLACKS)))[-1].feasible:
        return ladder
    narrower = (climb(eased_further(problem, slacks)) for slacks in FURTHER_SLACKS)
    return next((each for each in narrower if each[-1].feasible), widest)


def search_with_and_without_sops(problem: Problem, rng: Generator, control: Control) -> tuple[Best, Best]:
    """What switching alone gives, and the best plan with new SOPs."""
    ladder = search_ladder(problem, {problem.installed: 1.0, problem.sop_slots: 1.0}, rng, control)
    return switching_alone(ladder[0], ladder[-1], control), ladder[-1]


def switching_alone(no_sop: Best, with_sops: Best, control: Control) -> Best:
    """What new SOPs are appraised against: `no_sop` if it meets the limits, and else the least loss.

    A plan that works toward limits beyond it has more loss, which SOPs must not be credited with saving.
    For that reason, finish the result without dispatching it again.
    """
    installed = no_sop.problem.installed
    if no_sop.feasible or (with_sops.candidate.sops["edge"][:, installed:] == NONE).all():
        return no_sop
    problem = without_limits(no_sop.problem).with_rules({"max_sops": installed})
    rng, quiet = np.random.default_rng(problem.study.seed), replace(control, on_progress=None)
    return search_best(problem, take(no_sop.candidate, [0]), rng, quiet)
