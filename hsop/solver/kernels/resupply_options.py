"""The operations that can lead from one state to a better resupply.

A state within the limits gets better only by a pick-up. One that breaks a limit needs a cut that relieves
its worst trouble. Every better state therefore has one of these options among its operations.
"""

from typing import NamedTuple

from hsop.model.arrays import NONE, Grid
from hsop.solver.kernels.arithmetic import dot
from hsop.solver.kernels.compiler import inlined, kernel
from hsop.solver.kernels.layout import Flow, Record, Work
from hsop.solver.kernels.resupply_layout import Search, Standing
from hsop.solver.kernels.resupply_states import forming_side, is_live
from hsop.solver.kernels.resupply_trouble import (
    Trouble,
    find_trouble,
    helps_elsewhere,
    relief_of,
    trace_trouble,
)

SHORT_OF_RELIEF_KW = 1e9
"""Puts the cuts that are too small by themselves after all others."""


class Level(NamedTuple):
    """Where in the search options are wanted."""

    number: int
    ops_left: int
    bar_kw: float
    """An option must be able to leave less than this unserved."""


@inlined
def _add(
    search: Search, level: Level, edge: int, priority: float, least_kw: float, stranded_kw: float
) -> None:
    here = search.levels[level.number]
    option = search.options[level.number, here.options]
    option.edge, option.priority, option.taken = edge, priority, False
    option.least_kw, option.stranded_kw = least_kw, stranded_kw
    here.options += 1


@kernel
def _note_tie(
    grid: Grid, standing: Standing, search: Search, work: Work, level: Level, edge: int, picks_up: bool
) -> None:
    """Count an open switch at the positions of its ends. The one with the highest voltage is tried first."""
    one, other = grid.edges[edge].from_node, grid.edges[edge].to_node
    square = 1.0
    for node in (one, other):
        position = work.flow.position[node]
        if position != NONE:
            search.below[position].ties += 1
            square = work.flow.sweep[position].voltage_squared
    if picks_up and is_live(search, standing, work, one) != is_live(search, standing, work, other):
        stranded_kw = search.levels[level.number].stranded_kw
        _add(search, level, edge, -square, stranded_kw, stranded_kw)


@kernel
def _note_former(search: Search, flow: Flow, level: Level, former: Record, picks_up: bool) -> None:
    for side in range(2):
        own, other = flow.position[former.buses[side]], flow.position[former.buses[1 - side]]
        if search.barred[former.feeds[side]]:
            continue
        if own != NONE:
            search.below[own].ties += 1
        elif picks_up and other != NONE and not search.below[other].on_island:
            stranded_kw = search.levels[level.number].stranded_kw
            _add(search, level, former.feeds[side], 0.0, stranded_kw, stranded_kw)


@kernel
def _note_ties(
    grid: Grid, standing: Standing, search: Search, work: Work, level: Level, picks_up: bool
) -> None:
    for position in range(work.flow.size[0].positions):
        search.below[position].ties = 0
    for edge in standing.ties:
        if not (search.closed[edge] or search.barred[edge]):
            _note_tie(grid, standing, search, work, level, edge, picks_up)
    for edge in search.operated[: search.progress[0].ops]:
        if not (search.closed[edge] or search.barred[edge]):
            _note_tie(grid, standing, search, work, level, edge, picks_up)
    for former in standing.formers:
        if forming_side(search, former) == NONE:
            _note_former(search, work.flow, level, former, picks_up)


@kernel
def _sum_up(grid: Grid, standing: Standing, search: Search, flow: Flow) -> None:
    links, below, sources, count = flow.links, search.below, grid.rules[0].sources, flow.size[0].positions
    for position in range(count):
        link, here = links[position], below[position]
        here.load_kw, here.healthy = standing.load_kw[link.node], not search.dark[link.node]
        here.looped = here.feeds_trouble = False
        if position < sources:
            here.impedance, here.lossless_square = 0j, flow.sweep[position].voltage_squared
        else:
            above = below[link.parent]
            here.impedance = above.impedance + link.impedance
            here.lossless_square = above.lossless_square - 2 * dot(link.impedance, flow.sweep[position].power)
    for position in range(count - 1, sources - 1, -1):
        here, above = below[position], below[links[position].parent]
        above.load_kw += here.load_kw
        above.healthy += here.healthy
        above.ties += here.ties
    for chord in range(flow.size[0].chords):
        one, other = int(links[count + chord].parent), int(links[count + chord].child)
        while one != other and max(one, other) >= sources:
            one, other = max(one, other), min(one, other)
            below[one].looped, one = True, int(links[one].parent)


@kernel
def _list_cuts(
    grid: Grid, standing: Standing, search: Search, flow: Flow, level: Level, trouble: Trouble
) -> None:
    progress = search.progress[0]
    for position in range(grid.rules[0].sources, flow.size[0].positions):
        edge, here, power = flow.links[position].edge, search.below[position], flow.sweep[position].power
        may_open = standing.operable[edge] and not (search.barred[edge] or here.looped)
        if not may_open or (here.healthy and not here.ties):
            continue
        stranded_kw = search.levels[level.number].stranded_kw + (0.0 if here.ties else here.load_kw)
        unserved_kw = progress.unserved_kw + here.load_kw
        # Each part with healthy load that is cut off needs a pick-up of its own.
        pick_ups = max(min(here.healthy, 1) + min(progress.healthy_lost, 1), int(unserved_kw >= level.bar_kw))
        more_cuts = level.ops_left - 1 - pick_ups
        if more_cuts < 0 or stranded_kw >= level.bar_kw:
            continue
        relief = relief_of(here, power, flow, trouble)
        may_move = level.ops_left > 1 and here.ties > 0
        if relief >= 1 or (relief > 0 and more_cuts > 0) or (may_move and helps_elsewhere(power, trouble)):
            priority = here.load_kw if relief >= 1 else SHORT_OF_RELIEF_KW - relief
            least_kw = unserved_kw if level.ops_left == 1 else stranded_kw
            _add(search, level, edge, priority, least_kw, stranded_kw)


@kernel
def list_options(grid: Grid, standing: Standing, search: Search, work: Work, level: Level) -> None:
    """For the state that was solved last."""
    within_limits = search.progress[0].within_limits
    picks_up = within_limits or standing.effort[0].pick_ups_may_relieve
    _note_ties(grid, standing, search, work, level, picks_up)
    if not within_limits:
        _sum_up(grid, standing, search, work.flow)
        trouble = find_trouble(grid, standing, search, work.flow)
        trace_trouble(grid, search, work.flow, trouble)
        _list_cuts(grid, standing, search, work.flow, level, trouble)
