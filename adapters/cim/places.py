"""Where each node is: its coordinates and its area."""

from collections import Counter

from adapters.cim.classes import SWITCHES
from adapters.cim.groups import Groups
from adapters.cim.model import Model
from adapters.cim.record import Record
from adapters.cim.topology import Node, Topology

Point = tuple[float, float]


def area_of(model: Model, node: Node) -> str | None:
    """The name of the node's feeder, or else of its region."""
    container = model.follow(node.record, "ConnectivityNodeContainer")
    if container and container.kind == "Feeder":
        return container.name
    region = model.follow(_substation(model, node) or container, "Region")
    return region.name if region else None


def coordinates(topology: Topology) -> dict[Node, Point]:
    """Geographical positions, or else those of the largest diagram. The two are never mixed."""
    model = topology.model
    paths = _geographical_paths(model) or _diagram_paths(model)
    if not paths:
        return {}
    placed = {node: point for node in topology.nodes.values() if (point := _position(topology, node, paths))}
    bays = Groups([end.node for end in ends] for part, ends in topology.ends.items() if part.kind in SWITCHES)
    of_bay = {bays.of(node): point for node, point in placed.items()}
    return {
        node: at for node in topology.nodes.values() if (at := placed.get(node) or of_bay.get(bays.of(node)))
    }


def _substation(model: Model, node: Node) -> Record | None:
    container = model.follow(node.record, "ConnectivityNodeContainer")
    if container and container.kind == "Substation":
        return container
    return model.follow(model.follow(container, "VoltageLevel") or container, "Substation")


def _position(topology: Topology, node: Node, paths: dict[str, list[Point]]) -> Point | None:
    for record in (node.record, *node.busbars, node.topological):
        if record and (path := paths.get(record.key)):
            return (path[0][0] + path[-1][0]) / 2, (path[0][1] + path[-1][1]) / 2
    substation = _substation(topology.model, node)
    if substation and (path := paths.get(substation.key)):
        return path[0]
    for end in sorted(node.ends, key=lambda end: len(topology.ends[end.equipment])):
        if path := paths.get(end.equipment.key):
            return path[0] if end is topology.ends[end.equipment][0] else path[-1]
    return None


def _geographical_paths(model: Model) -> dict[str, list[Point]]:
    paths = {
        record.key: _path(model, "PositionPoint", "Location", model.follow(record, "Location"))
        for record in model.records.values()
        if "Location" in record.values and record.kind != "PositionPoint"
    }
    # Exporters put what has no position at the origin.
    return {key: path for key, path in paths.items() if any(point != (0, 0) for point in path)}


def _diagram_paths(model: Model) -> dict[str, list[Point]]:
    sizes = Counter(model.follow(shape, "Diagram") for shape in model.all("DiagramObject"))
    diagram = max(sizes, key=lambda diagram: sizes[diagram], default=None)
    upward = -1 if diagram and diagram.choice("orientation") == "negative" else 1
    return {
        shape.values["IdentifiedObject"]: [(x, upward * y) for x, y in path]
        for shape in model.referring("DiagramObject", "Diagram", diagram)
        if "IdentifiedObject" in shape.values
        and (path := _path(model, "DiagramObjectPoint", "DiagramObject", shape))
    }


def _path(model: Model, kind: str, name: str, owner: Record | None) -> list[Point]:
    """Points in order. A position only serves drawing, so one that is no number is passed over."""
    points = [
        (point.values.get("sequenceNumber", 0.0), point.values["xPosition"], point.values["yPosition"])
        for point in model.referring(kind, name, owner)
        if "xPosition" in point.values and "yPosition" in point.values
    ]
    return [(x, y) for _, x, y in sorted(p for p in points if all(type(value) is float for value in p))]
