"""The moves on one tie's loop."""

from typing import NamedTuple

from hsop.model.arrays import NONE, Array, Grid
from hsop.solver.kernels.compiler import inlined, kernel
from hsop.solver.kernels.estimates import Exchange, Setting, estimate
from hsop.solver.kernels.layout import PER_EXCESS_OP, Flow, Record
from hsop.solver.kernels.linear import meeting_point

# Where a limit binds, the loss says little, so this many of a loop's moves are tried whatever they cost.
MOVES_PER_TROUBLED_LOOP = 4
# The most that other SOPs are expected to win back of a move's size, and of a dropped SOP's worth.
REGAINED_AT_MOST = 0.8


class Loop(NamedTuple):
    """A tie, and the two supply paths that it would join."""

    tie: int
    from_position: int
    to_position: int
    meeting: int
    shared_resistance: float
    tie_resistance: float
    resistance: float


class Intent(NamedTuple):
    """What a family of moves does with SOPs."""

    dropped_terminal: int
    dropped_slot: int
    new_rating: float
    fixed_change: float  # the part of the estimate that they all share
    ops_before: int


@inlined
def find_loop(grid: Grid, flow: Flow, tie: int) -> Loop:
    edge, places = grid.edges[tie], flow.places
    one, other = int(flow.position[edge.from_node]), int(flow.position[edge.to_node])
    meeting = meeting_point(flow.links, grid.rules[0].sources, one, other)
    shared = 0.0 if meeting == NONE else places[meeting].resistance
    own = edge.impedance.real / flow.links[other].turns_squared
    whole = places[one].resistance + places[other].resistance - 2.0 * shared + own
    return Loop(tie, one, other, meeting, shared, own, whole)


@inlined
def _ops_cost(grid: Grid, closes: int, opens: int, ops_before: int) -> float:
    rules = grid.rules[0]
    added = 2 * (int(grid.edges[opens].given_closed) - int(grid.edges[closes].given_closed))
    excess = max(0, ops_before + added - rules.max_ops) - max(0, ops_before - rules.max_ops)
    return rules.op_cost_mw * added + PER_EXCESS_OP * excess


@inlined
def _keep_newest(moves: Array, size: Record, first: int, room: int) -> None:
    """The move just past the table's end joins it, or else takes the place of a worse one from `first` on."""
    newest = size.moves
    if newest - first < room and newest + 1 < len(moves):
        size.moves += 1
        return
    worst = first
    for index in range(first, newest):
        if moves[index].estimate > moves[worst].estimate:
            worst = index
    if moves[newest].estimate < moves[worst].estimate:
        moves[worst] = moves[newest]


@inlined
def _judge(
    setting: Setting, exchange: Exchange, intent: Intent, conductor: float, terms: tuple[float, float, bool]
) -> tuple[float, bool, bool]:
    """A move's estimate, whether it is worth a try, and whether its SOP stands at the upper end.

    `terms` are the cost of its operations, the estimate_error, and whether to try it whatever it costs.
    """
    ops_cost, estimate_error, troubled = terms
    others = setting.terminals > (0 if intent.dropped_terminal == NONE else 2)
    change, size, at_upper = 0.0, 0.0, False
    for redispatch in range(2 if others else 1):
        change, size, at_upper = estimate(setting, exchange, intent.new_rating, conductor, redispatch == 1)
        change += intent.fixed_change + ops_cost
        regained = (REGAINED_AT_MOST + estimate_error) * (size + abs(intent.fixed_change))
        if change > regained and not troubled:
            break
    return change, change < (0.5 * PER_EXCESS_OP if troubled else estimate_error * size), at_upper


@kernel
def scan_loop(
    grid: Grid, stage: Record, setting: Setting, flow: Flow, moves: Array, loop: Loop, intent: Intent
) -> None:
    """Add the best moves that leave the tie open, or that open a switch on either side of it instead."""
    links, places, size, keeps_conductor = (
        flow.links,
        flow.places,
        flow.size[0],
        grid.rules[0].keeps_conductor,
    )
    feeders = places[loop.from_position].feeder, places[loop.to_position].feeder
    troubled = not stage.soft_limits and (places[feeders[0]].troubled or places[feeders[1]].troubled)
    first, room = size.moves, max(stage.moves_per_loop, MOVES_PER_TROUBLED_LOOP if troubled else 0)
    near, far, cut = loop.from_position, loop.to_position, NONE
    while True:
        at_tie, link = cut == NONE, links[max(cut, 0)]
        opens = loop.tie if at_tie else int(link.edge)
        edge = grid.edges[opens]
        changes_sop = edge.is_site if intent.new_rating else intent.dropped_slot != NONE
        if changes_sop if at_tie else edge.movable and (edge.is_site or not intent.new_rating):
            exchange = Exchange(
                near,
                far,
                cut,
                int(link.parent),
                intent.dropped_terminal,
                loop.shared_resistance,
                loop.resistance,
            )
            conductor = keeps_conductor * (loop.tie_resistance if at_tie else link.impedance.real)
            terms = _ops_cost(grid, loop.tie, opens, intent.ops_before), stage.estimate_error, troubled
            change, promising, at_upper = _judge(setting, exchange, intent, conductor, terms)
            at_to_end = conductor > 0 and at_upper != (at_tie or link.forward)
            if promising and not (at_tie and _stands_there(setting, intent, opens, at_to_end)):
                move = moves[size.moves]
                move.estimate, move.closes, move.opens, move.at_to_end = change, loop.tie, opens, at_to_end
                move.drops_slot, move.places_sop = intent.dropped_slot, intent.new_rating > 0
                move.feeder_a, move.feeder_b = feeders
                _keep_newest(moves, size, first, room)
        cut = near if at_tie else int(link.parent)
        while cut == loop.meeting or grid.nodes[links[cut].node].trunk or not grid.edges[loop.tie].movable:
            if near == loop.to_position:
                return
            near, far, cut = far, near, far


@inlined
def _stands_there(setting: Setting, intent: Intent, edge: int, at_to_end: bool) -> bool:
    if intent.dropped_slot == NONE or not intent.new_rating:
        return False
    sop = setting.sops[intent.dropped_slot]
    return sop.edge == edge and sop.at_to_end == at_to_end
