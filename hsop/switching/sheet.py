"""From operations to steps in the simulator's own terms."""

import heapq
import math
from collections.abc import Iterator, Sequence

from hsop.switching.loops import Skeleton
from hsop.switching.short_time_limits import worst_of
from hsop.switching.simulator import Operation
from hsop.switching.states import State, States
from schemas.switching import Step


class _Part:
    """A part of the grid, as it stands at some step of the sheet."""

    def __init__(self, states: States, operations: list[Operation]) -> None:
        self.states, self._operations = states, operations
        self.by_infeed = Skeleton.by_level(
            states.problem, states.edges, states.stays_closed, infeeds_joined=False
        )
        self.rated = bool(states.problem.grid.edges["to_per_limit"].any())
        self._never_supplied = states.start.dead_nodes
        self.move_to(states.start)

    def move_to(self, state: State) -> None:
        """A bus counts as interrupted once it has had supply and lost it."""
        network = self.states.problem.network
        self._never_supplied &= state.dead_nodes
        nodes = sorted(
            node for node in state.dead_nodes - self._never_supplied if node < len(network.bus_nodes)
        )
        self.now = state
        self.interrupted_buses, self.interrupted_kw = (
            [network.buses[node].id for node in nodes],
            self.states.load_kw(nodes),
        )
        self._fault_currents_ka: dict[float, float] = {}

    def fault_current_ka(self, level_kv: float) -> float:
        if level_kv not in self._fault_currents_ka:
            closed = self.states.closed_edges(self.now)
            self._fault_currents_ka[level_kv] = self.states.fault_levels.highest_ka(closed, level_kv)
        return self._fault_currents_ka[level_kv]

    def moves(self) -> Iterator[tuple[float, "_Part", list[Operation]]]:
        """Its operations, in runs that no other part's may break into, each with its change in loss."""
        run: list[Operation] = []
        for operation in self._operations:
            run.append(operation)
            first, last = run[0].before, operation.after
            waiting = last.loop_closed or not last.dead_nodes <= first.dead_nodes
            if not waiting or operation is self._operations[-1]:
                change_kw = ((last.loss_kw or 0.0) - (first.loss_kw or 0.0)) / len(run)
                # A loop that stands closed is opened before any other closes.
                yield -math.inf if first.loop_closed else change_kw, self, run
                run = []


def write_steps(orders: Sequence[tuple[States, list[Operation]]]) -> tuple[Step, ...]:
    """One sheet for all parts of a grid. The part whose next move saves most goes first."""
    parts, steps = [_Part(*order) for order in orders], []
    for _, part, operations in heapq.merge(*(each.moves() for each in parts), key=lambda move: move[0]):
        for operation in operations:
            part.move_to(operation.after)
            steps.append(_step(parts, part, operation))
    return tuple(steps)


def _step(parts: Sequence[_Part], part: _Part, operation: Operation) -> Step:
    network, edge = part.states.problem.network, part.states.edges[operation.switch]
    now, switch = [each.now for each in parts], network.parts[edge]
    violation = (
        operation.violation if operation.violation.excess else worst_of(*(each.new_violation for each in now))
    )
    remarks = (operation.remark, _parallel_remark(part.by_infeed, operation), violation.words)
    loop_closed = any(each.loop_closed for each in now)
    interrupted = tuple(bus for each in parts for bus in each.interrupted_buses)
    figures = {}
    if all(each.loss_kw is not None for each in now):
        figures["loss_kw"] = sum(each.loss_kw or 0.0 for each in now)
        figures["vmin_pu"] = min(each.vmin_pu or 0.0 for each in now)
        if any(each.rated for each in parts):
            figures["max_loading_percent"] = 100 * max(each.loading or 0.0 for each in now)
    if loop_closed and part.states.fault_levels.known:
        level_kv = network.vn_kv[network.ends[edge, 0]]
        figures["fault_current_ka"] = max(each.fault_current_ka(level_kv) for each in parts)
    step = Step(
        action=operation.action,
        switch=switch.id,
        name=switch.name,
        switch_current_a=_switch_current_a(operation),
        loop_closed=loop_closed,
        may_stop=all(each.within_limits for each in now) and not (loop_closed or interrupted),
        interrupted_kw=sum(each.interrupted_kw for each in parts),
        interrupted_buses=interrupted,
        safe=not violation.excess,
        note="; ".join(filter(None, remarks)) or None,
    )
    return step.model_copy(update=figures | _set_points(part.states, operation))


def _parallel_remark(by_infeed: Skeleton, operation: Operation) -> str | None:
    """Such a loop raises the fault level most."""
    before, switch = operation.before, operation.switch
    if operation.action != "close" or before.live_sides(switch) < 2:
        return None
    apart = by_infeed.forest(before.closed).path(*by_infeed.ends[switch]) is None
    return "puts two infeeds in parallel" if apart else None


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
