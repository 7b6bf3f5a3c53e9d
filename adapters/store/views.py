"""The views for analysts."""

from typing import NamedTuple

import pyarrow as pa

from adapters.store.headline import SCHEMA as HEADLINE
from schemas.columns import FLAG, INTEGER, REAL, TEXT, TEXTS, column, table


class View(NamedTuple):
    """A query with at least the columns of its schema. `run_index()` has the headline of each run."""

    schema: pa.Schema
    query: str


def _of_runs(*names: str) -> list[pa.Field]:
    return [HEADLINE.field(name) for name in names]


def _without(items: str, others: str) -> str:
    return f"[item FOR item IN {items} IF NOT list_contains({others}, item)]"


_WHICH = _of_runs(
    "feeder_name",
    "feeder_path",
    "run_id",
    "plan",
    "created_at",
    "study_name",
    "sop_model",
    "approximate",
    "feasible",
)
_SAVING = (
    *_of_runs("loss_kw", "given_loss_kw"),
    column("saving_kw", REAL, "Loss of the grid as it stands less the plan's."),
    column("saving_percent", REAL, "The same, relative to the loss of the grid as it stands."),
    column("saving_kwh", REAL, "With profiles, the energy saved over all periods."),
)
_IS_PLANNED = "kind IN ('plan', 'pareto') AND status <> 'failed' AND plan IS NOT NULL"

_LATEST_PLANS = View(
    table(
        "The recommended plan of each feeder's newest `plan` or `pareto` run that did not fail.",
        *_WHICH,
        *_SAVING,
        *_of_runs("vmin_pu", "switch_ops", "to_open", "to_close", "sop_sites"),
        column("failed_since", FLAG, "Whether a later run of the feeder failed, so that this may be stale."),
    ),
    f"""
    SELECT *,
        given_loss_kw - loss_kw AS saving_kw,
        100 * (given_loss_kw - loss_kw) / nullif(given_loss_kw, 0) AS saving_percent,
        given_energy_loss_kwh - energy_loss_kwh AS saving_kwh,
        coalesce(max(run_id) FILTER (status = 'failed') OVER feeder > run_id, false) AS failed_since
    FROM run_index()
    WINDOW feeder AS (PARTITION BY feeder_path)
    QUALIFY run_id = max(run_id) FILTER ({_IS_PLANNED}) OVER feeder
    ORDER BY feeder_name, feeder_path
    """,
)

_PLAN_CHANGES = View(
    table(
        "How each plan in `latest_plans` differs from the feeder's plan before it, if it has one.",
        *_WHICH,
        column("previous_run_id", TEXT, "The run that it is compared with."),
        column("previous_study_name", TEXT, "The study of that run."),
        column("previous_sop_model", TEXT, "The SOP model of that run."),
        column("previous_feasible", FLAG, "Whether every limit held in that run's plan."),
        column("input_changed", FLAG, "Whether the input differs between the two."),
        column("loss_change_kw", REAL, "The plan's loss less the previous plan's."),
        column("vmin_change_pu", REAL, "The plan's lowest voltage less the previous plan's."),
        column("newly_open", TEXTS, "Switches that are open in this plan and were not in the previous one."),
        column(
            "no_longer_open", TEXTS, "Switches that were open in the previous plan and are not in this one."
        ),
        column("sops_added", TEXTS, "Sites with an SOP in this plan only."),
        column("sops_removed", TEXTS, "Sites with an SOP in the previous plan only."),
    ),
    f"""
    WITH planned AS MATERIALIZED (
        SELECT *, row_number() OVER (PARTITION BY feeder_path ORDER BY run_id DESC) AS age
        FROM (FROM run_index() WHERE {_IS_PLANNED})
        JOIN (SELECT run_id, plan, open FROM plans) USING (run_id, plan)
        QUALIFY age <= 2
    )
    SELECT newer.*,
        older.run_id AS previous_run_id,
        older.study_name AS previous_study_name,
        older.sop_model AS previous_sop_model,
        older.feasible AS previous_feasible,
        newer.input_hash <> older.input_hash AS input_changed,
        newer.loss_kw - older.loss_kw AS loss_change_kw,
        newer.vmin_pu - older.vmin_pu AS vmin_change_pu,
        {_without("newer.open", "older.open")} AS newly_open,
        {_without("older.open", "newer.open")} AS no_longer_open,
        {_without("newer.sop_sites", "older.sop_sites")} AS sops_added,
        {_without("older.sop_sites", "newer.sop_sites")} AS sops_removed
    FROM planned newer JOIN planned older ON newer.feeder_path = older.feeder_path
    WHERE newer.age = 1 AND older.age = 2
    ORDER BY newer.feeder_name, newer.feeder_path
    """,
)

_FLEET_SAVINGS = View(
    table(
        "The plans in `latest_plans`, the greatest saving first.",
        column(
            "rank", INTEGER, "1 for the greatest `saving_kw`. A feeder whose saving is unknown comes last."
        ),
        *_WHICH,
        *_SAVING,
        *_of_runs("switch_ops", "sop_sites"),
        _LATEST_PLANS.schema.field("failed_since"),
    ),
    """
    SELECT *, rank() OVER (ORDER BY saving_kw DESC NULLS LAST) AS rank
    FROM latest_plans
    ORDER BY rank, feeder_name, feeder_path
    """,
)

VIEWS = {"latest_plans": _LATEST_PLANS, "plan_changes": _PLAN_CHANGES, "fleet_savings": _FLEET_SAVINGS}
