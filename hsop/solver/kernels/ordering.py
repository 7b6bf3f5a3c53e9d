"""The order of the supplied nodes, parents first.

An exchange of switches leaves most of a tree as it is. So a tree is copied from an earlier one as far as that
still holds, and only the rest is searched for.
"""

from hsop.model.arrays import NONE, Array, Grid
from hsop.solver.kernels.arithmetic import span, unsigned
from hsop.solver.kernels.compiler import inlined, kernel
from hsop.solver.kernels.layout import Flow, Record


@inlined
def attach(link: Record, child: int, parent: int, node: int, edge: int, forward: bool) -> None:
    link.node, link.band, link.edge, link.parent, link.child = node, node, edge, parent, child
    link.forward, link.idle = forward, False


@inlined
def _keep(flow: Flow, earlier: Array, sources: int, end: int) -> int:
    """Copy the links that are still closed all the way from a source. Gives their number.

    Nothing here branches: the processor could not foresee which links are kept.
    """
    links, waiting, renumbered, count = flow.links, flow.waiting, flow.renumbered, sources
    for index in span(sources, end):
        old, new = earlier[index], links[unsigned(count)]
        node, edge, parent = old.node, old.edge, renumbered[old.parent]
        kept = waiting[edge] & (parent != NONE)
        waiting[edge] ^= kept
        flow.position[node] = renumbered[index] = count if kept else NONE
        new.impedance = old.impedance
        attach(new, count, parent, node, edge, old.forward)
        count += kept
    return count


@inlined
def _branch_out(grid: Grid, flow: Flow, parent: int, count: int) -> int:
    """Add the waiting edges at one position. Gives the new number of positions."""
    here, size = grid.nodes[flow.links[unsigned(parent)].node], flow.size[0]
    for index in span(here.first_neighbour, here.end_neighbour):
        neighbour = grid.neighbours[index]
        node, edge = neighbour.node, neighbour.edge
        if not flow.waiting[edge]:
            continue
        flow.waiting[edge] = False
        if flow.position[node] == NONE:
            flow.position[node], link = count, flow.links[unsigned(count)]
            link.impedance = grid.edges[edge].impedance
            attach(link, count, parent, node, edge, neighbour.forward)
            count += 1
        else:
            if size.chords < len(flow.chords):
                flow.chords[size.chords].edge = edge
            size.chords += 1
    return count


@kernel
def _order(grid: Grid, closed: Array, flow: Flow, earlier: Array, end: int) -> int:
    """Order the nodes, from the first `end` links of an earlier tree. Gives how many of those hold."""
    position, waiting, size, sources = flow.position, flow.waiting, flow.size[0], grid.rules[0].sources
    for node in span(0, len(position)):
        position[node] = NONE
    for edge in span(0, len(closed)):
        waiting[edge] = closed[edge]
    for source in range(sources):
        position[source] = flow.renumbered[source] = source
        attach(flow.links[source], source, source, source, 0, False)
    kept = count = _keep(flow, earlier, sources, end)
    size.chords = 0
    for edge in span(0, len(closed) if end else 0):
        if waiting[edge]:
            for at in (position[grid.edges[edge].from_node], position[grid.edges[edge].to_node]):
                if unsigned(at) < unsigned(kept):
                    count = _branch_out(grid, flow, at, count)
    head = kept if end else 0
    while head < count:
        count = _branch_out(grid, flow, head, count)
        head += 1
    size.grown = size.positions = count
    return kept


@inlined
def order_nodes(grid: Grid, closed: Array, flow: Flow, follows: bool) -> None:
    """A state that `follows` the last one starts from its tree, and any other from the grid as it stands.

    A thread's earlier candidates thus never show in the order, nor in the rounding of a result.
    """
    size = flow.size[0]
    if not size.given:
        _order(grid, grid.given_closed, flow, flow.links, 0)
        for position in range(size.grown):
            flow.given_links[position] = flow.links[position]
        size.given, size.grown = size.grown, 0
    if follows and size.grown:
        # What is moved to the end lies in a row, and each position there waits for the one before it.
        anew = size.moved > size.grown
        kept = _order(grid, closed, flow, flow.links, 0 if anew else size.grown)
        size.moved = 0 if anew else size.moved + size.grown - kept
    else:
        kept = _order(grid, closed, flow, flow.given_links, size.given)
        size.moved = size.grown - kept
    if size.chords > len(flow.chords):
        raise ValueError("more loops are closed than there is room for")
