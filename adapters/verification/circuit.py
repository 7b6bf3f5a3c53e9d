"""The live part of a feeder as a bus-branch net that pandapower solves to full precision."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from adapters.pandapower.net import (
    MAX_ITERATIONS,
    TOLERANCE_MVA,
    Net,
    bare_net,
    converges,
    least_impedance_pu,
    line_columns,
    make_table,
    power_columns,
    rounding_mva,
    trafo_columns,
)
from adapters.verification.wiring import Edge, Wiring, end_nodes
from schemas.feeder import Branch, Feeder, Injection, Shunt, Switch, Transformer


class NoSolutionError(Exception):
    """pandapower finds no power flow for this state."""


class Circuit:
    """A feeder's live edges, sorted into lines, transformers, and links of no impedance.

    Nodes that links join share one bus of the net, since Newton's method cannot resolve them.
    """

    def __init__(self, feeder: Feeder) -> None:
        self.wiring = wiring = Wiring(feeder)
        closed = [edge for edge in wiring.edges if edge.closed]
        self.idle_pu = wiring.idle_voltages_pu(closed)
        self.supplied = self.idle_pu != 0
        self.vn_kv = np.array(wiring.vn_kv)
        self.load_kva = self._at_nodes(feeder.loads)
        self.generation_kva = self._at_nodes(feeder.generators)
        self.shunt_kva = self._at_nodes(feeder.shunts)
        self.least_pu = least_impedance_pu(feeder)

        self.live = [edge for edge in closed if self.supplied[edge.from_node]]
        self.lines: list[Edge] = []
        self.transformers: list[Edge] = []
        self.links: list[Edge] = []
        for edge in self.live:
            self._kind_of(edge).append(edge)
        _, self.first_nodes, buses = np.unique(
            wiring.islands(self.links)[self.supplied], return_index=True, return_inverse=True
        )
        self.first_nodes = np.flatnonzero(self.supplied)[self.first_nodes]
        self.bus_of = np.full(len(self.vn_kv), -1)
        self.bus_of[self.supplied] = buses

    def _kind_of(self, edge: Edge) -> list[Edge]:
        part = edge.part
        if isinstance(part, Transformer):
            return self.transformers
        if isinstance(part, Switch) or is_negligible(part, self.wiring.vn_kv[edge.from_node], self.least_pu):
            return self.links
        return self.lines

    def _at_nodes(self, elements: Iterable[Injection | Shunt]) -> NDArray[np.complex128]:
        total_kva = np.zeros(len(self.vn_kv), dtype=complex)
        for element in elements:
            if element.in_service and (node := self.wiring.node_of.get(element.bus)) is not None:
                total_kva[node] += complex(element.p_kw, element.q_kvar)
        return total_kva * self.supplied

    def link_end_shunt_kva(self) -> NDArray[np.complex128]:
        """What each link's charging and leakage take at either end, at nominal voltage."""
        return np.array(
            [
                complex(part.g_us, -part.b_us) * self.vn_kv[node] ** 2 / 2e3
                if isinstance(part, Branch)
                else 0
                for part, node, _ in self.links
            ],
            dtype=complex,
        )

    def all_shunts_kva(self) -> NDArray[np.complex128]:
        """What each node's shunts take at nominal voltage, those of links included."""
        total_kva = self.shunt_kva.copy()
        for nodes in end_nodes(self.links):
            np.add.at(total_kva, nodes, self.link_end_shunt_kva())
        return total_kva

    def solve(self, held_pu: dict[int, float] | None = None) -> Net:
        """The net with its results. Each bus in `held_pu` gets a `gen` that holds it at that voltage."""
        net = self._net()
        if held_pu:
            columns = {
                "bus": list(held_pu),
                "vm_pu": list(held_pu.values()),
                "p_mw": 0.0,
                "slack_weight": 0.0,
            }
            net["gen"] = make_table("gen", len(held_pu), columns)
        idle_pu = self.idle_pu[self.first_nodes]
        options = {
            "tolerance_mva": TOLERANCE_MVA + rounding_mva(net),
            "max_iteration": MAX_ITERATIONS,
            "check_connectivity": False,
            "voltage_depend_loads": False,
        }
        starts = (
            {"init_vm_pu": np.abs(idle_pu), "init_va_degree": np.angle(idle_pu, deg=True)},
            {"init": "auto"},
        )
        if not any(converges(net, options | start) for start in starts):
            raise NoSolutionError("pandapower's power flow does not converge")
        return net

    def _net(self) -> Net:
        net = bare_net()
        vn_kv = self.vn_kv[self.first_nodes]
        net["bus"] = make_table("bus", len(vn_kv), {"vn_kv": vn_kv})
        net["ext_grid"] = self._ext_grids()
        from_bus, to_bus = (self.bus_of[nodes] for nodes in end_nodes(self.lines))
        columns = line_columns(parts_of(self.lines), net.f_hz) | {"from_bus": from_bus, "to_bus": to_bus}
        net["line"] = make_table("line", len(self.lines), columns)
        if self.transformers:
            hv_bus, lv_bus = (self.bus_of[nodes] for nodes in end_nodes(self.transformers))
            columns = trafo_columns(parts_of(self.transformers), self.least_pu)
            net["trafo"] = make_table("trafo", len(hv_bus), columns | {"hv_bus": hv_bus, "lv_bus": lv_bus})
        for name, power_kva in (
            ("load", self.load_kva - self.generation_kva),
            ("shunt", self.all_shunts_kva()),
        ):
            if len(nodes := np.flatnonzero(power_kva)):
                columns = power_columns(self.bus_of[nodes], power_kva[nodes]) | {"vn_kv": self.vn_kv[nodes]}
                net[name] = make_table(name, len(nodes), columns)
        return net

    def _ext_grids(self) -> object:
        held: dict[int, tuple[float, float]] = {}
        for source in self.wiring.sources:
            voltage = (source.vm_pu, source.va_degree)
            if not np.allclose(
                held.setdefault(self.bus_of[self.wiring.node_of[source.bus]], voltage), voltage
            ):
                raise NoSolutionError(f"source {source.id} is joined directly to one of another voltage")
        if not held:
            raise NoSolutionError("no source is in service")
        vm_pu, va_degree = zip(*held.values(), strict=True)
        return make_table("ext_grid", len(held), {"bus": list(held), "vm_pu": vm_pu, "va_degree": va_degree})


def parts_of(edges: Sequence[Edge]) -> list:
    """The equipment of edges that are all of one kind."""
    return [edge.part for edge in edges]


def is_negligible(branch: Branch, vn_kv: float, least_pu: float) -> bool:
    """Whether a branch is better taken as a link of no impedance."""
    return math.hypot(branch.r_ohm, branch.x_ohm) < least_pu * vn_kv**2
