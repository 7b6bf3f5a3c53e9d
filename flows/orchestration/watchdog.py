"""What `hsop serve` watches for, since Prefect would pass over it in silence."""

import asyncio
import time
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from uuid import UUID

import httpx
from prefect.client.orchestration import PrefectClient
from prefect.client.schemas.objects import FlowRun, State
from prefect.client.schemas.sorting import FlowRunSort
from prefect.exceptions import ObjectNotFound
from prefect.logging import get_logger
from prefect.states import Failed

from adapters.summary.blocks import plain
from flows.orchestration import orphans
from flows.orchestration.schedules import drop_backlog, next_time, runs_of, start_catch_up
from flows.orchestration.server import ANSWER_S, lost_server, server_log
from flows.study.file import load_study
from schemas import InputError, Study

LATE_S = 30.0
"""How long after its time a run must exist."""
UNMARKED_S = 60.0
"""How long a run from before this `hsop serve` may be under way with no sign of a process."""
SERVER_WAIT_S = 120.0
# The runner reports on the processes that it starts, which may be slow to start on a busy machine.
_OWN_RUN_PATIENCE = 10
_log = get_logger("hsop")


@dataclass
class Watch:
    """One served study, and the next of its times that is to be checked."""

    name: str
    file: Path
    study: Study
    deployment_id: UUID
    due: datetime | None
    since: datetime = field(default_factory=lambda: datetime.now(UTC))
    _unmarked_since: dict[UUID, float] = field(default_factory=dict)

    async def look(self, client: PrefectClient) -> None:
        """Look at the study's runs once."""
        await self.end_orphans(client)
        # Runs pile up behind a long one, and while the machine sleeps or the server is away.
        await drop_backlog(client, self.deployment_id)
        now = datetime.now(UTC)
        if self.due and now > self.due + timedelta(seconds=LATE_S):
            await self._check_time(client, self.due, now)
            self.due = await next_time(self.study.serve, now)

    async def end_orphans(self, client: PrefectClient) -> None:
        """Set the study's runs that have no process to Crashed."""
        with suppress(InputError):
            # Each run reads the file anew, so its store may have changed.
            self.study = self.study.model_copy(update={"store": load_study(self.file).store})
        ended = await orphans.crash_killed_runs(client, self.study.store)
        under_way = await runs_of(client, self.deployment_id, orphans.UNDER_WAY, FlowRunSort.ID_DESC)
        unmarked = [run for run in under_way if not orphans.may_be_alive(self._study_of(run), run.id)]
        now = time.monotonic()
        self._unmarked_since = {run.id: self._unmarked_since.get(run.id, now) for run in unmarked}
        for run in unmarked:
            own = run.state is not None and run.state.timestamp > self.since
            if now - self._unmarked_since[run.id] >= UNMARKED_S * (_OWN_RUN_PATIENCE if own else 1):
                await orphans.crash(client, run)
                ended.append(run)
        for run in ended:
            _log.error("Run %s has crashed. %s", run.name, orphans.GONE)

    def _study_of(self, run: FlowRun) -> Study:
        store = run.parameters.get("store")
        return self.study.model_copy(update={"store": Path(store)}) if store else self.study

    async def _check_time(self, client: PrefectClient, due: datetime, now: datetime) -> None:
        period = {"expected_start_time": {"after_": due, "before_": now}}
        runs = await runs_of(client, self.deployment_id, period, FlowRunSort.EXPECTED_START_TIME_ASC)
        was_due = f"{plain(self.name)} was due at {due:%Y-%m-%d %H:%M:%S} {self.study.serve.time_zone}"
        if runs:
            if runs[0].state and runs[0].state.is_scheduled():
                _log.warning("%s, and waits for other runs to end. See --limit and serve.timeout_s.", was_due)
            return
        deployment = await client.read_deployment(self.deployment_id)
        if deployment.paused or not any(schedule.active for schedule in deployment.schedules):
            _log.warning("%s, but its schedule is switched off in Prefect.", was_due)
            return
        message = (
            f"{was_due}, but Prefect's scheduler made no run. See {server_log()}. hsop starts one itself."
        )
        _log.error("%s", message)
        missed: State[None] = Failed(name="Missed", message=message)
        await client.create_flow_run_from_deployment(self.deployment_id, name="missed", state=missed)
        await start_catch_up(client, self.deployment_id)


async def keep_watch(client: PrefectClient, watches: list[Watch], address: str, interval_s: float) -> None:
    """Look at each study in turn, until the server has been silent for too long: a ServiceError."""
    silent_since, last_trouble = None, dict[str, str]()
    while True:
        await asyncio.sleep(interval_s)
        asked = time.monotonic()
        try:
            for watch in watches:
                if (trouble := await _look(client, watch)) and trouble != last_trouble.get(watch.name):
                    _log.error("%s", plain(trouble))
                last_trouble[watch.name] = trouble
        except (httpx.HTTPError, TimeoutError):
            if silent_since is None:
                silent_since = asked
                _log.warning("The Prefect server at %s does not answer. No run can start.", address)
            if time.monotonic() - silent_since >= SERVER_WAIT_S:
                raise lost_server(address) from None
        else:
            if silent_since is not None:
                _log.info("The Prefect server at %s answers again.", address)
            silent_since = None


async def _look(client: PrefectClient, watch: Watch) -> str:
    """What keeps one study from being watched, if anything. It must not stop the others."""
    try:
        await asyncio.wait_for(watch.look(client), ANSWER_S)
    except TimeoutError:
        raise
    except ObjectNotFound:
        return f"Prefect has no deployment of {watch.name} any more. Start `hsop serve` again."
    except OSError as error:
        return f"The store of {watch.name} cannot be used: {error}"
    return ""
