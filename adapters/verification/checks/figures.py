"""Whether the figures of a result are those that pandapower finds."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from adapters.verification.checks.switching import listed
from adapters.verification.physics.fault_level import fault_currents_ka
from adapters.verification.physics.flows import Flows
from adapters.verification.physics.wiring import Array
from schemas.plan import BranchResults, BusResults, Plan, Verification
from schemas.schedule import Period

# How far apart two solvers may put one figure.
POWER_KW = 0.01
VOLTAGE_PU = 1e-6
ANGLE_DEGREE = 1e-3
CURRENT_A = 0.01
LOADING_PERCENT = 0.01
FLOW_SHARE = 1e-4
"""Of a current, a loading or a branch's power, where that is more."""


def margin(least: float, value: Array | float) -> Array:
    """How far apart two solvers may put a current or a loading."""
    return np.maximum(least, FLOW_SHARE * np.abs(value))


def compare(
    what: str, own: float | None, theirs: float | None, tolerance: Array | float, unit: str
) -> Iterator[str]:
    """The two figures must agree, or both be empty."""
    if own != theirs and (own is None or theirs is None or not abs(own - theirs) <= tolerance):
        one, other = ("none" if each is None else f"{each:.8g} {unit}".strip() for each in (own, theirs))
        yield f"{what} is {one}, but verification finds {other}"


class Summary(NamedTuple):
    """The figures that plans, periods and steps have in common."""

    loss_kw: float
    source_kw: float
    vmin_pu: float
    vmax_pu: float
    max_loading_percent: float | None
    loading_is_a_floor: bool
    """Whether an element whose current is undetermined may have a higher one."""

    def check_loading(self, own: float | None, widen: float = 1.0) -> Iterator[str]:
        """The highest loading must agree."""
        theirs = self.max_loading_percent
        if not (self.loading_is_a_floor and (own or 0.0) >= (theirs or 0.0)):
            yield from compare(
                "the highest loading", own, theirs, widen * margin(LOADING_PERCENT, own or 0), "%"
            )


def summaries(flows: Flows) -> list[Summary]:
    """One for each period."""
    rated, undetermined = flows.circuit.equipment.is_rated, flows.circuit.undetermined
    loadings = flows.loading_percent[~undetermined].max(axis=0, initial=0.0).tolist()
    rows = np.column_stack((flows.loss_kw, flows.source_kw, flows.vmin_pu, flows.vmax_pu)).tolist()
    any_rated, is_floor = rated.any(), bool((rated & undetermined).any())
    return [
        Summary._make((*row, loading if any_rated else None, is_floor))
        for row, loading in zip(rows, loadings, strict=True)
    ]


def check_layout(flows: Flows, loops: int) -> Iterator[str]:
    """Every SOP has supply on both sides, and the count of loops is right."""
    layout = flows.circuit.layout
    if layout.stranded_sites:
        yield f"the SOP at {listed(layout.stranded_sites)} has a terminal without supply"
    if layout.live_loops != loops:
        yield f"it has {layout.live_loops} closed loops, not {loops}"


def check_summary(state: Plan | Period, solved: Summary) -> Iterator[str]:
    """The figures that plans and periods have in common."""
    yield from compare("the loss", state.loss_kw, solved.loss_kw, POWER_KW, "kW")
    yield from compare("the power drawn", state.source_kw, solved.source_kw, 2 * POWER_KW, "kW")
    yield from compare("the lowest voltage", state.vmin_pu, solved.vmin_pu, VOLTAGE_PU, "pu")
    yield from compare("the highest voltage", state.vmax_pu, solved.vmax_pu, VOLTAGE_PU, "pu")
    yield from solved.check_loading(state.max_loading_percent)


def differences(state: Plan | Period, solved: Summary, at_buses_pu: float = 0.0) -> Verification:
    """How far the two solutions lie apart."""
    gap_pu = max(abs(state.vmin_pu - solved.vmin_pu), abs(state.vmax_pu - solved.vmax_pu), at_buses_pu)
    return Verification(loss_difference_kw=solved.loss_kw - state.loss_kw, voltage_difference_pu=gap_pu)


def voltage_gap_pu(buses: BusResults, flows: Flows) -> float:
    """The largest difference at any bus."""
    nodes = [flows.circuit.layout.wiring.node_of[bus] for bus in buses.id]
    return float(np.abs(flows.vm_pu[nodes, 0] - buses.vm_pu).max(initial=0.0))


