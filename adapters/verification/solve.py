"""One state of a feeder, solved by pandapower, by the ids of its buses and elements."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from adapters.verification.physics.circuit import NoSolutionError
from adapters.verification.physics.fault_level import fault_currents_ka
from adapters.verification.physics.grid import Grid, State
from adapters.verification.physics.regulators import settle
from adapters.verification.physics.wiring import Array
from schemas.feeder import Feeder
from schemas.plan import ControlState, Sop
from schemas.study import Study

__all__ = ["NoSolutionError", "Solved", "solve_state"]


@dataclass(frozen=True)
class Solved:
    """A power flow. It names the buses that have supply, and the live elements that conduct."""

    loss_kw: float
    """Loss in branches, transformers and converters."""
    converter_loss_kw: float
    load_kw: float
    """Loads that have supply, at nominal voltage and without shunts."""
    shunt_kw: float
    generation_kw: float
    """Generators that are connected, without SOPs."""
    source_kw: float
    loops: int
    vm_pu: dict[str, float]
    va_degree: dict[str, float]
    terminal_vm_pu: dict[str, float]
    """The voltage between each physical SOP and the conductor that it feeds."""
    fault_current_ka: dict[str, float]
    """Empty unless every source states its short-circuit power."""
    i_a: dict[str, float]
    """The larger end's current; a transformer's is on its `to` side."""
    loading_percent: dict[str, float]
    """Current over its limit at the worse end, for the elements that have a limit."""
    positions: dict[tuple[str, str], float]
    """Where each tap and bank stands, by `kind` and `element`."""
    generator_kvar: dict[str, float]
    """The reactive power of the generators that set their own, before their shares apply."""
    undetermined: frozenset[str]
    """Elements in a loop that has no impedance. Their currents are shared evenly, for want of better."""
    stranded_sops: tuple[str, ...]
    """Sites at which a terminal has no supply."""


def solve_state(
    feeder: Feeder,
    study: Study,
    open_ids: Iterable[str],
    sops: Sequence[Sop] = (),
    controls: Sequence[ControlState] | None = None,
) -> Solved:
    """Solve the feeder with just `open_ids` open, SOP sites among them. Raises NoSolutionError.

    Taps and banks stand where `controls` says, or else settle. Generators respond either way.
    For many states of one feeder, build one `Grid` instead.
    """
    grid = Grid(feeder, study)
    state = State(frozenset(open_ids), tuple(sops), State.of((), (), controls or (), None).positions)
    if controls is None and grid.regulators:
        state, _ = settle(grid, state)
    flows = grid.solve(state, confirm=True)
    wiring, layout = grid.wiring, flows.circuit.layout

    def by_bus(values: Array) -> dict[str, float]:
        return {bus: float(values[node]) for bus, node in wiring.node_of.items() if layout.supplied[node]}

    def by_part(values: Array, chosen: Array) -> dict[str, float]:
        return {wiring.parts[edge].id: float(values[edge, 0]) for edge in np.flatnonzero(chosen)}

    faults_ka, controlled = fault_currents_ka(flows.circuit), grid.injections.controlled
    return Solved(
        loss_kw=flows.loss_kw.item(),
        converter_loss_kw=flows.converter_loss_kw.item(),
        load_kw=flows.load_kw.item(),
        shunt_kw=flows.shunt_kw.item(),
        generation_kw=flows.generation_kw.item(),
        source_kw=flows.source_kw.item(),
        loops=layout.live_loops,
        vm_pu=by_bus(flows.vm_pu[:, 0]),
        va_degree=by_bus(np.angle(flows.voltage_pu[:, 0], deg=True)),
        terminal_vm_pu={
            name: flows.vm_pu[n].item() for name, n in layout.terminals.items() if layout.supplied[n]
        },
        fault_current_ka={} if faults_ka is None else by_bus(faults_ka),
        i_a=by_part(flows.i_a, layout.live),
        loading_percent=by_part(flows.loading_percent, layout.live & grid.equipment.is_rated),
        positions=dict(state.positions),
        generator_kvar={unit.id: flows.nominal_kva[row].item().imag for row, unit in controlled.items()},
        undetermined=frozenset(by_part(flows.i_a, flows.circuit.undetermined)),
        stranded_sops=layout.stranded_sites,
    )
