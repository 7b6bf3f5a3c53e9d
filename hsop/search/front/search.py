"""Multi-objective hTLBO-CO."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import join, take
from hsop.model.problem import Problem
from hsop.search.best import Best
from hsop.search.default import DEFAULT_PARAMETERS, default_budget
from hsop.search.front.archive import Archive, Criteria
from hsop.search.htlbo_co import HtlboCo
from hsop.search.loop import Budget, run_search
from hsop.search.planner import search_ladder, switching_alone
from hsop.search.population import Population
from hsop.search.spaces import KeySpace
from hsop.solver import DISPATCH, LOCAL_SEARCH, Evaluator, neighbours
from schemas.comparison import Progress

# The archive outgrows the published set, since a plan dropped early may be the way to a good one.
ARCHIVE_SURPLUS = 3
EXPLORED_EACH_ITERATION = 4
NEIGHBOURS_EACH = 60
ITERATIONS = 40
# Each SOP count starts from the one before. The nth changes about an nth of that plan, and so needs only
# that share of a search from nothing, within these bounds.
SEEDED_SHARES = 0.15, 0.5


class FrontSpace:
    """Each iteration refines its points toward another part of the front, and explores around the archive."""

    def __init__(self, evaluator: Evaluator, archive: Archive) -> None:
        self.evaluator, self._archive = evaluator, archive
        self._plain = KeySpace(evaluator, DISPATCH)
        self.dimension = self._plain.dimension
        self._explored: set[bytes] = set()

    def assess(self, points: Array, rng: Generator) -> Population:
        """Decode and refine under a random aim."""
        self._explore(rng)
        aimed = KeySpace(self.evaluator.with_rules(self._aim(rng)), LOCAL_SEARCH).assess(points, rng)
        return self._plain.adopt(self.evaluator.problem.with_smallest_ratings(aimed.candidates), rng)

    def _aim(self, rng: Generator) -> dict[str, float]:
        problem, ops = self.evaluator.problem, self._archive.members.scores["ops"]
        aim = {
            "max_sops": rng.integers(problem.installed, problem.sop_slots + 1),
            "new_sop_mva": rng.choice(problem.study.sop_mva),
        }
        if "switch_ops" in problem.study.pareto.objectives:
            fewest = problem.count_ops(problem.scope.nearest_radial)
            aim["max_ops"] = min(fewest + 2 * rng.integers(ops.max() // 2 + 2), problem.rules["max_ops"])
        return aim

    def _explore(self, rng: Generator) -> None:
        members = self._archive.members
        roomiest = np.argsort(-self._archive.room(), kind="stable").tolist()
        rows = [row for row in roomiest if members.identities[row] not in self._explored][
            :EXPLORED_EACH_ITERATION
        ]
        if rows:
            self._explored.update(members.identities[row] for row in rows)
            found = [
                neighbours(self.evaluator, take(members.candidates, [row]), NEIGHBOURS_EACH) for row in rows
            ]
            self._archive.offer(self._plain.adopt(join(found), rng))


@dataclass(frozen=True)
class Front:
    """What the search found."""

    problem: Problem
    archive: Archive
    no_sop: Best
    least_loss: Best
    history: tuple[Progress, ...]
    evaluations: int


def search_front(problem: Problem, criteria: Criteria, rng: Generator, control: Control) -> Front:
    """First the least loss for each SOP count in turn, and from those the rest of the front."""
    shares = {
        problem.installed + new: float(np.clip(1 / new, *SEEDED_SHARES)) if new else 1.0
        for new in range(problem.sop_slots - problem.installed + 1)
    }
    ladder = search_ladder(problem, shares, rng, control.part(0.0, 0.6))
    problem, study = ladder[-1].problem, problem.study
    evaluator = Evaluator(problem)
    starts = join(
        [problem.nearest_radial(), *(problem.with_smallest_ratings(each.candidate) for each in ladder)]
    )
    seeds = KeySpace(evaluator, DISPATCH).adopt(starts, rng)
    archive = Archive(seeds, criteria, ARCHIVE_SURPLUS * study.pareto.max_plans)
    history: list[Progress] = []
    if problem.ties:
        budget = Budget(default_budget(problem).population, study.iterations or ITERATIONS)
        algorithm, space = HtlboCo(DEFAULT_PARAMETERS, archive), FrontSpace(evaluator, archive)
        leaders = archive.thinned(budget.population // 2)[: budget.population // 2]
        history = run_search(space, algorithm, budget, rng, control.part(0.6, 1.0), leaders).history
    no_sop = switching_alone(ladder[0], ladder[-1], control)
    evaluations = evaluator.evaluations + ladder[-1].evaluations
    return Front(problem, archive, no_sop, ladder[-1], tuple(history), evaluations)
