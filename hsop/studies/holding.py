"""Searches again, with the ties held open that a plan could not close without risk."""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from hsop.control import Control
from hsop.model.problem import Problem

Found = TypeVar("Found")
MOST_SEARCHES = 12


def searches_holding_ties(
    problem: Problem,
    first: Found,
    search: Callable[[Problem], Found],
    ties_at_risk: Callable[[Found], list[str]],
    meets_limits: Callable[[Found], bool],
    control: Control,
) -> Iterator[Found]:
    """Each search holds the ties at risk in the one before. A tie that the limits need is let go again."""
    latest, needed, one_by_one = first, set[str](), False
    for _ in range(MOST_SEARCHES):
        edges = (problem.network.part_edges[tie] for tie in ties_at_risk(latest) if tie not in needed)
        ties = [edge for edge in edges if problem.scope.movable[edge] and not problem.grid.given_closed[edge]]
        ties = ties[:1] if one_by_one else ties
        if not ties or control.stopped:
            return
        held = problem.holding(np.isin(np.arange(len(problem.grid.edges)), ties))
        if not (problem.scope.loaded & problem.scope.infeeds.reachable & ~held.scope.infeeds.reachable).any():
            yield (found := search(held))
            if meets_limits(found) or not meets_limits(first):
                problem, latest = held, found
                continue
        if len(ties) == 1:
            needed.add(problem.network.parts[ties[0]].id)
        one_by_one = one_by_one or len(ties) > 1
