"""The neighbours of a solved candidate, ranked by their estimates.

A move closes a tie and opens another switch of its loop, takes an SOP away, places one, or all of these.
"""

from hsop.kernels.compiler import inlined, kernel
from hsop.kernels.estimates import Exchange, Setting, estimate
from hsop.kernels.evaluate import PER_EXCESS_OP
from hsop.kernels.layout import NONE, Array, Candidate, Grid, Record, Work
from hsop.kernels.tree import meeting_point

# Where a limit binds, the loss says little, so this many of a loop's moves are tried whatever they cost.
MOVES_PER_TROUBLED_LOOP = 4


@inlined
def _slot_on(sops: Array, edge: int) -> int:
    for slot in range(len(sops)):
        if sops[slot].edge == edge:
            return slot
    return NONE


@inlined
def _toggle_ops(grid: Grid, edge: int, closing: bool) -> int:
    return -1 if grid.edges[edge].given_closed == closing else 1


@inlined
def _keep_if_promising(moves: Array, size: Record, first: int, room: int, bar: float) -> None:
    """The move just past the table's end joins it, or else takes the place of a worse one from `first` on."""
    new = size.moves
    if not moves[new].hope < bar or new + 1 == len(moves):
        return
    if new - first < room:
        size.moves += 1
        return
    worst = first
    for index in range(first, new):
        if moves[index].estimate > moves[worst].estimate:
            worst = index
    if moves[new].estimate < moves[worst].estimate:
        moves[worst] = moves[new]


@kernel
def _scan_loop(
    grid: Grid,
    effort: Record,
    setting: Setting,
    work: Work,
    score: Record,
    task: tuple[int, int, float, float],
) -> None:
    """`task` is the tie, the dropped SOP's first terminal, a new SOP's rating, and a change to add."""
    tie_index, dropped, rating, offset = task
    flow, rules, size, tie = work.flow, grid.rules[0], work.flow.size[0], grid.edges[tie_index]
    links, places = flow.links, flow.places
    a, b = flow.position[tie.from_node], flow.position[tie.to_node]
    meeting = meeting_point(links, rules.sources, a, b)
    shared = 0.0 if meeting == NONE else places[meeting].resistance
    tie_resistance = tie.impedance.real / links[b].turns_squared
    loop = places[a].resistance + places[b].resistance - 2.0 * shared + tie_resistance
    troubled = not effort.leniency and (
        places[places[a].feeder].troubled or places[places[b].feeder].troubled
    )
    room = max(effort.moves_per_loop, MOVES_PER_TROUBLED_LOOP if troubled else 0)
    slot = NONE if dropped == NONE else work.response.terminals[dropped].slot
    first, excess_ops = size.moves, max(0, score.ops - rules.max_ops)
    for side in range(3 if tie.movable else 1):
        near, far = (b, a) if side == 2 else (a, b)
        cut = near if side else NONE
        while side == 0 or (cut != meeting and not grid.nodes[links[cut].node].trunk):
            opened = links[cut].edge if side else tie_index
            edge = grid.edges[opened]
            if (side == 0 or edge.movable) and (edge.is_site if rating else side > 0 or slot != NONE):
                exchange = Exchange(near, far, cut, links[max(cut, 0)].parent, dropped, shared, loop)
                resistance = links[cut].impedance.real if side else tie_resistance
                change, doubt, at_upper = estimate(
                    setting, exchange, rating, resistance if rules.keeps_conductor else 0.0
                )
                ops = _toggle_ops(grid, tie_index, True) + _toggle_ops(grid, opened, False) if side else 0
                change += rules.op_cost_mw * ops + PER_EXCESS_OP * (
                    max(0, score.ops + ops - rules.max_ops) - excess_ops
                )
                move = work.moves[size.moves]
                move.estimate, move.hope = change + offset, change + offset - effort.optimism * doubt
                move.closes, move.opens, move.drops_slot, move.places_sop = (
                    tie_index,
                    opened,
                    slot,
                    rating > 0,
                )
                move.at_to_end = (
                    rules.keeps_conductor and resistance > 0 and at_upper != (side == 0 or links[cut].forward)
                )
                move.feeder_a, move.feeder_b = places[a].feeder, places[b].feeder
                stays = rating > 0 and slot != NONE and setting.sops[slot].edge == opened
                if not (stays and setting.sops[slot].at_to_end == move.at_to_end):
                    _keep_if_promising(
                        work.moves, size, first, room, 0.5 * PER_EXCESS_OP if troubled else 0.0
                    )
            if side == 0:
                break
            cut = links[cut].parent


