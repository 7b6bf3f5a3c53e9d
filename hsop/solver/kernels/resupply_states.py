"""Solves the states that a resupply goes through, each only as far as it differs from the standing grid."""

from hsop.model.arrays import NONE, Array, Grid
from hsop.solver.kernels.arithmetic import magnitude
from hsop.solver.kernels.compiler import inlined, kernel
from hsop.solver.kernels.evaluate import evaluate
from hsop.solver.kernels.layout import Record, Work
from hsop.solver.kernels.resupply_layout import BETWEEN_SOURCES, Search, Standing

AS_SET, DISPATCHED = range(2)
"""The two stages of the search's mode."""
NODES_OF_OVERHEAD, SOLVES_IN_A_DISPATCH, SOLVES_WITH_LOOPS_OR_CONTROLS = 30, 20, 6


@kernel
def operate(search: Search, edge: int) -> None:
    """Open a closed switch, or close an open one. Operating it again takes that back."""
    progress = search.progress[0]
    search.closed[edge] = not search.closed[edge]
    search.solved.closed[edge] = search.closed[edge] and not search.is_head[edge]
    for index in range(progress.ops):
        if search.operated[index] == edge:
            progress.ops -= 1
            search.operated[index] = search.operated[progress.ops]
            return
    search.operated[progress.ops] = edge
    progress.ops += 1


@inlined
def is_live(search: Search, standing: Standing, work: Work, node: int) -> bool:
    """In the state that was solved last."""
    section = standing.section[node]
    if section == NONE or search.in_use[section]:
        return work.flow.position[node] != NONE
    return not search.dark[node]


@inlined
def forming_side(search: Search, former: Record) -> int:
    """The terminal at which an SOP forms a grid."""
    return 0 if search.closed[former.feeds[0]] else 1 if search.closed[former.feeds[1]] else NONE


@kernel
def _use(search: Search, section: int) -> None:
    if section != NONE and not search.in_use[section]:
        search.in_use[section] = True
        search.used_sections[search.progress[0].sections] = section
        search.progress[0].sections += 1


@kernel
def _release_sections(standing: Standing, search: Search) -> None:
    for section in search.used_sections[: search.progress[0].sections]:
        search.in_use[section] = False
        for edge in standing.heads[
            standing.sections[section].first_head : standing.sections[section].end_head
        ]:
            search.solved.closed[edge] = False
    search.progress[0].sections = 0


@kernel
def _connect_sections(grid: Grid, standing: Standing, search: Search, with_neighbours: bool) -> None:
    progress = search.progress[0]
    _release_sections(standing, search)
    for edges in (search.opened[: progress.opened], search.operated[: progress.ops]):
        for edge in edges:
            one, other = (
                standing.section[grid.edges[edge].from_node],
                standing.section[grid.edges[edge].to_node],
            )
            _use(search, max(one, other, BETWEEN_SOURCES))
            _use(search, min(one, other))
    for index in range(progress.sections if with_neighbours else 0):
        section = standing.sections[search.used_sections[index]]
        for tied in standing.tied[section.first_tied : section.end_tied]:
            _use(search, tied)
    for index in range(progress.sections):
        section = standing.sections[search.used_sections[index]]
        for edge in standing.heads[section.first_head : section.end_head]:
            search.solved.closed[edge] = search.closed[edge]


@kernel
def _place_sops(standing: Standing, search: Search) -> None:
    """One that forms a grid leaves its slot, since it follows its island's load and is not dispatched."""
    sops = search.solved.sops
    for slot in range(len(sops)):
        sops[slot].edge = standing.state.sops[slot].edge
    search.progress[0].forming = 0
    for former in standing.formers:
        forms = forming_side(search, former) != NONE
        search.progress[0].forming += forms
        if forms:
            sops[former.slot].edge = NONE
        if former.conductor != NONE:
            search.solved.closed[former.conductor] = forms


@inlined
def copy_set_points(source: Array, target: Array) -> None:
    for slot in range(source.shape[1]):
        for part in range(3):
            target[0, slot, part] = source[0, slot, part]


@kernel
def _find_island_power(grid: Grid, standing: Standing, search: Search, work: Work) -> bool:
    """What each forming SOP feeds its island, and draws for that. Says whether the ratings hold."""
    share, within_ratings = grid.rules[0].converter_loss, True
    for index in range(len(standing.formers)):
        former = standing.formers[index]
        side = forming_side(search, former)
        if side != NONE:
            fed = work.flow.sweep[work.flow.position[former.terminals[side]]].power
            through = fed.real + share * magnitude(fed)
            drawn = through / (1.0 - share if through > 0 else 1.0 + share)
            search.formed_mva[index, side], search.formed_mva[index, 1 - side] = fed, -drawn
            within_ratings &= max(abs(drawn), magnitude(fed)) <= standing.state.sops[former.slot].rating
    return within_ratings


