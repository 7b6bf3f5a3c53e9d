"""Every plan of a grid that has few. Trying them all makes the answer exact."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, join
from hsop.model.graphs import Forest
from hsop.model.problem import Problem

MOST_STATES = 5000
# Nodes solved for all plans together. A plan with SOPs is solved several times, as they are dispatched.
MOST_WORK, DISPATCH_SOLVES = 2e6, 5


def all_radial_states(problem: Problem, most: int = MOST_STATES) -> Array | None:
    """What is closed in each radial state, a row for each. None if there are more than `most`."""
    scope = problem.scope
    switches = np.flatnonzero(scope.movable)
    ties = int((~scope.nearest_radial[switches]).sum())
    if ties > math.log2(max(most, 1)) + 1:
        return None
    in_series = _by_loops(scope.group[problem.network.ends[switches]], switches)
    choices, count = [], 0
    for loops in _independent(list(in_series), ties):
        choices.append([in_series[each] for each in loops])
        if (count := count + math.prod(map(len, choices[-1]))) > most:
            return None
    opened = np.array([each for choice in choices for each in product(*choice)], int).reshape(count, ties)
    closed = np.tile(scope.nearest_radial | scope.movable, (count, 1))
    np.put_along_axis(closed, opened, False, axis=1)
    return closed


def all_plans(problem: Problem, ratings_mva: Sequence[float]) -> Candidate | None:
    """Each radial state with every choice of new SOPs' sites, ends and ratings. None if too many."""
    most_new, grid = problem.rules["max_sops"] - problem.installed, problem.grid
    solves = len(grid.weights) * (DISPATCH_SOLVES if problem.rules["max_sops"] else 1)
    affordable = int(MOST_WORK / (len(grid.nodes) * solves))
    kinds = list(product(ratings_mva, (False, True) if problem.rules["keeps_conductor"] else (False,)))
    each_placement = (
        (ties, chosen)
        for count in range(most_new + 1)
        for ties in combinations(range(problem.ties), count)
        for chosen in product(kinds, repeat=count)
    )
    if problem.ties > math.log2(MOST_STATES) + 1:
        return None
    placements = list(islice(each_placement, affordable + 1))
    closed = all_radial_states(problem, min(MOST_STATES, affordable // len(placements)))
    if closed is None:
        return None
    free = ~closed & (problem.scope.movable | problem.scope.sites)
    open_edges, plans = np.nonzero(free)[1].reshape(len(closed), problem.ties), []
    for ties, chosen in placements:
        rows = problem.scope.sites[open_edges[:, list(ties)]].all(axis=1)
        plans.append(problem.as_given(int(rows.sum()))._replace(closed=closed[rows]))
        for slot, (tie, (rating_mva, at_to_end)) in enumerate(
            zip(ties, chosen, strict=True), problem.installed
        ):
            sops = plans[-1].sops[:, slot]
            sops["edge"], sops["rating"], sops["at_to_end"] = open_edges[rows, tie], rating_mva, at_to_end
    return join(plans)


def _by_loops(ends: Array, switches: Array) -> dict[int, list[int]]:
    """Switches by the loops that they lie on, one bit a loop. Those on the same loops are in series."""
    points, numbers = np.unique(ends.ravel(), return_inverse=True)
    pairs = numbers.reshape(-1, 2).tolist()
    forest, loops = Forest(len(points), dict(enumerate(pairs))), [0] * len(pairs)
    for bit, chord in enumerate(sorted(forest.chords)):
        for switch in (chord, *(forest.path(*pairs[chord]) or ())):
            loops[switch] |= 1 << bit
    in_series: dict[int, list[int]] = {}
    for switch, bits in zip(switches.tolist(), loops, strict=True):
        in_series.setdefault(bits, []).append(switch)
    return in_series


def _independent(vectors: list[int], count: int, basis: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
    """Each choice of `count` bit vectors that is independent modulo 2. Opening those leaves a radial grid."""
    if not count:
        yield ()
        return
    for at, vector in enumerate(vectors[: len(vectors) - count + 1]):
        rest = vector
        for each in basis:
            rest = min(rest, rest ^ each)
        if rest:
            for others in _independent(vectors[at + 1 :], count - 1, (*basis, rest)):
                yield vector, *others
