"""Telling a fault that will pass from one that will not."""

import errno
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from flows.pipeline import InputChangedError

RETRY_DELAYS_S = [2.0, 10.0, 30.0, 60.0]
SETTLE_S = 5.0
"""How long input must have been left alone to count as complete."""

# What a network file system says while it is busy or away.
_PASSING_ERRNOS = {errno.EAGAIN, errno.EBUSY, errno.EIO, errno.ESTALE, errno.EHOSTDOWN, errno.EHOSTUNREACH}
_WINDOWS_FILE_IN_USE = {32, 33}


def may_pass(error: object) -> bool:
    """Whether trying again may help."""
    if isinstance(error, InputChangedError | ConnectionError | TimeoutError):
        return True
    return isinstance(error, OSError) and (
        error.errno in _PASSING_ERRNOS or getattr(error, "winerror", None) in _WINDOWS_FILE_IN_USE
    )


def wait_to_settle(*inputs: Path | None) -> bool:
    """Give whoever has just written to `inputs` the time to go on. True if there was need to wait.

    Half a table may well be a valid feeder, so a file is not trusted just because it can be read.
    """
    newest = max((each for path in inputs if path for each in _times_of_change(path)), default=0.0)
    # A file server's clock may be ahead.
    wait_s = min(newest + SETTLE_S - time.time(), SETTLE_S)
    time.sleep(max(wait_s, 0))
    return wait_s > 0


def _times_of_change(path: Path) -> Iterator[float]:
    for each in (path, *path.rglob("*")):
        with suppress(OSError):
            yield each.stat().st_mtime
