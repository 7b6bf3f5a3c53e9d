"""The resupply of one fault that leaves least load unserved, by fewest operations among equals.

Branch and bound goes through all that one operation can do, then two, then three. Where more are allowed,
the same search starts again from the best state for as long as that pays, and then goes deeper from scratch.
"""

import math

from hsop.model.arrays import NONE, Array, Grid
from hsop.solver.kernels.compiler import entry, inlined, kernel
from hsop.solver.kernels.layout import Work
from hsop.solver.kernels.limits import end_currents
from hsop.solver.kernels.resupply_layout import DEEPEST, MOST_OPERATIONS, Search, Standing
from hsop.solver.kernels.resupply_options import Level, list_options
from hsop.solver.kernels.resupply_states import copy_set_points, operate, solve_state

SAME_KW = 1e-6


@inlined
def _bar_kw(search: Search, most_ops: int) -> float:
    """A state with fewer operations than the best need only equal it."""
    progress = search.progress[0]
    return progress.best_kw + (SAME_KW if most_ops < progress.best_ops else -SAME_KW)


@kernel
def _keep_if_best(standing: Standing, search: Search) -> None:
    progress = search.progress[0]
    allowed = (
        progress.within_limits and not progress.healthy_lost and progress.ops <= standing.effort[0].max_ops
    )
    if allowed and progress.unserved_kw < _bar_kw(search, progress.ops):
        progress.best_kw, progress.best_ops = progress.unserved_kw, progress.ops
        for index in range(progress.ops):
            search.best_operated[index] = search.operated[index]
        copy_set_points(search.solved.set_points, search.best_set_points)


@kernel
def _take_option(search: Search, level: int, bar_kw: float) -> bool:
    """It stays barred while its siblings are tried, since every state that has it has been seen by then."""
    chosen, options = NONE, search.options[level]
    for index in range(search.levels[level].options):
        option = options[index]
        is_open = not option.taken and option.least_kw < bar_kw
        if is_open and (chosen == NONE or option.priority < options[chosen].priority):
            chosen = index
    if chosen == NONE:
        return False
    option = options[chosen]
    option.taken = search.barred[option.edge] = True
    search.levels[level].edge, search.levels[level + 1].stranded_kw = option.edge, option.stranded_kw
    operate(search, option.edge)
    return True


@kernel
def _search_around(
    grid: Grid, mode: Array, standing: Standing, search: Search, work: Work, depth: int
) -> bool:
    """Depth first through the states within `depth` operations. Says whether the work allowed was enough."""
    progress, level = search.progress[0], 0
    most_ops, search.levels[0].stranded_kw = progress.ops + depth, progress.unreachable_kw
    while True:
        solve_state(grid, mode, standing, search, work, True)
        _keep_if_best(standing, search)
        search.levels[level].options, bar_kw = 0, _bar_kw(search, most_ops)
        in_time = progress.work < progress.work_allowed
        if level < depth and in_time:
            list_options(grid, standing, search, work, Level(level, depth - level, bar_kw))
        bar_kw = bar_kw if in_time else -math.inf
        while not _take_option(search, level, bar_kw):
            for option in search.options[level, : search.levels[level].options]:
                search.barred[option.edge] = False
            if level == 0:
                return in_time
            level -= 1
            operate(search, search.levels[level].edge)
        level += 1


@kernel
def _go_to(search: Search, operated: Array) -> None:
    while search.progress[0].ops:
        operate(search, search.operated[0])
    for edge in operated:
        operate(search, edge)


@inlined
def _is_unbeatable(search: Search) -> bool:
    return search.progress[0].best_kw < search.progress[0].unreachable_kw + SAME_KW


@kernel
def _deepen(
    grid: Grid, mode: Array, standing: Standing, search: Search, work: Work, done: int, deepest: int
) -> int:
    """From the isolated fault. Gives the number of operations that have been searched through."""
    _go_to(search, search.operated[:0])
    while done < deepest and not (_is_unbeatable(search) and search.progress[0].best_ops <= done + 1):
        if not _search_around(grid, mode, standing, search, work, done + 1):
            break
        done += 1
    return done


@kernel
def _improve(grid: Grid, mode: Array, standing: Standing, search: Search, work: Work) -> None:
    progress, depth = search.progress[0], 1
    while depth <= standing.effort[0].exact_ops and 0 <= progress.best_ops <= MOST_OPERATIONS - DEEPEST:
        before_kw = progress.best_kw
        _go_to(search, search.best_operated[: progress.best_ops])
        if _is_unbeatable(search) or not _search_around(grid, mode, standing, search, work, depth):
            return
        depth = 1 if progress.best_kw < before_kw - SAME_KW else depth + 1


