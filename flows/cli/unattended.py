"""The commands that run the Prefect flow."""

import logging
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from flows.cli.options import AsJson
from flows.cli.output import Status, print_blocks, print_error, print_json
from flows.cli.progress import Bar, progress_bar

if TYPE_CHECKING:
    from flows.orchestration.fleet import Fleet

_MOST_ERRORS = 50


def run(
    study_file: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The study to run.")],
    store: Annotated[Path | None, typer.Option(metavar="DIR", help="In place of the study's store.")] = None,
    skip_unchanged: Annotated[
        bool,
        typer.Option(
            "--skip-unchanged", metavar="", help="Plan only the feeders that have changed, as `serve` does."
        ),
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Run a study once, as a Prefect flow."""
    from flows.orchestration.studies import load_runnable

    # A mistake in the study should not have to wait for Prefect.
    load_runnable(study_file, store)
    with _with_services(as_json), progress_bar(sys.stderr) as bar:
        bar.begin("Starting Prefect")
        from flows.orchestration.once import run_once

        fleet = run_once(study_file, force=not skip_unchanged, store=store, watcher=partial(_show, bar))
    _print_fleet(fleet, as_json)
    raise typer.Exit(_status_of(fleet))


def serve(
    study_files: Annotated[list[Path], typer.Argument(metavar="STUDY.toml...", help="The studies to run.")],
    limit: Annotated[int, typer.Option(metavar="N", min=1, help="The most runs at a time.")] = 2,
    port: Annotated[
        int,
        typer.Option(metavar="N", min=0, max=65535, help="For hsop's own server. If taken, any free one."),
    ] = 4200,
    force: Annotated[
        bool, typer.Option("--force", metavar="", help="Also plan the feeders that have not changed.")
    ] = False,
) -> None:
    """Run studies on their schedules, as Prefect flows, until stopped."""
    with suppress(KeyboardInterrupt), _with_services(as_json=False):
        from adapters.summary.blocks import plain
        from flows.orchestration import serving

        serving.serve(
            study_files, limit=limit, port=port, force=force, tell=lambda line: print(plain(line), flush=True)
        )


@contextmanager
def _with_services(as_json: bool) -> Iterator[None]:
    """Take SIGTERM as Ctrl-C, so that servers are stopped in order, and report one that fails."""
    from flows.orchestration.errors import ServiceError
    from schemas import InputError

    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except ServiceError as error:
        print_error(InputError([error.finding]), as_json=as_json)
        raise typer.Exit(Status.FAILED) from error
    finally:
        signal.signal(signal.SIGTERM, previous)


def _show(bar: Bar, record: logging.LogRecord) -> None:
    from rich.markup import escape

    if record.levelno >= logging.WARNING:
        print("warning:", record.getMessage(), file=sys.stderr)
    else:
        bar.begin(escape(record.getMessage()))


def _print_fleet(fleet: "Fleet", as_json: bool) -> None:
    from adapters.summary.blocks import plain

    failures = fleet.failures()
    for failure in failures[:_MOST_ERRORS]:
        print("error:", plain(failure), file=sys.stderr)
    if len(failures) > _MOST_ERRORS:
        print(f"... and {len(failures) - _MOST_ERRORS} more, which --json lists.", file=sys.stderr)
    if as_json:
        print_json(fleet.document())
    elif len(fleet.entries) > 1 or not failures:
        print_blocks(fleet.summary())


def _status_of(fleet: "Fleet") -> Status:
    if failed := [entry for entry in fleet.entries if entry.status == "failed"]:
        return Status.BAD_INPUT if all(entry.bad_input for entry in failed) else Status.FAILED
    return Status.INFEASIBLE if fleet.status == "infeasible" else Status.DONE
