"""Hidden folders in which runs are written.

A writer locks its draft. The system frees the lock however the writer ends, so a free draft is a dead one.
"""

import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock


@contextmanager
def draft_in(drafts: Path) -> Iterator[Path]:
    """Yield an empty folder, which is removed afterwards unless it has been renamed."""
    folder = drafts / uuid.uuid4().hex
    drafts.mkdir(exist_ok=True)
    with _owning(folder, wait_s=-1):
        folder.mkdir()
        yield folder


def remove_dead_drafts(drafts: Path) -> None:
    """Remove what writers that were killed have left."""
    for folder in {entry.with_suffix("") for entry in drafts.glob("*")}:
        # A lock that is held raises a TimeoutError.
        with suppress(OSError), _owning(folder, wait_s=0):
            pass


@contextmanager
def _owning(folder: Path, wait_s: float) -> Iterator[None]:
    lock, rubbish = folder.with_suffix(".lock"), folder.with_suffix(".dead")
    with FileLock(lock, timeout=wait_s):
        try:
            yield
        finally:
            # Renamed first, so that even where locks fail no writer can publish a half-deleted draft.
            with suppress(OSError):
                folder.rename(rubbish)
            shutil.rmtree(rubbish, ignore_errors=True)
            with suppress(OSError):
                lock.unlink()
