"""The records and arrays that kernels work on.

Everything is per unit on 1 MVA and each node's nominal voltage, so power is in MW. A *node* and an *edge*
belong to the grid. A *position* is a node's place in the tree of one switch state, parents first.
Positions' voltages, currents and impedances are referred through all transformers to their source.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Record = Any
NONE = -1
# Violations on one scale: no solution is worse than any excess, and too many operations are worse still.
UNSOLVED = 1e3
PER_EXCESS_OP = 1e5


def _record(**fields: str) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


NODE = _record(
    shunt="c16",  # with every edge closed
    load_conductance="f8",  # the part of the shunt that is load, not loss
    source_voltage="c16",
    vmin="f8",
    vmax="f8",
    first_neighbour="u4",
    end_neighbour="u4",
    is_bus="?",
    trunk="?",  # its supply path within its own voltage level never changes
    spare="?",  # dead and unloaded as given, so it needs no supply
)
# A transformer is listed one way only, so that no level is fed from the one below it.
NEIGHBOUR = _record(node="u4", edge="u4", forward="?", one_way="?")
EDGE = _record(
    impedance="c16",  # on the `to` side of the tap
    tap="c16",
    from_shunt="c16",
    to_shunt="c16",
    from_per_limit="f8",  # one over the current limit; zero for none
    to_per_limit="f8",
    from_node="u4",
    to_node="u4",
    tapped="?",
    charged="?",
    given_closed="?",
    movable="?",
    is_site="?",
)
RULES = _record(
    sources="i8",  # the first nodes
    nodes="i8",  # after these comes one loose conductor end for each SOP slot
    supplied="i8",  # nodes that a plan must reach
    has_spares="?",
    has_shunts="?",
    has_taps="?",
    has_ratings="?",
    keeps_conductor="?",
    converter_loss="f8",
    new_sop_mva="f8",
    max_sops="i8",  # installed ones included
    max_ops="i8",
    op_cost_mw="f8",
    sop_cost_mw="f8",
    loss_scale_mw="f8",
)
EFFORT = _record(
    flow_tolerance="f8",
    dispatch_tolerance="f8",  # relative to the loss
    limit_margin="f8",
    dispatch_rounds="i8",  # zero keeps the set-points as they are
    refine_rounds="i8",  # zero only evaluates; below zero also keeps what refinement would start from
    optimism="f8",  # the share of a move's size by which its estimate is doubted
    moves_per_loop="i8",
    tries="i8",  # failures in a row after which the remaining moves are given up
    leniency="f8",  # above zero, limits are only priced: this excess costs as much as the whole loss
)
SOP = _record(edge="i8", rating="f8", at_to_end="?", installed="?")
SCORE = _record(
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
LINK = _record(
    impedance="c16",
    shunt="c16",
    turns="c16",  # actual over referred voltage
    turns_squared="f8",
    node="u4",
    edge="u4",
    parent="u4",
    child="u4",
    forward="?",  # the parent is at the edge's `from` end
    idle="?",
)
CHORD = _record(ratio="c16", mismatch="c16", edge="u4")
SWEEP = _record(power="c16", carried="c16", voltage_squared="f8", drop="f8")
SIZE = _record(positions="i8", chords="i8", inverted_chords="i8", terminals="i8", rows="i8", moves="i8")
TERMINAL = _record(
    price="c16",
    direction="c16",
    change="c16",  # in the move being estimated, as are the next two
    lean="f8",
    inside="f8",
    slot="i8",
    position="i8",
)
ROW = _record(
    base="c16",
    value="c16",
    excess="f8",
    dual="f8",
    slack="f8",
    overrun="f8",
    dual_step="f8",
    stiffness="f8",
    first="i8",
    end="i8",
    link="i8",
    is_disc="?",
)
PLACE = _record(resistance="f8", feeder="i8", worst_excess="f8", worst_link="i8", troubled="?", taken="?")
MOVE = _record(
    estimate="f8",
    closes="i8",
    opens="i8",
    drops_slot="i8",
    feeder_a="i8",
    feeder_b="i8",
    places_sop="?",
    at_to_end="?",
)


class Grid(NamedTuple):
    """What no candidate changes."""

    nodes: Array
    neighbours: Array
    edges: Array
    given_closed: Array  # the field of `edges` again, packed for counting
    demand: Array  # [period, node]
    weights: Array  # [period], summing to one
    rules: Array


class Candidate(NamedTuple):
    """Switch states and SOPs. With one more leading axis, a population of them."""

    closed: Array  # [edge]
    sops: Array  # [slot]
    set_points: Array  # [period, slot, 3]: power through the DC link, and reactive power taken at each end


class Flow(NamedTuple):
    """The tree and the power flow of one candidate."""

    size: Array
    links: Array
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


class Work(NamedTuple):
    """One thread's scratch space."""

    flow: Flow
    response: Response
    convex: Convex
    trial: Candidate
    scores: Array  # of the trial
    moves: Array
    ties: Array
    failed_estimate: Array  # [edge]
