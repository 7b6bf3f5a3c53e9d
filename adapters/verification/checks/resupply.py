"""Whether a resupply may be switched, whom it leaves dark, and whether its state keeps the limits."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from adapters.verification.audit import Audit
from adapters.verification.checks.converters import BALANCE_TOLERANCE_MW, check_set_points
from adapters.verification.checks.limits import WORSE, Breach, Breaches, Key, find_breaches
from adapters.verification.checks.sheet import SET_POINTS
from adapters.verification.checks.short_time import RESPONSE_WIDENS, SLACK
from adapters.verification.checks.switching import listed
from adapters.verification.physics.circuit import NoSolutionError
from adapters.verification.physics.flows import Flows
from adapters.verification.physics.grid import State
from adapters.verification.physics.isolation import Cleared, Protection, SupplyPaths
from adapters.verification.physics.regulators import settle
from schemas.plan import Plan
from schemas.reliability import SopSetting


class Resupplied(NamedTuple):
    """One fault, with what a result says is done about it."""

    fault: Cleared
    operated: frozenset[int]
    sops: Sequence[SopSetting]

    @property
    def forming(self) -> list[SopSetting]:
        """The SOPs that form a grid."""
        return [sop for sop in self.sops if sop.forms_grid_at]


def period_of_highest_load(audit: Audit) -> int | None:
    """None without profiles."""
    profiles, injections = audit.profiles, audit.grid.injections
    if profiles is None:
        return None
    scale_kw = profiles.p_scale_kw * (injections.is_load & injections.in_service)
    return int(
        (profiles.values @ np.bincount(profiles.p_series, scale_kw, profiles.values.shape[1])).argmax()
    )


class FaultedGrid:
    """The faults of one published state."""

    def __init__(self, audit: Audit, plan: Plan, period: int | None) -> None:
        self.audit, self._grid, self._wiring = audit, audit.grid, audit.grid.wiring
        self.standing = State(frozenset(plan.open), plan.sops, period=period)
        self.paths = SupplyPaths(self._wiring, plan.open)
        self.protection = Protection(self.paths, audit.study)
        self.widen = RESPONSE_WIDENS if self._grid.has_responding_generators else 1
        self._units = {sop.site: sop for sop in plan.sops}
        injections = self._grid.injections
        load_kw = self._grid.nominal_kva([period])[:, 0].real.clip(min=0) * injections.is_load
        self._load_kw = np.bincount(injections.nodes, load_kw, len(self._wiring.buses))

    def load_kw(self, nodes: Collection[int]) -> float:
        """Generation does not lessen it."""
        return float(self._load_kw[list(nodes)].sum())

    def ids(self, edges: Collection[int]) -> frozenset[str]:
        """What results call these edges."""
        return frozenset(self._wiring.parts[edge].id for edge in edges)

    def check_operations(self, case: Resupplied, most: int | None, *, crew: bool = True) -> Iterator[str]:
        """Only permitted switches move, and only SOPs that are there run."""
        study, operated = self.audit.study, self.ids(case.operated)
        barred = (operated - self.audit.rules.operable) | (operated & self._units.keys())
        manual = {edge for edge in case.operated if not getattr(self._wiring.parts[edge], "remote", False)}
        barred |= self.ids(case.operated & case.fault.opened) | self.ids(() if crew else manual)
        if barred:
            yield f"it moves {listed(barred)}, which may not move"
        if most is not None and len(operated) + len(case.forming) > most:
            yield f"it takes more than {most} operations"
        if strange := {sop.site for sop in case.sops} - self._units.keys():
            yield f"there is no SOP at {listed(strange)}"
            return
        if case.forming and not study.outages.grid_forming:
            yield "an SOP forms a grid, which the study does not allow"
        yield from check_set_points(self.state(case).sops if case.sops else (), study)

    def unserved(self, case: Resupplied, subject: str) -> set[int]:
        """The nodes that stay dark. Raises VerificationError if a healthy one does, or the fault is fed."""
        fault, moved = case.fault, case.fault.opened ^ case.operated
        off_grid = self.paths.lost(moved) if case.operated else fault.dark_nodes
        dark, problems = off_grid, []
        if case.forming:
            state = self.state(case)
            terminals = self._forming_nodes(state, case)
            supplied = self._grid.with_sources_at(terminals).layout(state).supplied
            dark = {node for node in off_grid if not supplied[node]}
            if self._grid.layout(state).supplied[terminals].any():
                problems.append("an SOP forms a grid at a terminal that has supply")
        if cut_off := off_grid - fault.dark_nodes:
            problems.append(f"it cuts off bus {listed(self._wiring.buses[node].id for node in cut_off)}")
        if not fault.faulted_nodes <= dark:
            problems.append("it feeds the fault")
        running = {sop.site for sop in case.sops if not sop.forms_grid_at}
        if wrong := running ^ {site for site in self._units if self._has_both_sides(site, off_grid)}:
            problems.append(f"it is wrong about whether the SOP at {listed(wrong)} runs")
        self.audit.require(subject, problems)
        return dark

    def isolated(self, fault: Cleared) -> State:
        """An SOP that has lost supply on either side is disconnected."""
        sops = tuple(sop for sop in self.standing.sops if self._has_both_sides(sop.site, fault.dark_nodes))
        return replace(self.standing, open=self.standing.open | self.ids(fault.opened), sops=sops)

    def state(self, case: Resupplied) -> State:
        """After resupply."""
        sops = tuple(
            self._units[sop.site].model_copy(update={name: getattr(sop, name) for name in SET_POINTS})
            for sop in case.sops
        )
        return replace(
            self.standing, open=self.isolated(case.fault).open ^ self.ids(case.operated), sops=sops
        )

    def solve(self, case: Resupplied, subject: str) -> Flows | None:
        """None if there is no solution. Raises VerificationError for a loop, or an island out of balance."""
        state, rules = self.state(case), self.audit.rules
        nodes = self._forming_nodes(state, case)
        flows = self._solve(state, nodes)
        if case.operated:
            self.audit.require(subject, rules.check_radial(self.isolated(case.fault).open, state.open))
        if flows:
            layout = flows.circuit.layout
            stranded = [f"the SOP at {site} has a terminal without supply" for site in layout.stranded_sites]
            self.audit.require(
                subject, rules.check_earths(layout.supplied), stranded, _check_islands(flows, nodes)
            )
        return flows

    def breaches(self, flows: Flows) -> Breaches:
        """Of the lasting limits."""
        return find_breaches(self._grid, flows, widen=self.widen)

    def beyond_standing(self, breaches: Breaches) -> dict[Key, Breach]:
        """The limits that are broken further than before any fault."""
        return _worse(breaches.worst, self._standing_breaches) if breaches.certain[0] else {}

    def check_no_worse(self, case: Resupplied, beyond: dict[Key, Breach]) -> Iterator[str]:
        """A limit may stay broken only as far as the isolated fault breaks it."""
        flows = self._solve(self.isolated(case.fault), []) if beyond else None
        for (kind, element), breach in _worse(beyond, self.breaches(flows).worst if flows else {}).items():
            yield f"it gives an {kind} of {breach.value:.7g} at {element}, against {breach.limit:g}"

    @cached_property
    def _standing_breaches(self) -> dict[Key, Breach]:
        flows = self._solve(self.standing, [])
        return self.breaches(flows).worst if flows else {}

    def _has_both_sides(self, site: str, dark: Collection[int]) -> bool:
        return not any(node in dark for node in self.paths.ends[self._wiring.edge_of[site]])

    def _forming_nodes(self, state: State, case: Resupplied) -> list[int]:
        sides = [
            (row, int(sop.forms_grid_at != "from")) for row, sop in enumerate(case.sops) if sop.forms_grid_at
        ]
        return [int(self._grid.layout(state).sop_nodes[place]) for place in sides]

    def _solve(self, state: State, forming_nodes: list[int]) -> Flows | None:
        grid = self._grid.with_sources_at(forming_nodes) if forming_nodes else self._grid
        try:
            return grid.solve(settle(grid, state)[0] if grid.regulators else state, confirm=True)
        except NoSolutionError:
            return None


def _worse(breaches: dict[Key, Breach], before: dict[Key, Breach]) -> dict[Key, Breach]:
    """Any switching moves a limit that is broken already, so that may get a little worse."""

    def is_worse(key: Key, breach: Breach) -> bool:
        kind, _ = key
        return (
            key not in before
            or WORSE[kind] * (breach.value - before[key].value) > SLACK[kind] + 2 * breach.margin
        )

    return {key: breach for key, breach in breaches.items() if breach.certain and is_worse(key, breach)}


def _check_islands(flows: Flows, nodes: list[int]) -> Iterator[str]:
    """A terminal that forms a grid feeds in just what its island takes."""
    layout = flows.circuit.layout
    for node in nodes:
        leaving_mva = flows.power_kva[layout.ends == node, 0].sum() / 1e3
        shunt_mva = flows.circuit.shunts_pu[node].conjugate() * flows.vm_pu[node, 0] ** 2
        lacking_mva = abs(leaving_mva + shunt_mva + flows.taken_mva[node, 0])
        if lacking_mva > BALANCE_TOLERANCE_MW:
            yield f"the grid that an SOP forms is out of balance by {1e3 * lacking_mva:.3f} kVA"
