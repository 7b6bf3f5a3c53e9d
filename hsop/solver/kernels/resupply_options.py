"""The operations that can lead from one state to a better resupply.

A state within the limits gets better only by a pick-up. One that breaks a limit needs a cut that relieves
its worst trouble. Every better state therefore has one of these options among its operations.
"""

import math
from typing import NamedTuple

from hsop.model.arrays import NONE, Grid
from hsop.solver.kernels.arithmetic import dot, magnitude
from hsop.solver.kernels.compiler import inlined, kernel
from hsop.solver.kernels.layout import Flow, Record, Work
from hsop.solver.kernels.limits import NEGLIGIBLE_EXCESS, loading_squared, voltage_excess
from hsop.solver.kernels.resupply_layout import Search, Standing
from hsop.solver.kernels.resupply_states import forming_side, is_fed_from_below, is_live

LOW_VOLTAGE, OVERLOAD, FED_FROM_BELOW, OTHER = range(4)
# A cut is passed over only if its estimate falls short with this much to spare.
ESTIMATE_MARGIN = 1.1
SHORT_OF_RELIEF_KW = 1e9
"""Puts the cuts that are too small by themselves after all others."""


class Trouble(NamedTuple):
    """The worst broken limit of a state."""

    kind: int
    position: int
    need: float
    """How far the squared voltage must rise, or by which share the current must fall."""
    boost: float
    """The most by which losses can add to the relief that a cut gives."""
    angle: float
    """Between its voltage and its source's. It turns reactance into voltage drop."""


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
def _trouble_without_solution(grid: Grid, search: Search, flow: Flow) -> Trouble:
    """Losses only lower the voltage, so a limit that the lossless flows break must be mended in full."""
    trouble = Trouble(OTHER, NONE, 0.0, 1.0, 0.0)
    for position in range(grid.rules[0].sources, 0 if flow.size[0].chords else flow.size[0].positions):
        link = flow.links[position]
        need = grid.nodes[link.node].vmin ** 2 / link.turns_squared - search.below[position].lossless_square
        if need > trouble.need:
            trouble = Trouble(LOW_VOLTAGE, position, need, ESTIMATE_MARGIN, 0.0)
    return trouble


@kernel
def _find_trouble(grid: Grid, standing: Standing, search: Search, flow: Flow) -> Trouble:
    sources, count = grid.rules[0].sources, flow.size[0].positions
    for position in range(sources, count):
        if is_fed_from_below(standing, search, flow.links[position]):
            return Trouble(FED_FROM_BELOW, position, 1.0, 1.0, 0.0)
    if flow.size[0].terminals or search.progress[0].forming or not search.progress[0].trusts_estimates:
        return Trouble(OTHER, NONE, 0.0, 1.0, 0.0)
    if not search.scores[0].converged:
        return _trouble_without_solution(grid, search, flow)
    kind, worst, at, need, lowest = OTHER, NEGLIGIBLE_EXCESS, NONE, 0.0, math.inf
    for position in range(sources, count):
        link, square = flow.links[position], flow.sweep[position].voltage_squared
        lowest = min(lowest, square)
        excess = voltage_excess(grid, flow, position)
        if excess > worst:
            need = grid.nodes[link.band].vmin ** 2 / link.turns_squared - square
            kind, worst, at = LOW_VOLTAGE if need > 0 else OTHER, excess, position
        loading = math.sqrt(loading_squared(grid, flow, position)) if grid.rules[0].has_ratings else 0.0
        if loading > 1 + worst:
            is_load = flow.sweep[position].power.real > 0 and not search.below[position].looped
            worst, need = loading - 1, 1 - 1 / loading
            kind, at = OVERLOAD if is_load else OTHER, position
    if kind == OTHER:
        return Trouble(OTHER, NONE, 0.0, 1.0, 0.0)
    source = at
    while source >= sources:
        source = flow.links[source].parent
    turn = flow.voltage[at] * flow.voltage[source].conjugate()
    boost = ESTIMATE_MARGIN * max(1.0, flow.sweep[source].voltage_squared / lowest)
    return Trouble(kind, at, need, boost, abs(turn.imag) / magnitude(turn))


