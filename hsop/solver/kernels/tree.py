"""From switch states to a tree of positions, with chords for the loops that stay closed."""

from hsop.model.arrays import NONE, Array, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.arithmetic import inverse, scaled, span, squared
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.layout import Flow
from hsop.solver.kernels.linear import prepare_loops
from hsop.solver.kernels.ordering import attach, order_nodes


@inlined
def _refer(grid: Grid, links: Array, position: int) -> None:
    """Refer a link through the taps above it. Where the grid has none, its turns stay at one."""
    link = links[position]
    edge, above, shunt = grid.edges[link.edge], links[link.parent], grid.nodes[link.node].shunt
    turns, square = above.turns, above.turns_squared
    if edge.tapped:
        turns *= inverse(edge.tap) if link.forward else edge.tap
        square = squared(turns)
    link.impedance = scaled(edge.impedance, 1.0 / (square if link.forward else above.turns_squared))
    link.shunt, link.turns, link.turns_squared = scaled(shunt, square), turns, square


@inlined
def _add_shunt(links: Array, position: int, shunt: complex) -> None:
    if position != NONE:
        links[position].shunt += scaled(shunt, links[position].turns_squared)


@kernel
def _remove_open_charging(grid: Grid, closed: Array, flow: Flow) -> None:
    for index in range(len(closed)):
        if not closed[index] and grid.edges[index].charged:
            edge = grid.edges[index]
            _add_shunt(flow.links, flow.position[edge.from_node], -edge.from_shunt)
            _add_shunt(flow.links, flow.position[edge.to_node], -edge.to_shunt)


@inlined
def terminal_node(grid: Grid, sops: Array, slot: int, to_side: bool) -> int:
    """The node that one of an SOP's terminals injects into."""
    sop, rules = sops[slot], grid.rules[0]
    edge = grid.edges[sop.edge]
    if rules.keeps_conductor and to_side != sop.at_to_end:
        return rules.nodes + slot
    return edge.to_node if to_side else edge.from_node


@part
def _add_conductors(grid: Grid, sops: Array, flow: Flow) -> None:
    """Each physical SOP leaves its branch hanging from the far bus. Its terminal gets a voltage band."""
    size = flow.size[0]
    for slot in range(len(sops)):
        if sops[slot].edge == NONE:
            continue
        edge, forward = grid.edges[sops[slot].edge], sops[slot].at_to_end
        far = flow.position[edge.from_node if forward else edge.to_node]
        if edge.is_switch and flow.position[edge.to_node] != NONE:
            flow.links[flow.position[edge.to_node]].band = grid.nodes[edge.to_node].bus
        if far == NONE:
            continue
        node, loose_end = grid.rules[0].nodes + slot, size.positions
        attach(flow.links[loose_end], loose_end, far, node, sops[slot].edge, forward)
        _refer(grid, flow.links, loose_end)
        if not edge.is_switch:
            flow.links[loose_end].band = grid.nodes[edge.to_node if forward else edge.from_node].bus
        _add_shunt(flow.links, far, edge.from_shunt if forward else edge.to_shunt)
        _add_shunt(flow.links, loose_end, edge.to_shunt if forward else edge.from_shunt)
        flow.position[node] = loose_end
        size.positions += 1


@part
def _add_chords(grid: Grid, flow: Flow) -> None:
    size = flow.size[0]
    for index in range(size.chords):
        chord, link = flow.chords[index], flow.links[size.positions + index]
        edge = grid.edges[chord.edge]
        link.edge, link.forward, link.idle = chord.edge, True, False
        link.parent, link.child = flow.position[edge.from_node], flow.position[edge.to_node]
        to_turns = flow.links[link.child].turns
        link.impedance = scaled(edge.impedance, 1.0 / squared(to_turns))
        chord.ratio = flow.links[link.parent].turns * inverse(edge.tap * to_turns)


@part
def _mark_idle(grid: Grid, sops: Array, flow: Flow) -> None:
    """Spare parts that feed nothing are taken as dead, as the finished plan leaves them."""
    links, sources, count = flow.links, grid.rules[0].sources, flow.size[0].positions
    for position in range(sources, count):
        links[position].idle = grid.nodes[links[position].node].spare
    for slot in range(len(sops)):
        if sops[slot].edge != NONE:
            edge = grid.edges[sops[slot].edge]
            for node in (edge.from_node, edge.to_node):
                links[max(flow.position[node], 0)].idle = False
    for position in range(count - 1, sources - 1, -1):
        link = links[position]
        if link.idle:
            edge = grid.edges[link.edge]
            link.shunt = 0.0
            _add_shunt(links, link.parent, -(edge.from_shunt if link.forward else edge.to_shunt))
        else:
            links[link.parent].idle = False


@part
def fit_tree(grid: Grid, candidate: Candidate, flow: Flow) -> None:
    """Give an ordered tree what plain lines do not need. Done again once taps or banks have moved."""
    rules, size = grid.rules[0], flow.size[0]
    size.positions = size.grown
    for source in range(rules.sources):
        flow.links[source].shunt = grid.nodes[source].shunt
    for position in span(rules.sources, size.grown if rules.has_taps or rules.has_shunts else 0):
        _refer(grid, flow.links, position)
    if rules.has_shunts:
        _remove_open_charging(grid, candidate.closed, flow)
    if rules.keeps_conductor and len(candidate.sops):
        _add_conductors(grid, candidate.sops, flow)
    if rules.has_spares:
        _mark_idle(grid, candidate.sops, flow)
    if size.chords:
        _add_chords(grid, flow)
        prepare_loops(flow, rules.sources)


@inlined
def build_tree(grid: Grid, candidate: Candidate, flow: Flow, follows: bool) -> None:
    """Make a candidate ready to be solved. One that `follows` differs little from the last that was."""
    rules = grid.rules[0]
    order_nodes(grid, candidate.closed, flow, follows)
    needs_fitting = rules.has_taps | rules.has_shunts | rules.has_spares | (flow.size[0].chords > 0)
    for sop in candidate.sops:
        needs_fitting |= sop.edge != NONE
    if needs_fitting:
        fit_tree(grid, candidate, flow)


@kernel
def mark_feeders(grid: Grid, flow: Flow) -> None:
    """Give each position its resistance from the source, and the first position of its feeder."""
    for position in range(flow.size[0].positions):
        link, place = flow.links[position], flow.places[position]
        place.troubled = False
        if link.parent == position:
            place.resistance, place.feeder = 0.0, position
            continue
        above = flow.places[link.parent]
        place.resistance = above.resistance + link.impedance.real
        on_trunk = grid.nodes[flow.links[above.feeder].node].trunk
        place.feeder = position if on_trunk else above.feeder