@kernel
def _load_drawing_terminals(grid: Grid, standing: Standing, search: Search, loaded: bool) -> None:
    for index in range(len(standing.formers)):
        side = forming_side(search, standing.formers[index])
        if side != NONE:
            node = standing.formers[index].terminals[1 - side]
            drawn = grid.demand[0, node] - search.formed_mva[index, 1 - side]
            grid.demand[0, node] = drawn if loaded else standing.demand[node]


@inlined
def is_fed_from_below(standing: Standing, search: Search, link: Record) -> bool:
    """Whether a transformer brings a dark node back from the level that it normally feeds."""
    fed = standing.fed_node[link.edge]
    return fed != NONE and fed != link.node and search.dark[link.node]


@kernel
def _count_supply(grid: Grid, standing: Standing, search: Search, work: Work) -> None:
    """A healthy node, one that the fault left supplied, counts as lost on an SOP's island too."""
    progress, links, below = search.progress[0], work.flow.links, search.below
    progress.unserved_kw, progress.healthy_lost = progress.interrupted_kw, -progress.dark_healthy
    for section in search.used_sections[: progress.sections]:
        progress.healthy_lost += standing.sections[section].live_nodes
    for position in range(grid.rules[0].sources, work.flow.size[0].positions):
        link = links[position]
        is_feed = link.parent == 0 and link.edge >= standing.first_stand_in
        on_island = below[position].on_island = is_feed or below[link.parent].on_island
        if search.dark[link.node]:
            progress.unserved_kw -= standing.load_kw[link.node]
            progress.within_limits &= not is_fed_from_below(standing, search, link)
        elif not on_island:
            progress.healthy_lost -= 1
    for former in standing.formers:
        side = forming_side(search, former)
        if side != NONE:
            drawing = work.flow.position[former.terminals[1 - side]]
            progress.healthy_lost += drawing == NONE or below[drawing].on_island


@kernel
def _evaluate(grid: Grid, mode: Array, stage: int, standing: Standing, search: Search, work: Work) -> None:
    progress, score = search.progress[0], search.scores[0]
    evaluate(grid, mode[stage], search.solved, work, score, 0)
    within_ratings = True
    if progress.forming:
        within_ratings = _find_island_power(grid, standing, search, work)
        _load_drawing_terminals(grid, standing, search, True)
        evaluate(grid, mode[stage], search.solved, work, score, 0)
        _load_drawing_terminals(grid, standing, search, False)
    progress.within_limits = score.violation == 0 and within_ratings
    solves = SOLVES_IN_A_DISPATCH if stage == DISPATCHED else 1
    solves *= SOLVES_WITH_LOOPS_OR_CONTROLS if work.flow.size[0].chords or grid.rules[0].has_controls else 1
    progress.work += solves * (work.flow.size[0].positions + NODES_OF_OVERHEAD)
    _count_supply(grid, standing, search, work)


@kernel
def _disconnect_stranded_sops(grid: Grid, search: Search, work: Work) -> bool:
    """An SOP runs only with the grid's supply on both sides. Says whether that changes the power flow."""
    changes = False
    for sop in search.solved.sops:
        if sop.edge != NONE:
            site = grid.edges[sop.edge]
            one, other = work.flow.position[site.from_node], work.flow.position[site.to_node]
            if min(one, other) == NONE or search.below[one].on_island or search.below[other].on_island:
                sop.edge = NONE
                changes |= max(one, other) != NONE and site.charged
    return changes


@kernel
def solve_state(
    grid: Grid, mode: Array, standing: Standing, search: Search, work: Work, searching: bool
) -> None:
    """SOPs keep their set-points as long as the limits hold. Only a search dispatches them anew."""
    progress = search.progress[0]
    _connect_sections(grid, standing, search, searching and standing.effort[0].neighbours_may_relieve)
    _place_sops(standing, search)
    copy_set_points(search.set_points, search.solved.set_points)
    _evaluate(grid, mode, AS_SET, standing, search, work)
    if _disconnect_stranded_sops(grid, search, work):
        _evaluate(grid, mode, AS_SET, standing, search, work)
    if searching and not progress.within_limits and work.flow.size[0].terminals and not progress.forming:
        _evaluate(grid, mode, DISPATCHED, standing, search, work)
