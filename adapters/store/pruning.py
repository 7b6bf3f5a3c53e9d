"""Which runs and pages may go, and removing them so that a kill leaves each run whole or absent."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from adapters.store.disk import sync_folder
from adapters.store.drafts import draft_in
from adapters.store.holds import held_runs
from adapters.store.index import folder_names, read_index, update_index
from adapters.store.inspection import file_stats
from adapters.store.layout import Layout
from adapters.store.repair import locked
from adapters.summary.words import count
from schemas.nesting import Row

_PAGE_OF_A_RUN = re.compile(r"\d{8}-\d{6}-[0-9a-f]{10}\.html")


@dataclass(frozen=True)
class Retention:
    """What stays. A run stays if either limit keeps it; with neither, all do."""

    keep: int | None = None
    """The newest runs of each feeder, for each study and kind."""
    younger_than: timedelta | None = None
    study: str | None = None
    """Leave the runs of all other studies alone."""
    retired: Collection[str] = ()
    """The ids of feeders that are out of use, so that even their latest runs go."""
    pages_only: bool = False


@dataclass(frozen=True)
class Pruning:
    """What is removed, or would be."""

    runs: list[Row]
    pages: list[Path]
    size_bytes: int
    runs_kept: int
    needed: list[str]
    """The runs that stay only because another starts from their plan."""

    def in_words(self, dry_run: bool = False) -> str:
        """Such as `Removed 3 runs and 2 pages, 10.1 MB. The store keeps 20 runs.`"""
        gone = f"{count(len(self.runs), 'run')} and {count(len(self.pages), 'page')}"
        remove, keep = ("Would remove", "would keep") if dry_run else ("Removed", "keeps")
        kept = count(self.runs_kept, "run")
        return f"{remove} {gone}, {self.size_bytes / 1e6:,.1f} MB. The store {keep} {kept}."


def prune(layout: Layout, retention: Retention, *, dry_run: bool) -> Pruning:
    """A run leaves by one rename, into a draft that whoever comes next removes if this process cannot."""
    if dry_run:
        return _choose(layout, retention)
    with draft_in(layout.drafts) as rubbish, locked(layout):
        update_index(layout)
        chosen = _choose(layout, retention)
        for page in chosen.pages:
            page.unlink(missing_ok=True)
        # The newest first, so that no run is ever left without the one that it depends on.
        for run in reversed(chosen.runs):
            (layout.runs / run["run_id"]).rename(rubbish / run["run_id"])
        sync_folder(layout.runs)
        update_index(layout)
    return chosen


def _choose(layout: Layout, retention: Retention) -> Pruning:
    # Pages are listed before runs, since a page is written after its run.
    pages = sorted(layout.reports.glob("*.html"))
    stored = folder_names(layout)
    runs = read_index(layout).to_pylist()
    expired = _expired(runs, retention)
    staying = {run["run_id"] for run in runs} - expired
    needed = (
        set() if retention.pages_only else expired & _with_dependencies(staying | held_runs(layout), runs)
    )
    going = expired - needed
    pages = [
        page
        for page in pages
        if page.stem in going or (page.stem not in stored and _PAGE_OF_A_RUN.match(page.name))
    ]
    removed = [] if retention.pages_only else [run for run in runs if run["run_id"] in going]
    sizes = [size for run in removed for _, size, _ in file_stats(layout.runs / run["run_id"])]
    size_bytes = sum(sizes) + sum(page.lstat().st_size for page in pages)
    return Pruning(removed, pages, size_bytes, len(runs) - len(removed), sorted(needed))


def _expired(runs: list[Row], retention: Retention) -> set[str]:
    histories = defaultdict(list)
    for run in reversed(runs):
        # Of a run without a feeder, too little can be read to judge it.
        if run["feeder_id"] is not None and retention.study in (None, run["study_name"]):
            histories[run["feeder_id"], run["study_name"], run["kind"]].append(run)
    now = datetime.now(UTC)
    expired = set()
    for (feeder_id, _, _), history in histories.items():
        if feeder_id in retention.retired:
            expired |= {run["run_id"] for run in history}
        elif retention.keep is not None or retention.younger_than is not None:
            answer = next((run for run in history if run["status"] != "failed" and not run["damage"]), None)
            expired |= {
                run["run_id"]
                for run in history[max(retention.keep or 1, 1) :]
                if run is not answer
                and (retention.younger_than is None or now - run["created_at"] > retention.younger_than)
            }
    return expired


def _with_dependencies(run_ids: Iterable[str], runs: list[Row]) -> set[str]:
    depends_on = {run["run_id"]: run["depends_on"] or () for run in runs}
    found, waiting = set(), list(run_ids)
    while waiting:
        if (run_id := waiting.pop()) not in found:
            found.add(run_id)
            waiting += depends_on.get(run_id, ())
    return found
