"""The power that loads, generators and SOPs take at each node while a power flow is solved."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array

from adapters.verification.physics.circuit import Circuit
from adapters.verification.physics.injections import (
    Injections,
    can_respond,
    follows_voltage,
    on_curve_kvar,
    respond_kvar,
    watched_bus,
    within_limits_kvar,
)
from adapters.verification.physics.wiring import Array

if TYPE_CHECKING:
    from adapters.verification.physics.grid import State

MOST_LIMIT_ROUNDS = 30
START_TOLERANCE_MVA = 1e-6


class Demand:
    """The power taken at each node. Generators that respond move with each call, as the voltages settle."""

    def __init__(
        self, injections: Injections, circuit: Circuit, states: Sequence["State"], nominal_kva: Array
    ) -> None:
        self._injections, self._circuit = injections, circuit
        layout, node_of, count = circuit.layout, circuit.layout.wiring.node_of, len(injections.nodes)
        supplied = layout.supplied[injections.nodes]
        self.nominal_kva = nominal_kva * supplied[:, None]
        signs = np.where(injections.is_load, 1e-3, -1e-3)
        self._gather = csr_array((signs, (injections.nodes, np.arange(count))), (layout.size, count))
        powers = [
            [(s.p_from_mw, s.q_from_mvar, s.p_to_mw, s.q_to_mvar) for s in state.sops] for state in states
        ]
        self.sop_mva = (
            np.array(powers, dtype=float).view(complex).reshape(len(states), -1, 2).transpose(1, 2, 0)
        )
        self._fed_mva = np.zeros((layout.size, len(states)), dtype=complex)
        np.add.at(self._fed_mva, layout.sop_nodes, self.sop_mva)

        self._rows: list[int] = []
        watched = []
        for row, unit in injections.controlled.items():
            power_kva, node = self.nominal_kva[row], node_of.get(watched_bus(unit))
            if not supplied[row]:
                continue
            if states[0].generator_kvar is not None:
                published = zip(states, power_kva.imag.tolist(), strict=True)
                power_kva.imag = [(state.generator_kvar or {}).get(unit.id, own) for state, own in published]
            elif not follows_voltage(unit):
                power_kva.imag = [on_curve_kvar(unit, p_kw, 1.0) for p_kw in power_kva.real]
            elif node is not None and can_respond(circuit, unit, node):
                self._rows.append(row)
                watched.append(node)
        self._stated_kvar = self.nominal_kva.imag[self._rows]
        self._watched = np.array(watched, dtype=int)
        if self._rows:
            self._rise_per_kvar = circuit.rise_per_mvar(injections.nodes[self._rows], self._watched) / 1e3
        self._constant_mva = self.at_nodes_mva(self.nominal_kva)

    def at_nodes_mva(self, power_kva: Array) -> Array:
        """From the power of each load and generator. SOPs are counted too."""
        return self._gather @ power_kva - self._fed_mva

    def __call__(self, vm_pu: Array) -> Array:
        """The power taken at these voltages, once generators have responded to them."""
        if self._rows and np.isfinite(vm_pu).all():
            units = [self._injections.controlled[row] for row in self._rows]
            (q_kvar,), (seen_pu,) = self.nominal_kva.imag[self._rows].T, vm_pu[self._watched].T
            self.nominal_kva.imag[self._rows, 0] = respond_kvar(units, q_kvar, seen_pu, self._rise_per_kvar)
        elif not self._injections.vary_with_voltage:
            return self._constant_mva
        return self._without_response(vm_pu)

    def _without_response(self, vm_pu: Array) -> Array:
        return self.at_nodes_mva(self._injections.at_voltage_kva(self.nominal_kva, vm_pu))

    def hold_voltages(self) -> Array | None:
        """Voltages to start again from, for a grid that has no solution until its generators hold theirs.

        These are pandapower's PV buses. Each generator is left at the reactive power that it needs.
        """
        circuit, controlled, q_kvar = self._circuit, self._injections.controlled, self.nominal_kva.imag
        targets_pu = {row: target for row in self._rows if (target := controlled[row].target_vm_pu)}
        bus_of = {row: int(circuit.bus_of[self._injections.nodes[row]]) for row in targets_pu}
        q_kvar[self._rows], voltage, free = self._stated_kvar, circuit.idle_pu.copy(), set(targets_pu)
        for _ in range(MOST_LIMIT_ROUNDS if free else 0):
            for row in free:
                voltage[bus_of[row]] *= targets_pu[row] / abs(voltage[bus_of[row]])
            sharing = Counter(bus_of[row] for row in free)
            taken_mva = circuit.taken_mva(self._without_response, voltage[:, None])[:, 0]
            voltage = circuit.newton_pu(taken_mva, voltage, START_TOLERANCE_MVA, list(sharing))
            if np.isnan(voltage).any():
                return None
            lacking_kvar, were_free = 1e3 * (circuit.fed_mva(voltage) + taken_mva).imag, free.copy()
            for row, bus in bus_of.items():
                if row in free:
                    wanted = q_kvar[row, 0] + lacking_kvar[bus] / sharing[bus]
                    q_kvar[row, 0] = within_limits_kvar(controlled[row], wanted)
                    if q_kvar[row, 0] != wanted:
                        free.remove(row)
                    continue
                lacking_pu = round(targets_pu[row] - abs(voltage[bus]), 9)
                if lacking_pu and within_limits_kvar(controlled[row], lacking_pu * np.inf) != q_kvar[row, 0]:
                    free.add(row)
            if free == were_free:
                return voltage
        return None
