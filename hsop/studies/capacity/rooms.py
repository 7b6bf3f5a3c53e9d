"""The state with the most room that can be reached: no risk is taken on the way only to gain room."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, identities, join, new_sops, take
from hsop.model.growth import Growth, Limit
from hsop.model.problem import Problem
from hsop.results.growth import describe_headroom
from hsop.search.growth.climb import NOTABLE_GAIN, RESOLUTION, Climb
from hsop.search.growth.limit import find_limit
from hsop.search.spaces import with_spares_attached
from hsop.solver import Evaluator, leave_spares_dead
from hsop.studies.conditions import Snapshot
from hsop.studies.holding import searches_holding_ties
from hsop.switching.risk import NO_RISK, Risk, risk_of, switches_before_any_risk, ties_to_blame
from schemas.capacity import Headroom, Way
from schemas.findings import Finding
from schemas.plan import Plan

# A search is repeated with the period that it overlooked at most this often.
MOST_SEARCHES = 6
RUNGS_TRIED = 8


@dataclass(frozen=True, eq=False)
class Room:
    """A state, where its growth ends, and the plan that leads to it at today's load."""

    limit: Limit
    plan: Plan | None
    risk: Risk = NO_RISK
    circuits: Array | None = None
    """For each edge, if conductors are reinforced."""

    @property
    def new_mva(self) -> float:
        """The ratings of its new SOPs together."""
        sops = self.limit.state.sops
        return float(sops["rating"][new_sops(sops)].sum())

    @property
    def rank(self) -> tuple[bool, bool, Risk, float]:
        """Less is better. Only today's limits come before the risk of the steps."""
        reach = self.limit.reach
        return reach < 0, reach < self.limit.growth.today, self.risk, -reach


