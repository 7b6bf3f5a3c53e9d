"""The commands that look after a store: status, audit and prune."""

import math
from datetime import timedelta
from typing import TYPE_CHECKING, Annotated, Any

import typer

from adapters.summary.blocks import Line, Table, Tone
from adapters.summary.words import count
from flows.cli.options import DEFAULT_STORE, AsJson, StoreFolder
from flows.cli.output import Status, cell_text, jsonable, print_blocks, print_json
from schemas import InputError

if TYPE_CHECKING:
    from adapters.store.pruning import Pruning

_TONES: dict[str, Tone] = {
    "failed": "bad",
    "damaged": "bad",
    "stale": "bad",
    "outside_limits": "warning",
    "unsafe": "warning",
    "ok": "plain",
}
_STATUS_COLUMNS = ("state", "feeder_name", "study_name", "attempted_at", "run_id", "feeder_path")
_PRUNED_COLUMNS = ("run_id", "feeder_name", "study_name", "kind", "status")


def status(
    max_age: Annotated[
        float | None,
        typer.Option(metavar="HOURS", min=0, help="A feeder is also stale if its last attempt is older."),
    ] = None,
    store: StoreFolder = DEFAULT_STORE,
    as_json: AsJson = False,
) -> None:
    """Say which feeders are failed, stale or outside their limits.

    Exits with 1 if any is failed, damaged or stale, else with 3 if any has no plan within the limits.
    """
    from adapters.store import Store

    feeders = Store(store).status(_span("--max-age", hours=max_age)).to_pylist()
    states = [feeder["state"] for feeder in feeders]
    counts = {state: states.count(state) for state in _TONES}
    if as_json:
        print_json({"counts": counts, "feeders": jsonable(feeders)})
    else:
        found = ", ".join(
            f"{number:,} {state.replace('_', ' ')}" for state, number in counts.items() if number
        )
        total = Line(f"{count(len(feeders), 'feeder')}: {found or 'nothing is stored'}.")
        print_blocks(
            [_table(feeders, _STATUS_COLUMNS, [_TONES[state] for state in states]), total], wrap=False
        )
    if not feeders or any(_TONES[state] == "bad" for state in states):
        raise typer.Exit(Status.FAILED)
    raise typer.Exit(Status.INFEASIBLE if counts["outside_limits"] else Status.DONE)


def audit(store: StoreFolder = DEFAULT_STORE, as_json: AsJson = False) -> None:
    """Check every file of every run against its checksum. Exits with 1 if a run is damaged."""
    from adapters.store import Store

    total, findings = Store(store).audit()
    if as_json:
        listed = [finding.model_dump(mode="json") for finding in findings]
        print_json({"runs": total, "damaged": len(findings), "findings": listed})
    else:
        verdict = f"{len(findings):,} damaged and left out of every table" if findings else "none is damaged"
        lines = [Line(str(finding), "bad") for finding in findings]
        print_blocks([*lines, Line(f"{count(total, 'run')} checked: {verdict}.")])
    raise typer.Exit(Status.FAILED if findings else Status.DONE)


def prune(
    keep: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Keep the newest N runs of each feeder and study.")
    ] = None,
    older_than: Annotated[
        float | None, typer.Option(metavar="DAYS", min=0, help="Remove only runs that are older.")
    ] = None,
    study: Annotated[str | None, typer.Option(metavar="NAME", help="Remove only runs of this study.")] = None,
    retire: Annotated[
        list[str] | None,
        typer.Option(metavar="FEEDER", help="Remove all runs of a feeder that is out of use, by its path."),
    ] = None,
    pages_only: Annotated[
        bool, typer.Option("--pages-only", metavar="", help="Remove those runs' HTML pages, and no run.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", metavar="", help="List what would go, and remove nothing.")
    ] = False,
    store: StoreFolder = DEFAULT_STORE,
    as_json: AsJson = False,
) -> None:
    """Remove old runs and their pages.

    Each feeder's latest plans stay, and so do the runs that others start from.
    """
    from adapters.store import Store
    from adapters.store.pruning import Retention

    if keep is None and older_than is None and not retire:
        fix = "Give --keep N, --older-than DAYS or --retire FEEDER. Add --dry-run to see what would go."
        raise InputError.of("bad_usage", "Nothing says which runs to remove.", fix)
    results = Store(store)
    retired = {results.feeder_id(feeder) for feeder in retire or ()}
    retention = Retention(keep, _span("--older-than", days=older_than), study, retired, pages_only)
    _print_pruning(results.prune(retention, dry_run=dry_run), dry_run, as_json)


def _print_pruning(pruning: "Pruning", dry_run: bool, as_json: bool) -> None:
    if as_json:
        document = {
            "dry_run": dry_run,
            "removed": [run["run_id"] for run in pruning.runs],
            "pages": [page.name for page in pruning.pages],
            "size_bytes": pruning.size_bytes,
            "runs_kept": pruning.runs_kept,
            "needed": pruning.needed,
        }
        print_json(document)
        return
    tables = [_table(pruning.runs, _PRUNED_COLUMNS, [])] if pruning.runs else []
    needed = [Line(f"Run {run_id} stays, since another starts from its plan.") for run_id in pruning.needed]
    print_blocks([*tables, *needed, Line(pruning.in_words(dry_run))], wrap=False)


def _table(rows: list[dict[str, Any]], columns: tuple[str, ...], tones: list[Tone]) -> Table:
    return Table(list(columns), [[cell_text(row[name]) for name in columns] for row in rows], tones)


def _span(option: str, **length: float | None) -> timedelta | None:
    [(unit, number)] = length.items()
    if number is None:
        return None
    if math.isnan(number) or number > 1e6:
        raise InputError.of("bad_usage", f"{option} cannot be {number:g}.", f"Give a number of {unit}.")
    return timedelta(**{unit: number})
