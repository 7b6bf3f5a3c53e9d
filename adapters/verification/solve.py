"""Any state of a feeder, as pandapower solves it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

from adapters.pandapower.net import Net
from adapters.planned_feeder import apply_state
from adapters.verification.circuit import Circuit, NoSolutionError
from adapters.verification.wiring import Edge, end_nodes
from schemas.feeder import Branch, Feeder, Transformer
from schemas.plan import Sop
from schemas.study import Study

__all__ = ["NoSolutionError", "Solved", "solve_state"]

Powers = NDArray[np.complex128]


@dataclass(frozen=True)
class Solved:
    """A power flow, by the ids of the feeder's own supplied buses and of live elements that conduct."""

    loss_kw: float
    """Loss in branches, transformers and converters."""
    converter_loss_kw: float
    load_kw: float
    """Loads that have supply, without shunts."""
    shunt_kw: float
    generation_kw: float
    """Generators that are connected, without SOPs."""
    loops: int
    vm_pu: dict[str, float]
    va_degree: dict[str, float]
    i_a: dict[str, float]
    """The larger end's current; a transformer's is on its `to` side."""
    loading_percent: dict[str, float]
    """Current over its limit at the worse end, for the elements that have a limit."""
    undetermined: frozenset[str]
    """Elements in a loop that has no impedance. Their currents are shared evenly, for want of better."""
    stranded_sops: tuple[str, ...]
    """Sites at which a terminal has no supply."""


def solve_state(feeder: Feeder, study: Study, open_ids: Iterable[str], sops: Sequence[Sop] = ()) -> Solved:
    """Solve the feeder with just `open_ids` open, SOP sites among them. Raises NoSolutionError."""
    planned = apply_state(feeder, study, open_ids, sops)
    circuit = Circuit(planned)
    net = circuit.solve()
    vm_pu, va_degree = (net.res_bus[name].values[circuit.bus_of] for name in ("vm_pu", "va_degree"))
    edges = circuit.lines + circuit.transformers + circuit.links
    from_kva, to_kva = _end_powers_kva(circuit, net, vm_pu)
    from_a, to_a = (
        (np.abs(power_kva) / (math.sqrt(3) * vm_pu * circuit.vn_kv)[nodes]).tolist()
        for power_kva, nodes in zip((from_kva, to_kva), end_nodes(edges), strict=True)
    )
    currents = list(zip(edges, from_a, to_a, strict=True))

    live = {bus: node for bus, node in circuit.wiring.node_of.items() if circuit.supplied[node]}
    own = {bus.id: live[bus.id] for bus in feeder.buses if bus.id in live}
    terminals = planned.generators[len(feeder.generators) :]
    converter_loss_kw = study.loss_share * sum(math.hypot(end.p_kw, end.q_kvar) for end in terminals)
    return Solved(
        loss_kw=float((from_kva + to_kva).real.sum()) + converter_loss_kw,
        converter_loss_kw=converter_loss_kw,
        load_kw=float(circuit.load_kva.real.sum()),
        shunt_kw=float(circuit.shunt_kva.real @ vm_pu**2),
        generation_kw=sum(unit.p_kw for unit in feeder.generators if unit.in_service and unit.bus in live),
        loops=circuit.wiring.loops(circuit.live),
        vm_pu={bus: float(vm_pu[node]) for bus, node in own.items()},
        va_degree={bus: float(va_degree[node]) for bus, node in own.items()},
        i_a={e.part.id: to if isinstance(e.part, Transformer) else max(at, to) for e, at, to in currents},
        loading_percent={e.part.id: x for e, at, to in currents if (x := _loading(e, at, to)) is not None},
        undetermined=_links_in_loops(circuit),
        stranded_sops=tuple(
            sop.site
            for sop, near, far in zip(sops, terminals[::2], terminals[1::2], strict=True)
            if near.bus not in live or far.bus not in live
        ),
    )


def _loading(edge: Edge, from_a: float, to_a: float) -> float | None:
    part = edge.part
    if not isinstance(part, Transformer):
        return part.max_i_a and 100 * max(from_a, to_a) / part.max_i_a
    apparent_kva = math.sqrt(3) * max(from_a * part.vn_from_kv, to_a * part.vn_to_kv)
    return part.max_loading_percent and 10 * apparent_kva / part.sn_mva / part.max_loading_percent


def _end_powers_kva(circuit: Circuit, net: Net, vm_pu: NDArray[np.float64]) -> tuple[Powers, Powers]:
    """What enters the lines, transformers and links, in that order, at their `from` and `to` ends."""

    def entering(line_end: str, trafo_end: str) -> Powers:
        results = (net.res_line, line_end), (net.res_trafo, trafo_end)
        return 1e3 * np.concatenate(
            [r[f"p_{end}_mw"].values + 1j * r[f"q_{end}_mvar"].values for r, end in results]
        )

    from_kva, to_kva = entering("from", "hv"), entering("to", "lv")
    if not circuit.links:
        return from_kva, to_kva
    taken_kva = circuit.load_kva - circuit.generation_kva + circuit.all_shunts_kva() * vm_pu**2
    for nodes, power_kva in zip(
        end_nodes(circuit.lines + circuit.transformers), (from_kva, to_kva), strict=True
    ):
        np.add.at(taken_kva, nodes, power_kva)
    through_kva = _link_flows_kva(circuit, taken_kva)
    nodes = end_nodes(circuit.links)[0]
    r_ohm = np.array([edge.part.r_ohm if isinstance(edge.part, Branch) else 0.0 for edge in circuit.links])
    copper_kw = r_ohm * np.abs(through_kva / (vm_pu * circuit.vn_kv)[nodes]) ** 2 / 1e3
    each_end_kva = circuit.link_end_shunt_kva() * vm_pu[nodes] ** 2 + copper_kw / 2
    return np.append(from_kva, each_end_kva + through_kva), np.append(to_kva, each_end_kva - through_kva)


def _link_flows_kva(circuit: Circuit, taken_kva: Powers) -> Powers:
    """What each link must carry for every node to balance, which pandapower does not report."""
    count = len(circuit.links)
    signs, rows = np.repeat([1.0, -1.0], count), np.tile(np.arange(count), 2)
    incidence = coo_array((signs, (rows, np.concatenate(end_nodes(circuit.links)))), (count, len(taken_kva)))
    # One node of each bus balances by itself: its source if it has one.
    sources = circuit.wiring.source_nodes
    free = circuit.supplied.copy()
    free[np.delete(circuit.first_nodes, circuit.bus_of[sources])] = free[sources] = False
    if not free.any():
        return np.zeros(count, dtype=complex)
    reduced = incidence.tocsc()[:, np.flatnonzero(free)]
    return reduced @ spsolve((reduced.T @ reduced).tocsc().astype(complex), -taken_kva[free])


def _links_in_loops(circuit: Circuit) -> frozenset[str]:
    sources = set(circuit.wiring.source_nodes)
    joined_sources = len(sources) - len({circuit.bus_of[node] for node in sources})
    if len(circuit.links) + joined_sources == circuit.supplied.sum() - len(circuit.first_nodes):
        return frozenset()
    ends = {part.id: [-1 if node in sources else node for node in nodes] for part, *nodes in circuit.links}
    bridges = {frozenset(bridge) for bridge in nx.bridges(nx.MultiGraph(list(map(tuple, ends.values()))))}
    return frozenset(link for link, nodes in ends.items() if frozenset(nodes) not in bridges)
