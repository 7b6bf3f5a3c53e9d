"""Which feeder supplies each node of a plan."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, take
from hsop.solver.evaluator import Evaluator
from hsop.solver.modes import FEEDER_TRACE
from hsop.solver.threads import NODES_WORTH_A_THREAD


class Feeders(NamedTuple):
    """A plan with, for each node, the first node of its feeder and the loss on the way into it."""

    plan: Candidate
    feeder: Array
    loss: Array


def trace_feeders(evaluator: Evaluator, plans: Candidate) -> Iterator[Feeders]:
    """Follow each member's supply paths. Another thread may run ahead, so leave the evaluator alone."""
    members = [take(plans, [row]) for row in range(len(plans.closed))]
    is_large = len(evaluator.problem.grid.nodes) >= NODES_WORTH_A_THREAD
    if evaluator.threads == 1 or not is_large:
        yield from map(partial(_trace, evaluator), members)
        return
    with ThreadPoolExecutor(1) as ahead:
        yield from ahead.map(partial(_trace, evaluator), members)


def _trace(evaluator: Evaluator, plan: Candidate) -> Feeders:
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
