"""Running studies on their schedules until told to stop."""

import asyncio
import logging
import re
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import chdir, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple
from uuid import UUID

import httpx
from prefect.client.orchestration import PrefectClient, get_client
from prefect.exceptions import ObjectNotFound
from prefect.logging import get_logger
from prefect.runner import Runner
from prefect.schedules import Cron
from prefect.settings import PREFECT_HOME, get_current_settings, temporary_settings
from prefect.types.entrypoint import EntrypointType

from flows.orchestration.errors import ServiceError
from flows.orchestration.flow import run_study
from flows.orchestration.schedules import catch_up, drop_backlog, next_time, require_schedule
from flows.orchestration.server import prefect_server
from flows.orchestration.studies import load_runnable
from schemas import InputError
from schemas.study import ServeSettings

_NOT_IN_PREFECT_NAMES = re.compile(r"[/%&<>]")
_RENAME_FIX = 'Give the study a name of its own, with name = "...".'


class Served(NamedTuple):
    """A study, under the name of its deployment."""

    name: str
    file: Path
    settings: ServeSettings


def serve(
    study_files: Sequence[Path], *, limit: int, port: int, force: bool, tell: Callable[[str], None]
) -> None:
    """Serve studies until SIGTERM or Ctrl-C, with at most `limit` runs at a time."""
    studies = asyncio.run(_load(study_files))
    get_logger("runner").addFilter(_is_news)
    with prefect_server(embedded=False, port=port) as address, _beside_hsop():
        tell(f"Prefect is at {address}")
        asyncio.run(_serve(studies, address, limit, force, tell))


def _is_news(record: logging.LogRecord) -> bool:
    """At each poll, the runner says that the runs which wait for a place are skipped. They are not."""
    return "at capacity" not in str(record.msg)


@contextmanager
def _beside_hsop() -> Iterator[None]:
    """Prefect looks for a flow in the working folder first, where the user may have a `flows/` too."""
    home = get_current_settings().home.absolute()
    with temporary_settings({PREFECT_HOME: home}), chdir(Path(__file__).parents[2]):
        yield


async def _load(study_files: Sequence[Path]) -> list[Served]:
    studies: dict[str, Served] = {}
    for file in dict.fromkeys(path.absolute() for path in study_files):
        study = load_runnable(file)
        await require_schedule(study.serve, file)
        name = _NOT_IN_PREFECT_NAMES.sub("-", study.name or file.stem)
        if name in studies:
            cause = f"{studies[name].file} is also called {name}."
            raise InputError.of("repeated_name", cause, _RENAME_FIX, file=str(file), column="name")
        studies[name] = Served(name, file, study.serve)
    return list(studies.values())


async def _serve(
    studies: list[Served], address: str, limit: int, force: bool, tell: Callable[[str], None]
) -> None:
    # With no prefetch, a run takes up one of the places only once it is due.
    runner = Runner(name="hsop", limit=limit, prefetch_seconds=0)
    async with get_client() as client:
        for study in studies:
            await _require_free_name(client, study)
        deployments = []
        for study in studies:
            deployments.append(await _deploy(runner, study, force))
            missed = await catch_up(client, deployments[-1], study.settings)
            due = await next_time(study.settings, datetime.now(UTC))
            now = "now, to catch up, and then " if missed else ""
            tell(f"{study.name} runs {now}at {due:%Y-%m-%d %H:%M:%S} {study.settings.time_zone}")
        signal.signal(signal.SIGINT, runner.handle_sigterm)
        keeper = asyncio.create_task(_keep_order(runner, client, deployments))
        try:
            await runner.start()
        except* (httpx.HTTPError, RuntimeError, OSError) as errors:
            cause = f"The Prefect server at {address} has stopped answering"
            raise ServiceError(cause, "Start `hsop serve` again.") from errors
        finally:
            keeper.cancel()


async def _require_free_name(client: PrefectClient, study: Served) -> None:
    """To deploy under a name that is in use would take over another study's runs."""
    with suppress(ObjectNotFound):
        other = await client.read_deployment_by_name(f"{run_study.name}/{study.name}")
        other_file = other.parameters.get("study_file")
        if other.work_pool_name or (other_file != str(study.file) and not other.paused):
            cause = (
                f"Prefect has an active deployment {run_study.name}/{study.name} already, of {other_file}."
            )
            fix = f"{_RENAME_FIX} Or delete that deployment."
            raise InputError.of("repeated_name", cause, fix, file=str(study.file), column="name")


async def _deploy(runner: Runner, study: Served, force: bool) -> UUID:
    deployment = await run_study.ato_deployment(
        study.name,
        schedule=Cron(study.settings.cron or "", timezone=study.settings.time_zone),
        parameters={"study_file": str(study.file), "force": force},
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    return await runner.aadd_deployment(deployment)


async def _keep_order(runner: Runner, client: PrefectClient, deployments: list[UUID]) -> None:
    """Runs also pile up behind a long one, and while the machine sleeps or the server is away."""
    while True:
        await asyncio.sleep(runner.query_seconds / 2)
        with suppress(httpx.HTTPError, ObjectNotFound):
            for deployment_id in deployments:
                await drop_backlog(client, deployment_id)
