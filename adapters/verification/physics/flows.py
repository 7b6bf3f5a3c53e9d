"""The figures that follow from solved voltages."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from adapters.verification.physics.circuit import Circuit
from adapters.verification.physics.wiring import Array


@dataclass(frozen=True, eq=False)
class Flows:
    """The power flows of one circuit. The last axis of every figure runs over periods."""

    circuit: Circuit
    voltage_pu: Array
    """For each node; 0 without supply."""
    taken_mva: Array
    """What loads, generators and SOPs together take at each node."""
    injection_kva: Array
    """The power of each load and generator; 0 without supply."""
    nominal_kva: Array
    """The same at nominal voltage."""
    is_load: Array
    sop_mva: Array
    """What each SOP feeds in at its `from` and `to` terminals."""
    converter_loss_kw: Array

    @cached_property
    def vm_pu(self) -> Array:
        """For each node."""
        return np.abs(self.voltage_pu)

    @cached_property
    def current_pu(self) -> Array:
        """What enters each edge at each end."""
        return self.circuit.currents_pu(self.voltage_pu, self.taken_mva)

    @cached_property
    def base_a(self) -> Array:
        """One per unit of current at each end of each edge."""
        wiring = self.circuit.layout.wiring
        return 1e3 / math.sqrt(3) / wiring.vn_kv[wiring.ends]

    @cached_property
    def _end_a(self) -> Array:
        return np.abs(self.current_pu) * self.base_a[:, :, None]

    @cached_property
    def i_a(self) -> Array:
        """For each edge the larger end's current; for a transformer, that of its `to` side."""
        return np.where(self.circuit.equipment.is_transformer[:, None], self._end_a[:, 1], self._end_a.max(1))

    @cached_property
    def loading_percent(self) -> Array:
        """For each edge, current over its limit at the worse end; 0 where it has no limit."""
        return 100 * (self._end_a / self.circuit.equipment.limit_a[:, :, None]).max(axis=1)

    @cached_property
    def power_kva(self) -> Array:
        """What enters each edge at each end."""
        return 1e3 * self.voltage_pu[self.circuit.layout.ends] * self.current_pu.conj()

    @cached_property
    def edge_loss_kw(self) -> Array:
        """For each edge. A link's resistance drops no voltage here, so its loss is added."""
        in_links_pu = self.circuit.equipment.link_resistance_pu[:, None] * np.abs(self.current_pu[:, 0]) ** 2
        return self.power_kva.real.sum(axis=1) + 1e3 * in_links_pu

    @cached_property
    def loss_kw(self) -> Array:
        """Loss in branches, transformers and converters."""
        return self.edge_loss_kw.sum(axis=0) + self.converter_loss_kw

    @cached_property
    def load_kw(self) -> Array:
        """Loads that have supply, at nominal voltage and without shunts."""
        return self.nominal_kva[self.is_load].real.sum(axis=0)

    @cached_property
    def shunt_kw(self) -> Array:
        """What shunts take, which results count as load."""
        return 1e3 * self.circuit.shunts_pu.real @ self.vm_pu**2

    @cached_property
    def generation_kw(self) -> Array:
        """Generators that are connected, without SOPs."""
        return self.injection_kva[~self.is_load].real.sum(axis=0)

    @cached_property
    def source_kw(self) -> Array:
        """What is drawn at all sources."""
        drawn_kw = self.injection_kva[self.is_load].real.sum(axis=0)
        return drawn_kw + self.shunt_kw + self.loss_kw - self.generation_kw

    @cached_property
    def banded_nodes(self) -> Array:
        """The nodes that have voltage limits: buses with supply that are not internal, and SOP terminals."""
        layout = self.circuit.layout
        nodes = np.append(layout.wiring.banded_nodes, list(layout.terminals.values())).astype(int)
        return nodes[layout.supplied[nodes]]

    @cached_property
    def vmin_pu(self) -> Array:
        """The lowest voltage that counts."""
        return self.vm_pu[self.banded_nodes].min(axis=0)

    @cached_property
    def vmax_pu(self) -> Array:
        """The highest voltage that counts."""
        return self.vm_pu[self.banded_nodes].max(axis=0)
