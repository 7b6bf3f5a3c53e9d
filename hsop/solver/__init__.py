"""The one door to compiled code. The rest of the engine imports only the names below.

`PowerFlow` solves one state. `Evaluator` solves, dispatches or improves many, as a `Mode` says. `Horizon`
solves states in the periods of the profiles.
"""

from hsop.solver.envelope import Envelope, limit_excesses
from hsop.solver.evaluator import Evaluator
from hsop.solver.feeders import Feeders, trace_feeders
from hsop.solver.horizon import Horizon, Solved
from hsop.solver.hosting import Host, find_hosts
from hsop.solver.kernels.layout import PER_EXCESS_OP, SCORE, UNSOLVED
from hsop.solver.kernels.trellis import Trellis
from hsop.solver.modes import (
    DISPATCH,
    EXACT_DISPATCH,
    EXACT_LOCAL_SEARCH,
    EXACT_POWER_FLOW,
    LOCAL_SEARCH,
    POWER_FLOW,
    QUICK_LOCAL_SEARCH,
    WIDE_LOCAL_SEARCH,
    Mode,
    improves,
)
from hsop.solver.neighbours import neighbours
from hsop.solver.power_flow import (
    PowerFlow,
    Solution,
    as_carried_out,
    holding_positions,
    leave_spares_dead,
    scaled_to_its_loss,
)
from hsop.solver.radial import radial_states
from hsop.solver.random_walk import RandomWalk
from hsop.solver.resupply import Figures, Found, Isolated, Resupplier
from hsop.solver.scores import better, ranking
from hsop.solver.sequences import cheapest_sequence
from hsop.solver.threads import available_cores

__all__ = [
    "DISPATCH",
    "EXACT_DISPATCH",
    "EXACT_LOCAL_SEARCH",
    "EXACT_POWER_FLOW",
    "LOCAL_SEARCH",
    "PER_EXCESS_OP",
    "POWER_FLOW",
    "QUICK_LOCAL_SEARCH",
    "SCORE",
    "UNSOLVED",
    "WIDE_LOCAL_SEARCH",
    "Envelope",
    "Evaluator",
    "Feeders",
    "Figures",
    "Found",
    "Horizon",
    "Host",
    "Isolated",
    "Mode",
    "PowerFlow",
    "RandomWalk",
    "Resupplier",
    "Solution",
    "Solved",
    "Trellis",
    "as_carried_out",
    "available_cores",
    "better",
    "cheapest_sequence",
    "find_hosts",
    "holding_positions",
    "improves",
    "leave_spares_dead",
    "limit_excesses",
    "neighbours",
    "radial_states",
    "ranking",
    "scaled_to_its_loss",
    "trace_feeders",
]
