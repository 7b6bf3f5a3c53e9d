"""Where taps and banks come to rest, for the states whose positions a result does not publish."""

import math
from dataclasses import replace

from adapters.verification.physics.flows import Flows
from adapters.verification.physics.grid import Grid, State
from schemas.feeder import Shunt, Transformer

MOST_ROUNDS = 60
ON_TARGET_PU = 1e-8


def regulated_node(flows: Flows, part: Transformer | Shunt) -> int | None:
    """The node whose voltage a tap or bank holds. None if that node, or the part itself, has no supply."""
    layout = flows.circuit.layout
    wiring = layout.wiring
    if isinstance(part, Shunt):
        own, is_live = part.bus, layout.supplied[wiring.node_of[part.bus]]
    else:
        own, is_live = part.to_bus, layout.live[wiring.edge_of[part.id]]
    node = wiring.node_of.get(part.controlled_bus or own)
    return node if is_live and node is not None and layout.supplied[node] else None


def is_continuous(part: Transformer | Shunt) -> bool:
    """Whether it may stand between whole positions."""
    return isinstance(part, Transformer) and part.tap_continuous


def settle(grid: Grid, state: State) -> tuple[State, Flows]:
    """As pandapower's controllers do: in each round, all that are outside their band move by one position."""
    positions = {key: state.positions.get(key, part.position) for key, part in grid.regulators.items()}
    seen: list[dict] = []
    while True:
        state = replace(state, positions=positions)
        flows = grid.solve(state)
        seen.append(positions)
        positions = {key: _moved(flows, part, positions[key]) for key, part in grid.regulators.items()}
        if positions in seen or len(seen) == MOST_ROUNDS:
            return state, flows


def _moved(flows: Flows, part: Transformer | Shunt, position: float) -> float:
    node = regulated_node(flows, part)
    if node is None or part.target_vm_pu is None:
        return position
    if isinstance(part, Shunt):
        rise = -part.step_kvar
    else:
        holds_tapped_side = (part.tap_side == "from") == (part.controlled_bus == part.from_bus)
        rise = part.tap_step_percent / (100 if holds_tapped_side else -100)
    lacking_pu = part.target_vm_pu - float(flows.vm_pu[node, 0])
    if not rise or abs(lacking_pu) <= (ON_TARGET_PU if is_continuous(part) else part.dead_band_pu / 2):
        return position
    wanted = position + (lacking_pu / rise if is_continuous(part) else math.copysign(1, lacking_pu * rise))
    return min(max(wanted, min(part.min_position, position)), max(part.max_position, position))
