"""The grid as the arrays that the solver reads.

Everything is per unit on 1 MVA and each node's nominal voltage, so power is in MW. A *node* is a bus, or the
point between a switch and its line. An *edge* is a branch, transformer or switch.
"""

import os
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
NONE = -1


def fields(**fields: str) -> np.dtype:
    """The type of an array's rows, aligned as compiled code expects."""
    aligned = np.dtype(list(fields.items()), align=True)
    # Kernels read `row.field`. As plain Python only numpy's records allow that.
    return np.dtype((np.record, aligned)) if os.environ.get("NUMBA_DISABLE_JIT") == "1" else aligned


NODE = fields(
    shunt="c16",  # with every edge closed
    load_conductance="f8",  # the part of the shunt that is load, not loss
    source_voltage="c16",
    vmin="f8",
    vmax="f8",
    first_neighbour="u4",
    end_neighbour="u4",
    bus="u4",  # its own number, or that of the bus whose switch leads to it
    is_bus="?",
    has_band="?",  # a bus that is not inside equipment
    trunk="?",  # its supply path within its own voltage level never changes
    spare="?",  # dead and unloaded as given, so it needs no supply
)
# A transformer is listed one way only, so that no level is fed from the one below it.
NEIGHBOUR = fields(node="u4", edge="u4", forward="?", one_way="?")
EDGE = fields(
    impedance="c16",  # on the `to` side of the tap
    tap="c16",
    from_shunt="c16",
    to_shunt="c16",
    from_per_limit="f8",  # one over the current limit; zero for none
    to_per_limit="f8",
    from_node="u4",
    to_node="u4",
    is_switch="?",
    is_transformer="?",
    tapped="?",
    charged="?",
    given_closed="?",
    movable="?",
    is_site="?",
)
# A tap changer, a switched bank, or a generator that holds a voltage, follows Q(U) or follows cos φ(P).
TAP, BANK, HOLDING, Q_OF_U, COS_PHI = range(5)
# Its *setting* is a position, or the reactive power that a generator feeds in.
CONTROL = fields(
    step_shunt="c16",  # of one section of a bank
    step_ratio="f8",  # of one tap position, relative to the ratio as given
    target="f8",
    half_band="f8",
    given="f8",  # the position that the grid's arrays describe
    start="f8",  # the position from which it settles
    lowest="f8",
    highest="f8",
    direction="f8",  # 1 if a higher setting is meant to raise the voltage, else -1; 0 if it stays
    current_share="f8",  # of a generator's reactive power, as is the next
    impedance_share="f8",
    kind="i8",
    element="i8",  # its edge, or its place among the feeder's shunts or generators
    node="i8",
    watched="i8",  # NONE if that bus is out of service
    first_point="i8",  # of its curve
    end_point="i8",
    on_to_side="?",
    steps="?",  # it moves by whole positions
)
RULES = fields(
    sources="i8",  # the first nodes
    nodes="i8",  # after these comes one loose conductor end for each SOP slot
    supplied="i8",  # nodes that a plan must reach
    holders="i8",  # the first controls, which hold their voltage exactly
    has_controls="?",  # or load that varies with voltage
    has_responses="?",  # something follows the voltage without steps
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


class Grid(NamedTuple):
    """What no candidate changes."""

    nodes: Array
    neighbours: Array
    edges: Array
    given_closed: Array  # the field of `edges` again, packed for counting
    demand: Array  # [period, node], at nominal voltage
    weights: Array  # [period], summing to one
    rules: Array
    controls: Array
    curves: Array  # [point]: the voltage and the reactive power of Q(U)
    varying: (
        Array  # [period, node, 2]: the demand that follows the voltage, and its square. May have no nodes
    )
    stated_mvar: Array  # [period, control]: the reactive power that `demand` counts for a generator
