"""Lays out what the search for a resupply reads, and each thread's scratch space."""

from collections.abc import Sequence

import numpy as np

from hsop.model.arrays import NONE, Array, Grid
from hsop.model.candidates import Candidate
from hsop.model.graphs import groups
from hsop.model.problem import Problem
from hsop.model.resupply_grid import Former
from hsop.solver.kernels import resupply_layout as layout
from hsop.solver.kernels.layout import SCORE
from hsop.solver.kernels.resupply_layout import BETWEEN_SOURCES, DEEPEST, MOST_OPERATIONS, Search, Standing

EXACT_OPS = 3
# In solved nodes for each fault: a few seconds for the exact part, and milliseconds for each later one.
EXACT_WORK, MENDING_WORK, FURTHER_WORK = 100_000_000, 4_000_000, 400_000


def lay_out(
    problem: Problem, grid: Grid, formers: Sequence[Former], state: Candidate, operable: Array, load_kw: Array
) -> Standing:
    """`state` is a population of one. `load_kw` has the load of each live node, and NaN for the others."""
    nodes, sources, first_stand_in = len(grid.nodes), problem.rules["sources"], len(operable)
    closed, operable = (
        np.pad(mask, (0, len(grid.edges) - first_stand_in)) for mask in (state.closed[0], operable)
    )
    load_kw = np.pad(load_kw, (0, nodes - len(load_kw)), constant_values=np.nan)
    ends = np.column_stack((grid.edges["from_node"], grid.edges["to_node"])).astype(np.int64)
    sites = state.sops["edge"][state.sops["edge"] != NONE]
    operable[sites] = False
    within = [(terminal, bus) for former in formers for terminal in former.terminals for bus in former.buses]
    within += [pair for pair in grid.controls[["node", "watched"]].tolist() if NONE not in pair]
    joins = np.vstack((ends[closed], ends[sites], np.array(within, np.int64).reshape(-1, 2)))
    section = groups(nodes, joins[(joins >= sources).all(axis=1)])
    sections = np.zeros(section.max() + 1, layout.SECTION)
    section[:sources] = NONE
    sections["live_nodes"] = np.bincount(
        section[~np.isnan(load_kw) & (section != NONE)], minlength=len(sections)
    )
    ties, heads = np.flatnonzero(operable & ~closed), np.flatnonzero((ends < sources).any(axis=1))
    tied = section[ends[ties]]
    tied = np.unique(np.vstack((tied, tied[:, ::-1])), axis=0)
    fed_node = np.full(len(ends), NONE)
    fed_node[problem.scope.infeeds.edges] = problem.scope.infeeds.fed_nodes
    return Standing(
        state=Candidate(closed, state.sops[0].copy(), state.set_points[0].copy()),
        section=section,
        sections=sections,
        heads=_by_section(sections, "head", section[ends[heads]].max(axis=1, initial=BETWEEN_SOURCES), heads),
        tied=_by_section(sections, "tied", tied[:, 0], tied[:, 1]),
        load_kw=np.nan_to_num(load_kw),
        operable=operable,
        ties=ties,
        fed_node=fed_node,
        formers=np.array([tuple(former) for former in formers], layout.FORMER),
        first_stand_in=first_stand_in,
        demand=grid.demand[0].copy(),
        effort=_effort(grid, has_sops=len(sites) > 0),
    )


def _by_section(sections: Array, name: str, owners: Array, items: Array) -> Array:
    """The items in the order of their sections. Writes each section's range of them into `sections`."""
    order = np.argsort(owners, kind="stable")
    bounds = np.searchsorted(owners[order], np.arange(len(sections) + 1))
    sections[f"first_{name}"], sections[f"end_{name}"] = bounds[:-1], bounds[1:]
    return items[order]


def _effort(grid: Grid, *, has_sops: bool) -> Array:
    effort = np.zeros(1, layout.EFFORT)
    effort["exact_ops"], effort["exact_work"], effort["further_work"] = EXACT_OPS, EXACT_WORK, FURTHER_WORK
    effort["mending_work"] = MENDING_WORK
    generates = (grid.demand.real < 0).any() or (grid.demand.imag < 0).any() or len(grid.controls) > 0
    effort["neighbours_may_relieve"] = generates
    effort["pick_ups_may_relieve"] = generates or has_sops or (grid.nodes["shunt"].imag > 0).any()
    return effort


def allocate_search(standing: Standing, dark: Array) -> Search:
    """`dark` marks the nodes that have no supply as the grid stands."""
    state, nodes, edges = standing.state, len(standing.section), len(standing.operable)
    is_head = np.zeros(edges, bool)
    is_head[standing.heads] = True
    return Search(
        progress=np.zeros(1, layout.PROGRESS),
        closed=state.closed.copy(),
        solved=Candidate(state.closed & ~is_head, state.sops.copy(), state.set_points.copy()),
        is_head=is_head,
        scores=np.zeros(1, SCORE),
        dark=np.pad(dark, (0, nodes - len(dark)), constant_values=True),
        barred=np.zeros(edges, bool),
        opened=np.zeros(edges, np.int64),
        operated=np.zeros(MOST_OPERATIONS, np.int64),
        best_operated=np.zeros(MOST_OPERATIONS, np.int64),
        best_set_points=state.set_points.copy(),
        set_points=state.set_points.copy(),
        formed_mva=np.zeros((len(standing.formers), 2), complex),
        in_use=np.zeros(len(standing.sections), bool),
        used_sections=np.zeros(len(standing.sections), np.int64),
        below=np.zeros(nodes, layout.BELOW),
        levels=np.zeros(DEEPEST + 1, layout.LEVEL),
        options=np.zeros((DEEPEST + 1, edges), layout.OPTION),
        reached=np.zeros(nodes, bool),
        waiting=np.zeros(nodes, np.int64),
    )
