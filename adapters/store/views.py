"""The views for analysts."""

from datetime import timedelta
from typing import NamedTuple

import pyarrow as pa

from adapters.store.headline import SCHEMA as HEADLINE
from schemas.columns import FLAG, INSTANT, INTEGER, REAL, TEXT, TEXTS, column, table


class View(NamedTuple):
    """A query with at least the columns of its schema. `run_index()` has the headline of each run."""

    schema: pa.Schema
    query: str
    reads: tuple[str, ...] = ()
    """The tables and views in its query."""


ATTEMPTS = """
    SELECT entry.*,
        coalesce(noted.attempt_id, run_id) AS attempt_id,
        coalesce(noted.attempted_at, entry.created_at) AS attempted_at,
        coalesce(noted.read_from, entry.feeder_path) AS read_from,
        noted.overdue_at,
        entry.status = 'failed' OR entry.damage IS NOT NULL AS is_lost
    FROM run_index() entry LEFT JOIN noted_attempts() noted USING (run_id)
    WHERE entry.feeder_id IS NOT NULL
"""
"""The macro `attempts()`: each run, with the last time that it was made or found to be up to date."""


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
# After the columns of format 1, which keep their places.
_ADDED = _of_runs("all_steps_safe", "feeder_id")
_SAVING = (
    *_of_runs("loss_kw", "given_loss_kw"),
    column("saving_kw", REAL, "Loss of the grid as it stands less the plan's."),
    column("saving_percent", REAL, "The same, relative to the loss of the grid as it stands."),
    column("saving_kwh", REAL, "With profiles, the energy saved over all periods."),
)
_IS_PLANNED = "kind IN ('plan', 'pareto') AND status <> 'failed' AND plan IS NOT NULL AND damage IS NULL"

