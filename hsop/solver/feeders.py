"""Which feeder supplies each node of a plan."""

from typing import NamedTuple

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.solver.evaluator import Evaluator
from hsop.solver.modes import FEEDER_TRACE


class Feeders(NamedTuple):
    """A plan with, for each node, the first node of its feeder and the loss on the way into it."""

    plan: Candidate
    feeder: Array
    loss: Array


def trace_feeders(evaluator: Evaluator, plan: Candidate) -> Feeders:
    """Solve a population of one, and follow its supply paths."""
    evaluator.score(plan, FEEDER_TRACE)
    work, count = evaluator.last_work, evaluator.last_work.flow.size[0]["positions"]
    nodes, response = work.flow.links["node"][:count], work.response
    feeder, loss = np.arange(len(work.flow.position)), np.zeros(len(work.flow.position))
    feeder[nodes] = nodes[work.flow.places["feeder"][:count]]
    squares = np.abs(response.powers[:, :count]) ** 2 * response.inverse_squares[:, :count]
    loss[nodes] = work.flow.links["impedance"].real[:count] * np.average(
        squares, 0, evaluator.problem.grid.weights
    )
    return Feeders(plan, feeder, loss)
