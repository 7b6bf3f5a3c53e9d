"""From operations to steps in the simulator's own terms."""

import math

from hsop.switching.loops import Skeleton
from hsop.switching.simulator import Operation
from hsop.switching.states import States
from schemas.switching import Step


def write_steps(states: States, operations: list[Operation]) -> tuple[Step, ...]:
    """A bus counts as interrupted once it has had supply and lost it."""
    network = states.problem.network
    rated, never_supplied = states.problem.grid.edges["to_per_limit"].any(), states.start.dead_nodes
    by_infeed, steps = (
        Skeleton.by_level(states.problem, states.edges, states.stays_closed, infeeds_joined=False),
        [],
    )
    for operation in operations:
        after, part = operation.after, network.parts[states.edges[operation.switch]]
        never_supplied &= after.dead_nodes
        interrupted = sorted(
            node for node in after.dead_nodes - never_supplied if node < len(network.bus_nodes)
        )
        violation = operation.violation if operation.violation.excess else after.new_violation
        remarks = (operation.remark, _parallel_remark(by_infeed, operation), violation.words)
        loop_closed = states.loop_closed(after.closed)
        step = Step(
            action=operation.action,
            switch=part.id,
            name=part.name,
            vmin_pu=after.vmin_pu,
            max_loading_percent=100 * after.loading if rated and after.loading is not None else None,
            switch_current_a=_switch_current_a(operation),
            loop_closed=loop_closed,
            loss_kw=after.loss_kw,
            fault_current_ka=_fault_current_ka(states, operation) if loop_closed else None,
            may_stop=after.within_limits and not (loop_closed or interrupted),
            interrupted_kw=states.load_kw(interrupted),
            interrupted_buses=tuple(network.buses[node].id for node in interrupted),
            safe=not violation.excess,
            note="; ".join(filter(None, remarks)) or None,
        )
        steps.append(step.model_copy(update=_set_points(states, operation)))
    return tuple(steps)


def _parallel_remark(by_infeed: Skeleton, operation: Operation) -> str | None:
    """Such a loop raises the fault level most."""
    before, switch = operation.before, operation.switch
    if operation.action != "close" or before.live_sides(switch) < 2:
        return None
    apart = by_infeed.forest(before.closed).path(*by_infeed.ends[switch]) is None
    return "puts two infeeds in parallel" if apart else None


def _fault_current_ka(states: States, operation: Operation) -> float | None:
    if not states.fault_levels.known:
        return None
    return states.fault_levels.highest_ka(
        states.closed_edges(operation.after), states.edges[operation.switch]
    )


def _switch_current_a(operation: Operation) -> float | None:
    if operation.action not in ("open", "close"):
        return None
    when_closed = operation.after if operation.action == "close" else operation.before
    current_a = float(when_closed.currents_a[operation.switch])
    return None if math.isnan(current_a) else current_a


def _set_points(states: States, operation: Operation) -> dict[str, float]:
    if operation.action not in ("start_sop", "set_sop"):
        return {}
    at_from, at_to = states.injections(operation.after.converters[operation.switch]).tolist()
    return {
        "p_from_mw": at_from.real,
        "q_from_mvar": at_from.imag,
        "p_to_mw": at_to.real,
        "q_to_mvar": at_to.imag,
    }
