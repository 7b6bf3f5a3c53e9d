"""Takes the best feeders of several plans, so that no progress in one part of a large grid is lost."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from hsop.efforts import LOCATED
from hsop.evaluator import Evaluator
from hsop.kernels.layout import NONE, Array, Candidate
from hsop.model.graphs import groups
from hsop.search.population import Population, better, ranking, take
from hsop.search.spaces import KeySpace

# With fewer feeders, two plans almost always differ in one connected piece.
LEAST_FEEDERS = 12


class Layout(NamedTuple):
    """A plan with, for each node, the first node of its feeder and the loss on the way into it."""

    plan: Candidate
    feeder: Array
    loss: Array


def _lay_out(evaluator: Evaluator, plan: Candidate) -> Layout:
    evaluator.score(plan, LOCATED)
    work, count = evaluator.last_work, evaluator.last_work.flow.size[0]["positions"]
    nodes, response = work.flow.links["node"][:count], work.response
    feeder, loss = np.arange(len(work.flow.position)), np.zeros(len(work.flow.position))
    feeder[nodes] = nodes[work.flow.places["feeder"][:count]]
    squares = np.abs(response.powers[:, :count]) ** 2 * response.inverse_squares[:, :count]
    loss[nodes] = work.flow.links["impedance"].real[:count] * np.average(
        squares, 0, evaluator.problem.grid.weights
    )
    return Layout(plan, feeder, loss)


def _graft(evaluator: Evaluator, stock: Layout, scion: Layout) -> Layout:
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
    return Layout(plan, np.where(taken, scion.feeder, stock.feeder), np.where(taken, scion.loss, stock.loss))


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
        stock, *scions = (_lay_out(self.evaluator, take(everyone.candidates, [row])) for row in rows)
        for scion in scions:
            stock = _graft(self.evaluator, stock, scion)
        grafted = self.adopt(stock.plan, rng)
        if not better(grafted.scores, self._best.scores)[0]:
            return trial
        self._best = grafted
        return trial.put(ranking(trial.scores)[-1:], grafted)
