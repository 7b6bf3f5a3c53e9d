"""Carries out switching sheets step by step, and holds each step to what it says."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from adapters.verification.audit import Audit
from adapters.verification.checks.figures import CURRENT_A, POWER_KW, VOLTAGE_PU, compare, margin, summaries
from adapters.verification.checks.horizon import doubt_once_settled
from adapters.verification.checks.limits import find_breaches
from adapters.verification.checks.sheet import Progress, Sheet
from adapters.verification.checks.short_time import Danger, ShortTimeLimits, Solver
from adapters.verification.checks.supply import Supply
from adapters.verification.physics.circuit import NoSolutionError
from adapters.verification.physics.fault_level import fault_currents_ka
from adapters.verification.physics.flows import Flows
from adapters.verification.physics.grid import Grid, State
from adapters.verification.physics.regulators import settle
from adapters.verification.physics.wiring import Array
from schemas.plan import Sop
from schemas.switching import Step

__all__ = ["Sheet", "replay_sheets"]

COLLAPSED_PU = 0.6
"""Below this a state may have a second solution, or one that a solver misses."""


def replay_sheets(audit: Audit, sheets: Sequence[Sheet], whose: str) -> None:
    """Check every step's operation and supply, and solve as many steps as `audit.most_states` allows.

    Raises VerificationError. `whose` ends the phrase "the switching steps of" if only a sample is solved.
    """
    steps = [step for sheet in sheets for step in sheet.steps]
    ranked = _ranked(steps)
    chosen, worst = _worst_and_sample(ranked, audit.most_states), set(ranked[:1].ravel().tolist())
    if len(chosen) < len(steps):
        audit.admit(
            f"Of the {len(steps):,} switching steps of {whose}, {len(chosen):,} were solved again: "
            "the worst, and a sample. The others were checked for their order, loops and supply only."
        )
    first, solve = 0, _solver(audit.grid)
    for sheet in sheets:
        numbers = range(len(sheet.steps))
        by_newton = {number: first + number in worst for number in numbers if first + number in chosen}
        settles = by_newton and sheet.settles_first and audit.grid.regulators
        _Replay(audit, _settled(audit, sheet) if settles else sheet, solve).run(by_newton)
        first += len(sheet.steps)


def _ranked(steps: Sequence[Step]) -> Array:
    """For each kind of strain a column of the steps' numbers, the worst first."""
    strains = [
        (
            s.safe,
            s.vmin_pu or 0,
            -(s.max_loading_percent or 0),
            -(s.switch_current_a or 0),
            -(s.fault_current_ka or 0),
        )
        for s in steps
    ]
    return np.argsort(strains, axis=0, kind="stable")


