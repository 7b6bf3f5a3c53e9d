"""The memory of the search for a resupply.

A *section* is a part of the grid that meets the others only at the sources, so it has its own power flow.
Only the sections that a fault and its resupply touch are solved, which keeps large grids quick.
A *pick-up* closes a switch between a live node and a dead one. A *cut* opens a switch that feeds something.
"""

from typing import NamedTuple

from hsop.model.arrays import Array, fields
from hsop.model.candidates import Candidate
from hsop.solver.kernels.references import pass_by_reference

MOST_OPERATIONS = 64
DEEPEST = 8
"""The most operations that one search adds to the state that it starts from."""
BETWEEN_SOURCES = 0
"""The section, with no nodes, of the edges that join two sources."""

SECTION = fields(first_head="i8", end_head="i8", first_tied="i8", end_tied="i8", live_nodes="i8")
# An SOP that can form a grid. For each of its terminals, an edge from the first source stands for that.
FORMER = fields(
    slot="i8",
    conductor="i8",  # a copy of the site's conductor, for as long as the SOP forms a grid
    feeds="2i8",
    buses="2i8",
    terminals="2i8",
)
EFFORT = fields(
    max_ops="i8",
    exact_ops="i8",  # searched through before anything else is tried
    exact_work="i8",  # in solved nodes
    mending_work="i8",  # in its place, where the isolated fault itself breaks a limit
    further_work="i8",
    pick_ups_may_relieve="?",  # generation, capacitors, controls or SOPs can make more load the lesser evil
    neighbours_may_relieve="?",  # likewise what is moved over from a section that has no trouble
)
PROGRESS = fields(
    interrupted_kw="f8",
    unreachable_kw="f8",  # what no switch leads to
    unserved_kw="f8",  # in the state that was solved last, as are the next three
    healthy_lost="i8",
    forming="i8",
    within_limits="?",
    best_kw="f8",
    best_ops="i8",  # NONE until a state within the limits is found
    ops="i8",
    opened="i8",
    dark_healthy="i8",
    sections="i8",
    work="i8",
    work_allowed="i8",
    trusts_estimates="?",  # of the relief that a cut gives
    exhaustive="?",
)
# For each position, the totals of all that it feeds.
BELOW = fields(
    shared="c16",  # the impedance that its supply path shares with that of the trouble
    impedance="c16",  # from its source
    lossless_square="f8",
    load_kw="f8",
    healthy="i8",
    ties="i8",
    looped="?",
    on_island="?",
    feeds_trouble="?",
    below_trouble="?",
)
OPTION = fields(priority="f8", least_kw="f8", stranded_kw="f8", edge="i8", taken="?")
LEVEL = fields(stranded_kw="f8", options="i8", edge="i8")


class Standing(NamedTuple):
    """The grid before any fault."""

    state: Candidate
    section: Array  # [node], NONE for a source
    sections: Array
    heads: Array  # the edges between a source and each section
    tied: Array  # the sections that an open switch leads to from each section
    load_kw: Array  # [node], zero where it is dead
    operable: Array  # [edge]
    ties: Array  # the operable edges that are open
    fed_node: Array  # [edge]: the side that a transformer between levels feeds, else NONE
    formers: Array
    first_stand_in: int  # the edges from here on stand for SOPs that form a grid
    demand: Array  # [node], without what those SOPs draw
    effort: Array


class Search(NamedTuple):
    """One thread's scratch space."""

    progress: Array
    closed: Array  # [edge]: the state of the switches
    solved: Candidate  # the same, with every section that is not solved parted from its sources
    is_head: Array  # [edge]
    scores: Array
    dark: Array  # [node]: without supply once the fault is isolated
    barred: Array  # [edge]: may not move, or not on this branch of the search
    opened: Array  # the edges that isolate the fault
    operated: Array
    best_operated: Array
    best_set_points: Array
    set_points: Array  # of the SOPs once the fault is isolated
    formed_mva: Array  # [former]: what it feeds in at each terminal
    in_use: Array  # [section]
    used_sections: Array
    below: Array
    levels: Array
    options: Array  # [level, option]
    reached: Array  # [node]
    waiting: Array


pass_by_reference(Standing, Search)
