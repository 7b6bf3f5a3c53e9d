"""The neighbours of a solved candidate, ranked by their estimates.

A move closes a tie and opens another switch of its loop, takes an SOP away, places one, or all of these.
"""

from hsop.model.arrays import NONE, Array, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.compiler import inlined, kernel
from hsop.solver.kernels.estimates import Exchange, Setting, estimate
from hsop.solver.kernels.layout import Flow, Record, Work
from hsop.solver.kernels.loops import Intent, find_loop, scan_loop


@inlined
def slot_on(sops: Array, edge: int) -> int:
    for slot in range(len(sops)):
        if sops[slot].edge == edge:
            return slot
    return NONE


@kernel
def _worth(grid: Grid, setting: Setting, flow: Flow, terminal: int) -> float:
    """What an SOP saves where it stands, by the same model as its moves, so that the model's bias cancels."""
    sop = setting.sops[setting.response.terminals[terminal].slot]
    loop = find_loop(grid, flow, sop.edge)
    stays = Exchange(loop.from_position, loop.to_position, NONE, 0, terminal, loop.shared_resistance, 0.0)
    return -estimate(setting, stays, sop.rating, grid.rules[0].keeps_conductor * loop.tie_resistance, True)[0]


@kernel
def _spread_trouble(flow: Flow) -> None:
    """Mark each feeder that has a binding or broken limit on it, or on the trunk above it."""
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
def _list_ties(grid: Grid, closed: Array, work: Work) -> int:
    count, position = 0, work.flow.position
    for tie in range(len(closed)):
        if not closed[tie]:
            edge = grid.edges[tie]
            if (edge.movable or edge.is_site) and min(
                position[edge.from_node], position[edge.to_node]
            ) != NONE:
                work.ties[count] = tie
                count += 1
    return count


@kernel
def find_moves(
    grid: Grid, stage: Record, candidate: Candidate, work: Work, ops: int, far_moves: bool
) -> None:
    """List the last evaluated candidate's promising moves: the near ones, or those of SOPs to other loops."""
    rules, flow, sops, terminals = grid.rules[0], work.flow, candidate.sops, work.flow.size[0].terminals
    setting = Setting(
        work.response, flow.places, sops, candidate.set_points, grid.weights, terminals, rules.converter_loss
    )
    _spread_trouble(flow)
    flow.size[0].moves, ties = 0, _list_ties(grid, candidate.closed, work)
    for terminal in range(0 if far_moves else -2, terminals, 2):
        if terminal < 0:
            slot, rating = NONE, rules.new_sop_mva * (terminals // 2 < rules.max_sops)
            placing, bare = (
                Intent(NONE, slot, rating, rules.sop_cost_mw, ops),
                Intent(NONE, slot, 0.0, 0.0, ops),
            )
        else:
            slot, worth = work.response.terminals[terminal].slot, _worth(grid, setting, flow, terminal)
            if sops[slot].installed:
                continue
            placing = Intent(terminal, slot, sops[slot].rating, worth, ops)
            bare = Intent(terminal, slot, 0.0, worth - rules.sop_cost_mw, ops)
        for tie in work.ties[:ties]:
            if slot_on(sops, tie) == (NONE if far_moves else slot):
                loop = find_loop(grid, flow, tie)
                if placing.new_rating:
                    scan_loop(grid, stage, setting, flow, work.moves, loop, placing)
                if not far_moves:
                    scan_loop(grid, stage, setting, flow, work.moves, loop, bare)
    _sort(work.moves, flow.size[0].moves)


@kernel
def apply_move(grid: Grid, move: Record, candidate: Candidate) -> bool:
    """Says whether the candidate had room for it."""
    sops, slot, rating = candidate.sops, move.drops_slot, grid.rules[0].new_sop_mva
    if slot != NONE:
        rating = sops[slot].rating
    elif move.places_sop:
        slot = slot_on(sops[: grid.rules[0].max_sops], NONE)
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
