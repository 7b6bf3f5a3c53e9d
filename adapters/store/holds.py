"""The stored runs that a study starts from, and the marks that keep them until its own run is stored."""

import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from typing import Any

from adapters.store.layout import Layout
from schemas import InputError, Study

_REFERRING_SETTINGS = ("from_plan", "sops_from")
# A run that is killed never removes its marks.
_HOLD_S = timedelta(days=7).total_seconds()


def dependencies(settings: dict[str, Any]) -> list[str]:
    """The runs that a study's settings name as `RUN` or `RUN:N`, in whichever section."""
    return sorted({reference.partition(":")[0] for reference in _references(settings)})


def hold_dependencies(study: Study) -> None:
    """Keep the runs that a study starts from out of any pruning, until `release_dependencies`."""
    layout = Layout(study.store)
    for run_id in dependencies(study.model_dump()):
        from adapters.store.repair import locked

        with suppress(OSError, InputError):
            if layout.run_folder(run_id).is_dir():
                with locked(layout):
                    layout.holds.mkdir(exist_ok=True)
                    (layout.holds / run_id).touch()


def release_dependencies(layout: Layout, study: Study) -> None:
    """Remove the marks of a study whose run is stored, and now keeps those runs itself."""
    for run_id in held_runs(layout).intersection(dependencies(study.model_dump())):
        (layout.holds / run_id).unlink(missing_ok=True)


def held_runs(layout: Layout) -> set[str]:
    """The runs whose plans a run in progress has started from."""
    held = set()
    for mark in layout.holds.glob("*"):
        with suppress(FileNotFoundError):
            if time.time() - mark.stat().st_mtime < _HOLD_S:
                held.add(mark.name)
    return held


def _references(settings: dict[str, Any]) -> Iterator[str]:
    for name, value in settings.items():
        if isinstance(value, dict):
            yield from _references(value)
        elif name in _REFERRING_SETTINGS and value:
            yield value
