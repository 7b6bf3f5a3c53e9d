"""The live part of one state as an admittance matrix, and the voltages and currents that satisfy it."""

import cmath
import math
from collections.abc import Callable, Sequence
from functools import cached_property

import networkx as nx
import numpy as np
from pandapower.pypower.newtonpf import newtonpf
from scipy.sparse import coo_array, csr_array, csr_matrix
from scipy.sparse.linalg import SuperLU, splu

from adapters.pandapower.net import MAX_ITERATIONS, TOLERANCE_MVA, quiet
from adapters.verification.physics.equipment import Equipment, Positions
from adapters.verification.physics.wiring import Array, Layout, islands

MOST_SWEEPS = 60
_NEWTON_OPTIONS = {
    "max_iteration": MAX_ITERATIONS,
    "numba": False,
    "algorithm": "nr",
    "voltage_depend_loads": False,
    "distributed_slack": False,
    "v_debug": False,
    "use_umfpack": False,
    "permc_spec": None,
}

DemandAt = Callable[[Array], Array]
"""From the size of each node's voltage to the power taken there in MVA, with a column for each period."""


class NoSolutionError(Exception):
    """pandapower finds no power flow for this state."""


class Circuit:
    """Nodes that links join share one bus of the matrix. Dead nodes have none, and are marked -1."""

    def __init__(self, equipment: Equipment, layout: Layout, positions: Positions) -> None:
        self.equipment, self.layout = equipment, layout
        self.links = np.flatnonzero(layout.live & equipment.is_link)
        live_nodes = np.flatnonzero(layout.supplied)
        joined = islands(layout.size, layout.ends[self.links]) if len(self.links) else np.arange(layout.size)
        _, first, buses = np.unique(joined[live_nodes], return_index=True, return_inverse=True)
        self._first_nodes, self.size = live_nodes[first], len(first)
        self.bus_of = np.full(layout.size, -1)
        self.bus_of[live_nodes] = buses
        self._gather = csr_array((np.ones(len(buses)), (buses, live_nodes)), (self.size, layout.size))
        self._edge_pu = equipment.admittances_pu(positions)
        self.shunts_pu = equipment.shunts_pu(positions, layout.size)

    def matrix(self, edge_pu: Array, node_pu: Array) -> csr_array:
        """The bus admittance matrix for these admittances of edges, and of nodes to earth."""
        ends, every = self.bus_of[self.layout.ends[self.layout.live]], np.arange(self.size)
        rows, columns = (np.append(ends[:, sides], every) for sides in ([0, 0, 1, 1], [0, 1, 0, 1]))
        values = np.append(edge_pu[self.layout.live], self._gather @ node_pu)
        return coo_array((values, (rows, columns)), (self.size, self.size)).tocsr()

    @cached_property
    def _held_pu(self) -> dict[int, complex]:
        """The voltage of each bus that has a source."""
        held: dict[int, complex] = {}
        wiring = self.layout.wiring
        for source, bus in zip(wiring.sources, self.bus_of[wiring.source_nodes].tolist(), strict=True):
            voltage = cmath.rect(source.vm_pu, math.radians(source.va_degree))
            if abs(held.setdefault(bus, voltage) - voltage) > 1e-7:
                raise NoSolutionError(f"source {source.id} is joined directly to one of another voltage")
        return held

    @cached_property
    def _equations(self) -> tuple[csr_array, Array, SuperLU]:
        """The matrix, the buses without a source, and the factors of the matrix between those."""
        matrix, is_free = self.matrix(self._edge_pu, self.shunts_pu), np.ones(self.size, dtype=bool)
        is_free[list(self._held_pu)] = False
        free = np.flatnonzero(is_free)
        try:
            return matrix, free, splu(matrix[free][:, free].tocsc())
        except RuntimeError:
            raise NoSolutionError("the grid is in resonance") from None

    @cached_property
    def idle_pu(self) -> Array:
        """The voltage of each bus with no load."""
        matrix, free, factors = self._equations
        voltage = np.zeros(self.size, dtype=complex)
        voltage[list(self._held_pu)] = list(self._held_pu.values())
        voltage[free] = -factors.solve((matrix @ voltage)[free])
        return voltage

    def voltages_pu(
        self, demand: DemandAt, periods: int, *, confirm: bool, start_pu: Array | None = None
    ) -> Array:
        """For each node and period; 0 without supply. A period without a solution is all NaN.

        Current injections on one factorisation find the voltages of many periods at once. pandapower's
        Newton solver takes over where they do not settle, and has the last word in all if `confirm` is set.
        Both start from the voltages at no load, unless `start_pu` gives others for the matrix's buses.
        """
        matrix, free, factors = self._equations
        # Rounding leaves a mismatch at a stiff bus, below which no iteration can get.
        tolerance_mva = TOLERANCE_MVA + 8 * np.finfo(float).eps * np.abs(matrix.diagonal()[free, None])
        start_pu = (self.idle_pu if start_pu is None else start_pu)[:, None]
        voltage = np.repeat(start_pu, periods, axis=1)
        with quiet():
            for _ in range(MOST_SWEEPS):
                mismatch = (self.fed_mva(voltage) + self.taken_mva(demand, voltage))[free]
                settled = (np.abs(mismatch) < tolerance_mva).all(axis=0)
                if settled.all():
                    break
                voltage[free] -= factors.solve((mismatch / voltage[free]).conj())
            voltage[:, ~settled] = start_pu
            if len(free) and (confirm or not settled.all()):
                self._by_newton(demand, voltage, np.flatnonzero(~settled | confirm), tolerance_mva.max())
        return voltage[self.bus_of] * self.layout.supplied[:, None]

    def taken_mva(self, demand: DemandAt, voltage: Array) -> Array:
        """The demand at each bus, at these voltages of the buses."""
        return self._gather @ demand(np.abs(voltage)[self.bus_of])

    def _by_newton(self, demand: DemandAt, voltage: Array, periods: Array, tolerance_mva: float) -> None:
        """Solves these periods in place, and again for as long as the demand follows the voltage."""
        taken = self.taken_mva(demand, voltage)
        for _ in range(MOST_SWEEPS):
            for period in periods:
                voltage[:, period] = self.newton_pu(taken[:, period], voltage[:, period], tolerance_mva)
            before, taken = taken, self.taken_mva(demand, voltage)
            periods = periods[(np.abs(taken - before)[:, periods] > tolerance_mva).any(axis=0)]
            if not len(periods):
                return
        voltage[:, periods] = np.nan

    def newton_pu(
        self, taken_mva: Array, start_pu: Array, tolerance_mva: float, holding: Sequence[int] = ()
    ) -> Array:
        """pandapower's solution for each bus, or NaN. The `holding` buses keep the size of their voltage."""
        matrix, free, _ = self._equations
        case = self.equipment.case | {"bus": np.zeros((self.size, self.equipment.case["bus"].shape[1]))}
        options, holds = _NEWTON_OPTIONS | {"tolerance_mva": tolerance_mva}, np.isin(free, holding)
        kinds = np.array(list(self._held_pu)), free[holds], free[~holds]
        with quiet():
            found, converged, *_ = newtonpf(
                csr_matrix(matrix), -taken_mva, start_pu.copy(), *kinds, case, options
            )
        return found if converged else np.full(self.size, np.nan, dtype=complex)

    def fed_mva(self, voltage: Array) -> Array:
        """The power that must be fed in at each bus to give these voltages."""
        return voltage * (self._equations[0] @ voltage).conj()

    def rise_per_mvar(self, fed_nodes: Array, watched_nodes: Array) -> Array:
        """About how much each watched voltage rises with reactive power at each fed node."""
        _, free, factors = self._equations
        idle, fed, watched = self.idle_pu, self.bus_of[fed_nodes], self.bus_of[watched_nodes]
        currents, rise = (np.zeros((self.size, len(fed)), dtype=complex) for _ in range(2))
        currents[fed, np.arange(len(fed))] = (1j / idle[fed]).conj()
        rise[free] = factors.solve(currents[free])
        return (rise * (np.abs(idle) / idle)[:, None]).real[watched]

    def currents_pu(self, voltage: Array, taken_mva: Array) -> Array:
        """What enters each edge at each end in each period, given the voltage and demand at each node."""
        layout = self.layout
        at_ends, admittances = voltage[layout.ends], (self._edge_pu * layout.live[:, None]).reshape(-1, 2, 2)
        currents = admittances[:, :, :1] * at_ends[:, :1] + admittances[:, :, 1:] * at_ends[:, 1:]
        if len(self.links):
            leaving = (taken_mva / np.where(voltage == 0, 1, voltage)).conj() + self.shunts_pu[
                :, None
            ] * voltage
            count = layout.ends.size
            at_nodes = coo_array(
                (np.ones(count), (layout.ends.ravel(), np.arange(count))), (layout.size, count)
            )
            leaving += at_nodes @ currents.reshape(count, -1)
            incidence, balanced, factors = self._link_equations
            through = incidence @ factors.solve(-leaving[balanced])
            currents[self.links] += np.stack((through, -through), axis=1)
        return currents

    @cached_property
    def _link_equations(self) -> tuple[csr_array, Array, SuperLU]:
        """Links carry what balances each node. One node of a bus balances by itself: its source, if any."""
        layout, count = self.layout, len(self.links)
        sources, balanced = layout.wiring.source_nodes, np.zeros(layout.size, dtype=bool)
        balanced[layout.ends[self.links]] = True
        balanced[np.delete(self._first_nodes, self.bus_of[sources])] = balanced[sources] = False
        places = np.repeat(np.arange(count), 2), layout.ends[self.links].ravel()
        incidence = csr_array((np.tile([1 + 0j, -1], count), places), (count, layout.size))[:, balanced]
        return incidence, balanced, splu((incidence.T @ incidence).tocsc())

    @cached_property
    def undetermined(self) -> Array:
        """For each edge, whether it lies on a loop of links, in which no current is determined."""
        layout, marked = self.layout, np.zeros(len(self.layout.ends), dtype=bool)
        sources = np.unique(layout.wiring.source_nodes)
        joined_sources = len(sources) - len(set(self.bus_of[sources].tolist()))
        if len(self.links) + joined_sources > layout.supplied.sum() - self.size:
            ends = np.where(np.isin(layout.ends[self.links], sources), -1, layout.ends[self.links]).tolist()
            bridges = set(map(frozenset, nx.bridges(nx.MultiGraph(list(map(tuple, ends))))))
            marked[self.links] = [frozenset(pair) not in bridges for pair in ends]
        return marked
