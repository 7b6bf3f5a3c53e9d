"""What `hsop serve` notices: runs without a process, times without a run, and a silent server."""

import asyncio
import socket
from datetime import UTC, datetime, timedelta

import pytest
from prefect.client.orchestration import PrefectClient, get_client
from prefect.client.schemas.filters import DeploymentFilter
from prefect.schedules import Cron
from prefect.states import Cancelling, Pending, Running

from flows.orchestration import orphans, watchdog
from flows.orchestration.errors import ServiceError
from flows.study.file import load_study
from tests.orchestration.test_schedules import deployed

LEAP_DAYS = "0 0 29 2 *"


@pytest.fixture
def watch(client, site):
    file = site.study(serve={"cron": LEAP_DAYS})
    with deployed(client, site.folder.name, schedule=Cron(LEAP_DAYS)) as deployment_id:
        yield watchdog.Watch("study", file, load_study(file), deployment_id, due=None)


def look(watch):
    async def call():
        async with get_client() as client:
            await watch.look(client)

    asyncio.run(call())


def run_in(client, watch, *states):
    run = client.create_flow_run_from_deployment(watch.deployment_id)
    for each in (Pending(), *states):
        client.set_flow_run_state(run.id, each, force=True)
    return run.id


def states(client, *run_ids):
    return [client.read_flow_run(run_id).state.name for run_id in run_ids]


def test_a_killed_run_is_crashed_at_once_and_a_live_one_is_left_alone(client, watch, caplog, monkeypatch):
    monkeypatch.setattr(watchdog, "UNMARKED_S", 0)
    killed, alive = (run_in(client, watch, Running()) for _ in range(2))
    with orphans.marked_alive(watch.study.store, alive):
        (watch.study.store / ".studies" / f"{killed}.running").touch()
        look(watch)
    assert states(client, killed, alive) == ["Crashed", "Running"]
    assert caplog.text.count("has crashed") == 1
    assert list(watch.study.store.glob(".studies/*.running")) == []


def test_a_run_that_never_shows_a_process_is_crashed_after_a_wait(client, watch, monkeypatch):
    runs = [run_in(client, watch, *way) for way in ([], [Running()], [Running(), Cancelling()])]
    look(watch)
    monkeypatch.setattr(watchdog, "UNMARKED_S", 0)
    with orphans.study_lock(watch.study):
        look(watch)
    assert "Crashed" not in states(client, *runs)
    look(watch)
    assert states(client, *runs) == ["Crashed"] * 3


def test_a_time_without_a_run_is_a_failed_run_and_is_made_up_for(client, watch, caplog):
    def past_runs():
        found = client.read_flow_runs(deployment_filter=DeploymentFilter(id={"any_": [watch.deployment_id]}))
        return sorted((run.name, run.state.is_failed()) for run in found if not run.auto_scheduled)

    due = watch.due = datetime.now(UTC) - timedelta(seconds=watchdog.LATE_S + 1)
    look(watch)
    assert past_runs() == [("catch-up", False), ("missed", True)]
    assert ("scheduler made no run" in caplog.text, watch.due.day) == (True, 29)
    watch.due = due
    look(watch)
    assert len(past_runs()) == 2


def test_a_schedule_that_is_switched_off_is_named_and_respected(client, watch, caplog):
    client.pause_deployment(watch.deployment_id)
    watch.due = datetime.now(UTC) - timedelta(hours=1)
    look(watch)
    assert "switched off" in caplog.text
    assert client.get_scheduled_flow_runs_for_deployments([watch.deployment_id], datetime.now(UTC)) == []


def test_a_server_that_takes_calls_and_never_answers_is_given_up(watch, caplog, monkeypatch):
    async def call(address):
        async with PrefectClient(f"{address}/api") as client:
            await watchdog.keep_watch(client, [watch], address, interval_s=0)

    monkeypatch.setattr(watchdog, "ANSWER_S", 0.2)
    monkeypatch.setattr(watchdog, "SERVER_WAIT_S", 0.5)
    with (
        socket.create_server(("127.0.0.1", 0)) as mute,
        pytest.raises(ServiceError, match="stopped answering"),
    ):
        asyncio.run(call(f"http://127.0.0.1:{mute.getsockname()[1]}"))
    assert caplog.text.count("does not answer") == 1
