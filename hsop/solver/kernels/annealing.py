"""The inner loop of simulated annealing. It is compiled, so that a race with it is not won on overhead."""

import math
from typing import NamedTuple

from hsop.model.arrays import NONE, Array, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.compiler import entry, inlined, kernel
from hsop.solver.kernels.entries import score_population
from hsop.solver.kernels.evaluate import is_better
from hsop.solver.kernels.layout import Flow, Record, Work
from hsop.solver.kernels.linear import meeting_point
from hsop.solver.kernels.moves import slot_on
from hsop.solver.kernels.refine import PRICED_EXCESS

# The rows of `Chain.states`.
HELD, TRIED, BEST = range(3)
# What each of a step's random numbers decides.
KIND, TIE, DISTANCE, CHOICE, END, ACCEPTANCE = DRAWS = range(6)
SOP_MOVE_PROBABILITY = 0.15
NEAR_EXCHANGE_PROBABILITY = 0.7


class Chain(NamedTuple):
    """Where a walk stands."""

    states: Candidate
    scores: Array
    held_flow: Flow  # only its tree is kept up
    edges: Array  # scratch, for a list of edges
    queue: Array


@kernel
def _copy(chain: Chain, source: int, target: int) -> None:
    closed, sops, set_points = chain.states
    chain.scores[target] = chain.scores[source]
    for edge in range(closed.shape[1]):
        closed[target, edge] = closed[source, edge]
    for slot in range(sops.shape[1]):
        sops[target, slot] = sops[source, slot]
        for period in range(set_points.shape[1]):
            for part in range(3):
                set_points[target, period, slot, part] = set_points[source, period, slot, part]


@kernel
def _pick_open(grid: Grid, chain: Chain, for_sop: bool, draw: float) -> int:
    """An open switch that may move, or else a free site."""
    count, closed, position = 0, chain.states.closed[HELD], chain.held_flow.position
    for index in range(len(closed)):
        if closed[index]:
            continue
        edge = grid.edges[index]
        usable = edge.is_site and slot_on(chain.states.sops[HELD], index) == NONE if for_sop else edge.movable
        if usable and min(position[edge.from_node], position[edge.to_node]) != NONE:
            chain.edges[count] = index
            count += 1
    return chain.edges[int(draw * count)] if count else NONE


@kernel
def _pick_on_loop(grid: Grid, chain: Chain, tie: int, near: bool, draw: float) -> int:
    """A switch that may open once the tie is closed: any, or the nearest on either side."""
    links, position, edge = chain.held_flow.links, chain.held_flow.position, grid.edges[tie]
    ends = int(position[edge.from_node]), int(position[edge.to_node])
    count, meeting = 0, meeting_point(links, grid.rules[0].sources, ends[0], ends[1])
    for cut in ends:
        while cut != meeting and not grid.nodes[links[cut].node].trunk:
            if grid.edges[links[cut].edge].movable:
                chain.edges[count] = links[cut].edge
                count += 1
                if near:
                    break
            cut = int(links[cut].parent)
    return chain.edges[int(draw * count)] if count else NONE


@kernel
def _put_sop(grid: Grid, chain: Chain, slot: int, site: int, draws: Array) -> None:
    sop, set_points = chain.states.sops[TRIED, slot], chain.states.set_points[TRIED]
    sop.edge, sop.rating = site, grid.rules[0].new_sop_mva
    sop.at_to_end = grid.rules[0].keeps_conductor and draws[END] < 0.5
    for period in range(len(set_points)):
        for part in range(3):
            set_points[period, slot, part] = 0.0


@kernel
def _move_sop(grid: Grid, chain: Chain, slot: int, draws: Array) -> None:
    """To another open switch. Now and then it goes, or only takes the other end."""
    site = _pick_open(grid, chain, True, draws[TIE])
    if draws[DISTANCE] < 0.1:
        site = NONE
    elif draws[DISTANCE] < 0.3 and grid.rules[0].keeps_conductor:
        site = chain.states.sops[HELD, slot].edge
    _put_sop(grid, chain, slot, site, draws)


@kernel
def _exchange(grid: Grid, chain: Chain, tie: int, draws: Array) -> None:
    """Close a tie and open another switch of its loop. The tie's SOP goes along."""
    opens = _pick_on_loop(grid, chain, tie, draws[DISTANCE] < NEAR_EXCHANGE_PROBABILITY, draws[CHOICE])
    if opens != NONE:
        chain.states.closed[TRIED, tie], chain.states.closed[TRIED, opens] = True, False
        slot = slot_on(chain.states.sops[HELD], tie)
        if slot != NONE:
            _put_sop(grid, chain, slot, opens if grid.edges[opens].is_site else NONE, draws)


@kernel
def _propose(grid: Grid, chain: Chain, draws: Array) -> None:
    sops, installed = chain.states.sops[HELD], 0
    for slot in range(len(sops)):
        installed += sops[slot].installed
    tie = _pick_open(grid, chain, False, draws[TIE])
    if installed < len(sops) and (tie == NONE or draws[KIND] < SOP_MOVE_PROBABILITY):
        _move_sop(grid, chain, installed + int(draws[CHOICE] * (len(sops) - installed)), draws)
    elif tie != NONE:
        _exchange(grid, chain, tie, draws)


@inlined
def _energy(grid: Grid, score: Record) -> float:
    return score.cost + score.violation * grid.rules[0].loss_scale_mw / PRICED_EXCESS


@kernel
def _hold(chain: Chain, flow: Flow) -> None:
    _copy(chain, TRIED, HELD)
    for position in range(flow.size[0].positions):
        chain.held_flow.links[position] = flow.links[position]
    for node in range(len(flow.position)):
        chain.held_flow.position[node] = flow.position[node]


@entry
def walk(grid: Grid, mode: Array, chain: Chain, work: Work, draws: Array, temperatures: Array) -> None:
    """One solve for each temperature. A chain that has not been scored yet spends the first on its start."""
    states, scores = chain.states, chain.scores
    for step in range(len(temperatures)):
        starts = scores[HELD].evaluations == 0
        _copy(chain, HELD, TRIED)
        if not starts:
            _propose(grid, chain, draws[step])
        chain.queue[0], chain.queue[1] = TRIED, 1
        score_population(grid, mode, states, scores[: TRIED + 1], work, chain.queue)
        if starts or is_better(scores[TRIED], scores[BEST]):
            _copy(chain, TRIED, BEST)
        rise = _energy(grid, scores[TRIED]) - _energy(grid, scores[HELD])
        if (
            starts
            or not scores[HELD].converged
            or rise <= -temperatures[step] * math.log(draws[step, ACCEPTANCE])
        ):
            _hold(chain, work.flow)
