"""Earths, and tags for work: the parts of the grid that no plan may switch or make live."""

from adapters.cim.classes import EARTHING, SWITCHES
from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.topology import Node

_EARTHED = Remark("info", "cim_earthed", "These earth a part of the grid, which stays dead in every plan")
_EARTHED_BUT_LIVE = Remark(
    "warning",
    "cim_earthed",
    "These would earth a part that has supply, so they are taken to earth only its neutral",
    "If they earth the phases, correct the switch states: as given they are a short circuit.",
)
_TAGGED = Remark("info", "cim_tagged_out", "These are under a clearance or a tag, and no plan switches them")


def earthed_nodes(grid: Grid) -> set[Node]:
    """The nodes that closed switches join to earth."""
    earthed: set[Node] = set()

    def read(earth: Record) -> None:
        ends = grid.topology.ends.get(earth, [])
        applied = grid.conducts(earth) and not any(end.is_neutral for end in ends)
        queue = [end.node for end in ends if applied]
        if not grid.supply.live.isdisjoint(queue):
            grid.remarks.note(_EARTHED_BUT_LIVE, earth)
            return
        for node in queue:
            if node not in earthed:
                earthed.add(node)
                queue += _beyond_closed_switches(grid, node)
        if not all(is_earth_point(grid, node) for node in queue):
            grid.remarks.note(_EARTHED, earth)

    grid.remarks.each(grid.model.all("GroundDisconnector", "Ground"), read)
    return earthed


def _beyond_closed_switches(grid: Grid, node: Node) -> list[Node]:
    switches = (end.equipment for end in node.ends if end.equipment.kind in SWITCHES)
    closed = (grid.topology.ends[switch] for switch in switches if grid.conducts(switch))
    return [end.node for ends in closed if not any(end.is_neutral for end in ends) for end in ends]


def is_earth_point(grid: Grid, node: Node) -> bool:
    """Whether a node is the earth itself or a neutral point, and so no bus of the grid."""
    if node in grid.supply.live:
        return False
    others = [
        end.equipment.kind for end in node.ends if end.equipment.kind not in EARTHING and not end.is_neutral
    ]
    behind_one_switch = len(others) == 1 and others[0] in SWITCHES
    has_ground = any(end.equipment.kind == "Ground" and not end.is_neutral for end in node.ends)
    return not others or (has_ground and (behind_one_switch or set(others) == {"GroundDisconnector"}))


def mark_tagged(grid: Grid) -> None:
    """A tag on a container covers its equipment. A tag on a busbar, load or generator covers its bus."""
    model = grid.model
    if not model.has_links("Tags"):
        return
    tagged = set()
    for equipment in grid.topology.ends:
        container = model.follow(equipment, "EquipmentContainer")
        level = model.follow(container, "VoltageLevel") or container
        holders = (equipment, container, level, model.follow(level, "Substation"))
        if any(model.linked(holder, "Tags") for holder in holders):
            tagged.add(equipment)
            grid.remarks.note(_TAGGED, equipment)
    for row in (*grid.rows["switches"], *grid.rows["branches"], *grid.rows["transformers"]):
        if row.record in tagged:
            row.fields["tagged_out"] = True
    buses = {ends[0].node.id for part in tagged if len(ends := grid.topology.ends[part]) == 1}
    for row in grid.rows["buses"]:
        if row.fields["id"] in buses:
            row.fields["tagged_out"] = True
