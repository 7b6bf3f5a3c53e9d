"""Whether a switch state is one that the study allows."""

import math
from collections.abc import Collection, Iterable, Iterator

import numpy as np
from networkx.utils import UnionFind

from adapters.verification.physics.grid import Grid
from adapters.verification.physics.wiring import Array, islands
from schemas.feeder import Branch, Switch, Transformer
from schemas.findings import Finding
from schemas.wording import first_few

LEVEL_TOLERANCE = 0.011


class SwitchingRules:
    """What a study lets a plan do with the switches of one feeder."""

    def __init__(self, grid: Grid, findings: Iterable[Finding]) -> None:
        self.study, self.wiring = study, wiring = grid.study, grid.wiring
        self.given = frozenset(grid.feeder.open_ids)
        self.supplied_as_given = wiring.supplied(wiring.conducting(self.given))
        switches = [part for part in wiring.parts if not isinstance(part, Transformer)]
        self.switches = self.given | {part.id for part in switches}
        self.held_for_work = wiring.with_their_switches(
            part.id for part in wiring.parts if part.tagged_out or getattr(part, "earthed", False)
        )
        self._locked = wiring.with_their_switches(study.scope.locked) | self.held_for_work
        self._unlocked = wiring.with_their_switches(study.scope.operable)
        self.operable = {part.id for part in switches if self._is_operable(part) and self._is_in_scope(part)}
        self.movable = self.operable if study.reconfigure else set()
        self._stays_dead: Array = self._dead_for_work()
        self.has_dead_work = bool(self._stays_dead.any())
        self.never_parallel = sorted(
            wiring.edges_named(wiring.with_their_switches(study.switching.never_parallel))
        )
        """The edges that no step may put on a loop."""
        self._needs_supply = _with_power(grid) & ~self._stays_dead
        self._may_leave_dead = any(finding.code == "stays_unsupplied" for finding in findings)

    def _is_operable(self, part: Branch | Switch) -> bool:
        scope = self.study.scope
        if part.id in self._locked or part.phases < 3:
            return False
        if part.id in self._unlocked:
            return True
        if scope.remote_only and not part.remote:
            return False
        if isinstance(part, Branch):
            return part.switchable
        if scope.operable_kinds is not None and part.switchable is None:
            return part.kind in scope.operable_kinds
        return part.operable

    def _is_in_scope(self, part: Branch | Switch) -> bool:
        scope, wiring = self.study.scope, self.wiring
        buses = [wiring.buses[node] for node in wiring.edges[wiring.edge_of[part.id]][1:]]
        at_level = any(math.isclose(buses[0].vn_kv, kv, rel_tol=LEVEL_TOLERANCE) for kv in scope.levels_kv)
        in_area = all(bus.area in scope.areas for bus in buses)
        return (at_level or not scope.levels_kv) and (in_area or not scope.areas)

    def _dead_for_work(self) -> Array:
        """The dead nodes that closed switches join to a bus or conductor that is earthed or tagged out."""
        wiring, closed = self.wiring, self.wiring.conducting(self.given)
        nodes = [n for n in wiring.node_of.values() if wiring.buses[n].earthed or wiring.buses[n].tagged_out]
        nodes += [
            wiring.edges[edge].from_node
            for edge in wiring.edges_named(self.held_for_work)
            if closed[edge] and not isinstance(wiring.parts[edge], Switch)
        ]
        island = islands(len(wiring.buses), wiring.ends[closed])
        return np.isin(island, island[nodes]) & ~self.supplied_as_given

    def check_given(self, open_ids: Collection[str]) -> Iterator[str]:
        """The state must be the feeder's own."""
        if moved := self.given.symmetric_difference(open_ids):
            yield f"it differs from the feeder at {listed(moved)}"

    def check_state(self, open_ids: Collection[str]) -> Iterator[str]:
        """Only permitted switches move, no loop is closed, and nobody loses supply."""
        opened = set(open_ids)
        if unknown := opened - self.switches:
            yield f"it opens {listed(unknown)}, which is no switch in service"
        if len(opened) < len(open_ids):
            yield "it names an open switch twice"
        if forbidden := (opened ^ self.given) - self.movable - unknown:
            yield f"it moves {listed(forbidden)}, which may not move"
        yield from self.check_radial(self.given, opened)
        supplied = self.wiring.supplied(self.wiring.conducting(opened))
        yield from self.check_earths(supplied)
        if cut_off := self.buses_among(self.supplied_as_given & ~supplied):
            yield f"it cuts off bus {listed(cut_off)}"
        elif (waiting := self.buses_among(self._needs_supply & ~supplied)) and not self._may_leave_dead:
            yield f"it leaves bus {listed(waiting)} without supply, and no finding says so"

    def check_radial(self, open_before: Collection[str], open_after: Collection[str]) -> Iterator[str]:
        """No switch that closes between the two states lies on a loop, or joins two sources."""
        wiring = self.wiring
        stays_closed = wiring.conducting({*open_before, *open_after})
        island = islands(len(wiring.buses), wiring.ends[stays_closed], wiring.source_nodes)
        joined = UnionFind()
        for edge in sorted(wiring.edges_named(set(open_before).difference(open_after))):
            one, other = island[wiring.ends[edge]].tolist()
            if joined[one] == joined[other]:
                yield f"closing {wiring.parts[edge].id} makes a loop"
            joined.union(one, other)

    def check_earths(self, supplied: Array) -> Iterator[str]:
        """What is earthed, or dead and tagged out, stays dead."""
        if len(nodes := np.flatnonzero(self._stays_dead & supplied[: len(self._stays_dead)])):
            buses = {self.wiring.buses[node].id for node in nodes}
            yield f"it makes a section live that is earthed or tagged out, at bus {listed(buses)}"

    def buses_among(self, nodes: Array) -> list[str]:
        """The ids of the buses in a mask over nodes."""
        return [self.wiring.buses[node].id for node in np.flatnonzero(nodes[: len(self.wiring.node_of)])]


def _with_power(grid: Grid) -> Array:
    """For each node, whether it has load or generation, in some period if there are profiles."""
    injections, profiles = grid.injections, grid.profiles
    has_power = injections.in_service & (injections.stated_kva != 0)
    if profiles:
        has_power &= np.asarray(profiles.values.any(axis=0))[profiles.p_series] & (profiles.p_scale_kw != 0)
    return np.isin(np.arange(len(grid.wiring.buses)), injections.nodes[has_power])


def listed(ids: Iterable[str]) -> str:
    """Some of the ids, in an order that does not change from run to run."""
    return first_few(sorted(ids))
