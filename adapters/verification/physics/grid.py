"""Solves any state of one feeder, in one period or in many."""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from adapters.verification.physics.circuit import Circuit, NoSolutionError
from adapters.verification.physics.demand import Demand
from adapters.verification.physics.equipment import Equipment, Positions
from adapters.verification.physics.flows import Flows
from adapters.verification.physics.injections import (
    Injections,
    follows_voltage,
)
from adapters.verification.physics.wiring import Array, Layout, Sites, Wiring
from schemas.feeder import Feeder, Regulated, Shunt, Source, Transformer
from schemas.plan import ControlState, Sop
from schemas.profiles import Profiles
from schemas.study import Study

NODES_KEPT = 100_000
"""Circuits are kept for the next state that is laid out alike, up to this many nodes in all."""
NODES_AT_ONCE = 30_000


@dataclass(frozen=True, eq=False)
class State:
    """All that settles a power flow."""

    open: frozenset[str]
    """What does not conduct, SOP sites included. After a fault that may be any branch or transformer."""
    sops: tuple[Sop, ...] = ()
    positions: Positions = field(default_factory=dict)
    """Taps and banks that are not named stand as the feeder states them."""
    generator_kvar: Mapping[str, float] | None = None
    """The reactive power of generators with a control. If empty, they respond to the grid."""
    period: int | None = None
    """The period of the profiles. If empty, load and generation are the feeder's own."""
    hunting: frozenset[tuple[str, str]] = frozenset()
    """The controls of which a result says that they never come to rest, by `kind` and `element`."""

    @classmethod
    def of(
        cls,
        open_ids: Iterable[str],
        sops: Iterable[Sop],
        controls: Sequence[ControlState],
        period: int | None,
    ) -> "State":
        """The state that a result publishes, with every control where it says."""
        positions: Positions = {(c.kind, c.element): c.position for c in controls if c.position is not None}
        generator_kvar = {c.element: c.q_kvar for c in controls if c.q_kvar is not None}
        hunting = frozenset((c.kind, c.element) for c in controls if c.hunts)
        return cls(frozenset(open_ids), tuple(sops), positions, generator_kvar, period, hunting)

    @property
    def sites(self) -> Sites:
        """Where its SOPs stand."""
        return tuple((sop.site, sop.end) for sop in self.sops)

    @property
    def circuit_key(self) -> tuple:
        """Equal for states that differ only in power."""
        return self.open, self.sites, tuple(self.positions.items())


