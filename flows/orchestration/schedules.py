"""When a study is due, and what is made up for after downtime."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from uuid import UUID
from zoneinfo import available_timezones

from prefect.client.orchestration import PrefectClient
from prefect.client.schemas.filters import DeploymentFilter, FlowRunFilter
from prefect.client.schemas.objects import FlowRun
from prefect.client.schemas.sorting import FlowRunSort
from prefect.server.schemas.schedules import CronSchedule
from prefect.states import Cancelled

from schemas import Finding, InputError
from schemas.study import ServeSettings
from schemas.wording import suggest

CATCH_UP = "catch-up"
_LEAST_SLACK, _MOST_SLACK = timedelta(minutes=5), timedelta(hours=1)
_CRON_FIX = 'Write minute, hour, day, month and weekday, such as cron = "0 6 * * *" for six each morning.'


async def next_time(settings: ServeSettings, after: datetime) -> datetime | None:
    """The first time that Prefect's scheduler gives after `after`."""
    schedule = CronSchedule(cron=settings.cron or "", timezone=settings.time_zone)
    next_second = datetime.fromtimestamp(int(after.timestamp()) + 1, UTC)
    times = await schedule.get_dates(n=1, start=next_second)
    return times[0] if times else None


async def require_schedule(settings: ServeSettings, study_file: Path) -> None:
    """Refuse a schedule that would never fire."""
    problems = []
    if settings.time_zone not in (zones := available_timezones()):
        fix = suggest(settings.time_zone, sorted(zones), 'Write an IANA name, such as "Europe/Stockholm".')
        problems.append(("serve.time_zone", f"There is no time zone {settings.time_zone!r}.", fix))
    if settings.cron is None:
        problems.append(("serve.cron", "The study has no schedule under [serve].", _CRON_FIX))
    elif not await _ever_fires(settings.cron):
        problems.append(("serve.cron", f"{settings.cron!r} names no time.", _CRON_FIX))
    if problems:
        raise InputError(
            Finding(
                severity="error", code="bad_schedule", cause=cause, fix=fix, file=str(study_file), column=key
            )
            for key, cause, fix in problems
        )


async def _ever_fires(cron: str) -> bool:
    try:
        return await next_time(ServeSettings(cron=cron), datetime.now(UTC)) is not None
    except ValueError:
        return False


async def catch_up(client: PrefectClient, deployment_id: UUID, settings: ServeSettings) -> bool:
    """Have one run waiting if a time has come since the last run that reached its end. True if one is."""
    if await drop_backlog(client, deployment_id):
        return True
    ended = {"state": {"type": {"any_": ["COMPLETED", "FAILED"]}}, "start_time": {"is_null_": False}}
    last = await runs_of(client, deployment_id, ended, FlowRunSort.START_TIME_DESC, limit=1)
    since = last[0].start_time if last else (await client.read_deployment(deployment_id)).created
    due = since and await next_time(settings, since)
    if due is None or due > datetime.now(UTC):
        return False
    await start_catch_up(client, deployment_id)
    return True


async def start_catch_up(client: PrefectClient, deployment_id: UUID) -> None:
    """Ask for a run now, in place of those that were missed."""
    await client.create_flow_run_from_deployment(deployment_id, name=CATCH_UP)


async def overdue_time(settings: ServeSettings, took: timedelta) -> datetime | None:
    """When a feeder that a run has reached after `took` is stale, unless the next run has reached it too."""
    try:
        due = await next_time(settings, datetime.now(UTC)) if settings.cron else None
        following = due and await next_time(settings, due)
    except (ValueError, LookupError):
        # Only `hsop serve` refuses a bad schedule.
        return None
    if due is None or following is None:
        return None
    return due + 2 * took + min(max(following - due, _LEAST_SLACK), _MOST_SLACK)


async def drop_backlog(client: PrefectClient, deployment_id: UUID) -> bool:
    """Of the overdue runs that no one asked for by hand, keep the first. True if there is one."""
    overdue = {
        "state": {"type": {"any_": ["SCHEDULED"]}},
        "next_scheduled_start_time": {"before_": datetime.now(UTC)},
    }
    while True:
        waiting = await runs_of(client, deployment_id, overdue, FlowRunSort.EXPECTED_START_TIME_ASC)
        automatic = [run for run in waiting if run.auto_scheduled or run.name == CATCH_UP]
        if len(automatic) <= 1:
            return bool(automatic)
        reason = f"Run {automatic[0].name} is waiting to do the same."
        for run in automatic[1:]:
            await client.set_flow_run_state(run.id, Cancelled(name="Skipped", message=reason), force=True)


async def runs_of(
    client: PrefectClient, deployment_id: UUID, where: dict, sort: FlowRunSort, limit: int | None = None
) -> list[FlowRun]:
    """The runs of a deployment that pass a filter."""
    return await client.read_flow_runs(
        deployment_filter=DeploymentFilter.model_validate({"id": {"any_": [deployment_id]}}),
        flow_run_filter=FlowRunFilter.model_validate(where),
        sort=sort,
        limit=limit,
    )
