"""Taps and banks move in each thread's own copy of the grid."""

from hsop.model.arrays import BANK, TAP, Grid
from hsop.solver.kernels.arithmetic import scaled
from hsop.solver.kernels.compiler import inlined, part
from hsop.solver.kernels.layout import Record, Work


@inlined
def _place_tap(grid: Grid, work: Work, control: Record, steps: float) -> None:
    """The tap changer is an ideal transformer at the terminals of its winding."""
    edge, given, ratio = grid.edges[control.element], work.controls.given_edges[control.element], 1.0
    ratio += steps * control.step_ratio
    if control.on_to_side:
        edge.tap, edge.impedance = scaled(given.tap, 1.0 / ratio), scaled(given.impedance, ratio * ratio)
        edge.to_shunt = scaled(given.to_shunt, 1.0 / (ratio * ratio))
        grid.nodes[edge.to_node].shunt += edge.to_shunt - given.to_shunt
    else:
        edge.tap, edge.from_shunt = scaled(given.tap, ratio), scaled(given.from_shunt, 1.0 / (ratio * ratio))
        grid.nodes[edge.from_node].shunt += edge.from_shunt - given.from_shunt


@part
def place(grid: Grid, work: Work) -> bool:
    """Write the positions into this thread's grid, and say whether any has changed."""
    settings, given, changed = work.controls.settings, work.controls.given_nodes, False
    for index in range(len(settings)):
        changed |= grid.controls[index].kind <= BANK and settings[index].value != settings[index].in_place
    # Each starts from the grid as given, so that no rounding carries over from one candidate to the next.
    for control in grid.controls[: len(settings) * changed]:
        if control.kind <= BANK:
            other = int(grid.edges[control.element].from_node) if control.kind == TAP else control.node
            for node in (control.node, other):
                grid.nodes[node].shunt = given[node].shunt
                grid.nodes[node].load_conductance = given[node].load_conductance
    for index in range(len(settings) * changed):
        control, setting = grid.controls[index], settings[index]
        setting.in_place = setting.value
        if control.kind == TAP:
            _place_tap(grid, work, control, setting.value - control.given)
        elif control.kind == BANK:
            added = scaled(control.step_shunt, setting.value - control.given)
            grid.nodes[control.node].shunt += added
            grid.nodes[control.node].load_conductance += added.real
    return changed


@part
def return_to_start(grid: Grid, work: Work) -> bool:
    """Put taps and banks where they settle from, and say whether any has moved."""
    for index in range(len(grid.controls)):
        work.controls.settings[index].value = grid.controls[index].start
    return place(grid, work)
