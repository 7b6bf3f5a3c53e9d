"""A progress bar that shows on a terminal only, and leaves nothing behind."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from schemas.proof import gap_percent

if TYPE_CHECKING:
    from rich.progress import Progress


class Bar:
    """The stage that a run is in, and how far its search has come."""

    def __init__(self, progress: "Progress | None") -> None:
        self._progress = progress

    def begin(self, stage: str) -> None:
        """Show a stage whose length is not known."""
        if self._progress is not None:
            for task in self._progress.task_ids:
                self._progress.remove_task(task)
            self._progress.add_task(stage, total=None, note="")

    def advance(self, share_done: float, loss_kw: float | None, stopping: bool) -> None:
        """Show how far the search has come."""
        self._show("Searching", share_done, "" if loss_kw is None else f"best {loss_kw:,.1f} kW", stopping)

    def prove(self, share_done: float, bound_kw: float, loss_kw: float | None, stopping: bool) -> None:
        """Show the gap closing."""
        gap = "no plan yet" if loss_kw is None else f"gap {gap_percent(loss_kw, bound_kw):.2f} %"
        self._show("Proving", share_done, f"bound {bound_kw:,.1f} kW, {gap}", stopping)

    def _show(self, work: str, share_done: float, note: str, stopping: bool) -> None:
        if self._progress is not None:
            self._progress.update(
                self._progress.task_ids[0],
                description="Stopping; Ctrl-C again aborts" if stopping else f"{work}; Ctrl-C stops early",
                total=1,
                completed=share_done,
                note=note,
            )


@contextmanager
def progress_bar(file: TextIO) -> Iterator[Bar]:
    """A bar on `file`, or one that shows nothing if that is no terminal."""
    if not file.isatty():
        yield Bar(None)
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    with Progress(
        "{task.description}",
        BarColumn(bar_width=12),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        "{task.fields[note]}",
        console=Console(file=file),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=5,
    ) as progress:
        yield Bar(progress)
