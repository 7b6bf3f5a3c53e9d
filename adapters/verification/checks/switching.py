"""Whether a switch state is one that the study allows."""

import math
from collections.abc import Collection, Iterable, Iterator

import numpy as np
from networkx.utils import UnionFind

from adapters.verification.wiring import Edge, Wiring
from schemas.feeder import Branch, Feeder, Injection, Switch, Transformer
from schemas.study import ScopeSettings, Study
from schemas.switching import Step
from schemas.wording import first_few

LEVEL_TOLERANCE = 0.011


class SwitchingRules:
    """What a study lets a plan do with the switches of one feeder."""

    def __init__(self, feeder: Feeder, study: Study) -> None:
        self.study = study
        self.wiring = wiring = Wiring(feeder)
        self.given = frozenset(feeder.open_ids)
        self.supplied_as_given = wiring.supplied(wiring.conducting(self.given))
        self._buses = {bus.id: bus for bus in feeder.buses}
        switches = [edge.part for edge in wiring.edges if not isinstance(edge.part, Transformer)]
        self.switches = self.given | {part.id for part in switches}
        self.operable = {
            part.id for part in switches if _is_operable(part, study.scope) and self._is_in_scope(part)
        }
        injections: tuple[Injection, ...] = (*feeder.loads, *feeder.generators)
        self._with_power = {part.bus for part in injections if part.in_service and (part.p_kw or part.q_kvar)}

    def _is_in_scope(self, part: Branch | Switch) -> bool:
        scope = self.study.scope
        ends = (
            (part.from_bus, part.to_bus) if isinstance(part, Branch) else (part.bus, part.to_bus or part.bus)
        )
        buses = [self._buses[bus] for bus in ends]
        at_level = any(math.isclose(buses[0].vn_kv, kv, rel_tol=LEVEL_TOLERANCE) for kv in scope.levels_kv)
        in_area = all(bus.area in scope.areas for bus in buses)
        return (at_level or not scope.levels_kv) and (in_area or not scope.areas)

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
        movable = self.operable if self.study.reconfigure else set()
        if forbidden := (opened ^ self.given) - movable - unknown:
            yield f"it moves {listed(forbidden)}, which may not move"
        edges = self.wiring.conducting(opened)
        yield from self._check_radial(edges)
        yield from self._check_supply(edges, opened, movable)

    def _check_radial(self, edges: list[Edge]) -> Iterator[str]:
        islands = self.wiring.islands([edge for edge in edges if edge.part.id not in self.given])
        islands[np.isin(islands, islands[self.wiring.source_nodes])] = -1
        joined = UnionFind()
        for part, from_node, to_node in edges:
            if part.id in self.given:
                if joined[islands[from_node]] == joined[islands[to_node]]:
                    yield f"closing {part.id} makes a loop"
                joined.union(islands[from_node], islands[to_node])

    def _check_supply(self, edges: list[Edge], opened: set[str], movable: set[str]) -> Iterator[str]:
        wiring = self.wiring
        supplied = wiring.supplied(edges)
        dead = {bus: node for bus, node in wiring.node_of.items() if not supplied[node]}
        if cut_off := [bus for bus, node in dead.items() if self.supplied_as_given[node]]:
            yield f"it cuts off bus {listed(cut_off)}"
        elif waiting := dead.keys() & self._with_power:
            reachable = wiring.supplied(
                wiring.conducting(opened - self._surely_planned(edges, opened, movable))
            )
            if missed := [bus for bus in waiting if reachable[dead[bus]]]:
                yield f"it leaves bus {listed(missed)} without the supply that switching could give"

    def _surely_planned(self, edges: list[Edge], opened: set[str], movable: set[str]) -> set[str]:
        """The movable switches that the engine has no reason of its own to leave alone.

        It may spare those of transformers, those near missing phases, and those of meshed levels. Where loops
        remain, only a move shows that a level is radial.
        """
        wiring = self.wiring
        if any(edge.part.phases < 3 for edge in wiring.edges):
            return set()
        transformers = {edge.part.id for edge in wiring.edges if isinstance(edge.part, Transformer)}
        levels = wiring.islands([edge for edge in wiring.edges if edge.part.id not in transformers])
        level_of = {
            part.id: levels[node]
            for part, node, _ in wiring.edges
            if part.id in movable and getattr(part, "element", None) not in transformers
        }
        shown = opened ^ self.given if wiring.loops(edges) else movable
        radial = {level_of.get(switch) for switch in shown}
        installed = {sop.site for sop in self.study.sites.installed}
        return {switch for switch, level in level_of.items() if level in radial} - installed


def _is_operable(part: Branch | Switch, scope: ScopeSettings) -> bool:
    if part.id in scope.locked or part.phases < 3:
        return False
    if part.id in scope.operable:
        return True
    if scope.remote_only and not part.remote:
        return False
    if isinstance(part, Branch):
        return part.switchable
    if scope.operable_kinds is not None and part.switchable is None:
        return part.kind in scope.operable_kinds
    return part.operable


def check_steps(before: Iterable[str], steps: Iterable[Step], after: Iterable[str]) -> Iterator[str]:
    """The steps must lead from one state to the other."""
    opened = set(before)
    for step in steps:
        if step.action in ("open", "close"):
            if (step.switch in opened) == (step.action == "open"):
                yield f"a step would {step.action} {step.switch}, which stands so already"
                return
            opened ^= {step.switch}
    if missed := opened.symmetric_difference(after):
        yield f"its steps leave {listed(missed)} in the wrong state"


def listed(ids: Iterable[str]) -> str:
    """Some of the ids, in an order that does not change from run to run."""
    return first_few(sorted(ids))
