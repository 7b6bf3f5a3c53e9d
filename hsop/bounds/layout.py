"""A grid as the relaxation sees it: junctions, the chains of edges between them, and spurs.

Loops that are closed in every plan form a *mesh*. A *hub* is what takes its supply as one: all sources, a
mesh, or a single junction. A plan then chooses one state for each chain, so that one chain feeds each hub.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.model.graphs import groups, on_loops, ties_to_root
from hsop.model.problem import Problem

SOURCES = 0
"""The hub of the sources."""


class UnsupportedError(Exception):
    """The relaxation cannot hold this grid rigorously. The message says what it is about the grid."""


class Arc(NamedTuple):
    """An edge, seen from the node that feeds it."""

    edge: int
    forward: bool
    """Whether it is fed at its `from` end."""
    near: int
    far: int

    def turned(self) -> "Arc":
        return Arc(self.edge, not self.forward, self.far, self.near)


class State(NamedTuple):
    """How a chain is run.

    Its edges and inner nodes are counted in turn, so that a chain of 3 edges has 5 steps. A reach of one
    step more than the chain has feeds the junction at its other end.
    """

    reaches: tuple[int, int]
    """The steps that are fed from the chain's first junction, and from its last."""
    open_edge: int = NONE
    sop_mva: float = 0.0
    """The rating of the SOP that stands in place of the open edge."""
    at_to_end: bool = False
    new_sops: int = 0
    ops: int = 0


class Chain(NamedTuple):
    """Edges in a row between two junctions."""

    arcs: tuple[Arc, ...]
    states: tuple[State, ...]
    """In the order in which the first junction feeds more and more."""
    hubs: tuple[int, int]

    def seen_from(self, side: int) -> tuple[Arc, ...]:
        """The arcs as they are fed from its first junction (0) or from its last (1)."""
        return tuple(arc.turned() for arc in reversed(self.arcs)) if side else self.arcs

    def junction(self, side: int) -> int:
        return self.arcs[-1].far if side else self.arcs[0].near

    def through(self, side: int) -> int | None:
        """The number of the state in which this side feeds the other side's junction, if there is one."""
        number = 0 if side else len(self.states) - 1
        return number if self.states[number].reaches[side] == 2 * len(self.arcs) else None


@dataclass(frozen=True)
class Part:
    """A part of the grid that shares only sources with the rest, so that its loss is its own."""

    nodes: Array
    edges: Array
    hubs: dict[int, int]
    """The hub of each junction, sources included."""
    chains: tuple[Chain, ...]
    mesh: tuple[Arc, ...]
    spurs: dict[int, list[Arc]]
    """The arcs of spurs that leave each node. Nodes further out come first."""
    most_ops: int
    """The operations that are left for the chains, after those that every plan makes on spurs."""
    most_new_sops: int

    @property
    def most_sop_mva(self) -> float:
        """The most that the ratings of a plan's SOPs add up to."""
        states = [state for chain in self.chains for state in chain.states]
        installed = sum(state.sop_mva for state in states if not state.new_sops)
        return installed + self.most_new_sops * max((s.sop_mva for s in states if s.new_sops), default=0.0)


def find_parts(problem: Problem) -> list[Part]:
    """Raises UnsupportedError if the grid has loops of a kind that hubs and chains do not describe."""
    layout = _Layout(problem)
    return [layout.part(edges) for edges in layout.independent_edges()]


