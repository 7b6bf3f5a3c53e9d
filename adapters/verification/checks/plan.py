"""Holds one solved state to all that it says of itself."""

from collections.abc import Iterator

from adapters.verification.audit import Audit
from adapters.verification.checks import controls, converters, figures, horizon, limits
from adapters.verification.checks.figures import compare
from adapters.verification.physics.grid import State
from schemas.plan import Plan


def state_of(plan: Plan) -> State:
    """The state that a plan publishes."""
    return State.of(plan.open, plan.sops, plan.controls, plan.period)


def check_plan(audit: Audit, plan: Plan, subject: str, *, sharing: int = 1) -> Plan:
    """Check that the study allows the plan, and then its figures, but not its steps or its money."""
    audit.require(
        subject, audit.rules.check_state(plan.open), converters.check_sites(plan.sops, plan.open, audit.rules)
    )
    return check_figures(audit, plan, subject, sharing=sharing)


def check_figures(audit: Audit, plan: Plan, subject: str, *, sharing: int = 1) -> Plan:
    """The plan with its differences from pandapower. Raises VerificationError if the two disagree.

    With profiles, `sharing` plans divide the periods that may be solved among them.
    """
    grid, allowed = audit.grid, audit.study.max_switch_ops
    operations = len(audit.rules.given ^ set(plan.open))
    too_many = allowed is not None and operations > allowed
    audit.require(
        subject,
        _check_period(audit, plan),
        controls.check_listed(grid, plan.controls),
        converters.check_set_points(plan.sops, audit.study),
        limits.check_operations(
            plan.switch_ops,
            operations,
            {(None, operations, allowed or 0)} if too_many else set(),
            plan.violations,
        ),
        limits.check_verdict(plan.feasible, plan.violations),
    )
    state = state_of(plan)
    with audit.solving(subject):
        flows = grid.solve(state, confirm=True)
    (summary,), breaches = figures.summaries(flows), limits.find_breaches(grid, flows).worst
    audit.require(
        subject,
        figures.check_layout(flows, plan.loops),
        figures.check_summary(plan, summary),
        figures.check_details(plan, flows),
        controls.check_settled(audit, state, flows, over_horizon=plan.period is not None),
        limits.check_reported(breaches, plan.violations),
        limits.check_real(breaches, plan.violations) if plan.period is None else (),
    )
    if plan.period is not None:
        _check_over_horizon(audit, plan, subject, sharing)
    gap_pu = figures.voltage_gap_pu(plan.buses, flows)
    return plan.model_copy(update={"verification": figures.differences(plan, summary, gap_pu)})


def _check_period(audit: Audit, plan: Plan) -> Iterator[str]:
    if audit.profiles is None:
        if any(each is not None for each in (plan.period, plan.energy_loss_kwh, plan.source_energy_kwh)):
            yield "it has a period or an energy, though there are no profiles"
    elif plan.period is None or not 0 <= plan.period < len(audit.profiles.hours):
        yield f"there is no period {plan.period}"
    elif (plan.energy_loss_kwh or 0.0) < (plan.loss_kw - figures.POWER_KW) * audit.profiles.hours[
        plan.period
    ]:
        yield "it loses less over the horizon than in its own period"


def _check_over_horizon(audit: Audit, plan: Plan, subject: str, sharing: int) -> None:
    if plan.sops:
        audit.require(subject, horizon.check_balance(audit, state_of(plan), plan))
        audit.admit(
            "With SOPs, a plan's energy and limits in other periods were not solved again, since it gives "
            "set-points for one period only. A schedule with the same SOPs gives them all."
        )
        return
    with audit.solving(subject):
        totals = horizon.totals(audit, frozenset(plan.open), sharing)
    problems = [
        *compare("the energy lost", plan.energy_loss_kwh, *totals.loss, "kWh"),
        *compare("the energy drawn", plan.source_energy_kwh, *totals.source, "kWh"),
        *limits.check_reported(totals.breaches, plan.violations),
        *(limits.check_real(totals.breaches, plan.violations) if totals.complete else ()),
    ]
    doubt = horizon.doubt_once_settled(audit.grid, "Energy and limits over the horizon")
    audit.confirm_or_admit(subject, problems, doubt)
