"""The load and generation that a study plans for: one snapshot, or a time series."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from hsop.model.candidates import Candidate, take
from hsop.model.fault_level import fault_currents_ka, has_fault_data
from hsop.model.periods import PeriodClusters, search_clusters
from hsop.model.problem import Problem, compile_problem
from hsop.results.controls import hunting_anywhere
from hsop.results.economics import Prices
from hsop.results.plans import describe_plan
from hsop.results.violations import find_violations
from hsop.solver import (
    EXACT_DISPATCH,
    Evaluator,
    Horizon,
    PowerFlow,
    Solved,
    as_carried_out,
    leave_spares_dead,
    scaled_to_its_loss,
)
from hsop.switching import order_steps
from schemas.feeder import Feeder
from schemas.findings import Finding, InputError
from schemas.plan import Plan
from schemas.profiles import Profiles
from schemas.study import Study


def no_solution_error(feeder: Feeder, state: str) -> InputError:
    """The error for a grid whose power flow does not converge."""
    cause = f"The power flow of {feeder.name} reaches no solution {state}."
    fix = (
        "Most often the load is more than the grid can carry. Check the units of load, impedance and "
        "voltage, and the transformers' ratios. Replace a transmission grid by sources."
    )
    return InputError.of("no_solution", cause, fix)


def _describe(problem: Problem, state: Candidate) -> Plan | None:
    plan = describe_plan(PowerFlow(problem), state)
    if plan is None or not has_fault_data(problem.network):
        return plan
    nodes = [problem.network.bus_nodes[bus] for bus in plan.buses.id]
    currents_ka = tuple(fault_currents_ka(problem.network, state.closed[0])[nodes].tolist())
    return plan.model_copy(update={"buses": plan.buses.model_copy(update={"fault_current_ka": currents_ka})})


def _with_steps(
    plan: Plan, problem: Problem, start: Candidate, goal: Candidate, solves: list[int] | None
) -> Plan:
    steps = order_steps(problem, start, goal, solves)
    return plan.model_copy(update={"steps": steps, "safe": all(step.safe for step in steps)})


@dataclass(frozen=True)
class Snapshot:
    """The feeder at its stated load. With profiles, `prepare` gives a `TimeSeries`."""

    problem: Problem
    profiles: Profiles | None

    @classmethod
    def prepare(cls, feeder: Feeder, study: Study, profiles: Profiles | None) -> "Snapshot":
        """Compile a validated feeder."""
        if profiles:
            return TimeSeries.of(feeder, study, profiles)
        return cls(scaled_to_its_loss(compile_problem(feeder, study)), None)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What the engine has to say about the input."""
        return self.problem.scope.findings

    @property
    def prices(self) -> Prices:
        """The study's economics."""
        return Prices(
            self.problem.study.economics, float(np.sum(self.profiles.hours)) if self.profiles else None
        )

    def given(self) -> Plan | None:
        """The grid as it stands, with any installed SOPs dispatched. None if it has no solution."""
        return _describe(self.problem, self._start)

    def finish(
        self, candidate: Candidate, *, dispatch: bool = True, solves: list[int] | None = None
    ) -> Plan | None:
        """The plan for a population of one, dispatched exactly, with its steps. None with no solution."""
        goal = (
            as_carried_out(self.problem, candidate)
            if dispatch
            else leave_spares_dead(Evaluator(self.problem), candidate)
        )
        plan = _describe(self.problem, goal)
        return plan and _with_steps(plan, self.problem, self._start, goal, solves)

    @cached_property
    def _start(self) -> Candidate:
        return as_carried_out(self.problem, self.problem.as_given())


@dataclass(frozen=True)
class TimeSeries(Snapshot):
    """The problem's periods stand for all of the profiles', and plans are judged by all."""

    profiles: Profiles
    clusters: PeriodClusters
    as_it_stands: Solved
    """The grid in every period, with any installed SOPs dispatched."""
    extremes: frozenset[int] = frozenset()
    """Periods that searches must see, beside the typical ones."""
    overlooked: set[int] = field(default_factory=set)
    """For each finished plan that breaks limits only where searches did not look, its worst period."""

    @classmethod
    def of(cls, feeder: Feeder, study: Study, profiles: Profiles) -> "TimeSeries":
        """Searches see the extremes of load and generation, and those of the grid as it stands."""
        problem = compile_problem(feeder, study, profiles)
        clusters = PeriodClusters(problem, profiles)
        typical = clusters.represent(search_clusters(problem), ())
        problem = scaled_to_its_loss(problem.with_periods(profiles.power_kva(typical.periods), typical.hours))
        given = Horizon(problem, profiles).solve_throughout(problem.as_given())
        return cls(problem, profiles, clusters, given).watching([*clusters.extremes(), *given.stressed()])

    def watching(self, periods: Iterable[int]) -> "TimeSeries":
        """The same time series, whose searches also see these periods."""
        extremes = self.extremes.union(periods)
        chosen = self.clusters.represent(search_clusters(self.problem), extremes)
        problem = self.problem.with_periods(self.profiles.power_kva(chosen.periods), chosen.hours)
        return replace(self, problem=problem, extremes=extremes, overlooked=set())

    @cached_property
    def horizon(self) -> Horizon:
        """Solves any period of the profiles."""
        return Horizon(self.problem, self.profiles)

    def given(self, period: int | None = None) -> Plan | None:
        """The grid as it stands. None if it has no solution in some period."""
        return self._describe(self.problem.as_given(), self.as_it_stands, period)

    def finish(
        self, candidate: Candidate, *, dispatch: bool = True, solves: list[int] | None = None
    ) -> Plan | None:
        """The plan for a population of one, always dispatched. None if it has no solution in some period."""
        evaluator = Evaluator(self.problem)
        goal = leave_spares_dead(evaluator, candidate)
        solved = self.horizon.solve_throughout(goal)
        violations = solved.figures["violation"]
        if violations.any() and evaluator.score(take(candidate, [0]), EXACT_DISPATCH)[0]["violation"] == 0:
            self.overlooked.add(int(violations.argmax()))
        plan = self._describe(goal, solved, None)
        if plan is None or plan.period is None:
            return None
        then = self.horizon.snapshot(self.problem, plan.period)
        start = as_carried_out(then, then.as_given())
        return _with_steps(plan, then, start, solved.dispatched(goal, plan.period), solves)

    def _describe(self, state: Candidate, solved: Solved, period: int | None) -> Plan | None:
        """Shown in one period, by default that of its lowest voltage."""
        period = solved.stressed()[0] if period is None else period
        energy_kwh = self.horizon.energy_kwh(solved.figures)
        plan = _describe(self.horizon.snapshot(self.problem, period), solved.dispatched(state, period))
        if plan is None or energy_kwh is None:
            return None
        too_many_ops = [each for each in plan.violations if each.kind == "switch_ops"]
        violations = (*find_violations(self.problem, solved.envelope), *too_many_ops)
        verdict = {"violations": violations, "feasible": not violations}
        source_kwh = self.horizon.energy_kwh(solved.figures, "source")
        energies = {"energy_loss_kwh": energy_kwh, "source_energy_kwh": source_kwh}
        controls = hunting_anywhere(self.problem, solved.controls, period)
        return plan.model_copy(update={"period": period, "controls": controls, **energies, **verdict})
