"""A run in one row: what it was, and the figures of its answer."""

from typing import Any

from adapters.store.holds import dependencies
from schemas import Plan, Run
from schemas.run import FORMAT_VERSION
from schemas.schedule import Schedule
from schemas.tables import TABLES

SCHEMA = TABLES["runs"]
for _bulky in ("settings", "versions"):
    SCHEMA = SCHEMA.remove(SCHEMA.get_field_index(_bulky))


def headline(run: Run) -> dict[str, Any]:
    """A value for each column of `SCHEMA`."""
    study, outcome, given = run.study, run.outcome, run.outcome.given
    values = {
        **dict(run),
        "format_version": FORMAT_VERSION,
        "study_name": study.name,
        "kind": study.kind,
        "sop_model": study.sop_model,
        "approximate": run.feeder.approximate if run.feeder else None,
        "seed": study.seed,
        "feasible": outcome.feasible,
        "all_steps_safe": outcome.safe if outcome.switching else None,
        "given_loss_kw": given.loss_kw if given else None,
        "given_energy_loss_kwh": given.energy_loss_kwh if given else None,
        "depends_on": dependencies(study.model_dump()),
        **dict(outcome),
    }
    if outcome.schedule is not None:
        values |= _of_schedule(outcome.schedule)
    elif outcome.recommended is not None:
        values |= _of_plan(run, outcome.recommended)
    return {name: values.get(name) for name in SCHEMA.names}


def _of_plan(run: Run, plan: Plan) -> dict[str, Any]:
    given_open = run.feeder.open_ids if run.feeder else ()
    moved = set(plan.open).symmetric_difference(given_open)
    return {
        "plan": [one.recommended for one in run.outcome.plans].index(True),
        "loss_kw": plan.loss_kw,
        "energy_loss_kwh": plan.energy_loss_kwh,
        "vmin_pu": plan.vmin_pu,
        "switch_ops": plan.switch_ops,
        "to_open": [switch for switch in plan.open if switch in moved],
        "to_close": [switch for switch in given_open if switch in moved],
        "sop_sites": [sop.site for sop in plan.sops],
    }


def _of_schedule(schedule: Schedule) -> dict[str, Any]:
    hours = sum(period.hours for period in schedule.periods)
    given_kwh = schedule.given_energy_loss_kwh
    return {
        "loss_kw": schedule.energy_loss_kwh / hours if hours else None,
        "given_loss_kw": given_kwh / hours if hours and given_kwh is not None else None,
        "energy_loss_kwh": schedule.energy_loss_kwh,
        "given_energy_loss_kwh": given_kwh,
        "vmin_pu": min((period.vmin_pu for period in schedule.periods), default=None),
        "switch_ops": schedule.switch_ops,
        "sop_sites": list({sop.site: None for period in schedule.periods for sop in period.sops}),
    }