class _Layout:
    def __init__(self, problem: Problem) -> None:
        scope, edges, ends = problem.scope, problem.grid.edges, problem.network.ends
        self._problem, self._ends, self._sources = problem, ends, int(problem.rules["sources"])
        self._installed = {int(sop["edge"]): sop for sop in problem.as_given().sops[0, : problem.installed]}
        self._sites = scope.sites & (problem.rules["max_sops"] > problem.installed)
        is_installed = np.isin(np.arange(len(edges)), list(self._installed))
        live = scope.infeeds.reachable[ends].all(axis=1)
        self._closable = live & (edges["given_closed"] | scope.movable) & ~is_installed
        self._used = self._closable | self._sites | is_installed
        self._fixed = self._closable & ~scope.movable
        self._meshed, self._hub = self._find_hubs()
        feeding = zip(scope.infeeds.edges.tolist(), scope.infeeds.feeding_nodes.tolist(), strict=True)
        self._fed_from = dict(feeding)

    def _find_hubs(self) -> tuple[Array, Array]:
        problem, ends, nodes = self._problem, self._ends, len(self._problem.network.buses)
        ties, meshed = ties_to_root(np.arange(1, self._sources)), np.zeros(len(ends), bool)
        meshed[self._fixed] = on_loops(nodes, np.vstack((ends[self._fixed], ties)))[: self._fixed.sum()]
        hub = groups(nodes, np.vstack((ends[meshed], ties)))
        # Every plan closes as many edges as this one, so if it joins the hubs as a tree, they all do.
        tree = hub[ends[problem.scope.nearest_radial & self._closable & ~meshed]]
        live = np.unique(hub[problem.scope.infeeds.reachable])
        if len(tree) != len(live) - 1 or groups(nodes, tree)[live].any():
            raise UnsupportedError("has a loop through transformers that switching moves, but does not open")
        if (meshed & problem.grid.edges["tapped"] & problem.scope.spare[ends].any(axis=1)).any():
            raise UnsupportedError("has transformers in parallel in a part that is dead and unloaded")
        return meshed, hub

    def independent_edges(self) -> list[Array]:
        """The edges of each part. Those with nothing to choose make one part together."""
        problem, used = self._problem, np.flatnonzero(self._used)
        ends = self._ends[used]
        budgeted = self._sites.any() or problem.study.max_switch_ops is not None
        label = groups(len(self._hub), ends[ends.min(axis=1) >= self._sources])[ends.max(axis=1)]
        label = np.where(np.isin(label, label[~self._fixed[used]]) & (not budgeted), label, NONE)
        return [used[label == each] for each in np.unique(label)]

    def part(self, edges: Array) -> Part:
        leaving: dict[int, dict[int, Arc]] = defaultdict(dict)
        for edge, (one, other) in zip(edges.tolist(), self._ends[edges].tolist(), strict=True):
            leaving[one][edge] = Arc(edge, True, one, other)
            leaving[other][edge] = leaving[one][edge].turned()
        nodes, spurs = np.array(sorted(leaving)), self._cut_spurs(leaving)
        mesh = tuple(leaving[self._ends[edge, 0]][edge] for edge in edges[self._meshed[edges]].tolist())
        meshed = {node for arc in mesh for node in (arc.near, arc.far)}
        hubs = {
            node: int(self._hub[node])
            for node, arcs in leaving.items()
            if len(arcs) != 2 or node < self._sources or node in meshed
        }
        chains, taken = [], {arc.edge for arc in mesh}
        for first in (arc for junction in hubs for arc in leaving[junction].values()):
            if first.edge not in taken:
                arcs = [first]
                while arcs[-1].far not in hubs:
                    arcs += [arc for arc in leaving[arcs[-1].far].values() if arc.edge != arcs[-1].edge]
                taken.add(arcs[-1].edge)
                chains.append(Chain(tuple(arcs), self._states(arcs), (hubs[first.near], hubs[arcs[-1].far])))
        rules, scope = self._problem.rules, self._problem.scope
        on_spurs = [arc for arcs in spurs.values() for arc in arcs]
        most_ops = int(rules["max_ops"]) - sum(
            self._closes(arc) and not scope.spare[arc.far] for arc in on_spurs
        )
        most_new_sops = int(rules["max_sops"]) - self._problem.installed
        return Part(nodes, edges, hubs, tuple(chains), mesh, spurs, most_ops, most_new_sops)

    def _cut_spurs(self, leaving: dict[int, dict[int, Arc]]) -> dict[int, list[Arc]]:
        """Take the spurs out of `leaving`."""
        cut, tips = [], [node for node, arcs in leaving.items() if len(arcs) == 1 and node >= self._sources]
        for tip in tips:
            [inward] = leaving.pop(tip).values()
            cut.append(leaving[inward.far].pop(inward.edge))
            if len(leaving[inward.far]) == 1 and inward.far >= self._sources:
                tips.append(inward.far)
        spurs: dict[int, list[Arc]] = {node: [] for node in (*tips, *leaving)}
        for arc in cut:
            spurs[arc.near].append(arc)
        return spurs

    def _states(self, arcs: list[Arc]) -> tuple[State, ...]:
        steps = 2 * len(arcs)
        states = [State((0, steps)), *self._open_states(arcs), State((steps, 0))]
        never_closed = {arc.edge for arc in arcs if not self._closable[arc.edge]}
        # A transformer between levels feeds one way only.
        one_way = [
            (0, 2 * place + 1) if self._fed_from[arc.edge] == arc.near else (1, steps - 2 * place - 1)
            for place, arc in enumerate(arcs)
            if arc.edge in self._fed_from
        ]
        return tuple(
            state._replace(ops=self._ops(arcs, state))
            for state in states
            if never_closed <= {state.open_edge} and all(state.reaches[side] >= at for side, at in one_way)
        )

    def _open_states(self, arcs: list[Arc]) -> Iterator[State]:
        rules = self._problem.rules
        for place, arc in enumerate(arcs):
            if self._fixed[arc.edge]:
                continue
            before, after, sop = 2 * place, 2 * (len(arcs) - place - 1), self._installed.get(arc.edge)
            if sop is None:
                yield State((before, after), arc.edge)
            if sop is None and not self._sites[arc.edge]:
                continue
            rating_mva = float(rules["new_sop_mva"] if sop is None else sop["rating"])
            conductor, new = self._problem.grid.edges[arc.edge], int(sop is None)
            if not (rules["keeps_conductor"] and (conductor["impedance"] or conductor["charged"])):
                yield State((before, after), arc.edge, rating_mva, False, new)
                continue
            # A physical SOP leaves its conductor fed from the side that it does not stand at.
            for far in (False, True) if sop is None else (bool(sop["at_to_end"]) == arc.forward,):
                yield State((before + far, after + (not far)), arc.edge, rating_mva, far == arc.forward, new)

    def _closes(self, arc: Arc) -> bool:
        return not self._problem.grid.given_closed[arc.edge]

    def _ops(self, arcs: list[Arc], state: State) -> int:
        """A switch that would feed only spare nodes is left open, and does not count."""
        ops = int(state.open_edge != NONE and self._problem.grid.given_closed[state.open_edge])
        if not any(map(self._closes, arcs)):
            return ops
        for reach, way in zip(state.reaches, (arcs, [arc.turned() for arc in reversed(arcs)]), strict=True):
            fed = way[: reach // 2]
            while fed and not state.sop_mva and self._problem.scope.spare[fed[-1].far]:
                fed.pop()
            ops += sum(map(self._closes, fed))
        return ops
