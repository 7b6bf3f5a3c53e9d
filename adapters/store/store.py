"""A folder of runs. The Parquet files are the record; all else is derived from them."""

import logging
import re
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

import pyarrow as pa

from adapters.store import identity
from adapters.store.attempts import note_attempt
from adapters.store.disk import sync_folder
from adapters.store.drafts import draft_in
from adapters.store.headline import SCHEMA
from adapters.store.holds import release_dependencies
from adapters.store.index import EVERY_RUN, ROUTINE, Scrutiny, damaged_entries, folder_names, read_index
from adapters.store.layout import Layout
from adapters.store.pruning import Pruning, Retention, prune
from adapters.store.queries import opens_runs, run_query
from adapters.store.record import DAMAGED, damage_error, holds_a_run, read_bare_run, read_run, write_record
from adapters.store.repair import locked, repair, repaired
from adapters.store.views import status_query
from schemas import Finding, InputError, Run

_MOST_WARNINGS = 5
_AUDITED_AT_ONCE = 500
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
            release_dependencies(self._layout, run.study)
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
        folder = self._find(reference)
        try:
            return read_run(folder)
        except InputError as error:
            if error.findings[0].code == DAMAGED:
                self._leaves_out(folder.name)
            raise

    def latest(self, study_name: str | None, feeder_path: str) -> Run | None:
        """A feeder's newest run in a study that did not fail, without feeder, outcome and attachments."""
        history = self.history(study_name, feeder_path)
        run_id = next((run_id for run_id, status in history if status != "failed"), None)
        return None if run_id is None else read_bare_run(self.run_folder(run_id))

    def history(
        self, study_name: str | None, feeder_path: str, input_hash: str = ""
    ) -> list[tuple[str, str]]:
        """The id and status of a feeder's runs in a study, newest first. The hash finds a moved one."""
        if not self._layout.runs.is_dir():
            return []
        with repaired(self._layout) as layout:
            index = read_index(layout, (*identity.COLUMNS, "study_name", "status"))
        wanted = identity.identity_of(feeder_path, input_hash, self._layout.root, index)["feeder_id"]
        columns = index.select(["run_id", "status", "study_name", "feeder_id"]).to_pydict().values()
        return [row[:2] for row in zip(*columns, strict=True) if row[2:] == (study_name, wanted)][::-1]

    def note_attempt(self, attempt: Run, run_id: str, overdue_at: datetime | None = None) -> None:
        """Record that `attempt` ended in the stored run `run_id`, and when the next one will be overdue."""
        with locked(self._layout):
            index = read_index(self._layout, ("run_id", "feeder_id"))
            feeder_ids = dict(zip(*index.to_pydict().values(), strict=True))
            if feeder_id := feeder_ids.get(run_id):
                note_attempt(self._layout, feeder_id, attempt, run_id, overdue_at)

    def runs(self) -> pa.Table:
        """The table `runs` without `settings` and `versions`, oldest first."""
        if not self._layout.runs.is_dir():
            return SCHEMA.empty_table()
        with repaired(self._layout) as layout:
            index = read_index(layout)
            self._warn_of_damage(layout)
        sound = index.filter(index["damage"].is_null())
        return pa.table(sound.select(SCHEMA.names).columns, schema=SCHEMA)

    def query(self, sql: str) -> pa.Table:
        """The answer to a query in DuckDB's SQL."""
        self._require_store()
        with repaired(self._layout, EVERY_RUN if opens_runs(sql) else ROUTINE) as layout:
            answer = run_query(layout, sql, self._leaves_out)
            self._warn_of_damage(layout)
        return answer

    def status(self, max_age: timedelta | None = None) -> pa.Table:
        """The view `feeder_status`, after a look at every run. An attempt older than `max_age` is stale."""
        self._require_store()
        with repaired(self._layout, EVERY_RUN) as layout:
            self._warn_of_damage(layout)
            return run_query(layout, status_query(max_age), self._leaves_out)

    def audit(self) -> tuple[int, list[Finding]]:
        """Work out every checksum again. Give the number of runs, and a finding for each damaged one."""
        self._require_store()
        with repaired(self._layout) as layout:
            run_ids = read_index(layout, ("run_id",))["run_id"].to_pylist()
        damaged: dict[str, dict] = {}
        # In batches, so that a run that is being published does not wait long for the lock.
        for start in range(0, len(run_ids), _AUDITED_AT_ONCE):
            batch = set(run_ids[start : start + _AUDITED_AT_ONCE])
            with repaired(self._layout, Scrutiny(reread=batch)) as layout:
                damaged |= {entry["run_id"]: entry for entry in damaged_entries(layout)}
        return len(run_ids), [self._finding(damaged[run_id]) for run_id in sorted(damaged)]

    def feeder_id(self, feeder: str) -> str:
        """The id of a stored feeder, from that id or from any path to it."""
        self._require_store()
        with repaired(self._layout) as layout:
            index = read_index(layout, identity.COLUMNS)
        by_path = identity.identity_of(str(Path(feeder).absolute()), "", self._layout.root, index)[
            "feeder_id"
        ]
        for candidate in (by_path, feeder):
            if candidate and candidate in index["feeder_id"].to_pylist():
                return candidate
        raise self._error(
            "unknown_feeder", f"No run is of the feeder {feeder!r}.", "`hsop status` lists the feeders."
        )

    def prune(self, retention: Retention, *, dry_run: bool = False) -> Pruning:
        """Delete the runs and pages that `retention` does not keep."""
        self._require_store()
        # Every run is looked at, so that a damaged one is not kept as a feeder's latest plan.
        with repaired(self._layout, EVERY_RUN) as layout:
            return prune(layout if dry_run else self._layout, retention, dry_run=dry_run)

    def _leaves_out(self, run_id: str) -> bool:
        """Check a run that could not be read. True if the tables now do without it."""
        with suppress(OSError):
            repair(self._layout, Scrutiny(reread={run_id}))
        damaged = (entry["run_id"] for entry in damaged_entries(self._layout))
        return run_id in damaged or not (self._layout.runs / run_id).exists()

    def _finding(self, entry: dict) -> Finding:
        return damage_error(self._layout.runs / entry["run_id"], entry["damage"]).findings[0]

    def _warn_of_damage(self, layout: Layout) -> None:
        damaged = damaged_entries(layout)
        for entry in damaged[-_MOST_WARNINGS:]:
            _log.warning("Run %s is left out. %s", entry["run_id"], self._finding(entry))
        if len(damaged) > _MOST_WARNINGS:
            _log.warning("%d runs are left out in all. `hsop audit` lists them.", len(damaged))

    def _write(self, run: Run, folder: Path) -> None:
        index = read_index(self._layout, identity.COLUMNS)
        whose = identity.identity_of(run.feeder_path, run.input_hash, self._layout.root, index)
        with draft_in(self._layout.drafts) as draft:
            write_record(run, whose, draft)
            try:
                draft.rename(folder)
            except OSError:
                # A task that was thought dead may have been started again, and won.
                if not holds_a_run(folder):
                    raise

    def _find(self, reference: str) -> Path:
        """Among damaged runs too: "latest" must not quietly mean the one before."""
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
