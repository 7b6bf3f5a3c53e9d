"""Running studies on their schedules until told to stop."""

import asyncio
import io
import logging
import re
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import chdir, contextmanager, redirect_stdout, suppress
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

from flows.orchestration.flow import run_study
from flows.orchestration.schedules import catch_up, next_time, require_schedule
from flows.orchestration.server import lost_server, prefect_server
from flows.orchestration.studies import load_runnable
from flows.orchestration.watchdog import Watch, keep_watch
from schemas import InputError, Study

_NOT_IN_PREFECT_NAMES = re.compile(r"[/%&<>]")
_RENAME_FIX = 'Give the study a name of its own, with name = "...".'


class Served(NamedTuple):
    """A study, under the name of its deployment."""

    name: str
    file: Path
    study: Study


def serve(
    study_files: Sequence[Path], *, limit: int, port: int, force: bool, tell: Callable[[str], None]
) -> None:
    """Serve studies until SIGTERM or Ctrl-C, with at most `limit` runs at a time."""
    studies = asyncio.run(_load(study_files))
    get_logger("runner").addFilter(_is_news)
    with prefect_server(embedded=False, port=port) as address, _beside_hsop():
        tell(f"Prefect is at {address}")
        try:
            asyncio.run(_serve(studies, address, limit, force, tell))
        except httpx.TransportError as error:
            raise lost_server(address) from error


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
        studies[name] = Served(name, file, study)
    return list(studies.values())


async def _serve(
    studies: list[Served], address: str, limit: int, force: bool, tell: Callable[[str], None]
) -> None:
    # With no prefetch, a run takes up one of the places only once it is due.
    runner = Runner(name="hsop", limit=limit, prefetch_seconds=0)
    async with get_client() as client:
        for study in studies:
            await _require_free_name(client, study)
        watches = [await _begin(runner, client, served, force, tell) for served in studies]
        signal.signal(signal.SIGINT, runner.handle_sigterm)
        watchdog = asyncio.create_task(keep_watch(client, watches, address, runner.query_seconds / 2))
        running = asyncio.create_task(_run(runner, address))
        await asyncio.wait((watchdog, running), return_when=asyncio.FIRST_COMPLETED)
        if running.done():
            watchdog.cancel()
            return running.result()
        # Nothing can be reported to a server that does not answer.
        runner.pause_on_shutdown = False
        running.cancel()
        return watchdog.result()


async def _begin(
    runner: Runner, client: PrefectClient, served: Served, force: bool, tell: Callable[[str], None]
) -> Watch:
    """Deploy a study, and settle what happened to it while hsop was away."""
    settings = served.study.serve
    deployment_id = await _deploy(runner, served, force)
    due = await next_time(settings, datetime.now(UTC))
    watch = Watch(served.name, served.file, served.study, deployment_id, due)
    await watch.end_orphans(client)
    now = "now, to catch up, and then " if await catch_up(client, deployment_id, settings) else ""
    tell(f"{served.name} runs {now}at {due:%Y-%m-%d %H:%M:%S} {settings.time_zone}")
    return watch


async def _run(runner: Runner, address: str) -> None:
    try:
        # After three polls without an answer, the runner prints their tracebacks and gives up.
        with redirect_stdout(io.StringIO()):
            await runner.start()
    except* (httpx.HTTPError, RuntimeError, OSError) as errors:
        raise lost_server(address) from errors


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


async def _deploy(runner: Runner, served: Served, force: bool) -> UUID:
    deployment = await run_study.ato_deployment(
        served.name,
        schedule=Cron(served.study.serve.cron or "", timezone=served.study.serve.time_zone),
        parameters={"study_file": str(served.file), "force": force},
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    return await runner.aadd_deployment(deployment)
