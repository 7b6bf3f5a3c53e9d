"""Where to split a case, so that the bounds of both halves rise the most."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from hsop.bounds.cases import Allowed
from hsop.bounds.layout import Part
from hsop.bounds.ranges import Ranges
from hsop.bounds.relaxation import Blend
from hsop.model.arrays import Grid
from hsop.model.graphs import distances

# A weight below this is the solver's noise.
LEAST_WEIGHT = 1e-4
# How many of a chain's own outcomes those of all chains count for.
COMMON_EXPERIENCE = 0.3
# States that serve the same load still differ in where an SOP stands. That counts as this share of a flow.
PLACE_AS_FLOW = 0.02


class Split(NamedTuple):
    """Two halves of one chain's states."""

    chain: int
    halves: tuple[tuple[int, ...], ...]
    by_sop: bool = False
    """Whether one half builds an SOP and the other none. Otherwise they open before and after a point."""
    promise_mw: float = 0.0

    def cases(self, allowed: Allowed) -> list[Allowed]:
        return [(*allowed[: self.chain], half, *allowed[self.chain + 1 :]) for half in self.halves]


class Branching:
    """A split moves flow round a loop, which costs that flow squared times the loop's resistance.

    Each chain's estimate is corrected by how its earlier splits turned out.
    """

    def __init__(self, grid: Grid, part: Part, ranges: Ranges) -> None:
        self._part, self._feeder_mva = part, ranges.feeder_mva
        edges, resistance = grid.edges[part.edges], np.maximum(grid.edges["impedance"].real, 1e-12)
        ends = np.column_stack((edges["from_node"], edges["to_node"])).astype(np.int64)
        upstream = distances(
            len(grid.nodes), ends, resistance[part.edges], np.arange(grid.rules[0]["sources"])
        )
        self._loop_resistance, self._served_mva = [], []
        for chain in part.chains:
            own = resistance[[arc.edge for arc in chain.arcs]].sum()
            self._loop_resistance.append(own + upstream[[chain.junction(0), chain.junction(1)]].sum())
            served = np.cumsum([0.0, *ranges.flow_size[[arc.far for arc in chain.arcs[:-1]]], 0.0])
            self._served_mva.append(served[[state.reaches[0] // 2 for state in chain.states]])
        self._log_ratios: dict[object, float] = defaultdict(float)
        self._counts: dict[object, int] = defaultdict(int)

    def options(self, allowed: Allowed, blends: list[Blend]) -> list[Split]:
        """The best splits of each chain that mixes states. Without a mix, one that leads toward a plan."""
        splits = [
            split
            for number, blend in enumerate(blends)
            if blend.weights.max() < 1 - LEAST_WEIGHT
            for split in self._splits(number, allowed[number], blend)
        ]
        if splits:
            return splits
        number = max(range(len(allowed)), key=lambda each: len(allowed[each]))
        chosen = allowed[number][blends[number].weights.argmax()]
        return [Split(number, ((chosen,), tuple(state for state in allowed[number] if state != chosen)))]

    def expected_rise_mw(self, split: Split) -> float:
        own, common = (split.chain, split.by_sop), split.by_sop
        usual = self._log_ratios[common] / max(self._counts[common], 1)
        log_ratio = (self._log_ratios[own] + COMMON_EXPERIENCE * usual) / (
            self._counts[own] + COMMON_EXPERIENCE
        )
        return split.promise_mw * math.exp(log_ratio)

    def learn(self, split: Split, rise_mw: float) -> None:
        for key in (split.by_sop, (split.chain, split.by_sop)) if min(split.promise_mw, rise_mw) > 0 else ():
            self._log_ratios[key] += math.log(rise_mw / split.promise_mw)
            self._counts[key] += 1

    def _splits(self, number: int, states: tuple[int, ...], blend: Blend) -> list[Split]:
        chain, weights, resistance = self._part.chains[number], blend.weights, self._loop_resistance[number]
        flows = self._served_mva[number][list(states)]
        for side, place, sign in ((0, -1, 1.0), (1, 0, -1.0)):
            if chain.through(side) == states[place]:
                flows[place] += sign * min(blend.passed_on_mva[side], 1e9) / max(weights[place], LEAST_WEIGHT)
        flows += PLACE_AS_FLOW * self._feeder_mva * np.linspace(0, 1, len(states))
        ahead, moment = np.cumsum(weights)[:-1], np.cumsum(weights * (flows - weights @ flows))[:-1]
        variance = moment**2 / np.maximum(ahead * (1 - ahead), LEAST_WEIGHT)
        cut = int(variance.argmax())
        splits = [Split(number, (states[: cut + 1], states[cut + 1 :]), False, variance[cut] * resistance)]
        builds = np.array([chain.states[state].new_sops > 0 for state in states])
        if LEAST_WEIGHT < (share := weights[builds].sum()) < 1 - LEAST_WEIGHT:
            halves = tuple(tuple(np.array(states)[half].tolist()) for half in (~builds, builds))
            splits.append(Split(number, halves, True, share * (1 - share) * self._feeder_mva**2 * resistance))
        return splits