_LATEST_PLANS = View(
    table(
        "The recommended plan of each feeder's newest `plan` or `pareto` run that did not fail.",
        *_WHICH,
        *_SAVING,
        *_of_runs("vmin_pu", "switch_ops", "to_open", "to_close", "sop_sites"),
        column(
            "failed_since", FLAG, "Whether the last attempt at the feeder failed, so that this may be stale."
        ),
        *_ADDED,
    ),
    f"""
    WITH tried AS MATERIALIZED (FROM attempts()),
    studies AS (
        SELECT feeder_id,
            max(run_id) FILTER ({_IS_PLANNED}) AS run_id,
            max(attempt_id) FILTER ({_IS_PLANNED}) AS planned,
            max(attempt_id) FILTER (is_lost) AS lost,
            max(attempt_id) AS newest
        FROM tried
        GROUP BY feeder_id, study_name, kind
    ),
    newest_plans AS (
        SELECT max(run_id) AS run_id,
            coalesce(max(lost) FILTER (lost = newest) > max(planned), false) AS failed_since
        FROM studies
        GROUP BY feeder_id
    )
    SELECT *,
        given_loss_kw - loss_kw AS saving_kw,
        100 * (given_loss_kw - loss_kw) / nullif(given_loss_kw, 0) AS saving_percent,
        given_energy_loss_kwh - energy_loss_kwh AS saving_kwh
    FROM tried JOIN newest_plans USING (run_id)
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
        *_ADDED,
    ),
    f"""
    WITH planned AS MATERIALIZED (
        SELECT *, row_number() OVER (PARTITION BY feeder_id ORDER BY run_id DESC) AS age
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
    FROM planned newer JOIN planned older ON newer.feeder_id = older.feeder_id
    WHERE newer.age = 1 AND older.age = 2
    ORDER BY newer.feeder_name, newer.feeder_path
    """,
    reads=("plans",),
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
        *_ADDED,
    ),
    """
    SELECT *, rank() OVER (ORDER BY saving_kw DESC NULLS LAST) AS rank
    FROM latest_plans
    ORDER BY rank, feeder_name, feeder_path
    """,
    reads=("latest_plans",),
)


def _status_rows(max_age: timedelta | None = None) -> str:
    overdue = "max(latest.overdue_at) OVER feeder"
    if max_age is not None:
        too_old = f"to_timestamp(epoch(max(attempted_at) OVER feeder) + {max_age.total_seconds()})"
        overdue = f"least({overdue}, {too_old})"
    return f"""
    WITH latest AS MATERIALIZED (
        SELECT *, kind NOT IN ('outages', 'capacity') AS is_planning
        FROM attempts()
        QUALIFY attempt_id = max(attempt_id) OVER (PARTITION BY feeder_id, study_name, kind)
    ),
    -- A pattern that matched nothing fails as a feeder does, and is over once it has a match.
    matched AS (
        SELECT pattern.run_id
        FROM (FROM latest WHERE status = 'failed') pattern JOIN latest feeder
        ON feeder.attempt_id > pattern.attempt_id AND feeder.feeder_id <> pattern.feeder_id
        WHERE feeder.read_from GLOB replace(pattern.read_from, '**/', '*')
    ),
    standing AS (
        SELECT * REPLACE ({overdue} AS overdue_at, read_from AS feeder_path),
            is_lost AS failed,
            coalesce({overdue} < now(), false) AS stale,
            is_planning AND status = 'infeasible' AS outside_limits
        FROM latest
        WHERE run_id NOT IN (FROM matched)
        WINDOW feeder AS (PARTITION BY feeder_id)
        QUALIFY attempt_id = max(attempt_id) OVER feeder OR latest.overdue_at >= now()
            OR attempt_id = max(attempt_id) FILTER (is_planning) OVER feeder
    ),
    judged AS (
        SELECT *,
            CASE WHEN status = 'failed' THEN 1 WHEN failed THEN 2 WHEN stale THEN 3
                WHEN outside_limits THEN 4 WHEN is_planning AND NOT all_steps_safe THEN 5 ELSE 6 END AS grade
        FROM standing
    )
    SELECT *, ['failed', 'damaged', 'stale', 'outside_limits', 'unsafe', 'ok'][grade] AS state
    FROM judged
    QUALIFY row_number() OVER (PARTITION BY feeder_id ORDER BY grade, attempt_id DESC) = 1
    ORDER BY grade, feeder_name, feeder_path
    """


def status_query(max_age: timedelta | None) -> str:
    """The view `feeder_status`, in which a last attempt that is older than `max_age` is stale too."""
    return f"SELECT {', '.join(_FEEDER_STATUS.schema.names)} FROM ({_status_rows(max_age)})"


_FEEDER_STATUS = View(
    table(
        "Each feeder's last attempt, or that of a scheduled study that fares worse. The worst come first.",
        column(
            "state", TEXT, "The first that holds of failed, damaged, stale, outside_limits, unsafe and ok."
        ),
        *_of_runs("feeder_name", "feeder_path", "feeder_id", "study_name", "kind", "run_id", "created_at"),
        column("attempted_at", INSTANT, "When that run was made, or its input last found unchanged."),
        column("overdue_at", INSTANT, "When it turns stale without another attempt. Empty with no schedule."),
        column("failed", FLAG, "Whether the attempt failed, or its run is damaged."),
        column("stale", FLAG, "Whether `overdue_at` has passed."),
        column("outside_limits", FLAG, "Whether the attempt found no plan that meets the limits."),
        *_of_runs("all_steps_safe"),
    ),
    _status_rows(),
)

_DAMAGED_RUNS = View(
    table(
        "The runs that hsop has found it cannot read. Every table leaves them out.",
        *_of_runs("run_id", "feeder_name", "feeder_path"),
        column("damage", TEXT, "What is wrong with its files."),
    ),
    "FROM run_index() WHERE damage IS NOT NULL ORDER BY run_id",
)

VIEWS = {
    "latest_plans": _LATEST_PLANS,
    "plan_changes": _PLAN_CHANGES,
    "fleet_savings": _FLEET_SAVINGS,
    "feeder_status": _FEEDER_STATUS,
    "damaged_runs": _DAMAGED_RUNS,
}
