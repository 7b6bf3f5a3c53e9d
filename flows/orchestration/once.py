"""Running the flow once, for someone who waits for the result."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import httpx

from flows.orchestration.errors import FleetError, ServiceError
from flows.orchestration.fleet import Fleet
from flows.orchestration.flow import run_study
from flows.orchestration.logs import RUN_LOGGERS, console_handlers
from flows.orchestration.server import lost_server, prefect_server

Watcher = Callable[[logging.LogRecord], None]


def run_once(study_file: Path, *, force: bool, store: Path | None, watcher: Watcher) -> Fleet:
    """Run a study. `watcher` gets the flow's stages and warnings, in place of Prefect's logs."""
    folder = None if store is None else str(store.absolute())
    with _watching(watcher), prefect_server(embedded=True) as address:
        try:
            state = run_study(str(study_file.absolute()), force, folder, return_state=True)
        except httpx.TransportError as error:
            raise lost_server(address) from error
        if state.is_cancelled():
            raise ServiceError(state.message or "The run was cancelled", "Try again later.")
        result: Any = state.result(raise_on_failure=False)
    if isinstance(result, httpx.TransportError):
        raise lost_server(address) from result
    if isinstance(result, BaseException) and not isinstance(result, FleetError):
        raise result
    return result.unquote()


@contextmanager
def _watching(watcher: Watcher) -> Iterator[None]:
    def pass_on(record: logging.LogRecord) -> bool:
        if getattr(record, "live", False):
            watcher(record)
        return True

    def debugging(record: logging.LogRecord) -> bool:
        return bool(os.environ.get("HSOP_DEBUG"))

    consoles = console_handlers()
    filters = [*((logger, pass_on) for logger in RUN_LOGGERS), *((each, debugging) for each in consoles)]
    for place, rule in filters:
        place.addFilter(rule)
    try:
        yield
    finally:
        for place, rule in filters:
            place.removeFilter(rule)
