"""How much work a candidate gets. `layout.EFFORT` explains the fields."""

from typing import NamedTuple

import numpy as np

from hsop.kernels.layout import EFFORT, Array

MOST_MOVES_PER_LOOP = 8


class Stage(NamedTuple):
    """The defaults are good enough to rank candidates."""

    flow_tolerance: float = 1e-6
    dispatch_tolerance: float = 5e-5
    limit_margin: float = 5e-6
    dispatch_rounds: int = 12
    refine_rounds: int = 0
    optimism: float = 0.02
    moves_per_loop: int = 2
    tries: int = 1000
    leniency: float = 0.0


def effort(*stages: Stage) -> Array:
    """A later stage runs only for a candidate that still breaks a limit."""
    return np.array([tuple(stage) for stage in stages], EFFORT)


_EXACT = Stage(flow_tolerance=1e-10, dispatch_tolerance=1e-9, limit_margin=2e-7, dispatch_rounds=60)

AS_SET = effort(Stage(flow_tolerance=1e-8, dispatch_rounds=0))
EXACTLY_AS_SET = effort(_EXACT._replace(dispatch_rounds=0))
DISPATCHED = effort(Stage())
EXACT = effort(_EXACT)
# Leaves feeders and flows in the evaluator's last work.
LOCATED = effort(Stage(dispatch_rounds=0, refine_rounds=-1))
# Leaves each loop's best moves in the evaluator's last work, and tries none.
SURVEYED = effort(
    Stage(refine_rounds=1, tries=0, optimism=1e6, moves_per_loop=MOST_MOVES_PER_LOOP, leniency=1.0)
)
# Chasing limits from a poor start wanders far, while following the loss mends most of them on the way.
REFINED = effort(Stage(refine_rounds=300, tries=8, leniency=0.05), Stage(refine_rounds=300, tries=40))
COMBED = effort(Stage(refine_rounds=300, tries=100, optimism=1e6, moves_per_loop=MOST_MOVES_PER_LOOP))
POLISHED = effort(
    _EXACT._replace(refine_rounds=300, optimism=0.2, moves_per_loop=MOST_MOVES_PER_LOOP, tries=300)
)
