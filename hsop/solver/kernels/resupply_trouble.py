"""The worst broken limit of a state, and a generous estimate of how far each cut relieves it."""

import math
from typing import NamedTuple

from hsop.model.arrays import NONE, Grid
from hsop.solver.kernels.arithmetic import magnitude
from hsop.solver.kernels.compiler import inlined, kernel
from hsop.solver.kernels.layout import Flow, Record
from hsop.solver.kernels.limits import NEGLIGIBLE_EXCESS, loading_squared, voltage_excess
from hsop.solver.kernels.resupply_layout import Search, Standing
from hsop.solver.kernels.resupply_states import is_fed_from_below

VOLTAGE, OVERLOAD, FED_FROM_BELOW, NO_ESTIMATE = range(4)
# A cut is passed over only if its estimate falls short with this much to spare.
ESTIMATE_MARGIN = 1.1


class Trouble(NamedTuple):
    """Where a limit is broken, and what it takes to mend it."""

    kind: int
    position: int
    need: float
    """How far the squared voltage must move, or by which share the current must fall."""
    cause: complex
    """The signs of the active and the reactive load that make it worse."""
    boost: float
    """The most by which losses can add to the relief that a cut gives."""
    angle: float
    """Between its voltage and its source's. It turns reactance into voltage drop."""


@inlined
def _without_estimate(kind: int, position: int) -> Trouble:
    return Trouble(kind, position, 1.0, 0j, 1.0, 0.0)


@kernel
def _trouble_without_solution(grid: Grid, search: Search, flow: Flow) -> Trouble:
    """Losses only lower the voltage, so a limit that the lossless flows break must be mended in full."""
    at, most = NONE, 0.0
    for position in range(grid.rules[0].sources, 0 if flow.size[0].chords else flow.size[0].positions):
        link = flow.links[position]
        need = grid.nodes[link.node].vmin ** 2 / link.turns_squared - search.below[position].lossless_square
        if need > most:
            at, most = position, need
    if at == NONE:
        return _without_estimate(NO_ESTIMATE, NONE)
    return Trouble(VOLTAGE, at, most, 1 + 1j, ESTIMATE_MARGIN, 0.0)


@kernel
def _worst_excess(grid: Grid, search: Search, flow: Flow) -> Trouble:
    kind, worst, at, need, cause, lowest = NO_ESTIMATE, NEGLIGIBLE_EXCESS, NONE, 0.0, 0j, math.inf
    for position in range(grid.rules[0].sources, flow.size[0].positions):
        link, here = flow.links[position], flow.sweep[position]
        lowest, excess = min(lowest, here.voltage_squared), voltage_excess(grid, flow, position)
        if excess > worst:
            node, square = grid.nodes[link.band], here.voltage_squared * link.turns_squared
            need = max(node.vmin**2 - square, square - node.vmax**2) / link.turns_squared
            kind, worst, at, cause = VOLTAGE, excess, position, 1 + 1j if square < node.vmin**2 else -1 - 1j
        loading = math.sqrt(loading_squared(grid, flow, position)) if grid.rules[0].has_ratings else 0.0
        if loading > 1 + worst:
            kind = NO_ESTIMATE if search.below[position].looped else OVERLOAD
            worst, at, need = loading - 1, position, 1 - 1 / loading
            cause = complex(math.copysign(1.0, here.power.real), math.copysign(1.0, here.power.imag))
    if kind == NO_ESTIMATE:
        return _without_estimate(NO_ESTIMATE, NONE)
    source = at
    while source >= grid.rules[0].sources:
        source = flow.links[source].parent
    turn = flow.voltage[at] * flow.voltage[source].conjugate()
    boost = ESTIMATE_MARGIN * max(1.0, flow.sweep[source].voltage_squared / lowest)
    return Trouble(kind, at, need, cause, boost, abs(turn.imag) / magnitude(turn))


@kernel
def find_trouble(grid: Grid, standing: Standing, search: Search, flow: Flow) -> Trouble:
    """SOPs carry a cut's effect to other feeders, so with them there is no estimate."""
    for position in range(grid.rules[0].sources, flow.size[0].positions):
        if is_fed_from_below(standing, search, flow.links[position]):
            return _without_estimate(FED_FROM_BELOW, position)
    if flow.size[0].terminals or search.progress[0].forming or not search.progress[0].trusts_estimates:
        return _without_estimate(NO_ESTIMATE, NONE)
    if not search.scores[0].converged:
        return _trouble_without_solution(grid, search, flow)
    return _worst_excess(grid, search, flow)


@kernel
def trace_trouble(grid: Grid, search: Search, flow: Flow, trouble: Trouble) -> None:
    """Through a loop, a cut anywhere may act on the trouble by as much as the loop's whole impedance."""
    below, sources, position, through_loops = search.below, grid.rules[0].sources, trouble.position, 0j
    while position >= sources:
        below[position].feeds_trouble = True
        if below[position].looped and through_loops == 0:
            through_loops = below[position].impedance
        position = flow.links[position].parent
    for position in range(flow.size[0].positions):
        here, above = below[position], below[flow.links[position].parent]
        if position < sources:
            here.shared, here.below_trouble = through_loops, False
            continue
        deeper = here.feeds_trouble and magnitude(here.impedance) > magnitude(above.shared)
        here.shared = here.impedance if deeper else above.shared
        here.below_trouble = above.below_trouble or position == trouble.position


@inlined
def relief_of(here: Record, power: complex, flow: Flow, trouble: Trouble) -> float:
    """At most what share of the need it meets to take this power off at this position."""
    if trouble.kind == NO_ESTIMATE or here.feeds_trouble:
        return math.inf
    if trouble.kind == FED_FROM_BELOW:
        return 0.0
    drop, at = here.shared * power.conjugate(), flow.sweep[trouble.position]
    in_phase = abs(drop.real) if trouble.kind == OVERLOAD else max(trouble.cause.real * drop.real, 0.0)
    relief = 2 * (in_phase + 2 * trouble.angle * abs(drop.imag))
    if trouble.kind == OVERLOAD:
        relief = relief / at.voltage_squared + here.below_trouble * magnitude(power) / magnitude(at.power)
    return trouble.boost * relief / trouble.need


@inlined
def helps_elsewhere(power: complex, trouble: Trouble) -> bool:
    """Whether this power would relieve the trouble if it were moved there, as generation does low voltage."""
    return min(power.real * trouble.cause.real, power.imag * trouble.cause.imag) < 0
