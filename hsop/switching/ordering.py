"""A depth-first search for the order that breaks limits least, and then interrupts least."""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

from hsop.switching.moves import Move, Moves
from hsop.switching.simulator import Operation
from hsop.switching.states import State

# Moves that are compared before the best is taken: if one of them is safe, and if none is.
CHOICE_IF_SAFE, CHOICE_IF_UNSAFE = 3, 24
# Work that may go into going back on a first order, in solved nodes, and what a solve costs beside its nodes.
WORK_FOR_SAFETY, WORK_FOR_SUPPLY = 4_000_000, 600_000
NODES_OF_OVERHEAD = 2000
# Work after which the first order is finished with the least choice.
WORK_FOR_FIRST_ORDER = 12_000_000

Cost = tuple[float, float]


class _Stop(NamedTuple):
    """A state on the path, how it was reached, and the moves that are still to try from it."""

    cost: Cost
    operations: list[Operation]
    moves: Iterator[Move]


def find_order(moves: Moves) -> list[Operation]:
    """The first order is greedy. Others are tried until one is safe or the work is spent."""
    states, prepared = moves.states, moves.preparation()
    first = prepared[-1].after if prepared else states.start
    if moves.arrived(first):
        return prepared
    best: list[Operation] = []
    best_cost: Cost = (math.inf, math.inf)
    path, reached, first_work = (
        [_Stop((0.0, 0.0), prepared, _best_first(moves, first))],
        {first: (0.0, 0.0)},
        0,
    )
    while path and best_cost > (0.0, 0.0):
        if best and _work(moves) - first_work > (WORK_FOR_SAFETY if best_cost[0] else WORK_FOR_SUPPLY):
            break
        move = next(path[-1].moves, None)
        if move is None:
            path.pop()
            continue
        excess, interrupted_kw = path[-1].cost
        cost = round(excess + move.excess, 9), round(interrupted_kw + move.interrupted_kw, 6)
        state = move.operations[-1].after
        if cost >= min(best_cost, reached.get(state, best_cost)):
            continue
        reached[state] = cost
        if moves.arrived(state):
            best, best_cost = [each for stop in path for each in stop.operations] + move.operations, cost
            first_work = first_work or _work(moves)
        else:
            path.append(_Stop(cost, move.operations, _best_first(moves, state)))
    return best


def _work(moves: Moves) -> int:
    return moves.states.solves * (len(moves.states.problem.grid.nodes) + NODES_OF_OVERHEAD)


def _best_first(moves: Moves, state: State) -> Iterator[Move]:
    """A move with nothing against it comes at once. The others wait until a few can be compared."""
    waiting: list[tuple[float, float, float, int, Move]] = []
    for number, move in enumerate(moves.from_state(state)):
        heapq.heappush(waiting, (move.excess, move.interrupted_kw, move.extra_excess, number, move))
        if len(waiting) >= _choice(moves, waiting[0][-1]):
            yield heapq.heappop(waiting)[-1]
    yield from (entry[-1] for entry in sorted(waiting))


def _choice(moves: Moves, best: Move) -> int:
    """How many moves must have been seen before this one is taken."""
    unavoidable = not moves.states.problem.study.switching.close_loops
    hurried = _work(moves) > WORK_FOR_FIRST_ORDER
    if best.excess or (best.interrupted_kw and not unavoidable):
        return CHOICE_IF_SAFE if hurried else CHOICE_IF_UNSAFE
    return CHOICE_IF_SAFE if (best.extra_excess or best.interrupted_kw) and not hurried else 1
