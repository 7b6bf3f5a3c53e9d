import asyncio
from contextlib import contextmanager
from datetime import UTC, datetime

import pytest
from prefect.client.orchestration import get_client
from prefect.schedules import Cron
from prefect.states import Completed, Crashed, Running
from prefect.types.entrypoint import EntrypointType

from flows.orchestration import schedules
from flows.orchestration.flow import run_study
from schemas.study import ServeSettings
from tests.orchestration.operator_site import wait_until

EACH_SECOND = ServeSettings(cron="* * * * * *")
LEAP_DAYS = ServeSettings(cron="0 0 29 2 *")


@contextmanager
def deployed(client, name, **options):
    deployment = run_study.to_deployment(
        name, parameters={"study_file": "other.toml"}, entrypoint_type=EntrypointType.MODULE_PATH, **options
    )
    deployment_id = deployment.apply()
    yield deployment_id
    client.delete_deployment(deployment_id)


def catch_up(deployment_id, settings):
    async def call():
        async with get_client() as client:
            return await schedules.catch_up(client, deployment_id, settings)

    return asyncio.run(call())


def overdue(client, deployment_id, at=None):
    return client.get_scheduled_flow_runs_for_deployments([deployment_id], at or datetime.now(UTC))


def test_a_schedule_keeps_local_time_when_the_clocks_change():
    settings = ServeSettings(cron="0 6 * * *", time_zone="Europe/Stockholm")
    saturday = asyncio.run(schedules.next_time(settings, datetime(2026, 3, 28, tzinfo=UTC)))
    sunday = asyncio.run(schedules.next_time(settings, saturday))
    assert (saturday, sunday) == (datetime(2026, 3, 28, 5, tzinfo=UTC), datetime(2026, 3, 29, 4, tzinfo=UTC))


def test_a_backlog_shrinks_to_one_run_beside_those_asked_for_by_hand(client):
    with deployed(client, "backlog", schedule=Cron(EACH_SECOND.cron)) as deployment_id:
        by_hand = client.create_flow_run_from_deployment(deployment_id)
        first, *_ = wait_until(lambda: len(found := overdue(client, deployment_id)[1:]) >= 3 and found)
        restart = datetime.now(UTC)
        assert catch_up(deployment_id, EACH_SECOND)
        assert {run.id for run in overdue(client, deployment_id, restart)} == {by_hand.id, first.id}


def test_missed_times_make_one_run_however_often_hsop_restarts(client):
    with deployed(client, "missed") as deployment_id:
        assert not catch_up(deployment_id, LEAP_DAYS)
        wait_until(lambda: catch_up(deployment_id, EACH_SECOND))
        assert catch_up(deployment_id, EACH_SECOND)
        assert [run.name for run in overdue(client, deployment_id)] == ["catch-up"]


@pytest.mark.parametrize(("ending", "again"), [(Completed, False), (Crashed, True)])
def test_a_run_that_was_cut_short_is_made_up_for(client, ending, again):
    with deployed(client, "cut") as deployment_id:
        due = datetime.fromtimestamp(datetime.now(UTC).timestamp() + 1, UTC)
        yearly = ServeSettings(cron=f"{due.minute} {due.hour} {due.day} {due.month} * {due.second}")
        wait_until(lambda: datetime.now(UTC) > due)
        run = client.create_flow_run_from_deployment(deployment_id)
        for state in (Running(), ending()):
            client.set_flow_run_state(run.id, state, force=True)
        assert catch_up(deployment_id, yearly) == again


@pytest.mark.parametrize(
    ("serve", "words"),
    [
        ({}, "has no schedule"),
        ({"cron": "daily"}, "names no time"),
        ({"cron": "0 0 30 2 *"}, "names no time"),
        ({"cron": "0 6 * * *", "time_zone": "Europe/Stokholm"}, "Did you mean 'Europe/Stockholm'?"),
    ],
)
def test_a_schedule_that_would_never_fire_is_refused(hsop, site, serve, words):
    result = hsop(f"serve {site.study(serve=serve)}")
    assert (result.status, result.out) == (2, "")
    assert words in result.err


def test_no_study_takes_over_the_name_of_another(hsop, site, client):
    first, second = (site.study(name, {"cron": "0 6 * * *"}) for name in ("first", "second"))
    second.write_text(f'name = "first"\n{second.read_text()}')
    assert hsop(f"serve {first} {second}").status == 2
    with deployed(client, "first"):
        result = hsop(f"serve {first}")
    assert result.status == 2
    assert "other.toml" in result.err