@kernel
def _standing_estimate(grid: Grid, setting: Setting, work: Work, terminal: int) -> float:
    """The estimate for putting an SOP back where it is. Measuring from there cancels the model's bias."""
    flow, sop = work.flow, setting.sops[work.response.terminals[terminal].slot]
    tie = grid.edges[sop.edge]
    a, b = flow.position[tie.from_node], flow.position[tie.to_node]
    meeting = meeting_point(flow.links, grid.rules[0].sources, a, b)
    shared = 0.0 if meeting == NONE else flow.places[meeting].resistance
    conductor = tie.impedance.real / flow.links[b].turns_squared if grid.rules[0].keeps_conductor else 0.0
    return estimate(setting, Exchange(a, b, NONE, 0, terminal, shared, 0.0), sop.rating, conductor)[0]


@kernel
def _spread_trouble(work: Work) -> None:
    """Mark each feeder that has a binding or broken limit on it, or on the trunk above it."""
    flow = work.flow
    for position in range(flow.size[0].positions):
        place = flow.places[position]
        if place.troubled:
            flow.places[place.feeder].troubled = True
        elif place.feeder == position and flow.places[flow.links[position].parent].troubled:
            place.troubled = True


@kernel
def _sort(moves: Array, count: int) -> None:
    """Shell sort by estimate, with the table's spare last entry as scratch."""
    gap, spare = count // 3 + 1, len(moves) - 1
    while True:
        for index in range(gap, count):
            moves[spare] = moves[index]
            hole = index
            while hole >= gap and moves[hole - gap].estimate > moves[spare].estimate:
                moves[hole] = moves[hole - gap]
                hole -= gap
            moves[hole] = moves[spare]
        if gap == 1:
            return
        gap = gap // 3 + 1 if gap > 2 else 1


@kernel
def find_moves(
    grid: Grid, effort: Record, candidate: Candidate, work: Work, score: Record, far_moves: bool
) -> None:
    """List the last evaluated candidate's promising moves: the near ones, or those of SOPs to other loops."""
    rules, size, sops, position = grid.rules[0], work.flow.size[0], candidate.sops, work.flow.position
    setting = Setting(
        work.response,
        work.flow.places,
        sops,
        candidate.set_points,
        grid.weights,
        size.terminals,
        rules.converter_loss,
    )
    _spread_trouble(work)
    size.moves = 0
    has_room = size.terminals // 2 < rules.max_sops
    for dropped in range(-2, size.terminals, 2):
        slot = NONE if dropped < 0 else work.response.terminals[dropped].slot
        if (far_moves and slot == NONE) or (slot != NONE and sops[slot].installed):
            continue
        offset = 0.0 if slot == NONE else -_standing_estimate(grid, setting, work, dropped)
        for tie in range(len(candidate.closed)):
            if candidate.closed[tie]:
                continue
            edge, holder = grid.edges[tie], _slot_on(sops, tie)
            if (
                not (edge.movable or edge.is_site)
                or min(position[edge.from_node], position[edge.to_node]) == NONE
            ):
                continue
            if holder != (NONE if far_moves else slot):
                continue
            if slot != NONE:
                _scan_loop(grid, effort, setting, work, score, (tie, dropped, sops[slot].rating, offset))
            elif has_room:
                _scan_loop(
                    grid, effort, setting, work, score, (tie, NONE, rules.new_sop_mva, rules.sop_cost_mw)
                )
            if not far_moves:
                saved = 0.0 if slot == NONE else rules.sop_cost_mw
                _scan_loop(grid, effort, setting, work, score, (tie, max(dropped, NONE), 0.0, offset - saved))
    _sort(work.moves, size.moves)


@kernel
def apply_move(grid: Grid, move: Record, candidate: Candidate) -> bool:
    """Says whether the candidate had room for it."""
    sops, slot, rating = candidate.sops, move.drops_slot, grid.rules[0].new_sop_mva
    if slot != NONE:
        rating = sops[slot].rating
    elif move.places_sop:
        slot = _slot_on(sops[: grid.rules[0].max_sops], NONE)
        if slot == NONE:
            return False
    candidate.closed[move.closes] = True
    candidate.closed[move.opens] = False
    if slot != NONE:
        sop = sops[slot]
        sop.edge, sop.rating, sop.at_to_end = move.opens if move.places_sop else NONE, rating, move.at_to_end
        for period in range(len(candidate.set_points)):
            for part in range(3):
                candidate.set_points[period, slot, part] = 0.0
    return True