def check_details(plan: Plan, flows: Flows) -> Iterator[str]:
    """The figures that only a plan has."""
    converters_kw, load_kw = flows.converter_loss_kw.item(), (flows.load_kw + flows.shunt_kw).item()
    yield from compare("the converters' loss", plan.converter_loss_kw, converters_kw, POWER_KW, "kW")
    yield from compare("the load", plan.load_kw, load_kw, POWER_KW, "kW")
    yield from compare("the generation", plan.generation_kw, flows.generation_kw.item(), POWER_KW, "kW")
    yield from _check_buses(plan.buses, flows)
    yield from _check_branches(plan.branches, flows)


def _compare_column(
    what: str,
    ids: Sequence[str],
    own: Sequence[float | None],
    theirs: Array,
    tolerance: Array | float,
    unit: str,
) -> Iterator[str]:
    """The first disagreement is enough. NaN in `theirs` stands for an empty cell."""
    if len(own) != len(ids):
        yield f"it has {len(own)} figures for {what} each of {len(ids)}"
        return
    cells = np.array(own, dtype=float)
    for row in np.flatnonzero(
        ~((np.abs(cells - theirs) <= tolerance) | (np.isnan(cells) & np.isnan(theirs)))
    )[:1]:
        yield from compare(
            f"{what} {ids[row]}", own[row], None if np.isnan(theirs[row]) else theirs[row], 0, unit
        )


def _check_buses(buses: BusResults, flows: Flows) -> Iterator[str]:
    layout = flows.circuit.layout
    live = {bus: node for bus, node in layout.wiring.node_of.items() if layout.supplied[node]}
    if sorted(buses.id) != sorted(live):
        yield f"hsop and pandapower differ on whether bus {listed(live.keys() ^ set(buses.id))} has supply"
        return
    nodes = [live[bus] for bus in buses.id]
    yield from _compare_column(
        "the voltage at bus", buses.id, buses.vm_pu, flows.vm_pu[nodes, 0], VOLTAGE_PU, "pu"
    )
    degrees = np.angle(flows.voltage_pu[nodes, 0], deg=True)
    if len(buses.va_degree) == len(degrees):
        degrees += 360 * np.round((buses.va_degree - degrees) / 360)
    yield from _compare_column(
        "the angle at bus", buses.id, buses.va_degree, degrees, ANGLE_DEGREE, "degrees"
    )
    faults_ka = fault_currents_ka(flows.circuit) if buses.fault_current_ka else None
    if faults_ka is not None:
        own, theirs = buses.fault_current_ka, faults_ka[nodes]
        yield from _compare_column("the fault current at bus", buses.id, own, theirs, margin(0, theirs), "kA")
    elif buses.fault_current_ka:
        yield "it gives fault currents, though not every source states its short-circuit power"


def _check_branches(branches: BranchResults, flows: Flows) -> Iterator[str]:
    circuit, wiring = flows.circuit, flows.circuit.layout.wiring
    live = [wiring.parts[edge].id for edge in np.flatnonzero(circuit.layout.live)]
    if sorted(branches.id) != sorted(live):
        yield f"hsop and pandapower differ on whether {listed(set(live) ^ set(branches.id))} carries current"
        return
    edges = wiring.edges_named(branches.id)
    unknown = np.where(circuit.undetermined[edges], np.inf, 0.0)
    i_a, loss_kw, power_kva = flows.i_a[edges, 0], flows.edge_loss_kw[edges, 0], flows.power_kva[edges, 0, 0]
    percent = np.where(circuit.equipment.is_rated[edges], flows.loading_percent[edges, 0], np.nan)
    margin_kva = 1e3 * margin(CURRENT_A, i_a) / flows.base_a[edges, 1]
    for what, own, theirs, tolerance, unit in (
        ("the current in", branches.i_a, i_a, margin(CURRENT_A, i_a), "A"),
        ("the power into", branches.p_from_kw, power_kva.real, margin_kva, "kW"),
        ("the reactive power into", branches.q_from_kvar, power_kva.imag, margin_kva, "kvar"),
        ("the loading of", branches.loading_percent, percent, margin(LOADING_PERCENT, percent), "%"),
        ("the loss in", branches.loss_kw, loss_kw, margin(POWER_KW, loss_kw), "kW"),
    ):
        yield from _compare_column(what, branches.id, own, theirs, tolerance + unknown, unit)
