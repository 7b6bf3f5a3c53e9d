"""Has pandapower solve each result again, from the validated feeder, before anything is published."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, islice

from adapters.verification.checks import converters, figures, limits
from adapters.verification.checks import schedule as horizon
from adapters.verification.checks.switching import SwitchingRules, check_steps
from adapters.verification.solve import NoSolutionError, Solved, solve_state
from schemas.feeder import Feeder
from schemas.findings import VerificationError
from schemas.plan import Plan, Sop
from schemas.profiles import Profiles
from schemas.run import Outcome
from schemas.schedule import Period, Schedule
from schemas.study import Study

MOST_PROBLEMS_NAMED = 8


def verify_outcome(
    feeder: Feeder, study: Study, outcome: Outcome, profiles: Profiles | None = None
) -> Outcome:
    """The outcome with its differences from pandapower. Raises VerificationError if the two disagree."""
    verifier = _Verifier(feeder, study, profiles)
    verified = {
        "given": outcome.given and verifier.given(outcome.given),
        "plans": tuple(
            verifier.plan(plan, f"plan {index}" if len(outcome.plans) > 1 else "the plan")
            for index, plan in enumerate(outcome.plans)
        ),
        "schedule": outcome.schedule and verifier.schedule(outcome.schedule),
    }
    return outcome.model_copy(update=verified)


def _require(subject: str, *checks: Iterable[str]) -> None:
    if problems := list(islice(chain(*checks), MOST_PROBLEMS_NAMED)):
        raise VerificationError(f"Verification rejects {subject}: {'; '.join(problems)}.")


def _allow_for_leads(solved: Solved, feeder: Feeder, sops: Sequence[Sop]) -> Solved:
    """A result may give an SOP's current under the switch that it replaces, where pandapower has none."""
    sites = {sop.site for sop in sops}
    switches = [switch for switch in feeder.switches if switch.id in sites]
    return replace(
        solved,
        undetermined=solved.undetermined.union(switch.id for switch in switches),
        loading_percent=solved.loading_percent | {switch.id: 0.0 for switch in switches if switch.max_i_a},
    )


class _Verifier:
    def __init__(self, feeder: Feeder, study: Study, profiles: Profiles | None) -> None:
        self.feeder, self.study, self.profiles = feeder, study, profiles
        self.rules = SwitchingRules(feeder, study)

    def given(self, plan: Plan) -> Plan:
        subject = "the grid as it stands"
        _require(subject, self.rules.check_given(plan.open))
        if plan.sops:
            _require(subject, converters.check_sites(plan.sops, plan.open, self.rules))
        return self._solved_again(plan, subject)

    def plan(self, plan: Plan, subject: str) -> Plan:
        _require(
            subject,
            self.rules.check_state(plan.open),
            converters.check_sites(plan.sops, plan.open, self.rules),
            check_steps(self.rules.given, plan.steps, plan.open) if plan.steps else (),
        )
        return self._solved_again(plan, subject)

    def _solved_again(self, plan: Plan, subject: str) -> Plan:
        operations, allowed = len(self.rules.given ^ set(plan.open)), self.study.max_switch_ops
        too_many = allowed is not None and operations > allowed
        _require(
            subject,
            converters.check_set_points(plan.sops, self.study),
            limits.check_operations(plan.switch_ops, operations, too_many, plan.violations),
            limits.check_verdict(plan.feasible, plan.violations),
        )
        solved = self._solve(subject, plan.period, plan.open, plan.sops)
        breaches = limits.find_breaches(self.feeder, self.study, solved)
        _require(
            subject,
            figures.check_summary(plan, solved, plan.loops),
            figures.check_details(plan, solved),
            limits.check_reported(breaches, plan.violations),
            limits.check_real(breaches, plan.violations) if plan.period is None else (),
        )
        return plan.model_copy(update={"verification": figures.differences(plan, solved)})

    def _solve(
        self, subject: str, period: int | None, open_ids: Iterable[str], sops: Sequence[Sop]
    ) -> Solved:
        feeder = self.feeder
        if period is not None:
            if self.profiles is None or not 0 <= period < len(self.profiles.times):
                raise VerificationError(f"Verification rejects {subject}: there is no period {period}.")
            feeder = self.profiles.snapshot(feeder, period)
        try:
            solved = solve_state(feeder, self.study, open_ids, sops)
        except NoSolutionError as error:
            raise VerificationError(f"Verification rejects {subject}: {error}.") from None
        return _allow_for_leads(solved, feeder, sops)

    def schedule(self, schedule: Schedule) -> Schedule:
        if self.profiles is None:
            raise VerificationError("Verification rejects the schedule: there are no profiles.")
        _require("the schedule", horizon.check_shape(schedule, self.profiles))
        _require("the schedule", horizon.check_schedule(schedule, self.rules))
        extremes = horizon.extreme_periods(schedule, self.feeder, self.profiles)
        periods = list(schedule.periods)
        for index in horizon.periods_to_solve(schedule, extremes):
            periods[index] = self._period(schedule, index)
        for index in sorted(extremes):
            self._baseline(periods[index], index)
        return schedule.model_copy(update={"periods": tuple(periods)})

    def _period(self, schedule: Schedule, index: int) -> Period:
        period, subject = schedule.periods[index], f"period {index} of the schedule"
        solved = self._solve(subject, index, schedule.states[period.state], period.sops)
        breaches = limits.find_breaches(self.feeder, self.study, solved)
        _require(
            subject,
            figures.check_summary(period, solved, schedule.loops),
            limits.check_reported(breaches, schedule.violations),
            limits.check_period_verdict(period.feasible, breaches, schedule.violations),
        )
        return period.model_copy(update={"verification": figures.differences(period, solved)})

    def _baseline(self, period: Period, index: int) -> None:
        """Savings are counted from this figure. A schedule does not record how installed SOPs run in it."""
        if period.given_loss_kw is not None and not self.study.sites.installed:
            subject = f"the grid as it stands in period {index}"
            loss_kw = self._solve(subject, index, self.rules.given, ()).loss_kw
            _require(
                subject, figures.compare("the loss", period.given_loss_kw, loss_kw, figures.POWER_KW, "kW")
            )
