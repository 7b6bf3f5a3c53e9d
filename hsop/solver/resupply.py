"""Finds the resupply of isolated faults, and solves the states on the way to it."""

import copy
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import NONE, Array, Grid
from hsop.model.candidates import Candidate, take
from hsop.model.network import KW_PER_MW, base_current_a
from hsop.model.problem import Problem
from hsop.model.resupply_grid import with_formers, with_room_for
from hsop.solver.evaluator import Evaluator
from hsop.solver.kernels.resupply_layout import BETWEEN_SOURCES, MOST_OPERATIONS
from hsop.solver.kernels.resupply_search import find_resupply, solve_operated
from hsop.solver.memory import allocate_work, own_grid
from hsop.solver.modes import DISPATCH, Stage, compiled
from hsop.solver.power_flow import PowerFlow, Solution
from hsop.solver.resupply_memory import allocate_search, lay_out

_AS_SET = Stage(flow_tolerance=1e-9, dispatches=False)
_MODE = (_AS_SET, DISPATCH[0]._replace(flow_tolerance=_AS_SET.flow_tolerance, dispatch_rounds=20))


class Isolated(NamedTuple):
    """A fault once it is isolated."""

    opened: Sequence[int]
    faulted_nodes: Sequence[int]
    """They stay dead, whatever is switched."""
    dark_nodes: Array


class Formed(NamedTuple):
    """An SOP that forms a grid."""

    site: int
    side: int
    feed: int
    """The stand-in edge by which `Resupplier.figures` knows it."""
    injections_mva: Array


class Found(NamedTuple):
    """The best resupply of one fault."""

    operated: tuple[int, ...]
    formed: tuple[Formed, ...]
    sops: Array
    """Those that are dispatched. The slots of the others are empty."""
    set_points: Array
    unserved_nodes: Array
    within_limits: bool
    """If not, it only keeps the limits as far as the isolated fault does."""
    exhaustive: bool


class Figures(NamedTuple):
    """The whole grid in one state."""

    loss_kw: float
    vmin_pu: float
    vmax_pu: float
    loading: float
    within_limits: bool