def _worst_and_sample(ranked: Array, most: int) -> set[int]:
    if len(ranked) <= most:
        return set(range(len(ranked)))
    # A step alone also needs the state before it, and a seeded draw does not fall in step with the sheets.
    drawn = np.random.default_rng(0).choice(len(ranked), most // 3, replace=False)
    return {*ranked[: 1 + most // 40].ravel().tolist(), *drawn.tolist()}


def _settled(audit: Audit, sheet: Sheet) -> Sheet:
    with suppress(NoSolutionError):
        start, _ = settle(audit.grid, sheet.start)
        doubt = sheet.doubt or doubt_once_settled(audit.grid, "The figures of some steps")
        return replace(sheet, start=start, doubt=doubt)
    return sheet


def _or_none(grid: Grid, state: State, *, confirm: bool = False) -> Flows | None:
    with suppress(NoSolutionError):
        return grid.solve(state, confirm=confirm)
    return None


def _solver(grid: Grid) -> Solver:
    """It keeps its latest power flows, since the sheets of a Pareto set pass through the same states."""

    @lru_cache(maxsize=grid.states_kept)
    def solved(
        open_ids: frozenset[str], sops: tuple[Sop, ...], positions: tuple, period: int | None
    ) -> Flows | None:
        return _or_none(grid, State(open_ids, sops, dict(positions), period=period))

    return lambda state: solved(state.open, state.sops, tuple(state.positions.items()), state.period)


class _Replay:
    def __init__(self, audit: Audit, sheet: Sheet, solve: Solver) -> None:
        self._audit, self._grid, self._sheet, self._solved = audit, audit.grid, sheet, solve
        self._progress = Progress(sheet, audit.rules)
        self._limits = ShortTimeLimits(audit.grid, self._progress.state, sheet.goal, solve)

    def run(self, to_solve: Mapping[int, bool]) -> None:
        """`to_solve` names steps by number, each with whether Newton's method must accept it too."""
        audit, sheet, progress = self._audit, self._sheet, self._progress
        supply, was_solved = Supply(audit, sheet), True
        for number, step in enumerate(sheet.steps):
            subject = f"step {number + 1} of {sheet.subject}"
            before = progress.state if number in to_solve else None
            audit.require(subject, progress.carry_out(step))
            dangers = supply.carry_out(step)
            audit.require(subject, supply.check(step, progress.running), _check_safe(step, dangers))
            if before:
                flows = (
                    _or_none(self._grid, progress.state, confirm=True)
                    if to_solve[number]
                    else self._solved(progress.state)
                )
                problems = self._check_flows(step, before, flows, dangers, was_solved=was_solved)
                audit.confirm_or_admit(subject, problems, sheet.doubt)
            was_solved = step.vmin_pu is not None
        audit.require(sheet.subject, progress.check_arrival())

    def _check_flows(
        self, step: Step, before: State, flows: Flows | None, dangers: list[Danger], *, was_solved: bool
    ) -> Iterator[str]:
        after = self._progress.state
        if flows is None or (flows.vmin_pu[0] < COLLAPSED_PU and not step.safe):
            yield from _check_safe(step, [Danger("the state after it has no solution")])
            if step.vmin_pu is not None:
                self._audit.admit(
                    "The figures of steps that are unsafe to the point of collapse were not checked."
                )
            return
        dangers = [*dangers, *self._limits.of_flows(step, before, after, flows)]
        yield from _check_safe(step, dangers)
        if not step.safe and not dangers:
            yield "it is marked unsafe, but keeps the short-time limits"
        # hsop's own solver may give up on a state that is unsafe in any case.
        if step.safe or step.vmin_pu is not None:
            yield from self._check_figures(step, flows)
            yield from self._check_switch_current(step, before, after, was_solved=was_solved)

    def _check_figures(self, step: Step, flows: Flows) -> Iterator[str]:
        (solved,), widen = summaries(flows), self._limits.widen
        yield from solved.check_loading(step.max_loading_percent, widen)
        yield from compare("the lowest voltage", step.vmin_pu, solved.vmin_pu, widen * VOLTAGE_PU, "pu")
        yield from compare(
            "the loss", step.loss_kw, solved.loss_kw, widen * margin(POWER_KW, solved.loss_kw), "kW"
        )
        faults_ka = fault_currents_ka(flows.circuit) if step.loop_closed else None
        highest_ka = None if faults_ka is None else float(faults_ka[self._limits.level_of(step)].max())
        yield from compare(
            "the fault current", step.fault_current_ka, highest_ka, margin(0, highest_ka or 0), "kA"
        )
        if not step.loop_closed and not step.interrupted_buses:
            breaches = find_breaches(self._grid, flows, widen=widen)
            if step.may_stop and breaches.certain[0]:
                yield "it says that the crew may stop, but a lasting limit is broken"
            if not step.may_stop and not breaches.possible[0]:
                yield "it says that the crew may not stop, but every lasting limit holds"

    def _check_switch_current(
        self, step: Step, before: State, after: State, *, was_solved: bool
    ) -> Iterator[str]:
        own, theirs = step.switch_current_a, None
        if step.action in ("open", "close"):
            theirs = self._limits.switch_current_a(step, after if step.action == "close" else before)
            if theirs is None or (step.action == "open" and own is None and not was_solved):
                return
        apart_a = self._limits.widen * margin(CURRENT_A, own or 0)
        yield from compare("the current switched", own, theirs, apart_a, "A")


def _check_safe(step: Step, dangers: Sequence[Danger]) -> Iterator[str]:
    if step.safe:
        yield from (f"it is marked safe, but {danger.words}" for danger in dangers if danger.certain)
    elif not step.note:
        yield "it is marked unsafe, and does not say why"