@kernel
def _reach(search: Search, node: int, count: int) -> int:
    if search.dark[node] and not search.reached[node]:
        search.reached[node], search.waiting[count] = True, node
        return count + 1
    return count


@kernel
def _reachable_kw(grid: Grid, standing: Standing, search: Search) -> float:
    """The dark load that any switching could reach, if there were no limits."""
    count, done, load_kw = 0, 0, 0.0
    for edge in standing.ties:
        one, other = grid.edges[edge].from_node, grid.edges[edge].to_node
        if not search.barred[edge] and search.dark[one] != search.dark[other]:
            count = _reach(search, other, _reach(search, one, count))
    for former in standing.formers:
        for side in range(0 if search.barred[former.feeds[0]] else 2):
            count = _reach(search, former.buses[side], count)
    while done < count:
        node = search.waiting[done]
        for neighbour in grid.neighbours[grid.nodes[node].first_neighbour : grid.nodes[node].end_neighbour]:
            edge = neighbour.edge
            if (search.closed[edge] or standing.operable[edge]) and not search.barred[edge]:
                count = _reach(search, neighbour.node, count)
        load_kw, done = load_kw + standing.load_kw[node], done + 1
    for node in search.waiting[:count]:
        search.reached[node] = False
    return load_kw


@inlined
def _allow(search: Search, more_work: int) -> None:
    search.progress[0].work_allowed = search.progress[0].work + more_work


@kernel
def _go_further(grid: Grid, mode: Array, standing: Standing, search: Search, work: Work, done: int) -> int:
    """Beyond the exact part. Gives the number of operations that have been searched through."""
    progress, effort = search.progress[0], standing.effort[0]
    _allow(search, effort.further_work)
    _improve(grid, mode, standing, search, work)
    before_kw = progress.best_kw
    _allow(search, effort.further_work)
    done = _deepen(grid, mode, standing, search, work, done, min(DEEPEST, effort.max_ops))
    if progress.best_kw < before_kw - SAME_KW and done < effort.max_ops:
        _allow(search, effort.further_work)
        _improve(grid, mode, standing, search, work)
    return done


@entry
def find_resupply(grid: Grid, mode: Array, standing: Standing, search: Search, work: Work) -> None:
    """For the fault that is isolated in `search`. Leaves the best state solved, or else the isolated one."""
    progress, effort = search.progress[0], standing.effort[0]
    progress.unreachable_kw = progress.interrupted_kw - _reachable_kw(grid, standing, search)
    progress.best_kw, progress.best_ops, progress.work, progress.trusts_estimates = math.inf, NONE, 0, True
    exact_ops = min(effort.exact_ops, effort.max_ops)
    _allow(search, effort.exact_work)
    _deepen(grid, mode, standing, search, work, NONE, 0)
    if progress.best_ops == NONE:
        _allow(search, effort.mending_work)
    done = proven = _deepen(grid, mode, standing, search, work, 0, exact_ops)
    if len(grid.controls):
        # A tap that steps can give more relief than any estimate, so only a search without them is a proof.
        progress.trusts_estimates = False
        _allow(search, effort.further_work)
        proven = _deepen(grid, mode, standing, search, work, NONE, exact_ops)
        progress.trusts_estimates = True
    if done < effort.max_ops:
        done = _go_further(grid, mode, standing, search, work, done)
    progress.exhaustive = (proven if len(grid.controls) else done) >= effort.max_ops or _is_unbeatable(search)
    _go_to(search, search.best_operated[: max(progress.best_ops, 0)])
    if progress.best_ops != NONE:
        copy_set_points(search.best_set_points, search.set_points)
    solve_state(grid, mode, standing, search, work, False)


@entry
def solve_operated(
    grid: Grid, mode: Array, standing: Standing, search: Search, work: Work, operated: Array
) -> float:
    """Solve the state after these operations. Gives the current in the last one's switch, in per unit."""
    _go_to(search, operated)
    solve_state(grid, mode, standing, search, work, False)
    flow = work.flow
    for index in range(grid.rules[0].sources, flow.size[0].positions if len(operated) else 0):
        if flow.links[index].edge == operated[-1]:
            entering, leaving = end_currents(grid, flow.links, index, flow.voltage, flow.current)
            return max(abs(entering), abs(leaving))
    return 0.0
