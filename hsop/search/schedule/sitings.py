"""The sets of SOP sites that a schedule may use."""

from dataclasses import dataclass, field

import numpy as np

from hsop.control import Control
from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate, identities, join, take
from hsop.model.grid import NO_OPS_LIMIT
from hsop.model.problem import Problem
from hsop.search.planner import search_best
from hsop.solver import LOCAL_SEARCH, Evaluator, ranking
from schemas.comparison import Progress

# A schedule goes on to improve the switch states, so these searches need less than a plan's.
SEARCH_SHARE = 0.5


@dataclass
class Siting:
    """SOPs, with the switch states that were found together with them."""

    sops: Array
    closed: list[Array] = field(default_factory=list)

    @property
    def sites(self) -> Array:
        """The edges that its SOPs stand on."""
        return self.sops["edge"][self.sops["edge"] != NONE]

    def states(self, closed: Array, periods: int) -> Candidate:
        """A population with these SOPs, marked as installed so that refinement leaves them where they are."""
        sops = np.zeros((len(closed), len(self.sops)), self.sops.dtype)
        sops[:], sops["installed"] = self.sops, self.sops["edge"] != NONE
        return Candidate(np.array(closed), sops, np.zeros((len(closed), periods, len(self.sops), 3)))


@dataclass
class Sitings:
    """What the searches found. The first siting has no new SOP."""

    found: list[Siting]
    history: tuple[Progress, ...]
    evaluations: int


def find_sitings(problem: Problem, control: Control) -> Sitings:
    """For each count of SOPs, the best sites overall and the best that few operations reach.

    No count depends on those above it, nor on the study's limits on operations. So a study that allows more
    of either chooses from all that this one does.
    """
    problem = problem.with_rules({"max_ops": NO_OPS_LIMIT})
    counts, nearest = range(problem.installed, problem.sop_slots + 1), problem.nearest_radial()
    fewest = problem.count_ops(nearest.closed)
    sitings, with_fewer = dict[bytes, Siting](), dict[int, Candidate]()
    evaluator, evaluations = Evaluator(problem), 0
    for rung, count in enumerate(counts):
        rng = np.random.default_rng([problem.study.seed, rung])
        seeds = join([with_fewer.get(NO_OPS_LIMIT, nearest), nearest])
        part = control.part(rung / len(counts), (rung + 1) / len(counts))
        best = search_best(problem.with_rules({"max_sops": count}), seeds, rng, part, SEARCH_SHARE)
        plans, evaluations, last = {NO_OPS_LIMIT: best.candidate}, evaluations + best.evaluations, nearest
        for ops in _budgets(fewest, problem.count_ops(best.candidate.closed) * (rung > 0)):
            seeds = join([last, with_fewer.get(ops, nearest)])
            scores = evaluator.with_rules({"max_sops": count, "max_ops": ops}).score(seeds, LOCAL_SEARCH)
            plans[ops] = last = take(seeds, ranking(scores)[:1])
        with_fewer |= plans
        for plan in plans.values():
            key = identities(plan._replace(closed=plan.closed[:, :0]))[0]
            sitings.setdefault(key, Siting(plan.sops[0])).closed.append(plan.closed[0])
        if control.stopped:
            break
    return Sitings(list(sitings.values()), best.history, evaluations + evaluator.evaluations)


def _budgets(fewest: int, enough: int) -> list[int]:
    """No exchange of switches, then one, two, four and so on."""
    exchanges = [0, *(2**power for power in range(enough.bit_length()))]
    return [fewest + 2 * each for each in exchanges if fewest + 2 * each < enough]