class Resupplier:
    """For one state of a problem with one period. Each thread takes its own `for_thread`."""

    def __init__(
        self, problem: Problem, state: Candidate, solution: Solution, operable: Array, load_kw: Array
    ) -> None:
        """`problem` must allow any state. `solution` is that of `state`, a population of one."""
        self.problem, self.state, self._solution = problem, state, solution
        self.has_sops = bool((state.sops["edge"] != NONE).any())
        forming = problem.study.outages.grid_forming
        self._strict, self._formers = with_formers(problem, state.sops[0]) if forming else (problem.grid, [])
        # A limit that is broken before any fault cannot be asked of a resupply. It may get a little worse.
        self._eased = self._with_room_for(solution)
        self._dead = np.isnan(solution.voltage[: len(load_kw)])
        live_kw = np.where(self._dead, np.nan, load_kw)
        self._standing = lay_out(problem, self._strict, self._formers, state, operable, live_kw)
        self._mode, self._elsewhere = compiled(_MODE), dict[frozenset[int], np.void]()
        self._allocate()

    def _allocate(self) -> None:
        """A thread writes to its grid: the limits that it keeps, and what islands draw."""
        strict, problem = self._strict, replace(self.problem, exempt_nodes={}, exempt_edges={})
        grid = strict._replace(
            nodes=strict.nodes.copy(), edges=strict.edges.copy(), demand=strict.demand.copy()
        )
        self._work = allocate_work(replace(problem, grid=grid))
        self._grid, self._limits = own_grid(grid, self._work), strict
        self._standing = self._standing._replace(effort=self._standing.effort.copy())
        self._search, self._evaluator = allocate_search(self._standing, self._dead), Evaluator(problem)

    def _with_room_for(self, *solutions: Solution) -> Grid:
        sizes, loading = (
            np.abs([each.voltage for each in solutions]),
            np.max([each.loading for each in solutions], 0),
        )
        return with_room_for(self._strict, np.fmin.reduce(sizes), np.fmax.reduce(sizes), loading)

    def _keep_limits_of(self, grid: Grid) -> None:
        if grid is not self._limits:
            self._limits = grid
            for name in ("vmin", "vmax"):
                self._grid.nodes[name] = grid.nodes[name]
            for name in ("from_per_limit", "to_per_limit"):
                self._grid.edges[name] = grid.edges[name]

    def for_thread(self) -> "Resupplier":
        """A copy with scratch space of its own."""
        other = copy.copy(self)
        other._allocate()
        return other

    def find(self, fault: Isolated, max_ops: int | None) -> Found:
        """Where nothing mends a limit that the isolated fault breaks, resupply may make it no worse."""
        self._standing.effort["max_ops"] = (
            MOST_OPERATIONS if max_ops is None else min(max_ops, MOST_OPERATIONS)
        )
        found = self._find_within(self._eased, fault, may_form=True)
        if found.within_limits or not (solution := PowerFlow(self.problem).solve(self.isolated(fault))):
            return found
        wider = self._with_room_for(self._solution, solution)
        nearest = self._find_within(wider, fault, may_form=False)
        return nearest._replace(within_limits=False, exhaustive=found.exhaustive and nearest.exhaustive)

    def isolated(self, fault: Isolated) -> Candidate:
        """The state once a fault is isolated. An SOP that has lost supply on either side is disconnected."""
        state = take(self.state, [0])
        state.closed[0, fault.opened] = False
        stranded = self._stranded(fault)
        state.sops["edge"][0, stranded], state.set_points[0, 0, stranded] = NONE, 0.0
        return state

    def resupplied(self, fault: Isolated, found: Found) -> Candidate:
        """The state after all switching, before any SOP forms a grid."""
        closed = self.state.closed.copy()
        closed[0, [*fault.opened, *found.operated]] ^= True
        return Candidate(closed, found.sops[None].copy(), found.set_points[None].copy())

    def figures(self, fault: Isolated, found: Found, operated: Sequence[int]) -> tuple[Figures, float] | None:
        """After these operations, with SOPs as they are found, and the current in the last one's switch.

        None if that state has no solution.
        """
        search, edges = self._search, np.array(operated, np.int64)
        self._keep_limits_of(self._strict)
        with self._isolating(fault):
            search.set_points[:] = found.set_points
            current = solve_operated(self._grid, self._mode, self._standing, search, self._work, edges)
            formed = self._formed()
        here, rest = search.scores[0], self._score_elsewhere()
        if not here["converged"]:
            return None
        converters = -sum(each.injections_mva.real.sum() for each in formed)
        figures = Figures(
            loss_kw=KW_PER_MW * float(here["loss"] + rest["loss"] + converters),
            vmin_pu=float(min(here["vmin"], rest["vmin"])),
            vmax_pu=float(max(here["vmax"], rest["vmax"])),
            loading=float(max(here["loading"], rest["loading"])),
            within_limits=bool(here["violation"] == rest["violation"] == 0),
        )
        if not current or edges[-1] >= self._standing.first_stand_in:
            return figures, 0.0
        network = self.problem.network
        return figures, current * float(base_current_a(network.vn_kv[network.ends[edges[-1], 1]]))

    def _find_within(self, limits: Grid, fault: Isolated, *, may_form: bool) -> Found:
        search, standing = self._search, self._standing
        self._keep_limits_of(limits)
        barred = [*fault.opened, *self._edges_at(fault.faulted_nodes)]
        for former in self._formers:
            if not (may_form and set(former.buses).isdisjoint(fault.faulted_nodes)):
                barred += former.feeds
        with self._isolating(fault):
            search.barred[barred] = True
            find_resupply(self._grid, self._mode, standing, search, self._work)
            search.barred[barred] = False
            progress = search.progress[0]
            operated = search.operated[: progress["ops"]].tolist()
            return Found(
                operated=tuple(sorted(edge for edge in operated if edge < standing.first_stand_in)),
                formed=self._formed(),
                sops=self._running_sops(),
                set_points=search.set_points.copy(),
                unserved_nodes=fault.dark_nodes[self._work.flow.position[fault.dark_nodes] == NONE],
                within_limits=bool(progress["best_ops"] != NONE),
                exhaustive=bool(progress["exhaustive"]),
            )

    @contextmanager
    def _isolating(self, fault: Isolated) -> Iterator[None]:
        """Afterwards the scratch space holds the standing grid again."""
        search, standing, opened = self._search, self._standing, list(fault.opened)
        progress = search.progress[0]
        search.closed[opened] = search.solved.closed[opened] = False
        search.opened[: len(opened)], progress["opened"] = opened, len(opened)
        search.dark[fault.dark_nodes], progress["dark_healthy"] = True, len(fault.dark_nodes)
        progress["interrupted_kw"] = standing.load_kw[fault.dark_nodes].sum()
        if self.has_sops:
            search.set_points[:] = standing.state.set_points
            search.set_points[0, self._stranded(fault)] = 0.0
        yield
        changed = opened + search.operated[: progress["ops"]].tolist()
        search.closed[changed] = standing.state.closed[changed]
        search.solved.closed[changed] = search.closed[changed] & ~search.is_head[changed]
        search.dark[fault.dark_nodes], progress["ops"] = False, 0

    def _edges_at(self, nodes: Sequence[int]) -> list[int]:
        ranges = self._grid.nodes[list(nodes)][["first_neighbour", "end_neighbour"]].tolist() if nodes else []
        return [edge for first, end in ranges for edge in self._grid.neighbours["edge"][first:end].tolist()]

    def _stranded(self, fault: Isolated) -> Array:
        sites = self._standing.state.sops["edge"]
        return (sites != NONE) & np.isin(self.problem.network.ends[sites], fault.dark_nodes).any(axis=1)

    def _is_solved(self, sites: Array) -> Array:
        """Whether each SOP lies in the sections that were solved last."""
        sections = self._standing.section[self.problem.network.ends[sites]].max(
            axis=1, initial=BETWEEN_SOURCES
        )
        return (sites != NONE) & self._search.in_use[sections]

    def _running_sops(self) -> Array:
        sops = self._standing.state.sops
        if not self.has_sops:
            return sops
        sops = sops.copy()
        solved = self._is_solved(sops["edge"])
        sops["edge"][solved] = self._search.solved.sops["edge"][solved]
        return sops

    def _formed(self) -> tuple[Formed, ...]:
        search, sites = self._search, self._standing.state.sops["edge"]
        return tuple(
            Formed(int(sites[former.slot]), side, feed, search.formed_mva[index].copy())
            for index, former in enumerate(self._formers)
            for side, feed in enumerate(former.feeds)
            if search.closed[feed]
        )

    def _score_elsewhere(self) -> np.void:
        """The sections that were not solved last, which are as they stand."""
        search, standing = self._search, self._standing
        used = frozenset(search.used_sections[: search.progress["sections"][0]].tolist())
        if used not in self._elsewhere:
            rest = take(self.state, [0])
            for section in standing.sections[list(used)]:
                heads = standing.heads[section["first_head"] : section["end_head"]]
                rest.closed[0, heads[heads < standing.first_stand_in]] = False
            rest.sops["edge"][0, self._is_solved(rest.sops["edge"][0])] = NONE
            self._elsewhere[used] = self._evaluator.score(rest, (_AS_SET,))[0]
        return self._elsewhere[used]
