"""A folder of runs. The Parquet files are the record; all else is derived from them."""

import logging
import re
from contextlib import suppress
from pathlib import Path

import pyarrow as pa

from adapters.store.disk import sync_folder
from adapters.store.drafts import draft_in
from adapters.store.headline import SCHEMA
from adapters.store.index import folder_names, read_index
from adapters.store.layout import Layout
from adapters.store.queries import run_query
from adapters.store.record import holds_a_run, read_bare_run, read_run, write_record
from adapters.store.repair import repair, repaired
from schemas import InputError, Run

_log = logging.getLogger(__name__)


class Store:
    """The runs in a folder. Any number of processes may use it at once, and each use repairs it."""

    def __init__(self, folder: Path | str) -> None:
        self._layout = Layout(Path(folder).resolve())
        if re.search(r"[\\\ud800-\udfff]", self._layout.root.as_posix()):
            cause = "DuckDB cannot read from a path with a backslash, or with bytes that are not UTF-8."
            raise self._error("bad_store", cause, "Name another folder with --store.")

    def run_folder(self, run_id: str) -> Path:
        """Where a run's files are, or will be."""
        return self._layout.run_folder(run_id)

    def publish(self, run: Run) -> Path:
        """Store a run, whole or not at all, and give its folder. One that is there already is kept."""
        folder = self.run_folder(run.run_id)
        folder.parent.mkdir(parents=True, exist_ok=True)
        # First too: this refuses a newer format, and frees the space of dead drafts.
        with suppress(OSError):
            repair(self._layout)
        if not holds_a_run(folder):
            self._write(run, folder)
        try:
            sync_folder(folder.parent)
            repair(self._layout)
        except OSError as error:
            _log.warning(
                "Run %s is stored, but the next command must repair the store: %s", run.run_id, error
            )
        return folder

    def load(self, reference: str) -> Run:
        """The run with this id, the only one whose id begins so, or the newest for "latest"."""
        self._require_store()
        with suppress(OSError):
            repair(self._layout)
        return read_run(self._find(reference))

    def latest(self, study_name: str | None, feeder_path: str) -> Run | None:
        """A feeder's newest run in a study that did not fail, without feeder, outcome and attachments."""
        rows = self.runs().select(["run_id", "study_name", "feeder_path", "status"]).to_pydict().values()
        for run_id, study, feeder, status in reversed(list(zip(*rows, strict=True))):
            if (study, feeder) == (study_name, feeder_path) and status != "failed":
                return read_bare_run(self.run_folder(run_id))
        return None

    def runs(self) -> pa.Table:
        """The table `runs` without `settings` and `versions`, oldest first."""
        if not self._layout.runs.is_dir():
            return SCHEMA.empty_table()
        with repaired(self._layout) as layout:
            return read_index(layout)

    def query(self, sql: str) -> pa.Table:
        """The answer to a query in DuckDB's SQL."""
        self._require_store()
        with repaired(self._layout) as layout:
            return run_query(layout, sql)

    def _write(self, run: Run, folder: Path) -> None:
        with draft_in(self._layout.drafts) as draft:
            write_record(run, draft)
            try:
                draft.rename(folder)
            except OSError:
                # A task that was thought dead may have been started again, and won.
                if not holds_a_run(folder):
                    raise

    def _find(self, reference: str) -> Path:
        """Not by the index, which lacks a damaged run: "latest" must not quietly mean the one before."""
        names = sorted(folder_names(self._layout), reverse=True)
        if reference in names:
            return self._layout.runs / reference
        prefix = "" if reference == "latest" else reference
        folders = (self._layout.runs / name for name in names if reference and name.startswith(prefix))
        matches = filter(holds_a_run, folders)
        newest = next(matches, None)
        if newest is None:
            cause = "No run is stored here." if reference == "latest" else f"There is no run {reference!r}."
            raise self._error("unknown_run", cause, "`hsop runs` lists the runs.")
        if reference != "latest" and (other := next(matches, None)):
            cause = f"More than one id begins with {reference!r}, such as {newest.name} and {other.name}."
            raise self._error("ambiguous_run", cause, "Give more of the id.")
        return newest

    def _require_store(self) -> None:
        if not self._layout.runs.is_dir():
            raise self._error("no_store", "No run is stored here.", "Name the store with --store.")

    def _error(self, code: str, cause: str, fix: str) -> InputError:
        shown = str(self._layout.root).encode(errors="replace").decode()
        return InputError.of(code, cause, fix, file=shown)
