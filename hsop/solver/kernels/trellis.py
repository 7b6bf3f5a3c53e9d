"""The cheapest way through a table of costs, by dynamic programming."""

from typing import NamedTuple

from hsop.model.arrays import NONE, Array
from hsop.solver.kernels.compiler import entry, inlined


class Trellis(NamedTuple):
    """A choice of state in every period. A *level* stands for what is left of the limits on operations."""

    costs: Array  # [period, state]
    held_costs: Array  # [period, state]: from that period until a change is allowed again
    released: Array  # [period]: when that is
    days: Array  # [period], and one more for the end
    change_costs: Array  # [table, to, from]
    cost_tables: Array  # [period]: which table holds then
    change_kinds: Array  # [to, from]
    after_change: Array  # [level, kind]: the next level, or NONE if the change is not allowed
    at_dawn: Array  # [level]: the next level when a day begins


@inlined
def _level_at(trellis: Trellis, level: int, period: int, later: int) -> int:
    return trellis.at_dawn[level] if trellis.days[later] != trellis.days[period] else level


@inlined
def _offer_changes(trellis: Trellis, period: int, level: int, values: Array, choices: Array) -> None:
    released, after_change = trellis.released[period], trellis.after_change[level]
    later, best = values[released % len(values)], values[period % len(values), level]
    dawns = trellis.days[released] != trellis.days[period]
    for target in range(len(best)):
        held = trellis.held_costs[period, target]
        # Having fewer operations left is never better, so this bounds what a change can give.
        floor = held + later[trellis.at_dawn[level] if dawns else level, target]
        costs, kinds = trellis.change_costs[trellis.cost_tables[period], target], trellis.change_kinds[target]
        for state in range(len(best)):
            if floor + costs[state] < best[state] and after_change[kinds[state]] != NONE:
                after = after_change[kinds[state]]
                offer = held + costs[state] + later[trellis.at_dawn[after] if dawns else after, target]
                if offer < best[state]:
                    best[state], choices[state] = offer, target


@entry
def find_cheapest_path(trellis: Trellis, start: int, values: Array, choices: Array, path: Array) -> float:
    """Dynamic programming from the end back. Gives the cost of the path, which starts at level 0.

    `values` [ring, level, state] starts as zeros, and outlasts any hold. `choices` is [period, level, state].
    """
    periods, states = trellis.costs.shape
    for period in range(periods - 1, -1, -1):
        now, following = values[period % len(values)], values[(period + 1) % len(values)]
        for level in range(len(now)):
            stayed = following[_level_at(trellis, level, period, period + 1)]
            for state in range(states):
                now[level, state] = trellis.costs[period, state] + stayed[state]
                choices[period, level, state] = state
            _offer_changes(trellis, period, level, values, choices[period, level])
    period, level, state = 0, 0, start
    while period < periods:
        target, until = choices[period, level, state], period + 1
        if target != state:
            level, until = (
                trellis.after_change[level, trellis.change_kinds[target, state]],
                trellis.released[period],
            )
        for held in range(period, until):
            path[held] = target
        level, period, state = _level_at(trellis, level, period, until), until, target
    return values[0, 0, start]
