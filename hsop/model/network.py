"""A feeder as nodes and edges in per unit."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hsop.model.arrays import EDGE, Array
from schemas.feeder import Branch, Bus, Feeder, Switch, Transformer

Part = Branch | Transformer | Switch
KW_PER_MW = 1000.0


@dataclass(frozen=True)
class Network:
    """The equipment in service. Sources are the first nodes, and those behind end switches the last."""

    feeder: Feeder
    buses: tuple[Bus, ...]
    """For each node its bus, or the bus whose switch leads to it."""
    bus_nodes: dict[str, int]
    source_voltages: Array
    parts: tuple[Part, ...]
    """For each edge its equipment."""
    part_edges: dict[str, int]
    edges: Array
    injection_nodes: Array
    """For each load and then each generator its node; -1 out of service."""

    @cached_property
    def ends(self) -> Array:
        """The two nodes of each edge."""
        return np.column_stack((self.edges["from_node"], self.edges["to_node"])).astype(np.int64)

    @cached_property
    def vn_kv(self) -> Array:
        """The nominal voltage of each node."""
        return np.array([bus.vn_kv for bus in self.buses])

    @cached_property
    def voltage_shares(self) -> Array:
        """For each load and generator, the shares that follow the voltage and its square, as P + jQ."""
        loads, generators = self.feeder.loads, self.feeder.generators
        percents = [
            (each.const_i_p_percent, each.const_i_q_percent, each.const_z_p_percent, each.const_z_q_percent)
            for each in (*loads, *generators)
        ]
        shares = np.array(percents, float).reshape(-1, 4).view(complex) / 100
        shares.imag[len(loads) :][[each.target_vm_pu is not None for each in generators]] = 0.0
        return shares

    def stated_power_kva(self) -> Array:
        """The feeder's own loads and generators, as one period."""
        injections = (*self.feeder.loads, *self.feeder.generators)
        return np.array([[complex(each.p_kw, each.q_kvar) for each in injections]], dtype=complex)

    def demand(self, power_kva: Array) -> Array:
        """From a column for each load and generator to the net load in MVA at each node."""
        signs = np.repeat([1.0, -1.0], [len(self.feeder.loads), len(self.feeder.generators)])
        live = self.injection_nodes >= 0
        demand = np.zeros((len(self.buses), len(power_kva)), dtype=complex)
        np.add.at(demand, self.injection_nodes[live], (power_kva * signs / KW_PER_MW).T[live])
        return demand.T


def base_current_a(vn_kv: float | Array) -> float | Array:
    """One per unit of current."""
    return 1000.0 / (math.sqrt(3.0) * vn_kv)


def build_network(feeder: Feeder) -> Network:
    """Number a validated feeder's equipment, and convert it to per unit."""
    in_service = {bus.id: bus for bus in feeder.buses if bus.in_service}
    sources = {
        source.bus: source for source in feeder.sources if source.in_service and source.bus in in_service
    }
    buses = [in_service[bus] for bus in sources] + [
        bus for bus in in_service.values() if bus.id not in sources
    ]
    bus_nodes = {bus.id: node for node, bus in enumerate(buses)}
    placed = list(_place_parts(feeder, buses, bus_nodes))
    edges = np.zeros(len(placed), EDGE)
    if placed:
        rows = [_electrical(part, buses[one].vn_kv, buses[other].vn_kv) for part, one, other in placed]
        names = ("impedance", "tap", "from_shunt", "to_shunt", "from_per_limit", "to_per_limit")
        for name, column in zip(names, zip(*rows, strict=True), strict=True):
            edges[name] = column
        edges["from_node"], edges["to_node"] = np.array([ends for _, *ends in placed]).T
    edges["given_closed"] = [isinstance(part, Transformer) or part.closed for part, _, _ in placed]
    edges["is_switch"] = [isinstance(part, Switch) for part, _, _ in placed]
    edges["is_transformer"] = [isinstance(part, Transformer) for part, _, _ in placed]
    edges["tapped"], edges["charged"] = edges["tap"] != 1, edges["to_shunt"] != 0
    injections = (*feeder.loads, *feeder.generators)
    return Network(
        feeder=feeder,
        buses=tuple(buses),
        bus_nodes=bus_nodes,
        source_voltages=np.array(
            [cmath.rect(each.vm_pu, math.radians(each.va_degree)) for each in sources.values()]
        ),
        parts=tuple(part for part, _, _ in placed),
        part_edges={part.id: edge for edge, (part, _, _) in enumerate(placed)},
        edges=edges,
        injection_nodes=np.array(
            [bus_nodes.get(each.bus, -1) if each.in_service else -1 for each in injections], int
        ),
    )


def _place_parts(
    feeder: Feeder, buses: list[Bus], bus_nodes: dict[str, int]
) -> Iterator[tuple[Part, int, int]]:
    """Each part with its two nodes. A switch at a branch's end appends a node to `buses`."""
    conductors: tuple[Branch | Transformer, ...] = (*feeder.branches, *feeder.transformers)
    live = [
        each for each in conductors if each.in_service and {each.from_bus, each.to_bus} <= bus_nodes.keys()
    ]
    ends = {(each.id, bus): bus_nodes[bus] for each in live for bus in (each.from_bus, each.to_bus)}
    switches = []
    for switch in feeder.switches:
        if not switch.in_service or switch.bus not in bus_nodes:
            continue
        if switch.to_bus in bus_nodes:
            switches.append((switch, bus_nodes[switch.bus], bus_nodes[switch.to_bus]))
        elif switch.element and (end := (switch.element, switch.bus)) in ends:
            switches.append((switch, ends[end], len(buses)))
            ends[end] = len(buses)
            buses.append(buses[bus_nodes[switch.bus]])
    yield from ((each, ends[each.id, each.from_bus], ends[each.id, each.to_bus]) for each in live)
    yield from switches


def _electrical(
    part: Part, from_kv: float, to_kv: float
) -> tuple[complex, complex, complex, complex, float, float]:
    """Impedance, tap, the shunts at both ends, and one over the current limits at both ends."""
    if isinstance(part, Transformer):
        return _transformer(part, from_kv, to_kv)
    per_limit = float(base_current_a(to_kv)) / part.max_i_a if part.max_i_a else 0.0
    if isinstance(part, Switch):
        return 0, 1, 0, 0, per_limit, per_limit
    shunt = 0.5e-6 * complex(part.g_us, part.b_us) * to_kv**2
    return complex(part.r_ohm, part.x_ohm) / to_kv**2, 1, shunt, shunt, per_limit, per_limit


def _transformer(
    part: Transformer, from_kv: float, to_kv: float
) -> tuple[complex, complex, complex, complex, float, float]:
    from_pu, to_pu = (
        part.vn_from_kv * part.from_tap_ratio / from_kv,
        part.vn_to_kv * part.to_tap_ratio / to_kv,
    )
    tap = cmath.rect(from_pu / to_pu, math.radians(part.shift_degree))
    impedance = complex(part.r_percent, part.x_percent) / 100.0 * to_pu**2 / part.sn_mva
    admittance = complex(part.iron_loss_kw, -part.magnetising_kvar) / KW_PER_MW / to_pu**2
    t_to_pi = 1.0 + impedance * admittance / 4.0
    shunt = admittance / (2.0 * t_to_pi)
    per_limit = 100.0 / (part.max_loading_percent * part.sn_mva) if part.max_loading_percent else 0.0
    limits = per_limit * part.vn_from_kv / from_kv, per_limit * part.vn_to_kv / to_kv
    return impedance * t_to_pi, tap, shunt / abs(tap) ** 2, shunt, *limits
