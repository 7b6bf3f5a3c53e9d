"""Where taps and banks come to rest, for the states whose positions a result does not publish."""

import math
from dataclasses import replace

from adapters.verification.physics.flows import Flows
from adapters.verification.physics.grid import Grid, State
from schemas.feeder import Shunt, Transformer

MOST_ROUNDS = 150
ON_TARGET_PU = 1e-8
CLOSE_CALL_PU = 1e-4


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
        positions, surely, perhaps = (
            {key: moved(flows, part, positions[key], wider_pu) for key, part in grid.regulators.items()}
            for wider_pu in (0.0, CLOSE_CALL_PU, -CLOSE_CALL_PU)
        )
        stepless = {key: positions[key] for key, part in grid.regulators.items() if is_continuous(part)}
        if len(seen) > 1 and stepless.items() - seen[-1].items():
            positions = seen[-1] | stepless  # From the second round, the others wait for these.
        # Near the edge of a band, or with taps that have no steps, the way taken decides where they rest.
        grid.rests_in_doubt |= surely != perhaps or bool(stepless)
        if positions in seen or len(seen) == MOST_ROUNDS:
            grid.rests_in_doubt |= positions != seen[-1]
            return state, flows


def moved(
    flows: Flows, part: Transformer | Shunt, position: float, wider_pu: float, column: int = 0
) -> float:
    """Where a tap or bank goes next, if its dead band is this much wider on each side."""
    node = regulated_node(flows, part)
    if node is None or part.target_vm_pu is None:
        return position
    if isinstance(part, Shunt):
        rise = -part.step_kvar
    else:
        holds_tapped_side = (part.tap_side == "from") == (part.controlled_bus == part.from_bus)
        rise = part.tap_step_percent / (100 if holds_tapped_side else -100)
    lacking_pu = part.target_vm_pu - float(flows.vm_pu[node, column])
    if not rise or abs(lacking_pu) <= wider_pu + (
        ON_TARGET_PU if is_continuous(part) else part.dead_band_pu / 2
    ):
        return position
    wanted = position + (lacking_pu / rise if is_continuous(part) else math.copysign(1, lacking_pu * rise))
    return min(max(wanted, min(part.min_position, part.position)), max(part.max_position, part.position))
