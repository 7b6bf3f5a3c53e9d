"""The memory that kernels work in. `hsop.model.arrays` describes the grid that they read.

A *position* is a node's place in the tree of one switch state, parents first.
Positions' voltages, currents and impedances are referred through all transformers to their source.
"""

from typing import Any, NamedTuple

from hsop.model.arrays import Array, Grid, fields
from hsop.model.candidates import Candidate
from hsop.solver.kernels.references import pass_by_reference

Record = Any
# Violations on one scale: no solution is worse than any excess, and too many operations are worse still.
UNSOLVED = 1e3
PER_EXCESS_OP = 1e5
# Controls without steps that find no rest leave a state that the grid would not keep.
UNSETTLED = 1.0


# What a stage does with a candidate once it is solved. Each task includes those before it.
SOLVE, TRACE_FEEDERS, LIST_MOVES, REFINE = range(4)
# `hsop.solver.modes.Stage` explains the fields.
STAGE = fields(
    task="i8",
    flow_tolerance="f8",
    dispatches="?",
    dispatch_tolerance="f8",
    dispatch_rounds="i8",
    limit_margin="f8",
    estimate_error="f8",
    moves_per_loop="i8",
    most_failures="i8",
    soft_limits="?",
    finds_angles="?",
)
SCORE = fields(
    violation="f8",
    cost="f8",
    loss="f8",
    squared_violation="f8",
    vmin="f8",
    vmax="f8",
    loading="f8",
    ops="i8",
    sops="i8",
    evaluations="i8",
    converged="?",
)
# One for each position, then one for each chord: a closed edge that the tree has no room for.
LINK = fields(
    impedance="c16",
    shunt="c16",
    turns="c16",  # actual over referred voltage
    turns_squared="f8",
    node="u4",
    band="u4",  # the node whose voltage limits it keeps: its own, but for an SOP's terminal
    edge="u4",
    parent="u4",
    child="u4",
    forward="?",  # the parent is at the edge's `from` end
    idle="?",
    own_sum="u1",  # for periods in lanes, as is the next
    parent_sum="u1",
)
CHORD = fields(ratio="c16", mismatch="c16", edge="u4")
SWEEP = fields(power="c16", carried="c16", voltage_squared="f8", drop="f8")
SIZE = fields(
    given="i8",  # the positions of the grid as it stands; none until that tree is first needed
    refining="?",  # its candidate's earlier states were solved here
    moved="i8",  # how many have been moved to the end since the tree was last grown anew
    grown="i8",  # the positions without the loose ends of SOPs' conductors
    positions="i8",
    chords="i8",
    inverted_chords="i8",
    terminals="i8",
    rows="i8",
    moves="i8",
    converters_mw="f8",
)
TERMINAL = fields(
    price="c16",
    direction="c16",
    change="c16",  # in the move being estimated, as are the next two
    lean="f8",
    inside="f8",
    slot="i8",
    position="i8",
)
ROW = fields(
    constant="c16",
    value="c16",
    excess="f8",
    dual="f8",
    slack="f8",
    overrun="f8",
    dual_step="f8",
    stiffness="f8",
    factor="f8",  # from a current or a voltage to the row's value
    first="i8",
    end="i8",
    link="i8",
    is_disc="?",
    at_from="?",
)
PLACE = fields(resistance="f8", feeder="i8", worst_excess="f8", worst_link="i8", troubled="?", taken="?")
# One for each control. `at` and `watched` are positions in the tree; `watched` is NONE if it cannot act.
SETTING = fields(
    value="f8",
    in_place="f8",  # the position that this thread's grid has
    step="f8",
    lacking="f8",  # voltage to a holder's target, or reactive power to a Q(U) curve
    slope="f8",
    at="i8",
    watched="i8",
    hunts="?",
    free="?",
)
# A subtree's reactive power rises by `offset`, less `slope` times the `rise` of the voltage at its top.
SUBTREE = fields(offset="f8", slope="f8", rise="f8")
PROGRESS = fields(sensed="?", taps_wait="?", unsettled="?")
MOVE = fields(
    estimate="f8",
    closes="i8",
    opens="i8",
    drops_slot="i8",
    feeder_a="i8",
    feeder_b="i8",
    places_sop="?",
    at_to_end="?",
)


class Flow(NamedTuple):
    """The tree and the power flow of one candidate."""

    size: Array
    links: Array
    given_links: Array
    waiting: Array  # [edge]: closed, and not yet in the tree
    renumbered: Array  # [position]: from the last tree to this one
    position: Array  # [node]
    chords: Array
    loop_matrices: Array  # the loop impedances, those last inverted, and their inverse
    load: Array
    drawn: Array
    voltage: Array
    current: Array
    sweep: Array
    last_voltage_squared: Array  # [node], for warm starts
    places: Array


class Response(NamedTuple):
    """How that power flow responds to power at each position and at each SOP terminal."""

    terminals: Array
    prices: Array  # [period, position]: marginal loss of active and reactive load, as one complex number
    powers: Array  # [period, position]: power arriving from the parent
    inverse_squares: Array  # [period, position]: one over the squared voltage
    unit_voltage: Array  # [terminal, position]
    unit_current: Array  # [terminal, link]
    adjoint: Array  # voltages and currents


class Convex(NamedTuple):
    """The convex model of the loss in the set-points."""

    matrices: Array  # curvature, and the Newton system
    vectors: Array  # start, point, gradient at the start, step, one row's gradient
    rows: Array
    slopes: Array  # [row, variable]
    best_set_points: Array  # of the rounds that kept the limits


class Controls(NamedTuple):
    """Where the controls stand. Taps and banks move in a thread's own copy of the grid's nodes and edges."""

    settings: Array
    progress: Array
    given_nodes: Array
    given_edges: Array
    nodes: Array
    edges: Array
    nominal_load: Array  # [position]
    subtrees: Array  # [position]
    effects: Array  # [holder, position]: the rise in voltage from its setting; then that from all their steps
    matrices: Array  # how each holder's voltage rises with each one's setting, and scratch
    rounds: Array  # a fingerprint of the positions in each round
    currents: Array  # [variable, link]: how currents follow the set-points; then one row as they stand


class Extremes(NamedTuple):
    """The extremes over all that one thread has solved."""

    lowest: Array  # [node]: voltage
    highest: Array  # [node]
    loading: Array  # [edge]


class Work(NamedTuple):
    """One thread's scratch space."""

    flow: Flow
    response: Response
    convex: Convex
    controls: Controls
    trial: Candidate
    scores: Array  # of the trial
    moves: Array
    ties: Array
    failed_estimate: Array  # [edge]


pass_by_reference(Grid, Flow, Response, Convex, Controls, Work)
