"""What the flow says in Prefect's logs."""

import logging

import httpx
from prefect.exceptions import CancelledRun
from prefect.logging import get_run_logger

from adapters.summary.blocks import plain
from flows.orchestration.errors import FleetError, ServiceError
from flows.pipeline.errors import findings_of
from schemas import InputError

RUN_LOGGERS = (logging.getLogger("prefect.flow_runs"), logging.getLogger("prefect.task_runs"))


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


for _logger in (*RUN_LOGGERS, logging.getLogger("prefect.engine")):
    _logger.addFilter(_explain_expected_errors)