class Grid:
    """One feeder under one study."""

    def __init__(self, feeder: Feeder, study: Study, profiles: Profiles | None = None) -> None:
        self.feeder, self.study, self.profiles = feeder, study, profiles
        self.wiring = wiring = Wiring(feeder)
        if not wiring.sources:
            raise NoSolutionError("no source is in service")
        self.equipment = Equipment(feeder, wiring)
        self.injections = Injections(feeder, wiring, frozen=study.freeze_controls)
        self.band_pu = np.array([study.voltage_band_pu(bus) for bus in wiring.buses])
        self.rests_in_doubt = False
        """Whether taps and banks have been settled that another solver might rightly leave elsewhere."""
        self.states_kept = 3 + NODES_KEPT // (len(wiring.buses) + 200)
        kept = lru_cache(maxsize=self.states_kept)
        self._layout: Callable[..., Layout] = kept(self._new_layout)
        self._circuit: Callable[..., Circuit] = kept(self._new_circuit)

    @cached_property
    def regulators(self) -> dict[tuple[str, str], Transformer | Shunt]:
        """The taps and banks that move, by the `kind` and `element` that results give them."""
        transformers = [part for part in self.wiring.parts if isinstance(part, Transformer)]
        parts: list[Transformer | Shunt] = [*transformers, *self.equipment.shunts]
        return {
            ("tap" if isinstance(part, Transformer) else "shunt", part.id): part
            for part in parts
            if self._regulates(part)
        }

    def _regulates(self, part: Regulated) -> bool:
        return part.target_vm_pu is not None and not self.study.freeze_controls

    @cached_property
    def has_responding_generators(self) -> bool:
        """Whether any generator holds a voltage or follows Q(U)."""
        return any(map(follows_voltage, self.injections.controlled.values()))

    def with_sources_at(self, nodes: Sequence[int]) -> "Grid":
        """The grid in which these nodes of a layout hold 1 pu too, as an SOP does that forms a grid."""
        other, wiring = copy.copy(self), copy.copy(self.wiring)
        wiring.sources = [*wiring.sources, *(Source(id="SOP", bus="SOP") for _ in nodes)]
        wiring.source_nodes = np.append(wiring.source_nodes, nodes).astype(int)
        other.wiring, other._layout, other._circuit = wiring, other._new_layout, other._new_circuit
        return other

    def layout(self, state: State) -> Layout:
        """What is joined to what, which takes no power flow."""
        return self._layout(state.open, state.sites)

    def circuit(self, state: State) -> Circuit:
        """The state's admittances."""
        return self._circuit(*state.circuit_key)

    def _new_layout(self, open_ids: frozenset[str], sites: Sites) -> Layout:
        return Layout(self.wiring, open_ids, sites, physical=self.study.sop_model == "physical")

    def _new_circuit(self, open_ids: frozenset[str], sites: Sites, positions: tuple) -> Circuit:
        return Circuit(self.equipment, self._layout(open_ids, sites), dict(positions))

    def nominal_kva(self, periods: Sequence[int | None]) -> Array:
        """The power of each load and generator at nominal voltage, with a column for each period."""
        if self.profiles is None or None in periods:
            power_kva = np.repeat(self.injections.stated_kva[:, None], len(periods), axis=1)
        else:
            power_kva = self.profiles.power_kva(np.array(periods)).T
        return power_kva * self.injections.in_service[:, None]

    def solve_each(self, states: Sequence[State]) -> Iterator[tuple[list[int], Flows]]:
        """Solve any states in as few batches as may be. Each batch comes with its places among `states`."""
        batches: dict[object, list[int]] = {}
        for place, state in enumerate(states):
            alone = state.generator_kvar is None and self.has_responding_generators
            batches.setdefault(place if alone else state.circuit_key, []).append(place)
        size = 1 + NODES_AT_ONCE // len(self.wiring.buses)
        for places in batches.values():
            for batch in (places[first : first + size] for first in range(0, len(places), size)):
                yield batch, self.solve(*(states[place] for place in batch))

    def solve(self, *states: State, confirm: bool = False) -> Flows:
        """Solve states that have one `circuit_key`. Raises NoSolutionError unless all have a solution.

        Generators can respond only where there is one state. `confirm` has pandapower's Newton solver accept
        each solution, which takes a few milliseconds.
        """
        circuit = self.circuit(states[0])
        demand = Demand(
            self.injections, circuit, states, self.nominal_kva([state.period for state in states])
        )
        voltage = circuit.voltages_pu(demand, len(states), confirm=confirm)
        if np.isnan(voltage).any() and (start_pu := demand.hold_voltages()) is not None:
            voltage = circuit.voltages_pu(demand, 1, confirm=confirm, start_pu=start_pu)
        if np.isnan(voltage).any():
            raise NoSolutionError("pandapower's power flow does not converge")
        power_kva = self.injections.at_voltage_kva(demand.nominal_kva, np.abs(voltage))
        converters_kw = 1e3 * self.study.loss_share * np.abs(demand.sop_mva).sum(axis=(0, 1))
        taken_mva, is_load = demand.at_nodes_mva(power_kva), self.injections.is_load
        return Flows(
            circuit, voltage, taken_mva, power_kva, demand.nominal_kva, is_load, demand.sop_mva, converters_kw
        )
