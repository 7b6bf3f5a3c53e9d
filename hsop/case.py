"""One study of one feeder, from the problem that searches work on to the plans that are published."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hsop.describe import Solver, describe, leave_spares_dead
from hsop.efforts import AS_SET, EXACT
from hsop.evaluator import Evaluator
from hsop.kernels.layout import Candidate
from hsop.model.problem import Problem, compile_problem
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

    @classmethod
    def prepare(cls, feeder: Feeder, study: Study, profiles: Profiles | None) -> "Case":
        """Compile a validated feeder."""
        return cls(scaled_to_its_loss(compile_problem(feeder, study, profiles)), profiles)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What the engine has to say about the input."""
        return self.problem.scope.findings

    @property
    def horizon_hours(self) -> float | None:
        """The length of the profiles."""
        return float(np.sum(self.profiles.hours)) if self.profiles else None

    def given(self) -> Plan | None:
        """The grid as it stands, with any installed SOPs dispatched. None if it has no solution."""
        return describe(Solver(self.problem), self._start)

    def finish(self, candidate: Candidate, *, dispatch: bool = True) -> Plan | None:
        """The plan for a population of one, dispatched exactly, with its steps. None with no solution."""
        goal = self._settled(candidate) if dispatch else leave_spares_dead(Evaluator(self.problem), candidate)
        plan = describe(Solver(self.problem), goal)
        return plan and plan.model_copy(update={"steps": order_steps(self.problem, self._start, goal)})

    @cached_property
    def _start(self) -> Candidate:
        return self._settled(self.problem.as_given())

    def _settled(self, candidate: Candidate) -> Candidate:
        evaluator = Evaluator(self.problem)
        evaluator.score(candidate, EXACT)
        return leave_spares_dead(evaluator, candidate)