@kernel
def _trace(grid: Grid, search: Search, flow: Flow, trouble: Trouble) -> None:
    """Through a loop, a cut anywhere may act on the trouble by as much as the loop's whole impedance."""
    below, sources, position, through_loops = search.below, grid.rules[0].sources, trouble.position, 0j
    while position >= sources:
        below[position].feeds_trouble = True
        if below[position].looped and through_loops == 0:
            through_loops = below[position].impedance
        position = flow.links[position].parent
    for position in range(flow.size[0].positions):
        here, above = below[position], below[flow.links[position].parent]
        if position < sources:
            here.shared, here.below_trouble = through_loops, False
            continue
        deeper = here.feeds_trouble and magnitude(here.impedance) > magnitude(above.shared)
        here.shared = here.impedance if deeper else above.shared
        here.below_trouble = above.below_trouble or position == trouble.position


@inlined
def _relief(here: Record, power: complex, flow: Flow, trouble: Trouble) -> float:
    """At most what share of the need it meets to take this power off at this position."""
    if trouble.kind == OTHER or here.feeds_trouble:
        return math.inf
    if trouble.kind == FED_FROM_BELOW:
        return 0.0
    drop, at = here.shared * power.conjugate(), flow.sweep[trouble.position]
    rise = 2 * (max(drop.real, 0.0) + 2 * trouble.angle * abs(drop.imag))
    if trouble.kind == OVERLOAD:
        rise = rise / at.voltage_squared + (
            magnitude(power) / magnitude(at.power) if here.below_trouble else 0.0
        )
    return trouble.boost * rise / trouble.need


@kernel
def _list_cuts(
    grid: Grid, standing: Standing, search: Search, flow: Flow, level: Level, trouble: Trouble
) -> None:
    progress = search.progress[0]
    for position in range(grid.rules[0].sources, flow.size[0].positions):
        edge, here, power = flow.links[position].edge, search.below[position], flow.sweep[position].power
        if (
            not standing.operable[edge]
            or search.barred[edge]
            or here.looped
            or (here.healthy and not here.ties)
        ):
            continue
        stranded_kw = search.levels[level.number].stranded_kw + (0.0 if here.ties else here.load_kw)
        unserved_kw = progress.unserved_kw + here.load_kw
        needs_pick_up = here.healthy > 0 or progress.healthy_lost > 0 or unserved_kw >= level.bar_kw
        more_cuts = level.ops_left - 1 - needs_pick_up
        if more_cuts < 0 or stranded_kw >= level.bar_kw:
            continue
        relief = _relief(here, power, flow, trouble)
        # What feeds power in may help wherever it is moved to.
        may_help = level.ops_left > 1 and here.ties > 0 and min(power.real, power.imag) < 0
        if relief >= 1 or (relief > 0 and more_cuts > 0) or may_help:
            priority = here.load_kw if relief >= 1 else SHORT_OF_RELIEF_KW - relief
            _add(
                search,
                level,
                edge,
                priority,
                unserved_kw if level.ops_left == 1 else stranded_kw,
                stranded_kw,
            )


@kernel
def list_options(grid: Grid, standing: Standing, search: Search, work: Work, level: Level) -> None:
    """For the state that was solved last."""
    within_limits = search.progress[0].within_limits
    picks_up = within_limits or standing.effort[0].pick_ups_may_relieve
    _note_ties(grid, standing, search, work, level, picks_up)
    if not within_limits:
        _sum_up(grid, standing, search, work.flow)
        trouble = _find_trouble(grid, standing, search, work.flow)
        _trace(grid, search, work.flow, trouble)
        _list_cuts(grid, standing, search, work.flow, level, trouble)