class Rooms:
    """Searches for states and finishes them. It remembers the periods that have proved to matter."""

    def __init__(self, conditions: Snapshot, growth: Growth) -> None:
        self.conditions, self.growth = conditions, growth
        self.evaluations = 0
        self.passed_over: list[Room] = []
        """States with more room than the one that was chosen, and more risk."""
        self._plans: dict[bytes, Plan | None] = {}

    def given(self) -> Room:
        """The grid as it stands. It has a plan, of no steps, if it is radial and all of it has supply."""
        problem = self.conditions.problem
        nearest = self.finish(problem.nearest_radial(), steps=False)
        if problem.count_ops(nearest.limit.state.closed[0]):
            return Room(self.limit_of(problem.as_given()), None)
        return self._with_plan(nearest.limit)

    def limit_of(self, state: Candidate) -> Limit:
        """For a population of one whose spare parts are dead."""
        limit = find_limit(self.growth, state)
        self.growth = limit.growth
        return limit

    def finish(self, candidate: Candidate, *, steps: bool = True) -> Room:
        """For a population of one, as searches hold it."""
        problem = self.conditions.problem
        state = leave_spares_dead(Evaluator(problem), self._for_today(candidate))
        limit = self.limit_of(state)
        return self._with_plan(limit) if steps else Room(limit, None)

    def best(self, rules: dict[str, float], start: Room, control: Control, effort: float = 1.0) -> Room:
        """The most room under these rules. It is `start` unless another state has more."""
        problem = self.growth.problem.with_rules(rules)
        if start.limit.ending in ("unlimited", "no_solution") or not problem.ties:
            return start
        seeds = join((self.as_searched(start), self.growth.idle(problem.nearest_radial())))
        first, rungs = self._climb(problem, seeds, control, effort)
        found = [first] if first else []
        if first and first.risk != NO_RISK:
            found += self._safer(problem, first, rungs, replace(control, on_progress=None), effort)
        more = [
            each for each in found if each.limit.reach > start.limit.reach + RESOLUTION * start.limit.factor
        ]
        best = min([start, *more], key=lambda each: each.rank)
        if first and first.risk > best.risk and first.limit.reach > best.limit.reach * (1 + NOTABLE_GAIN):
            self.passed_over.append(first)
        return best

    def with_smaller_sops(self, room: Room, factor: float) -> Room:
        """Give each new SOP in turn the smallest rating with which the state still holds this factor."""
        ratings = sorted(self.conditions.problem.study.sop_mva)
        for slot in np.flatnonzero(new_sops(room.limit.state.sops[0])):
            state = room.limit.state
            for rating in (each for each in ratings if each < state.sops["rating"][0, slot]):
                smaller = take(state, [0])
                smaller.sops["rating"][0, slot] = rating
                limit = self.limit_of(smaller)
                if limit.reach >= factor and (trial := self._with_plan(limit)).risk <= room.risk:
                    room = trial
                    break
        return room

    def as_searched(self, room: Room) -> Candidate:
        """A room's state as a seed: radial, with all that can have supply attached."""
        return self.growth.idle(with_spares_attached(self.growth.problem, room.limit.state))

    def ties_at_risk(self, room: Room | None) -> list[str]:
        """The ties whose closing is unsafe, or interrupts supply."""
        settings = self.conditions.problem.study.switching
        return ties_to_blame(room.plan.steps, settings) if room and room.plan else []

    def describe(self, room: Room, way: Way) -> Headroom:
        """A room's figures."""
        timed = self.conditions.profiles is not None
        return describe_headroom(room.limit, way, self.conditions.prices, room.circuits, timed=timed)

    def _climb(
        self, problem: Problem, seeds: Candidate, control: Control, effort: float
    ) -> tuple[Room | None, list[Candidate]]:
        rng, limits, rungs = np.random.default_rng(problem.study.seed), [], []
        for _ in range(MOST_SEARCHES):
            cases = self.growth.cases
            climb = Climb(replace(self.growth, problem=problem), rng, control)
            climb.run(seeds, effort)
            self.evaluations += climb.evaluations
            if not climb.rungs:
                break
            rungs, control = climb.rungs, replace(control, on_progress=None)
            limits.append(
                self.finish(with_spares_attached(self.growth.problem, rungs[-1]), steps=False).limit
            )
            overlooked = limits[-1].reach < climb.factor * (1 - NOTABLE_GAIN) and self.growth.cases != cases
            if not overlooked or control.stopped:
                break
            seeds = join([self.growth.idle(each) for each in (seeds, rungs[-1])])
        return (self._with_plan(max(limits, key=lambda each: each.reach)) if limits else None), rungs

    def _safer(
        self, problem: Problem, first: Room, rungs: list[Candidate], control: Control, effort: float
    ) -> Iterator[Room]:
        """States on the way to one that is at risk, and the best with the ties to blame held open."""

        def search(held: Problem) -> Room | None:
            return self._climb(held, held.nearest_radial(), control, effort / 2)[0]

        def holds_today(room: Room | None) -> bool:
            return room is not None and room.limit.reach >= self.growth.today

        for rung in rungs[-2 : -2 - RUNGS_TRIED : -1]:
            yield (room := self.finish(rung))
            if room.risk == NO_RISK:
                break
        start: Room | None = first
        for each in (
            first,
            *searches_holding_ties(problem, start, search, self.ties_at_risk, holds_today, control),
        ):
            if each and each.plan and each.risk != NO_RISK:
                switches = switches_before_any_risk(each.plan.steps, problem.study.switching)
                part = with_spares_attached(self.growth.problem, self.growth.problem.switched(switches))
                if problem.count_ops(part.closed[0]) <= problem.rules["max_ops"]:
                    yield self.finish(part)
            if each:
                yield each

    def _with_plan(self, limit: Limit) -> Room:
        problem = self.conditions.problem
        [key] = identities(limit.state)
        if key not in self._plans:
            attached = with_spares_attached(problem, self._for_today(limit.state))
            self._plans[key] = self.conditions.finish(attached)
        plan = self._plans[key]
        return Room(limit, plan, risk_of(plan.steps, problem.study.switching) if plan else NO_RISK)

    def _for_today(self, candidate: Candidate) -> Candidate:
        return take(candidate, [0])._replace(set_points=self.conditions.problem.as_given().set_points)


def held_back_findings(passed_over: Iterable[Room], chosen: Room) -> Iterator[Finding]:
    """Say what was given up for the risk on its way."""
    better = max(passed_over, key=lambda each: each.limit.reach, default=None)
    if better is None or better.plan is None or better.limit.reach <= chosen.limit.reach:
        return
    unsafe = better.risk.unsafe_steps > chosen.risk.unsafe_steps
    step = next(step for step in better.plan.steps if (not step.safe if unsafe else step.interrupted_buses))
    needs = "an unsafe step" if unsafe else f"an interruption of {better.risk.interrupted_kw:,.0f} kW"
    where = f"{step.action} {step.name or step.switch}" + (f" ({step.note})" if step.note else "")
    yield Finding(
        severity="info",
        code="held_back_for_safety",
        cause=f"A plan with more room was passed over, since it needs {needs}: {where}.",
        fix="Review the short-time limits under `[switching]`."
        if unsafe
        else "To take it, give --allow-interruptions.",
        element=step.switch,
    )
