"""How high each node's voltage can be. The bound depends on nothing so much, since loss falls with voltage.

It is the highest over all paths from a source. Load that does not stand on the path is taken to be supplied
from elsewhere, and generation to lie beyond it.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hsop.bounds.layout import Arc, Part
from hsop.bounds.ranges import MARGIN, Ranges, least_taken_by_edge
from hsop.model.arrays import NONE, Array, Grid

# Where generation makes paths too many to follow, the limits serve as ceilings.
MOST_STEPS, MOST_PATHS_PER_JUNCTION, PATHS_COMPARED = 200_000, 2, 8


class _Reach(NamedTuple):
    """The end of a path: its highest squared voltage, and the least impedance that lies behind it."""

    voltage: float
    resistance: float = 0.0
    reactance: float = 0.0
    risen_at: frozenset[int] = frozenset()
    """Junctions that it has passed with a rise. It may not return to them, or it would rise without end."""

    def covers(self, other: "_Reach") -> bool:
        """Whether no continuation of the other path can end higher than the same one of this."""
        behind = self.resistance <= other.resistance and self.reactance <= other.reactance
        return self.voltage >= other.voltage and behind and self.risen_at <= other.risen_at


class _Step(NamedTuple):
    """What one more arc does to a path."""

    node: int
    gain: float
    impedance: complex
    push: float
    load: complex

    def after(self, reach: _Reach) -> _Reach:
        resistance = self.gain * reach.resistance + self.impedance.real
        reactance = self.gain * reach.reactance + self.impedance.imag
        pull = 2 * (resistance * self.load.real + reactance * self.load.imag)
        return _Reach(
            self.gain * reach.voltage + self.push - pull + MARGIN, resistance, reactance, reach.risen_at
        )


class _Way(NamedTuple):
    """A chain, as far as one of its junctions can feed it."""

    chain: int
    steps: list[_Step]
    leads_on: bool
    followed: list[_Reach]


def with_ceilings(grid: Grid, part: Part, ranges: Ranges) -> Ranges:
    """Lower each node's highest voltage to what the best path from a source or a mesh allows."""

    def against_all_backfeed(arc: Arc) -> _Step:
        """Each load pulls on all of the path before it."""
        return _step(grid, ranges, arc, ranges.backfeed, complex(ranges.least_taken[arc.far]))

    def against_near_backfeed(arc: Arc) -> _Step:
        """Loads count only as what keeps distant generation from the arc."""
        return _step(grid, ranges, arc, -complex(ranges.least_inflow[arc.far]), 0j)

    high = _along_paths(grid, part, ranges.high, against_all_backfeed)
    if ranges.backfeed:
        high = np.minimum(high, _along_paths(grid, part, ranges.high, against_near_backfeed))
    for arc in (arc for arcs in reversed(part.spurs.values()) for arc in arcs):
        backfeed = -complex(ranges.least_taken[arc.far]) - least_taken_by_edge(grid, ranges, arc)
        reach = _step(grid, ranges, arc, backfeed, 0j).after(_Reach(float(high[arc.near])))
        high[arc.far] = min(high[arc.far], reach.voltage)
    return replace(ranges, high=high, may_pass_high=high == ranges.high)


def _along_paths(grid: Grid, part: Part, limits: Array, step_of: Callable[[Arc], _Step]) -> Array:
    starts = {node for arc in part.mesh for node in (arc.near, arc.far)}
    starts |= {node for node in part.hubs if node < grid.rules[0]["sources"]}
    ways = defaultdict(list)
    for number, chain in enumerate(part.chains):
        for side in (0, 1):
            arcs = chain.seen_from(side)[: max(state.reaches[side] for state in chain.states) // 2]
            leads_on = chain.through(side) is not None and chain.junction(1 - side) not in starts
            ways[chain.junction(side)].append(_Way(number, list(map(step_of, arcs)), leads_on, []))
    highest: dict[int, float] = defaultdict(float)
    arrivals, work = {node: [(NONE, _Reach(float(limits[node])))] for node in starts}, 0
    # Each round follows one more chain. A path passes each junction once at most.
    for _ in part.hubs:
        before, arrivals = arrivals, defaultdict(list)
        paths = [(way, start) for at in before for way in ways[at] for start in _entering(way, before[at])]
        for way, start in paths:
            reach, work = start, work + len(way.steps)
            if work > MOST_STEPS:
                return limits.copy()
            for step in way.steps:
                reach = step.after(reach)
                if step.node not in start.risen_at:
                    highest[step.node] = max(highest[step.node], reach.voltage)
            if way.leads_on and (end := way.steps[-1].node) not in start.risen_at:
                risen_at = start.risen_at | {end} if reach.voltage > start.voltage else start.risen_at
                arrivals[end].append((way.chain, reach._replace(risen_at=risen_at)))
    high = limits.copy()
    for node in highest.keys() - starts:
        high[node] = min(high[node], highest[node])
    return high


def _entering(way: _Way, arrivals: list[tuple[int, _Reach]]) -> Iterator[_Reach]:
    """Few paths that cover all that arrive by other chains, without those that were followed before."""
    alike = defaultdict(list)
    for came_by, reach in arrivals:
        if came_by != way.chain and not any(each.covers(reach) for each in way.followed[-PATHS_COMPARED:]):
            alike[reach.risen_at].append(reach)
    merged = sorted(map(_covering, alike.values()), key=lambda reach: -reach.voltage)
    if rest := merged[MOST_PATHS_PER_JUNCTION:]:
        merged[MOST_PATHS_PER_JUNCTION:] = [_covering(rest)]
    for reach in merged:
        if not any(each.covers(reach) for each in way.followed[-PATHS_COMPARED:]):
            way.followed.append(reach)
            yield reach


def _covering(reaches: list[_Reach]) -> _Reach:
    voltages, resistances, reactances, risen_at = zip(*reaches, strict=True)
    return _Reach(max(voltages), min(resistances), min(reactances), frozenset.intersection(*risen_at))


def _step(grid: Grid, ranges: Ranges, arc: Arc, backfeed: complex, taken: complex) -> _Step:
    edge = grid.edges[arc.edge]
    impedance, turns = complex(edge["impedance"]), abs(complex(edge["tap"])) ** 2
    gain, beyond = (1 / turns, 1.0) if arc.forward else (turns, turns)
    load = complex(max(taken.real, 0.0), max(taken.imag, 0.0))
    if min(impedance.real, impedance.imag) < 0:
        # Load raises the voltage here, so only the largest flow bounds it.
        flow = ranges.current[arc.edge] * math.sqrt(ranges.high[arc.far] / beyond)
        return _Step(arc.far, gain, 0j, 2 * beyond * abs(impedance) * float(flow), load)
    push = 2 * (impedance.real * backfeed.real + impedance.imag * backfeed.imag)
    return _Step(arc.far, gain, beyond * impedance, beyond * push, load)
