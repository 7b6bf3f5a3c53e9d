"""The voltages of the set's own solution, for the pipeline to compare with hsop's."""

import math

from adapters.cim.grid import Grid
from adapters.cim.remarks import Remark
from adapters.cim.topology import Node

_USABLE_PU = (0.6, 1.4)
_UNCHECKED = "Export the set with a solved SV file, so that hsop can check how it has read the model."
_UNUSABLE = Remark(
    "warning",
    "cim_unusable_solution",
    "These nodes have supply, but SV has them at zero or far from their nominal voltage",
    "Check that the power flow converged, and that SV and SSH describe the same state.",
)


def stated_voltages_pu(grid: Grid, source_buses: list[str]) -> dict[str, float]:
    """By bus id. It is empty unless the voltages are those of a power flow."""
    if grid.model.solution_is_stale:
        return {}
    stated: dict[Node, float] = {}

    def read(node: Node) -> None:
        if node in grid.supply.live and (voltage := grid.state.solution.voltage(node)) is not None:
            stated[node] = grid.units.per_unit(voltage, node.vn_kv, _USABLE_PU) or 0.0

    grid.remarks.each(grid.topology.nodes.values(), read)
    if not stated:
        return {}
    usable = {node: vm_pu for node, vm_pu in stated.items() if vm_pu}
    for node in (node for node in stated if node not in usable):
        grid.remarks.note(_UNUSABLE, node.topological or node.record)
    if 2 * len(usable) <= len(stated):
        cause = "Most voltages in SV are unusable, so hsop's solution is compared with none of them."
        grid.remarks.say("warning", "cim_unusable_solution", cause, _UNCHECKED)
    elif _is_flat(usable, set(source_buses)):
        cause = "The voltages in SV are starting values, flat or at the sources alone, and no solution."
        grid.remarks.say("info", "cim_flat_solution", cause, _UNCHECKED)
    else:
        return {node.id: vm_pu for node, vm_pu in usable.items()}
    return {}


def _is_flat(vm_pu: dict[Node, float], source_buses: set[str]) -> bool:
    held = {node.topological or node for node in vm_pu if node.id in source_buses}
    free = [value for node, value in vm_pu.items() if (node.topological or node) not in held]
    all_alike = math.isclose(min(vm_pu.values()), max(vm_pu.values()))
    return all_alike or all(math.isclose(value, 1.0) for value in free)
