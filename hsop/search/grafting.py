"""Takes the best feeders of several plans, so that no progress in one part of a large grid is lost."""

from functools import partial, reduce

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import take
from hsop.model.graphs import groups
from hsop.search.population import Population
from hsop.search.spaces import KeySpace
from hsop.solver import Evaluator, Feeders, better, ranking, trace_feeders

# With fewer feeders, two plans almost always differ in one connected piece.
LEAST_FEEDERS = 12


def _graft(evaluator: Evaluator, stock: Feeders, scion: Feeders) -> Feeders:
    """Split the grid into pieces that share no feeder in either plan, and take each where it loses less."""
    problem, count = evaluator.problem, len(stock.feeder)
    ends, trunk = problem.network.ends, problem.grid.nodes["trunk"]
    sites = np.concatenate((stock.plan.sops["edge"][0], scion.plan.sops["edge"][0]))
    # All SOPs go together, which keeps their number. So do their conductors' loose ends.
    with_sops = np.concatenate((ends[sites[sites != NONE]].ravel(), np.arange(problem.rules["nodes"], count)))
    moved = np.flatnonzero(stock.feeder != scion.feeder)
    joins = np.column_stack((stock.feeder[moved], scion.feeder[moved]))
    joins = np.vstack(
        (joins, np.column_stack((stock.feeder[with_sops], np.roll(stock.feeder[with_sops], 1))))
    )
    piece = groups(count, joins)[stock.feeder]
    gain = np.bincount(piece, stock.loss - scion.loss)
    taken = (gain > problem.rules["op_cost_mw"])[piece]
    plan = take(scion.plan if taken[with_sops].any() else stock.plan, [0])
    # A switch between two pieces is open in both plans, so either end will do; one on the trunk will not.
    inner_end = np.where(trunk[ends[:, 0]], ends[:, 1], ends[:, 0])
    plan.closed[0] = np.where(taken[inner_end], scion.plan.closed[0], stock.plan.closed[0])
    return Feeders(plan, np.where(taken, scion.feeder, stock.feeder), np.where(taken, scion.loss, stock.loss))


class GraftingSpace(KeySpace):
    """Each population's better feeders are grafted on the best plan, which takes its worst member's place."""

    _best: Population | None = None

    @staticmethod
    def suits(evaluator: Evaluator) -> bool:
        """Whether the grid has enough feeders for grafting to pay."""
        problem = evaluator.problem
        on_trunk = problem.grid.nodes["trunk"][problem.network.ends[problem.scope.movable]]
        return bool((on_trunk[:, 0] != on_trunk[:, 1]).sum() >= LEAST_FEEDERS)

    def assess(self, points: Array, rng: Generator) -> Population:
        """Decode, refine and graft."""
        trial = super().assess(points, rng)
        everyone = trial if self._best is None else self._best + trial
        rows = everyone.distinct_ranking()
        self._best = everyone[rows[:1]]
        rows = rows[everyone.scores["violation"][rows] == 0]
        if len(rows) < 2:
            return trial
        traced = trace_feeders(self.evaluator, take(everyone.candidates, rows))
        stock = reduce(partial(_graft, self.evaluator), traced)
        grafted = self.adopt(stock.plan, rng)
        if not better(grafted.scores, self._best.scores)[0]:
            return trial
        self._best = grafted
        return trial.put(ranking(trial.scores)[-1:], grafted)
