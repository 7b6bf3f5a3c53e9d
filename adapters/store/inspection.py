"""A run's entry in the index: its headline, and whether its files are as they were written."""

import json
import os
import zlib
from contextlib import suppress
from pathlib import Path

import pyarrow as pa

from adapters.store.headline import SCHEMA as HEADLINE
from adapters.store.holds import dependencies
from adapters.store.identity import identity_in_format_1
from adapters.store.layout import Layout
from adapters.store.record import SET_ASIDE, examine, read_rows
from schemas.columns import INTEGER, TEXT
from schemas.nesting import Row

ENTRY = pa.schema(
    [
        *HEADLINE,
        # Of a run in format 1, whose table of plans does not say.
        pa.field("safe_plans", pa.list_(INTEGER)),
        pa.field("damage", TEXT),
        # Empty while SQL might still trip over a damaged file, so that the run is looked at again.
        pa.field("signature", TEXT),
    ]
)


def inspect_run(layout: Layout, run_id: str, known: Row, *, set_aside: bool) -> Row:
    """Check every file of a run. If its head is lost, what was `known` still says whose run it was."""
    folder = layout.runs / run_id
    signature = signature_of(folder)
    found = examine(folder)
    entry = found.row or known
    if found.row and found.row["format_version"] == 1:
        entry = entry | _missing_in_format_1(layout, found.row, sound=not found.faults)
    if not found.faults:
        return entry | {"signature": signature}
    hidden = not found.unreadable and (not found.corrupt or (set_aside and _set_aside(found.corrupt)))
    damage = "; ".join(found.faults)
    return entry | {"run_id": run_id, "damage": damage, "signature": signature_of(folder) if hidden else None}


def signature_of(folder: Path) -> str:
    """Changes when a file of a run is cut, lost or written to. It takes far less time than the checksums."""
    return f"{zlib.crc32(repr(sorted(file_stats(folder))).encode()):08x}"


def file_stats(folder: Path | str) -> list[tuple[str, int, int]]:
    """The name, size and time of change of each file in or below a folder."""
    stats = []
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_dir(follow_symlinks=False):
                stats += file_stats(entry.path)
            else:
                stat = entry.stat()
                stats.append((entry.name, stat.st_size, stat.st_mtime_ns))
    return stats


def _set_aside(files: list[Path]) -> bool:
    """DuckDB opens every file of a table that has its name, and stops at the first that is no Parquet."""
    try:
        for file in files:
            file.replace(file.with_name(file.name + SET_ASIDE))
    except OSError:
        return False
    return True


def _missing_in_format_1(layout: Layout, row: Row, sound: bool) -> Row:
    settings = json.loads(row["settings"])
    added: Row = {"depends_on": dependencies(settings)}
    added |= identity_in_format_1(row["feeder_path"], Path(settings.get("store", "")), layout.home)
    return added | _safety(layout.runs / row["run_id"], row) if sound else added


def _safety(folder: Path, row: Row) -> Row:
    """Format 1 says only of each step whether it is safe."""
    if read_rows(folder, "schedules", "run_id"):
        return {"all_steps_safe": all(step["safe"] for step in read_rows(folder, "schedule_steps", "safe"))}
    unsafe = {
        step["plan"] for step in read_rows(folder, "switching_steps", "plan", "safe") if not step["safe"]
    }
    safe_plans = [plan["plan"] for plan in read_rows(folder, "plans", "plan") if plan["plan"] not in unsafe]
    return {
        "all_steps_safe": None if row["plan"] is None else row["plan"] in safe_plans,
        "safe_plans": safe_plans,
    }
