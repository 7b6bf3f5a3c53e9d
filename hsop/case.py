"""One study of one feeder, from the problem that searches work on to the plans that are published."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from hsop.describe import Solver, describe, leave_spares_dead
from hsop.efforts import AS_SET, EXACT
from hsop.evaluator import Evaluator
from hsop.kernels.layout import Candidate
from hsop.model.problem import Problem, compile_problem
from hsop.periods.horizon import Horizon, Solved
from hsop.periods.representatives import Likeness, search_clusters
from hsop.search.population import take
from hsop.steps import order_steps
from schemas.feeder import Feeder
from schemas.findings import Finding, InputError
from schemas.plan import Plan
from schemas.profiles import Profiles
from schemas.study import Study


def no_solution_error(feeder: Feeder, state: str) -> InputError:
    """The error for a grid whose power flow does not converge."""
    cause = (
        f"The power flow of {feeder.name} has no solution {state}: the load is more than the grid can carry."
    )
    fix = "Check the units of load (kW), impedance (ohm) and voltage (kV), and the transformers' ratios."
    return InputError.of("no_solution", cause, fix)


def scaled_to_its_loss(problem: Problem) -> Problem:
    """The problem with its tolerances set by the loss of the nearest radial state."""
    score = Evaluator(problem).score(problem.nearest_radial(), AS_SET)[0]
    return problem.with_loss_scale(0.5 * score["loss"])


@dataclass(frozen=True)
class Case:
    """With profiles, the problem's periods stand for all of theirs."""

    problem: Problem
    profiles: Profiles | None = None
    extremes: frozenset[int] = frozenset()
    """Periods that searches must see, beside the typical ones."""
    overlooked: set[int] = field(default_factory=set)
    """For each finished plan that breaks limits only where searches did not look, its worst period."""

    @classmethod
    def prepare(cls, feeder: Feeder, study: Study, profiles: Profiles | None) -> "Case":
        """Compile a validated feeder."""
        case = cls(compile_problem(feeder, study, profiles), profiles)
        if profiles:
            case = case.watching(case.likeness.extremes())
        case = replace(case, problem=scaled_to_its_loss(case.problem))
        return case.watching(case.as_it_stands.stressed()) if profiles else case

    def watching(self, periods: Iterable[int]) -> "Case":
        """The same case, whose searches also see these periods."""
        extremes = self.extremes.union(periods)
        chosen = self.likeness.represent(search_clusters(self.problem), extremes)
        problem = self.problem.with_periods(self.horizon.profiles.power_kva(chosen.periods), chosen.hours)
        return Case(problem, self.profiles, extremes)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What the engine has to say about the input."""
        return self.problem.scope.findings

    @property
    def horizon_hours(self) -> float | None:
        """The length of the profiles."""
        return float(np.sum(self.profiles.hours)) if self.profiles else None

    @cached_property
    def horizon(self) -> Horizon:
        """Solves any period of the profiles."""
        assert self.profiles
        return Horizon(self.problem, self.profiles)

    @cached_property
    def likeness(self) -> Likeness:
        """Chooses periods that stand for the rest."""
        assert self.profiles
        return Likeness(self.problem, self.profiles)

    @cached_property
    def as_it_stands(self) -> Solved:
        """The grid in every period of the profiles, with any installed SOPs dispatched."""
        return self.horizon.solve_throughout(self.problem.as_given())

    def given(self, period: int | None = None) -> Plan | None:
        """The grid as it stands, with any installed SOPs dispatched. None if it has no solution."""
        if self.profiles:
            return self._over_time(self.problem.as_given(), self.as_it_stands, period)
        return describe(Solver(self.problem), self._start)

    def finish(self, candidate: Candidate, *, dispatch: bool = True) -> Plan | None:
        """The plan for a population of one, dispatched exactly, with its steps. None with no solution."""
        if self.profiles:
            return self._finish_over_time(candidate)
        goal = (
            settled(self.problem, candidate)
            if dispatch
            else leave_spares_dead(Evaluator(self.problem), candidate)
        )
        plan = describe(Solver(self.problem), goal)
        return plan and plan.model_copy(update={"steps": order_steps(self.problem, self._start, goal)})

    @cached_property
    def _start(self) -> Candidate:
        return settled(self.problem, self.problem.as_given())

    def _finish_over_time(self, candidate: Candidate) -> Plan | None:
        goal = leave_spares_dead(Evaluator(self.problem), candidate)
        solved = self.horizon.solve_throughout(goal)
        if (violations := solved.figures["violation"]).any() and self._holds_where_searched(candidate):
            self.overlooked.add(int(violations.argmax()))
        plan = self._over_time(goal, solved, None)
        if plan is None or plan.period is None:
            return None
        then = self.horizon.snapshot(self.problem, plan.period)
        steps = order_steps(then, settled(then, then.as_given()), solved.dispatched(goal, plan.period))
        return plan.model_copy(update={"steps": steps})

    def _holds_where_searched(self, candidate: Candidate) -> bool:
        return bool(Evaluator(self.problem).score(take(candidate, [0]), EXACT)[0]["violation"] == 0)

    def _over_time(self, state: Candidate, solved: Solved, period: int | None) -> Plan | None:
        """Shown in one period, by default that of its lowest voltage, and judged by all."""
        period = solved.stressed()[0] if period is None else period
        energy_kwh = self.horizon.energy_kwh(solved.figures)
        plan = describe(Solver(self.horizon.snapshot(self.problem, period)), solved.dispatched(state, period))
        if plan is None or energy_kwh is None:
            return None
        violations = (
            *self.horizon.violations(solved),
            *(each for each in plan.violations if each.kind == "switch_ops"),
        )
        return plan.model_copy(
            update={
                "period": period,
                "energy_loss_kwh": energy_kwh,
                "violations": violations,
                "feasible": not violations,
            }
        )


def settled(problem: Problem, candidate: Candidate) -> Candidate:
    """A population of one, dispatched exactly, as it would be carried out."""
    evaluator = Evaluator(problem)
    evaluator.score(candidate, EXACT)
    return leave_spares_dead(evaluator, candidate)
