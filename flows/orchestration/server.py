"""The Prefect server that a command talks to: the user's, or one of its own on loopback."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock
from prefect.settings import (
    PREFECT_API_URL,
    PREFECT_CLIENT_MAX_RETRIES,
    get_current_settings,
    temporary_settings,
)

from flows.orchestration.errors import ServiceError

ANSWER_S = 30.0
"""How long a server may take to answer."""
_START_S = 300.0
_LOG = "hsop-server.log"
_LOOPBACK = "127.0.0.1"
_STOP_S = 15


@contextmanager
def prefect_server(*, embedded: bool, port: int = 0) -> Iterator[str]:
    """Point Prefect at a server, and give its address. An `embedded` one has no UI and fires no schedule."""
    settings = get_current_settings()
    if settings.api.url:
        yield _reach(settings.api.url)
        return
    _bypass_proxies()
    with (
        _own_server(settings.home, embedded, port) as address,
        temporary_settings({PREFECT_API_URL: f"{address}/api"}),
    ):
        try:
            yield address
        finally:
            _send_the_rest()


def lost_server(address: str) -> ServiceError:
    """The error for a server that did answer."""
    fix = f"See {server_log()}, and start hsop again. The runs that were stored are kept."
    return ServiceError(f"The Prefect server at {address} has stopped answering", fix)


def server_log() -> str:
    """Where the server's errors are, in words."""
    return f"its log, which for hsop's own server is {get_current_settings().home / _LOG}"


def _reach(url: str) -> str:
    from prefect.client.orchestration import get_client

    with (
        temporary_settings({PREFECT_CLIENT_MAX_RETRIES: 0}),
        get_client({"timeout": ANSWER_S}, sync_client=True) as client,
    ):
        error = client.api_healthcheck()
    if error:
        reason = str(error).partition("\n")[0] or type(error).__name__
        fix = "Start it, correct PREFECT_API_URL, or unset that to have hsop start its own."
        raise ServiceError(f"The Prefect server at {url} does not answer: {reason}", fix)
    return get_current_settings().ui_url or url


@contextmanager
def _own_server(home: Path, embedded: bool, port: int) -> Iterator[str]:
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    log = home / _LOG
    module, kind = "flows.orchestration.server_process", "embedded" if embedded else "full"
    with ExitStack() as stack:
        # A server migrates its database as it starts, which two cannot do at once.
        with FileLock(home / "hsop-server.lock"), log.open("a") as errors:
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", module, str(port), kind],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                text=True,
                # Out of reach of Ctrl-C, since runs that are ending still have to report to it.
                start_new_session=True,
            )
            stack.callback(_stop, process)
            port_given = _port_of(process)
        if port_given is None:
            fix = f"See {log}. If Prefect's database is at fault, set PREFECT_HOME to a new folder."
            raise ServiceError("Prefect's server did not start", fix)
        yield f"http://{_LOOPBACK}:{port_given}"


def _port_of(process: "subprocess.Popen[str]") -> str | None:
    """The port that a server prints once it answers. One that hangs as it starts is killed."""
    assert process.stdout
    limit = threading.Timer(_START_S, process.kill)
    limit.start()
    try:
        return next((line.strip() for line in process.stdout if line.strip().isdecimal()), None)
    finally:
        limit.cancel()


def _stop(process: "subprocess.Popen[str]") -> None:
    try:
        process.communicate(timeout=_STOP_S)
    except subprocess.TimeoutExpired:
        process.kill()
        process.communicate()


def _send_the_rest() -> None:
    """Prefect sends logs and task states in the background, and would do so after the server has gone."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    APILogWorker.drain_all(timeout=_STOP_S)
    EventsWorker.drain_all(timeout=_STOP_S)


def _bypass_proxies() -> None:
    """A proxy would be asked for its own loopback."""
    exempt = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")
    if exempt != "*":
        os.environ["no_proxy"] = f"{exempt},{_LOOPBACK}" if exempt else _LOOPBACK
