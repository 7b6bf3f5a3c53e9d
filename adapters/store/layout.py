"""Where everything is in a store's folder."""

import re
from pathlib import Path

from schemas import InputError


class Layout:
    """The paths of one store. Only `runs` is the record.

    A stand-in is a temporary copy of what is derived, with links to the runs of the store it `stands_for`.
    """

    def __init__(self, root: Path, stands_for: "Layout | None" = None) -> None:
        self.root = root
        self.home: Path = stands_for.root if stands_for else root
        self.runs = root / "runs"
        self.reports = self.home / "reports"
        self.drafts = root / ".drafts"
        self.catalogue = root / "results.duckdb"
        self.meta = root / "meta"
        self.index = self.meta / "runs.jsonl"
        self.attempts = self.meta / "attempts.jsonl"
        self.holds = self.home / "meta" / "holds"
        self.empty_tables = self.meta / "empty"
        self.stamp = self.meta / "stamp.json"
        self.lock = self.meta / "lock"

    def run_folder(self, run_id: str) -> Path:
        """Where a run's files are, or will be."""
        if not re.fullmatch(r"\w[\w.+-]*", run_id, re.ASCII):
            fix = "Use letters, digits, dots and dashes."
            raise InputError.of("bad_run_id", f"{run_id!r} cannot be the id of a run.", fix)
        return self.runs / run_id
