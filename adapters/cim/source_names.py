"""Sources that a study names, and the nodes to suggest where the model has none."""

from collections import defaultdict

from adapters.cim.grid import Grid
from adapters.cim.record import key_of
from adapters.cim.topology import Node
from schemas.findings import InputError
from schemas.reading import NamedSource

_NAMING = 'Name one with --source, or in the study: under [input], write sources = [{{ bus = "{}" }}].'


def resolve_named(grid: Grid, named: tuple[NamedSource, ...]) -> tuple[NamedSource, ...]:
    """The study's sources, with each busbar section, node or name turned into the id of a bus."""
    resolved: list[NamedSource] = []
    grid.remarks.each(
        named, lambda source: resolved.append(source.model_copy(update={"bus": _find(grid, source.bus).id}))
    )
    return tuple(resolved)


def _find(grid: Grid, label: str) -> Node:
    key, nodes = key_of(label), grid.topology.nodes.values()
    labels = [(node, record) for node in nodes for record in (*node.busbars, node.record, node.topological)]
    found = [(node, r) for node, r in labels if r and (r.key == key or r.id == label)]
    found = found or [(node, r) for node, r in labels if r and r.name == label]
    # A busbar section is the most exact of the objects that share its name.
    found = [(node, r) for node, r in found if r.kind == "BusbarSection"] or found
    if len({node.topological or node for node, _ in found}) == 1:
        return max((node for node, _ in found), key=lambda node: (bool(node.busbars), len(node.ends)))
    if found:
        cause = f"'{label}' is the name of several nodes: {', '.join(sorted({n.id for n, _ in found})[:8])}."
        raise InputError.of("ambiguous_name", cause, "Name it by its mRID.", column="input.sources")
    cause = f"No busbar section or node has the mRID or name '{label}'."
    raise InputError.of("unknown_bus", cause, _candidates(grid), column="input.sources")


def how_to_name_one(grid: Grid) -> str:
    example = _likely_sources(grid)[0]
    return f"{_NAMING.format(example.name or example.id)} {_candidates(grid)}"


def _likely_sources(grid: Grid) -> list[Node]:
    """Nodes that a name tells apart, busbars at the highest voltage first."""
    by_name: dict[str | None, list[Node]] = defaultdict(list)
    for node in grid.topology.nodes.values():
        by_name[node.name].append(node)
    return sorted(
        grid.topology.nodes.values(),
        key=lambda node: (-node.vn_kv, not node.busbars, len(by_name[node.name]) > 1, node.name or node.id),
    )


def _candidates(grid: Grid) -> str:
    nodes = ", ".join(
        f"'{node.name}' ({node.id})" if node.name else node.id for node in _likely_sources(grid)[:3]
    )
    return f"Give the mRID or name of a busbar section or node, such as {nodes}."
