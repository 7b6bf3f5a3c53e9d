"""The planning engine: arrays in, plans out. It reads no files and prints nothing."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from hsop.control import Control
from schemas.feeder import Feeder
from schemas.profiles import Profiles
from schemas.run import Outcome
from schemas.study import Study

if TYPE_CHECKING:
    from hsop.case import Case

__all__ = ["Control", "check", "solve"]


def check(feeder: Feeder, study: Study) -> Outcome:
    """Solve a validated feeder as it stands."""
    from hsop.case import Case, no_solution_error

    case = Case.prepare(feeder, study, None)
    given = case.given()
    if given is None:
        raise no_solution_error(feeder, "as it stands")
    return Outcome(given=given, findings=case.findings)


def solve(
    feeder: Feeder, study: Study, profiles: Profiles | None = None, control: Control | None = None
) -> Outcome:
    """Work out what `study.kind` asks for. The outcome is not verified yet."""
    from hsop.case import Case, CaseOverTime

    case = Case.prepare(feeder, study, profiles)
    control = (control or Control()).limited(study.time_limit_s)
    if study.kind == "schedule":
        from hsop.scheduling import find_schedule

        return find_schedule(case, control)
    if isinstance(case, CaseOverTime):
        from hsop.periods.replanning import plan_over_time

        return plan_over_time(_planner(study), case, control)
    return _planner(study)(case, control)


def _planner(study: Study) -> "Callable[[Case, Control], Outcome]":
    if study.kind == "compare" or (study.kind == "plan" and study.algorithm != "default"):
        from hsop.comparison.experiment import run_experiment

        return run_experiment
    from hsop.front.pareto import find_front
    from hsop.planner import find_plan

    return find_plan if study.kind == "plan" else find_front
