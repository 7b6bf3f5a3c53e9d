"""How exactly the solver treats a candidate, and whether it may improve it."""

from functools import cache
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import Array
from hsop.solver.kernels.layout import LIST_MOVES, REFINE, SOLVE, STAGE, TRACE_FEEDERS

MOST_MOVES_PER_LOOP = 8


class Stage(NamedTuple):
    """One pass over a candidate. The defaults are good enough to rank candidates."""

    task: int = SOLVE
    flow_tolerance: float = 1e-6
    dispatches: bool = True
    """Whether SOPs get their best set-points. If not, they keep those that they have."""
    dispatch_tolerance: float = 5e-5
    """The share of the loss that dispatch may leave unsaved."""
    dispatch_rounds: int = 12
    limit_margin: float = 5e-6
    """How far inside a limit dispatch aims."""
    estimate_error: float = 0.02
    """A move is tried if it would gain with its estimate wrong by this share of its size."""
    moves_per_loop: int = 2
    most_failures: int = 1000
    """Moves that may fail in a row before the rest are given up."""
    soft_limits: bool = False
    """Whether a violation only has a price, and does not come before all loss."""
    finds_angles: bool = True
    """Whether the solution is left with its phasors. A score needs none."""


Mode = tuple[Stage, ...]
"""A later stage runs only for a candidate that still violates a limit."""

_EXACT = Stage(flow_tolerance=1e-10, dispatch_tolerance=1e-9, limit_margin=2e-7, dispatch_rounds=60)
_EVERY_MOVE = Stage(REFINE, estimate_error=1e6, moves_per_loop=MOST_MOVES_PER_LOOP)

POWER_FLOW: Mode = (Stage(flow_tolerance=1e-8, dispatches=False, finds_angles=False),)
EXACT_POWER_FLOW: Mode = (_EXACT._replace(dispatches=False),)
DISPATCH: Mode = (Stage(),)
EXACT_DISPATCH: Mode = (_EXACT,)
# A search that chases limits from a poor start wanders far. One that follows the loss mends most on its way.
LOCAL_SEARCH: Mode = (Stage(REFINE, most_failures=8, soft_limits=True), Stage(REFINE, most_failures=40))
QUICK_LOCAL_SEARCH: Mode = (LOCAL_SEARCH[0], LOCAL_SEARCH[1]._replace(most_failures=6))
WIDE_LOCAL_SEARCH: Mode = (_EVERY_MOVE._replace(most_failures=100),)
EXACT_LOCAL_SEARCH: Mode = (
    _EXACT._replace(task=REFINE, estimate_error=0.2, moves_per_loop=MOST_MOVES_PER_LOOP, most_failures=300),
)
FEEDER_TRACE: Mode = (Stage(TRACE_FEEDERS, dispatches=False),)
MOVE_LIST: Mode = (_EVERY_MOVE._replace(task=LIST_MOVES, soft_limits=True),)


def improves(mode: Mode) -> bool:
    """Whether a mode looks for better switch states and sites."""
    return mode[0].task >= LIST_MOVES


@cache
def compiled(mode: Mode) -> Array:
    """A mode as kernels take it."""
    return np.array([tuple(stage) for stage in mode], STAGE)
