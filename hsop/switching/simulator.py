"""Single operations, and the short sequences that take a switch or an SOP from one state to the next."""

import cmath
import math
from collections.abc import Iterable
from typing import NamedTuple

from hsop.switching.short_time_limits import StepViolation, worst_of
from hsop.switching.states import Converter, State, States
from schemas.switching import Action

SAME_SET_POINT_MVA = 1e-6


class Operation(NamedTuple):
    """One step, between two states."""

    action: Action
    switch: int
    before: State
    after: State
    violation: StepViolation
    remark: str | None = None


def differs(converter: Converter | None, target: Converter) -> bool:
    """Whether it takes a step to bring an SOP to its target."""
    if converter is None or converter.set_point is None or target.set_point is None:
        return converter != target
    return math.dist(converter.set_point, target.set_point) > SAME_SET_POINT_MVA


def worst_violation(operations: Iterable[Operation]) -> StepViolation:
    """The largest violation on the way."""
    return worst_of(*(each.violation for each in operations))


class Simulator:
    """Carries out operations on solved states."""

    def __init__(self, states: States) -> None:
        self._states, self._limits = states, states.limits

    def toggle(self, state: State, switch: int, remark: str | None = None) -> Operation:
        """Open a closed switch, or close an open one."""
        closed = state.closed.copy()
        closed[switch] = not closed[switch]
        after = self._states.get(closed, state.converters)
        return self._operation("close" if closed[switch] else "open", switch, state, after, remark)

    def _operation(
        self, action: Action, switch: int, before: State, after: State, remark: str | None
    ) -> Operation:
        states, violation = self._states, after.violation
        if states.fault_levels.limited:
            at_fault = states.fault_levels.of_step(states.closed_edges(after), states.edges[switch])
            violation = worst_of(violation, at_fault)
        return Operation(action, switch, before, after, violation, remark)

    def toggle_loop(self, state: State, switch: int) -> Operation:
        """The same for a switch on a loop, where the switch itself has limits."""
        operation = self.toggle(state, switch)
        violation = self._switch_violation(operation)
        return (
            operation._replace(violation=violation)
            if violation.excess > operation.violation.excess
            else operation
        )

    def obstacle_to_closing(self, state: State, switch: int) -> StepViolation:
        """What forbids this switch to close a loop now."""
        if state.live_sides(switch) < 2:
            return StepViolation(1.0, "one side of the switch has no supply")
        one, other = state.voltages[switch].tolist()
        return self._limits.of_closing(abs(math.degrees(cmath.phase(one / other))))

    def _switch_violation(self, operation: Operation) -> StepViolation:
        closing, switch = operation.action == "close", operation.switch
        if closing and (obstacle := self.obstacle_to_closing(operation.before, switch)).excess:
            return obstacle
        current_a = (operation.after if closing else operation.before).currents_a[switch]
        return self._limits.of_loop_current(self._states.edges[switch], current_a)

    def set_sops(self, state: State, targets: Iterable[Converter]) -> list[Operation]:
        """Start or set, one by one, those of these SOPs that have supply on both sides."""
        operations = []
        for target in targets:
            switch, present = target.switch, state.converters.get(target.switch)
            if state.live_sides(switch) < 2 or not differs(present, target):
                continue
            after = self._states.get(state.closed, state.converters | {switch: target})
            action: Action = "set_sop" if present and present.set_point else "start_sop"
            remark = "across the closed switch, to take over its load" if state.closed[switch] else None
            operations.append(self._operation(action, switch, state, after, remark))
            state = after
        return operations

    def stop_sop(self, state: State, switch: int, *, for_good: bool) -> Operation:
        """An SOP that will start again stays connected."""
        converters = {other: each for other, each in state.converters.items() if other != switch}
        if not for_good:
            converters[switch] = state.converters[switch]._replace(set_point=None)
        after = self._states.get(state.closed, converters)
        remark = None if for_good else "one of its sides is about to lose supply"
        return self._operation("stop_sop", switch, state, after, remark)

    def cut(self, state: State, switch: int, remark: str | None = None) -> list[Operation]:
        """Open a switch that is on no loop, after stopping the SOPs that this leaves without supply."""
        operations, without = [], self.toggle(state, switch).after
        for site, converter in state.converters.items():
            if converter.set_point and without.live_sides(site) < 2 == state.live_sides(site):
                operations.append(self.stop_sop(state, site, for_good=False))
                state = operations[-1].after
        return [*operations, self.toggle(state, switch, remark)]

    def exchange(self, state: State, closes: int, opens: int, helpers: list[Converter]) -> list[Operation]:
        """Move an open point, with `helpers` set on the way. Opens first only where the loop is to blame."""
        if (obstacle := self.obstacle_to_closing(state, closes)).excess:
            return self._open_first(state, closes, opens, helpers, obstacle)
        looped = [self.toggle(state, closes)]
        looped += self.set_sops(looped[-1].after, helpers)
        looped.append(self.toggle(looped[-1].after, opens))
        for operation in (looped[0], looped[-1]):
            if (obstacle := self._switch_violation(operation)).excess:
                return self._open_first(state, closes, opens, helpers, obstacle)
        violation = worst_violation(looped)
        if violation.excess <= looped[-1].violation.excess:
            return looped
        interrupting = self._open_first(state, closes, opens, helpers, violation)
        return interrupting if worst_violation(interrupting).excess < violation.excess else looped

    def _open_first(
        self, state: State, closes: int, opens: int, helpers: list[Converter], reason: StepViolation
    ) -> list[Operation]:
        part = self._states.problem.network.parts[self._states.edges[closes]]
        remark = f"opens first, since {part.name or part.id} may not close the loop: {reason.words}"
        operations = self.cut(state, opens, remark)
        operations += self.set_sops(operations[-1].after, helpers)
        state = operations[-1].after
        fed_from_below = state.live_sides(closes) == 2
        operations.append((self.toggle_loop if fed_from_below else self.toggle)(state, closes))
        return operations + self.set_sops(operations[-1].after, helpers)
