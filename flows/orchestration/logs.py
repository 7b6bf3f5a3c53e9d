"""What the flow says in Prefect's logs."""

import asyncio
import logging

import httpx
from prefect.exceptions import CancelledRun
from prefect.logging import get_run_logger
from prefect.logging.handlers import PrefectConsoleHandler

from adapters.summary.blocks import plain
from flows.orchestration.errors import FleetError, ServiceError
from flows.pipeline.errors import findings_of
from schemas import InputError

RUN_LOGGERS = (logging.getLogger("prefect.flow_runs"), logging.getLogger("prefect.task_runs"))
_GAVE_UP = "Service exceeded error threshold."


def say(message: str, level: int = logging.INFO, *, live: bool = False) -> None:
    """Log to the present run. What is `live` is also shown to someone who waits for `hsop run`."""
    get_run_logger().log(level, "%s", plain(message), extra={"live": live})


def _explain_expected_errors(record: logging.LogRecord) -> bool:
    """Prefect logs a traceback for any error, but bad input and a bad disk are no faults of the code."""
    error = record.exc_info[1] if record.exc_info else None
    if isinstance(error, FleetError | CancelledRun):
        # The run's final state has said it.
        return False
    if isinstance(error, httpx.TransportError):
        record.msg, record.args = (
            f"The Prefect server does not answer: {str(error) or type(error).__name__}",
            (),
        )
        record.exc_info = None
    elif isinstance(error, InputError | OSError | ServiceError):
        if "exited with unexpected exception" in str(record.msg):
            # The engine repeats the error that it has logged as the run failed.
            return False
        findings = [error.finding] if isinstance(error, ServiceError) else findings_of(error)
        errors = (plain(str(finding)) for finding in findings if finding.severity == "error")
        record.msg, record.args, record.exc_info = "\n".join(errors), (), None
    return True


def _shorten_lost_connections(record: logging.LogRecord) -> bool:
    """Once the server is lost, each part of Prefect that talks to it logs a traceback of its own."""
    error = record.exc_info[1] if record.exc_info else None
    if isinstance(error, asyncio.CancelledError):
        return False
    library = type(error).__module__.partition(".")[0]
    if library in ("httpx", "websockets") or isinstance(error, ConnectionError) or str(error) == _GAVE_UP:
        record.msg, record.args, record.exc_info = f"{record.getMessage()} ({error})", (), None
    return True


def console_handlers() -> list[logging.Handler]:
    """What prints Prefect's logs on standard error."""
    return [each for each in logging.getLogger().handlers if isinstance(each, PrefectConsoleHandler)]


for _handler in console_handlers():
    _handler.addFilter(_shorten_lost_connections)
for _logger in (*RUN_LOGGERS, logging.getLogger("prefect.engine")):
    _logger.addFilter(_explain_expected_errors)
