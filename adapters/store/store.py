"""A folder of runs. The Parquet files are the record; all else is derived from them."""

from pathlib import Path

import pyarrow as pa
from filelock import FileLock

from adapters.store.catalogue import run_query, update_catalogue
from adapters.store.disk import sync_folder
from adapters.store.drafts import draft_in, remove_dead_drafts
from adapters.store.headline import SCHEMA
from adapters.store.index import INDEX, read_index, update_index
from adapters.store.record import plain_name, read_bare_run, read_run, write_record
from schemas import InputError, Run


class Store:
    """The runs in a folder. Any number of processes may use it at once, and each use repairs it."""

    def __init__(self, folder: Path | str) -> None:
        self.folder = Path(folder).resolve()
        self._runs = self.folder / "runs"
        self._derived = self.folder / "meta"

    def run_folder(self, run_id: str) -> Path:
        """Where a run's files are, or will be."""
        return self._runs / plain_name(run_id)

    def publish(self, run: Run) -> Path:
        """Store a run, whole or not at all, and give its folder. One that is there already is kept."""
        folder = self.run_folder(run.run_id)
        self._runs.mkdir(parents=True, exist_ok=True)
        remove_dead_drafts(self.folder)
        if not folder.exists():
            with draft_in(self.folder) as draft:
                write_record(run, draft)
                draft.rename(folder)
            sync_folder(self._runs)
        self._repair()
        return folder

    def load(self, reference: str) -> Run:
        """The run with this id, the only one whose id begins so, or the newest for "latest"."""
        ids = self.runs()["run_id"].to_pylist()
        matches = ids[-1:] if reference == "latest" else [one for one in ids if one.startswith(reference)]
        if len(matches) != 1 and reference not in ids:
            cause = f"{len(matches)} runs match {reference!r}."
            raise InputError.of("unknown_run", cause, "hsop runs lists them.", file=str(self.folder))
        return read_run(self.run_folder(matches[0]))

    def latest(self, study_name: str | None, feeder_path: str) -> Run | None:
        """A feeder's newest run in a study that did not fail, without feeder, outcome and attachments."""
        for row in reversed(
            self.runs().select(["run_id", "study_name", "feeder_path", "status"]).to_pylist()
        ):
            if (row["study_name"], row["feeder_path"]) == (study_name, feeder_path) and row[
                "status"
            ] != "failed":
                return read_bare_run(self.run_folder(row["run_id"]))
        return None

    def runs(self) -> pa.Table:
        """The table `runs` without settings and versions, oldest first."""
        if not self._runs.is_dir():
            return SCHEMA.empty_table()
        self._repair()
        return read_index(self._derived / INDEX)

    def query(self, sql: str) -> pa.Table:
        """The answer to a query in DuckDB's SQL."""
        if not self._runs.is_dir():
            raise InputError.of(
                "no_store", "No run is stored here.", "Name the store with --store.", file=str(self.folder)
            )
        self._repair()
        return run_query(self._runs, self._derived, sql)

    def _repair(self) -> None:
        self._derived.mkdir(exist_ok=True)
        with FileLock(self._derived / "lock"):
            update_index(self._runs, self._derived / INDEX)
            update_catalogue(self._runs, self._derived)
